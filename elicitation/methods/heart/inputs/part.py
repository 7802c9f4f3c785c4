"""A study of only some tasks, for a page or an edit that needs no more."""

from collections.abc import Collection

from elicitation.methods.heart import inputs
from elicitation.methods.heart.analysis.study import Study
from elicitation.methods.heart.models import Judgement
from elicitation.projects import transactions
from elicitation.projects.models import Project
from elicitation.questionnaires.models import Answer

# What shows that a study uses a method: kinds of answer, and fields of the analyst's entry.
_OF_BWM = ("importance", "compare"), ("importance", "best", "worst")
_OF_TRADITIONAL = ("apoa",), ("apoa", "recorded_hep")
_FEW = 3


def study_of(project: Project, task_ids: Collection[int]) -> Study:
    """It uses the same methods as the whole study, so each task has the same HEPs and the same things to decide.

    It also holds other tasks that show which methods those are, but `tasks` leaves them out.
    """
    with transactions.reading():
        wanted = set(task_ids)
        taken = set(wanted)
        study = Study(inputs.take(project, taken))
        for signs, uses in ((_OF_BWM, "uses_bwm"), (_OF_TRADITIONAL, "uses_traditional")):
            for most in (_FEW, None):
                if not getattr(study, uses) and (more := _with_signs(project, *signs, most) - taken):
                    taken |= more
                    study = Study(inputs.take(project, taken))
    study.tasks = [task for task in study.tasks if task.id in wanted]
    return study


def _with_signs(project: Project, kinds: tuple[str, ...], fields: tuple[str, ...], most: int | None) -> set[int]:
    """The tasks that may show it. An answer may yet prove to be an abstention, or to have been taken back."""
    answers = Answer.objects.filter(
        expert__project=project, expert__excluded_because="", kind__in=kinds, counted__isnull=False, replaced=False
    )
    entries = Judgement.objects.filter(task__project=project, entry__has_any_keys=fields)
    return {pk for rows in (answers, entries) for pk in rows.order_by().values_list("task_id", flat=True)[:most]}
