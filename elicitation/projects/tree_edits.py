"""Editing the task tree. Nothing here destroys an answer, and whatever stops one counting asks first."""

from collections.abc import Callable, Iterable
from functools import cache
from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import F
from django.utils import timezone

from elicitation.formatting import count_of, figure
from elicitation.projects import bulk, changes, codes, registry, rewordings
from elicitation.projects.models import Project, Task, User
from elicitation.projects.tree import SCENARIO_FIELDS, Tree, demands, screened_out

TEXT_FIELDS = ("title", "plan", *SCENARIO_FIELDS)
FIELDS = (*TEXT_FIELDS, "demands_per_year", "screened_out_because")
ON_RENUMBERING = (
    "Codes will change. Answers stay with their tasks, but plans and worksheets that name codes do not follow."
)


def add(
    project: Project,
    user: User,
    parent_id: int | None,
    values: dict[str, Any],
    confirmed: bool = False,
    position: int | None = None,
) -> Task:
    with changes.changing(project):
        tree = Tree(project)
        parent = _chosen(tree, parent_id, "parent")
        if len(tree.tasks) >= codes.MAX_TASKS:
            raise ValidationError(f"A project holds at most {codes.MAX_TASKS:,} tasks.")
        changes.confirm(on_becoming_parents(project, tree, [parent]), confirmed)
        [code] = make_room(project, user, tree, parent, position, 1)
        task = Task.objects.create(project=project, parent=parent, code=code, key=codes.key(code), **values)
        marks = {
            name: values[name] for name in FIELDS if name not in TEXT_FIELDS and values.get(name, "") not in (None, "")
        }
        changes.log(project, user, "added the task", task, after=marks or None)
    return task


def make_room(
    project: Project, user: User, tree: Tree, parent: Task | None, position: int | None, count: int
) -> list[str]:
    """Frees codes for new tasks at a position, or else last. The caller holds the project's lock."""
    siblings = tree.children(parent)
    start = len(siblings) if position is None else min(position, len(siblings))
    segments = [codes.segments(sibling.code)[-1] for sibling in siblings]
    for _ in range(count):
        segments.append(codes.segment_after(segments[-1:]))
    _give_segments(project, user, tree, parent, zip(siblings[start:], segments[start + count :], strict=True))
    return [_code_under(tree, parent, segment) for segment in segments[start : start + count]]


def close_gap(project: Project, user: User, parent_id: int | None, left: str) -> None:
    """After the task with the code `left` has gone from subtasks that were numbered 1, 2, 3.

    Tasks with answers keep their codes, as worksheets and the panel know them by those.
    """
    with changes.changing(project):
        tree = Tree(project)
        parent = _chosen(tree, parent_id, "parent")
        siblings, gap = tree.children(parent), codes.segments(codes.key(left))[-1]
        numbers = [str(number) for number in range(1, len(siblings) + 2)]
        if [codes.segments(each.key)[-1] for each in siblings] != [each for each in numbers if each != gap]:
            return
        later = siblings[int(gap) - 1 :]
        if not any(map(answers_under(project), later)):
            _give_segments(project, user, tree, parent, zip(later, numbers[int(gap) - 1 : -1], strict=True))


def answers_under(project: Project) -> Callable[[Task], int]:
    """Counts the answers in a task's branch. It reads the project once, and only if it is asked."""
    read = cache(lambda: (Tree(project), registry.answers_by_task(project)))

    def count(task: Task) -> int:
        tree, held = read()
        return sum(held[each.pk] for each in tree.branch(task))

    return count


def describe(task: Task, user: User, values: dict[str, Any], version: int | None = None) -> None:
    with changes.changing(task.project):
        task.refresh_from_db()
        if version is not None and version != task.version:
            raise changes.Outdated("Someone else changed this task after you opened it.")
        others = {name: value for name, value in values.items() if name != "screened_out_because"}
        action = action_of_edit(task, others, answers_under(task.project), registry.is_being_asked(task.project))
        changes.update(task.project, user, action, task, others)
        _screen(task, user, values.get("screened_out_because", task.screened_out_because))
        task.version += 1
        task.save(update_fields=["version"])


def _screen(task: Task, user: User, reason: str) -> None:
    if reason == task.screened_out_because:
        return
    project, action = task.project, "changed the reason for screening out the task"
    if not task.screened_out_because:
        action = "screened out the task"
        if kept := _kept_while_screened_out(task):
            changes.warn(f"“{task}” is now screened out.{kept}")
    elif not reason:
        action = "ended the screening out of the task"
    changes.update(project, user, action, task, {"screened_out_because": reason})
    if not reason and task.pk in screened_out(project):
        changes.warn(f"“{task}” is still screened out, with the branch that it is part of.")


def _kept_while_screened_out(task: Task) -> str:
    if not (answers := answers_under(task.project)(task)):
        return ""
    return (
        f" It has {count_of(answers, 'answer')}. Answers are kept, and count again once it is no longer screened out."
    )


def action_of_edit(task: Task, values: dict[str, Any], count_answers: Callable[[Task], int], is_asked: bool) -> str:
    """For the log. It warns of a rewording. `is_asked` tells whether a round is open."""
    written = [name for name in TEXT_FIELDS if name != "title" or task.title]
    if not rewordings.differs(task, values, written):
        return "edited the task"
    if not (answers := count_answers(task)):
        return f"{rewordings.VERB if is_asked else 'edited'} the task"
    changes.warn(
        f"“{task}” has {count_of(answers, 'answer')}, given under the old wording, which stay with it. If it "
        "is really another task now, add a new one instead."
    )
    return f"{rewordings.VERB} the task"


def step(project: Project, user: User, task_id: int, direction: str, confirmed: bool = False) -> None:
    """Moves a task one place up, down, in or out."""
    with changes.changing(project):
        tree = Tree(project)
        task = tree.get(task_id)
        parent = tree.parent(task)
        siblings = tree.children(parent)
        place = siblings.index(task)
        if direction == "up" and place > 0:
            move(project, user, task_id, task.parent_id, place - 1)
        elif direction == "down" and place < len(siblings) - 1:
            move(project, user, task_id, task.parent_id, place + 1)
        elif direction == "indent" and place > 0:
            move(project, user, task_id, siblings[place - 1].pk, None, confirmed)
        elif direction == "outdent" and parent:
            move(project, user, task_id, parent.parent_id, tree.children(tree.parent(parent)).index(parent) + 1)
        else:
            raise ValidationError(f"Task {task.code} cannot move further in that direction.")


def move(
    project: Project,
    user: User,
    task_id: int,
    parent_id: int | None,
    position: int | None,
    confirmed: bool = False,
) -> None:
    """Puts a task under a parent, at a position counted from 0 or else last. Other codes change only if they must."""
    with changes.changing(project):
        tree = Tree(project)
        task, parent = tree.get(task_id), _chosen(tree, parent_id, "parent")
        if parent and parent in tree.branch(task):
            raise ValidationError({"parent": "A task cannot go under itself or one of its own subtasks."})
        changes.confirm(on_becoming_parents(project, tree, [parent]), confirmed)
        siblings = tree.children(parent)
        segments = [codes.segments(sibling.code)[-1] for sibling in siblings]
        if task in siblings:
            siblings.remove(task)
        else:
            segments.append(codes.segment_after(segments))
        siblings.insert(len(siblings) if position is None else position, task)
        new_codes: dict[Task, str] = {}
        # The moved branch comes last, as it may so far sit inside a sibling's branch.
        for sibling, segment in sorted(zip(siblings, segments, strict=True), key=lambda pair: pair[0] == task):
            new_codes |= _branch_codes(tree.branch(sibling), _code_under(tree, parent, segment))
        reasons, rates = screened_out(project), demands(project)
        Task.objects.filter(pk=task.pk).update(parent=parent, version=task.version + 1)
        _recode(project, user, "moved the task", task, new_codes)
        if parent_id != task.parent_id:
            _tell_what_it_inherits(task, user, reasons.get(task.pk, ""), rates.get(task.pk))
            _tell_what_methods_lose(task, tree, parent)


def _tell_what_methods_lose(task: Task, before: Tree, parent: Task | None) -> None:
    old = {each.pk for each in before.ancestors(task)}
    new = {each.pk for each in (*before.ancestors(parent), parent)} if parent else set()
    for warnings in registry.MOVE_WARNINGS:
        for each in warnings(task.title or task.code, old - new, new - old):
            changes.warn(each)


def _tell_what_it_inherits(task: Task, user: User, old_reason: str, old_rate: float | None) -> None:
    """A move can change what is assessed, and how often it is done, with no field edited."""
    project, name = task.project, task.title or task.code  # its code may yet change again
    reason, rate = screened_out(project).get(task.pk, ""), demands(project).get(task.pk)
    if bool(reason) != bool(old_reason):
        before, after = ({"screened_out_because": each} for each in (old_reason, reason))
        action = f"{'screened out' if reason else 'brought back'}, by a move, the task"
        changes.log(project, user, action, task, before=before, after=after)
        changes.warn(
            f"“{name}” is now in a screened-out branch, so it is not assessed.{_kept_while_screened_out(task)}"
            if reason
            else f"“{name}” has left a screened-out branch, so it is assessed again."
        )
    if old_rate is not None and rate != old_rate:
        now = "none" if rate is None else figure(rate)
        changes.warn(f"“{name}” had {figure(old_rate)} demands a year from its branch. Here it has {now}.")


def renumber(project: Project, user: User) -> None:
    """Closes the gaps that moves and deletions leave in the codes."""
    with changes.changing(project):
        tree = Tree(project)
        new_codes: dict[Task, str] = {}
        for above in (None, *tree.tasks):
            for number, task in enumerate(tree.children(above), 1):
                new_codes[task] = codes.joined(new_codes[above] if above else None, str(number), tree.separator)
        _recode(project, user, "renumbered the tasks", None, new_codes)


def delete(project: Project, user: User, task_id: int, confirmed: bool = False) -> None:
    with changes.changing(project):
        tree = Tree(project)
        task = tree.get(task_id)
        changes.confirm(on_deleting(project, tree, task), confirmed)
        Task.objects.filter(pk__in=[member.pk for member in tree.branch(task)]).update(deleted_at=timezone.now())
        changes.log(project, user, "deleted the task", task)


def on_deleting(project: Project, tree: Tree, task: Task) -> list[str]:
    doomed = [member.pk for member in tree.branch(task)]
    held = registry.answers_by_task(project)
    consequences = []
    if len(doomed) > 1:
        consequences.append(f"Deleting “{task}” also deletes its {count_of(len(doomed) - 1, 'subtask')}.")
    if answers := sum(held[pk] for pk in doomed):
        consequences.append(
            f"{count_of(answers, 'answer')} on “{task}” will stop counting. Restoring the task brings everything back."
        )
    consequences += [line for warn in registry.DELETION_WARNINGS for line in warn(doomed)]
    return consequences


def restore(task: Task, user: User, confirmed: bool = False) -> None:
    project = task.project
    with changes.changing(project):
        task.refresh_from_db()
        tree = Tree(project)
        if task.deleted_at is None:
            return
        if task.parent_id and task.parent_id not in tree.by_id:
            raise ValidationError(f"Restore its parent, “{task.parent}”, first.")
        parent = tree.parent(task)
        changes.confirm(on_becoming_parents(project, tree, [parent]), confirmed)
        code = _code_under(tree, parent, codes.segments(task.code)[-1])
        if codes.key(code) in tree.by_key:
            code = _code_under(tree, parent, codes.segment_after(other.code for other in tree.children(parent)))
        together = project.tasks.filter(deleted_at=task.deleted_at).exclude(pk=task.pk)
        branch = _branch_codes([task, *(t for t in together if t.key.startswith(task.key + "."))], code)
        _recode(project, user, "gave a free code to the task", task, branch)
        Task.objects.filter(pk__in=[member.pk for member in branch]).update(deleted_at=None)
        changes.log(project, user, "restored the task", task)


def restorable(project: Project) -> list[Task]:
    """The top task of each deleted branch, newest first."""
    with_parent = project.tasks.filter(parent__deleted_at=F("deleted_at"))
    return list(project.tasks.exclude(deleted_at=None).exclude(pk__in=with_parent).order_by("-deleted_at"))


def on_becoming_parents(project: Project, tree: Tree, tasks: Iterable[Task | None]) -> list[str]:
    leaves = [task for task in tasks if task and tree.is_leaf(task)]
    held = registry.answers_by_task(project) if leaves else {}
    failures = registry.failures_by_task(project, [task.pk for task in leaves]) if leaves else {}
    return [
        f"“{task}” has {count_of(held[task.pk], 'answer')}. Only lowest-level tasks are assessed, so with a subtask "
        "it drops out of the results. Its answers are kept, and count again if it loses its subtasks."
        for task in leaves
        if held.get(task.pk)
    ] + [
        f"“{task}” has {count_of(len(failures[task.pk]), 'failure')}. With a subtask it drops out of the ranking by "
        "risk, until you move each failure to the subtask in which it happens."
        for task in leaves
        if task.pk in failures
    ]


def _chosen(tree: Tree, task_id: int | None, field: str) -> Task | None:
    if task_id is not None and task_id not in tree.by_id:
        raise ValidationError({field: f"This project has no task with the id {task_id}."})
    return tree.by_id[task_id] if task_id is not None else None


def _code_under(tree: Tree, parent: Task | None, segment: str) -> str:
    return checked(codes.joined(parent.code if parent else None, segment, tree.separator))


def _branch_codes(branch: Iterable[Task], top_code: str) -> dict[Task, str]:
    top, *below = branch
    depth = len(codes.segments(top.code))
    separator = codes.separator_of([top_code, *(task.code for task in below)])
    return {task: checked(separator.join([top_code, *codes.segments(task.code)[depth:]])) for task in (top, *below)}


def _give_segments(
    project: Project, user: User, tree: Tree, parent: Task | None, segments: Iterable[tuple[Task, str]]
) -> None:
    new_codes: dict[Task, str] = {}
    for task, segment in segments:
        new_codes |= _branch_codes(tree.branch(task), _code_under(tree, parent, segment))
    if new_codes:
        _recode(project, user, "renumbered the tasks", None, new_codes)


def checked(code: str) -> str:
    try:
        return codes.cleaned(code)
    except ValueError as error:
        raise ValidationError(str(error)) from error


def _recode(project: Project, user: User, action: str, subject: Task | None, new_codes: dict[Task, str]) -> None:
    changed = {task: code for task, code in new_codes.items() if codes.key(code) != task.key}
    before = {f"{task.title} (#{task.pk})": task.code for task in changed}
    # Two steps, because tasks that swap codes would collide half-way.
    bulk.update(Task, ["key"], ((f"~{task.pk}", task.pk) for task in changed))
    for task, code in changed.items():
        task.code, task.key = code, codes.key(code)
    bulk.update(Task, ["code", "key"], ((task.code, task.key, task.pk) for task in changed))
    changes.log(project, user, action, subject, before=before, after=dict(zip(before, changed.values(), strict=True)))
