"""The analyst's changes to positions and their ratings."""

from collections import Counter
from collections.abc import Mapping

from django.core.exceptions import ValidationError
from django.db.models import Q

from calculations import InputError, cream
from elicitation.formatting import count_of, rounded
from elicitation.methods.cream.edits import decisions
from elicitation.methods.cream.inputs import Rating
from elicitation.methods.cream.models import CognitiveStep, Position
from elicitation.projects import changes, lifecycle, listed
from elicitation.projects.models import Project, Task, User
from elicitation.projects.tree import Tree, screened_out
from elicitation.projects.writes import Writes
from elicitation.questionnaires.models import Answer
from elicitation.typed import Json


def add(project: Project, user: User, values: Json) -> Position:
    values = dict(values)
    task_id = values.pop("task_id", None)
    if values.pop("dismiss", None):
        raise ValidationError({"dismiss": "A new position has no disagreement to dismiss."})
    with changes.changing(project):
        position = listed.add(
            Position, project, user, values | {"ratings": merged_ratings({}, values.get("ratings", {}))}
        )
        _tie(position, user, task_id)
    return position


def add_for_tasks(project: Project, user: User) -> list[int]:
    """One for each lowest-level task that has none, under the task's title. Gives their numbers."""
    with changes.changing(project):
        additions, added = listed.Additions(Position, writes := Writes(project, user)), []
        taken = {listed.key(each.name) for each in additions.stored if not each.removed}
        for task in free_tasks(project):
            names = [name[: listed.MAX_NAME].strip() for name in (task.title, str(task), f"Task {task}") if name]
            name = next((each for each in names if listed.key(each) not in taken), names[-1])
            taken.add(listed.key(name))
            added.append(position := additions.add({"name": name}))
            writes.update(position, task=task, version=position.version + 1)
            writes.log("edited the position", position, before={"task": None}, after={"task": str(task)})
        if added:
            lifecycle.use_method(project, user, "cream")
        writes.prepare()
        writes.make()
    return [each.number for each in added]


def change(position: Position, user: User, values: Json, confirmed: bool) -> None:
    """Ratings that are not given stay; one given as None is left to the panel again."""
    values = dict(values)
    dismissal = values.pop("dismiss", None)
    with changes.changing(position.project):
        listed.reload(position, values.pop("version", None))
        name, before = position.name, _meaning(position)
        _tie(position, user, values.pop("task_id", position.task_id))
        listed.change(position, user, values | {"ratings": merged_ratings(position.ratings, values.get("ratings", {}))})
        if _meaning(position) != before and (answers := _answers_on(position)):
            consequences = [
                f"Experts gave {count_of(answers, 'answer')} on “{name}” as it was. They will count for the "
                "position as it is now, and an open round will ask about it again. After a change of wording they are "
                "flagged as out of date until they are given again.",
                "If it is now another job, do not go on: add a new position instead.",
            ]
            changes.confirm_rewording(consequences, confirmed)
        if dismissal is not None:
            decisions.dismiss(position, user, dismissal)


def remove(position: Position, user: User, confirmed: bool, warn_of_loss: bool = False) -> None:
    """Only a page warns of the loss of a task's figure: over REST that needs no confirming."""
    with changes.changing(position.project):
        consequences = _loss(position) if warn_of_loss else []
        if answers := _answers_on(position):
            consequences.append(
                f"“{position}” has {count_of(answers, 'answer')}. They are kept, and count again if you restore it."
            )
        if steps := CognitiveStep.of(position.project).filter(position=position.number).count():
            consequences.append(f"{count_of(steps, 'step')} can no longer take conditions from “{position}”.")
        changes.confirm(consequences, confirmed or position.removed)
        listed.set_removed(position, user, True)


def _loss(position: Position) -> list[str]:
    assessed = decisions.as_it_stands(position) if position.task else None
    if not assessed or not assessed.hep:
        return []
    return [
        f"Task “{position.task}” will lose its HEP by CREAM, {rounded(assessed.hep)}. Scenarios on the task will no "
        "longer count it, and may then meet a target that they miss now."
    ]


def free_tasks(project: Project) -> list[Task]:
    """The assessed ones that have no position."""
    taken = {*Position.objects.filter(project=project).values_list("task_id", flat=True), *screened_out(project)}
    return [task for task in Tree(project).leaves if task.pk not in taken]


def set_task(position: Position, user: User, task: Task | None) -> None:
    """The caller has checked that the task is free."""
    before, position.task = position.task, task
    position.version += 1
    position.save(update_fields=["task", "version"])
    was, now = ({"task": each and str(each)} for each in (before, task))
    changes.log(position.project, user, "edited the position", position, before=was, after=now)


def count_by_task(project: Project) -> Counter[int]:
    return Counter(Position.of(project).exclude(task=None).exclude(ratings={}).values_list("task_id", flat=True))


def _tie(position: Position, user: User, task_id: int | None) -> None:
    if task_id == position.task_id:
        return
    tasks = position.project.tasks.filter(deleted_at=None)
    task = next((each for each in tasks.filter(pk=task_id or 0) if not tasks.filter(parent=each).exists()), None)
    if task_id is not None and task is None:
        raise ValidationError({"task": "Choose a lowest-level task of this project."})
    if task and (other := Position.objects.filter(task=task).first()):
        cure = "Restore that one." if other.removed else "A task has one position."
        raise ValidationError({"task": f"“{task}” already has the position “{other}”. {cure}"})
    set_task(position, user, task)


def merged_ratings(stored: dict[str, Rating], given: Mapping[str, Rating | None]) -> dict[str, Rating]:
    faults = []
    for cpc, rating in given.items():
        try:
            cream.distribution(cpc, 0 if rating is None else rating)  # the name must be known even to clear it
        except InputError as error:
            faults.append(str(error))
    if faults:
        raise ValidationError({"ratings": faults[:20]})
    return {cpc: rating for cpc, rating in {**stored, **given}.items() if rating is not None}


def _meaning(position: Position) -> tuple[str, str, int | None]:
    return listed.key(position.name), listed.key(position.description), position.task_id


def _answers_on(position: Position) -> int:
    """Drafts are among them."""
    asked = Answer.objects.filter(expert__project=position.project, kind="conditions", subject=str(position.number))
    return asked.filter(Q(version__gt=0) | Q(counted__isnull=False)).count()
