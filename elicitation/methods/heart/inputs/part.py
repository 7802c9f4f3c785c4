"""A study of only some tasks, for a page or an edit that needs no more."""

from collections.abc import Callable, Collection

from django.core.exceptions import ValidationError

from elicitation.methods.heart import inputs
from elicitation.methods.heart.analysis.study import Study
from elicitation.methods.heart.inputs import Inputs
from elicitation.methods.heart.inputs.entry import Entry
from elicitation.methods.heart.models import Judgement
from elicitation.methods.heart.wording import Method
from elicitation.projects import transactions
from elicitation.projects.models import Project, Task
from elicitation.questionnaires.models import Answer
from elicitation.typed import replace

# What shows that a study uses a method: kinds of answer, and fields of the analyst's entry.
_SIGNS: dict[Method, tuple[tuple[str, ...], tuple[str, ...]]] = {
    "heart_bwm": (("importance", "compare"), ("importance", "best", "worst")),
    "heart": (("apoa",), ("apoa", "recorded_hep")),  # second, as a study that has no sign of either is traditional
}
_FEW = 3


def study_of(
    project: Project, task_ids: Collection[int], alter: Callable[[Inputs], Inputs] = lambda same: same
) -> Study:
    """It uses the same methods as the whole study, so each task has the same HEPs and the same things to decide.

    It also holds other tasks that show which methods those are, but `tasks` leaves them out.
    """
    with transactions.reading():
        wanted = set(task_ids)
        taken = set(wanted)
        study = Study(alter(inputs.take(project, taken)))
        for method, (kinds, fields) in _SIGNS.items():
            for most in (_FEW, None):
                if not study.uses[method] and (more := _with_signs(project, kinds, fields, most) - taken):
                    taken |= more
                    study = Study(alter(inputs.take(project, taken)))
    study.tasks = [task for task in study.tasks if task.id in wanted]
    return study


def study_to_judge(task: Task, entry: Entry | None = None) -> Study:
    """Of one task, even if it is screened out. `entry` takes the place of the stored one."""

    def alter(taken: Inputs) -> Inputs:
        taken = inputs.brought_back(taken, task.pk)
        if entry is None:
            return taken
        return replace(taken, tasks=[replace(it, entry=entry) if it.id == task.pk else it for it in taken.tasks])

    study = study_of(task.project, [task.pk], alter)
    if not study.tasks:
        raise ValidationError(f"Only lowest-level tasks are assessed, and {task.code} has subtasks.")
    return study


def _with_signs(project: Project, kinds: tuple[str, ...], fields: tuple[str, ...], most: int | None) -> set[int]:
    """The tasks that may show it. An answer may yet prove to be an abstention, or to have been taken back."""
    answers = Answer.objects.filter(
        expert__project=project, expert__excluded_because="", kind__in=kinds, counted__isnull=False, replaced=False
    )
    entries = Judgement.objects.filter(task__project=project, entry__has_any_keys=fields)
    return {pk for rows in (answers, entries) for pk in rows.order_by().values_list("task_id", flat=True)[:most]}
