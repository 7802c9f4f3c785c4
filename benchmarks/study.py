"""Times a whole HEART calculation against what `linprog` needs for the same study's plain weights."""

from functools import partial

import numpy as np
from scipy.optimize import linprog

import benchmarks._django  # noqa: F401
from benchmarks import simulated_study
from benchmarks.bwm import fastest
from elicitation.methods.heart import analysis, catalogue
from elicitation.methods.heart.uploads import reading
from elicitation.methods.heart.uploads.snapshot import snapshot_of
from elicitation.tables import Source
from tests.calculations.programmes import linear_programme


def solve_each(programmes: list[dict]) -> list:
    return [linprog(**programme) for programme in programmes]


def main() -> None:
    print("The whole calculation for 57 tasks and 10 experts, with every sweep and 10,000 draws, against linprog")
    for both_groups, panel in ((True, "all in both groups"), (False, "five in each group")):
        sheet = reading.read(Source(simulated_study.worksheet(both_groups=both_groups)), catalogue.STANDARD)
        snapshot = snapshot_of(sheet, "linear")
        problems = (answer.value.comparisons.problem() for answer in snapshot.answers if answer.kind == "compare")
        programmes = [linear_programme(*map(np.array, problem)) for problem in problems]
        ours, results = fastest(partial(analysis.calculate, snapshot, 1), 5)
        theirs, _ = fastest(partial(solve_each, programmes), 5)
        if not all(hep and hep.interval for task in results.tasks for hep in (task.heart, task.heart_bwm)):
            raise SystemExit("Some tasks were not assessed.")
        print(
            f"  {panel}: {ours * 1e3:.0f} ms against {theirs * 1e3:.0f} ms for {len(programmes)} sets of weights "
            f"(target: less; {'met' if ours < theirs else 'MISSED'})"
        )


if __name__ == "__main__":
    main()
