"""Which files a worker makes, and for how long each one stays the same."""

import hashlib
from functools import partial

from django.db.models import Count, Max, Sum
from django.utils import timezone

from elicitation import typed
from elicitation.projects import changes, transactions
from elicitation.projects.models import Member
from elicitation.projects.work import gate, sizes
from elicitation.questionnaires.models import Answer
from elicitation.reports import editions
from elicitation.reports.models import Revision
from elicitation.runs import registry

_ALWAYS_BY_A_WORKER = {
    "brief.docx": "The brief",
    "report.docx": "The Word report",
    "results.xlsx": "The Excel workbook",
    "archive.json": "The archive",
    "archive.json.gz": "The compressed archive",
}


def is_large(member: Member, revision: Revision | None) -> bool:
    return sizes.is_large(member.project) or bool(revision and len(revision.context["tree"]) > sizes.MOST_TASKS)


def hand_over(member: Member, name: str, revision: Revision | None, of_results: bool) -> None:
    large = is_large(member, revision)
    if not (large or name in _ALWAYS_BY_A_WORKER):
        return gate.take_turn() if name.endswith((".png", ".svg")) else None
    label = _ALWAYS_BY_A_WORKER.get(name, f"The file {name}") + (f" of revision {revision.name}" if revision else "")
    key = partial(_of_edition, member, name, revision) if of_results or revision else partial(_of_project, member, name)
    gate.hand_over(gate.Work(label, large, member.project, key, goes_out_of_date=revision is None))


def _of_edition(member: Member, name: str, revision: Revision | None) -> str:
    edition = editions.chosen(member, revision.pk if revision else None)
    labels = [each.labels(member.project) for each in registry.visible_to(member, registry.ANALYSES).values()]
    run = edition.run.pk, edition.run.erasures
    day = edition.as_of.isoformat(), timezone.get_current_timezone_name()  # what is overdue depends on it
    return digest(name, run, revision and revision.pk, edition.context, labels, day)


def _of_project(member: Member, name: str) -> str:
    """With what is written outside the project's lock: above all, answers that are saved and not yet submitted."""
    project = member.project
    with transactions.reading():
        return digest(
            name,
            timezone.localdate().isoformat(),
            changes.count_so_far(project),
            Answer.objects.filter(questionnaire__round__project=project).aggregate(Sum("version")),
            project.activity.aggregate(Max("pk")),
            project.layouts.aggregate(Count("pk")),
        )


def digest(*basis: object) -> str:
    return hashlib.sha256(typed.encoded(basis)).hexdigest()
