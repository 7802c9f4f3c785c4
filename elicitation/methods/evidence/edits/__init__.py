"""The analyst's changes to counts and seeds, shared by pages, REST and uploads."""

from elicitation.formatting import count_of, listed
from elicitation.methods.evidence.edits.counts import (
    add_count,
    change_count,
    counts_by_task,
    remove_count,
    restore_count,
)
from elicitation.methods.evidence.edits.seed_tasks import set_seed_tasks, use_all_seed_tasks
from elicitation.methods.evidence.edits.seeds import add_seed, change_seed, remove_seed, restore_seed
from elicitation.methods.evidence.inputs import OF_TASK
from elicitation.methods.evidence.models import Count, SeedTask
from elicitation.projects.models import Task
from elicitation.questionnaires.models import Answer

__all__ = [
    "add_count",
    "add_seed",
    "change_count",
    "change_seed",
    "counts_by_task",
    "if_a_task_is_moved",
    "if_tasks_are_deleted",
    "remove_count",
    "remove_seed",
    "restore_count",
    "restore_seed",
    "set_seed_tasks",
    "use_all_seed_tasks",
]


def if_tasks_are_deleted(task_ids: list[int]) -> list[str]:
    found = []
    if numbers := Count.objects.filter(removed=False, task__in=task_ids).values_list("number", flat=True):
        found.append(
            f"{count_of(len(numbers), 'count')} of errors ({listed(f'C{number}' for number in numbers)}) will leave "
            "the evidence, until you restore the task."
        )
    if seeds := SeedTask.objects.filter(removed=False, task__in=task_ids).count():
        found.append(f"The experts will be scored on {count_of(seeds, 'seed')} fewer, which can change their weights.")
    return found


def if_a_task_is_moved(name: str, left: set[int], joined: set[int]) -> list[str]:
    """A split task's evidence tests whatever is under it now."""
    counted = Count.objects.filter(task__in=left | joined).values_list("task", flat=True)
    estimates = Answer.objects.filter(task__in=left | joined, kind=OF_TASK, counted__isnull=False)
    return [
        f"“{name}” has left “{task.title or task.code}”, whose evidence no longer tests or flags its HEP."
        if task.pk in left
        else f"“{name}” is now under “{task.title or task.code}”, whose evidence tests its subtasks' HEPs together. "
        "A high one can clear the others' flags."
        for task in Task.objects.filter(pk__in={*counted, *estimates.values_list("task", flat=True)})
    ]
