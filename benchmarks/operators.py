"""Times training on a large simulated record, and what that record costs the project's later runs."""

import json
import os
import tempfile
from itertools import count

import django

from benchmarks.bwm import fastest

_folder = tempfile.TemporaryDirectory()
os.environ.update(
    DJANGO_SETTINGS_MODULE="hra_site.settings", HRA_DATA_DIR=_folder.name, DATABASE_URL="", CELERY_BROKER_URL=""
)
django.setup()

from django.core.management import call_command  # noqa: E402

from elicitation.methods.factors import edits  # noqa: E402
from elicitation.methods.operators.analysis import network  # noqa: E402
from elicitation.methods.operators.inputs import record as snapshot  # noqa: E402
from elicitation.methods.operators.uploads import record  # noqa: E402
from elicitation.projects import lifecycle  # noqa: E402
from elicitation.projects.models import Project, User  # noqa: E402
from elicitation.runs import calculating  # noqa: E402
from elicitation.tables import Source  # noqa: E402
from tests.operators import simulated  # noqa: E402

OPERATORS, NEW, INDICATORS = 2000, 100, 143
TARGET = 10


def later_run(project: Project, user: User) -> str:
    """The time and stored size of a run after a change that has nothing to do with the operators."""
    numbers = count()

    def change_and_run() -> None:
        edits.add_factor(project, user, {"name": f"Factor {next(numbers)}"})
        calculating.calculate_if_due(project.pk)

    seconds, _ = fastest(change_and_run, 5)
    run = project.runs.first()
    return f"{seconds * 1e3:.0f} ms and {len(json.dumps([run.inputs, run.results])) / 1e3:.1f} kB"


def main() -> None:
    call_command("migrate", verbosity=0)
    user = User.objects.create_user("benchmark")
    project, without = (lifecycle.create(user, name=name, methods=["operators"]) for name in ("With", "Without"))
    content = simulated.record(OPERATORS, NEW, INDICATORS)
    print(f"A simulated record of {OPERATORS:,} operators by {INDICATORS} indicators, 3% missing, and {NEW} to grade")
    seconds, _ = fastest(lambda: record.apply(project, user, Source(content)), 1)
    print(f"  Read and stored from CSV: {seconds:.1f} s (no target)")

    inputs = snapshot.take(project)
    seconds, results = fastest(lambda: network.calculate(inputs, calculating.SEED), 1)
    found, components = results.validation, results.pca
    if not (found and components):
        raise SystemExit(f"No network was trained. {results.reason}")
    print(
        f"  Trained and validated: {seconds:.1f} s (target {TARGET} s: {'met' if seconds < TARGET else 'MISSED'}); "
        f"{components.kept} components, {found.accuracy:.0%} right, baseline {found.baseline:.0%}"
    )
    seconds, _ = fastest(lambda: calculating.calculate_if_due(project.pk), 1)
    if project.parts.count() != 1:
        raise SystemExit("The run stored no network.")
    print(f"  The worker's whole run, from the database and back: {seconds:.1f} s")
    print(f"  A later run for another method: {later_run(project, user)}; with no record, {later_run(without, user)}")


if __name__ == "__main__":
    main()
