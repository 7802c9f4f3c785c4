"""Seeds that are made from counts."""

from collections.abc import Iterable
from dataclasses import dataclass

from django.core.exceptions import ValidationError
from django.db.models import Sum

from elicitation.formatting import listed
from elicitation.methods.evidence.models import Count, SeedTask
from elicitation.projects import changes, lifecycle, tree
from elicitation.projects.models import Project, User

FEW_ERRORS = 5  # with fewer, chance alone moves a rate by half of itself or more
_MOST_NAMED = 20


@dataclass(frozen=True)
class Candidate:
    """A task, with the sums of its counts."""

    task: tree.Line
    errors: int
    demands: int
    is_seed: bool
    obstacle: str  # why it cannot be a seed, if so

    @property
    def is_noisy(self) -> bool:
        return not self.obstacle and self.errors < FEW_ERRORS


def candidates(project: Project) -> list[Candidate]:
    """The tasks that have a count or are seeds, in the tree's order."""
    rows = Count.of(project).order_by().values_list("task").annotate(Sum("errors"), Sum("demands"))
    sums = {task: (int(errors), int(demands)) for task, errors, demands in rows}
    chosen, lines, screened = set(in_use(project)), tree.lines(project), tree.screened_out(project)
    branches, found = {line.parent_id for line in lines}, []
    for line in (each for each in lines if each.id in sums or each.id in chosen):
        errors, demands = sums.get(line.id, (0, 0))
        obstacles = {
            "It has subtasks, so experts are not asked about it.": line.id in branches,
            "It is screened out, so experts are not asked about it.": line.id in screened,
            "It has no counts to give a true value.": not demands,
            "No error was counted, and a true value cannot be 0.": not errors,
        }
        obstacle = next((cause for cause, holds in obstacles.items() if holds), "")
        found.append(Candidate(line, errors, demands, line.id in chosen, obstacle))
    return found


def in_use(project: Project) -> list[int]:
    """The ids of the tasks."""
    seeds = SeedTask.objects.filter(project=project, removed=False, task__deleted_at=None)
    return list(seeds.order_by("task_id").values_list("task", flat=True))


def set_seed_tasks(project: Project, user: User, task_ids: Iterable[int]) -> None:
    """These, and no others. One that is a seed already may stay, even if it could not become one now."""
    wanted = set(task_ids)
    with changes.changing(project):
        known = {each.task.id: each for each in candidates(project)}
        before = {task_id for task_id, each in known.items() if each.is_seed}
        _require_fit(project, wanted - before, known)
        if wanted == before:
            return
        if wanted - before:
            lifecycle.use_method(project, user, "evidence")
        rows = SeedTask.objects.filter(project=project)
        new = wanted - set(rows.values_list("task", flat=True))
        rows.filter(task__in=before - wanted).update(removed=True)
        rows.filter(task__in=wanted - before).update(removed=False)
        SeedTask.objects.bulk_create(SeedTask(project=project, task_id=each) for each in known if each in new)
        for action, which in (("made seeds of tasks", wanted - before), ("took tasks off the seeds", before - wanted)):
            if names := [str(each.task) for each in known.values() if each.task.id in which]:
                changes.log(project, user, action, after={"tasks": names})
    if noisy := [each.task.code for each in known.values() if each.task.id in wanted - before and each.is_noisy]:
        changes.warn(
            f"Fewer than {FEW_ERRORS} errors make a noisy true value, which can mark a good expert down: "
            f"{listed(noisy)}."
        )


def use_all_seed_tasks(project: Project, user: User) -> None:
    """Every task that can be one."""
    with changes.changing(project):
        set_seed_tasks(project, user, [it.task.id for it in candidates(project) if it.is_seed or not it.obstacle])


def _require_fit(project: Project, task_ids: set[int], known: dict[int, Candidate]) -> None:
    unfit = sorted(each for each in task_ids if each not in known or known[each].obstacle)
    if not unfit:
        return
    lines, causes = {line.id: line for line in tree.lines(project)}, []
    for task_id in unfit[:_MOST_NAMED]:
        if task_id not in lines:
            causes.append(f"This project has no task with the id {task_id}, or it has been deleted.")
        else:
            obstacle = known[task_id].obstacle if task_id in known else "It has no counts to give a true value."
            causes.append(f"“{lines[task_id]}” cannot be a seed. {obstacle}")
    raise ValidationError({"tasks": causes})
