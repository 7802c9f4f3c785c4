"""The analyst's changes to actions. None of them changes a HEP."""

from collections.abc import Collection, Iterable, Mapping
from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import Max
from django.utils import timezone

from elicitation.formatting import listed
from elicitation.methods.heart import catalogue as heart_catalogue
from elicitation.methods.risk.edits import reviews
from elicitation.methods.risk.inputs import plans
from elicitation.methods.risk.models import Action, Failure, Owner
from elicitation.projects import changes, lifecycle
from elicitation.projects.listed import one_line
from elicitation.projects.models import Project, User
from elicitation.tables import tidy

MOST = 5000
_AIM = {"failures", "conditions", "task_id"}
_PLAIN = ("description", "due", "status", "level", "conditions", "task_id", "outcome")


def add(project: Project, user: User, values: Mapping[str, Any]) -> Action:
    """`values` has the model's fields, with `task_id`, the `owner`'s name and the ids of `failures`."""
    with changes.changing(project):
        require_room(project, 1)
        action = Action(project=project, number=next_number(project))
        wanted = {"description": ""} | _tidied(values)
        _check(action, wanted)
        _store(action, wanted)
        lifecycle.use_method(project, user, "risk")
        changes.log(project, user, "added the action", action, after=_as_logged(action))
    return action


def add_once(project: Project, user: User, values: Mapping[str, Any]) -> Action:
    """For a form, which may arrive twice: an action that is there already, word for word, is not added again."""
    with changes.changing(project):
        wanted = _tidied(values)
        alike = Action.of(project).filter(description=wanted["description"])
        return next((each for each in alike if not _differing(each, wanted)), None) or add(project, user, values)


def change(action: Action, user: User, values: Mapping[str, Any]) -> None:
    """With a `version` among the values, an edit of an older copy is refused, unless it would change nothing."""
    with changes.changing(action.project):
        action.refresh_from_db()
        if action.removed:
            raise ValidationError(f"Action {action.number} has been removed. Restore it first.")
        if not (wanted := _differing(action, _tidied(values))):
            return
        if values.get("version") not in (None, action.version):
            raise changes.Outdated(
                f"Somebody changed action {action.number} after you opened it. Check it before you save again."
            )
        _require_its_measure(action, wanted)
        _check(action, wanted)
        _edit(action, user, wanted)
        if wanted.keys() & {"description", "owner"}:
            plans.action_reworded.send(Action, action=action)


def follow_plan(action: Action, user: User, values: Mapping[str, Any]) -> None:
    """For a plan, which has checked the values and holds the lock."""
    _edit(action, user, _differing(action, values))


def set_removed(action: Action, user: User, removed: bool) -> None:
    project = action.project
    with changes.changing(project):
        action.refresh_from_db()
        if action.removed == removed:
            return
        if not removed:
            require_room(project, 1)
        elif place := plans.places(project).get(action.pk):
            raise ValidationError(
                f"Action {action.number} is a measure of plan {place.plan}. Take it out of the plan first."
            )
        action.removed = removed
        action.save(update_fields=["removed"])
        changes.log(project, user, f"{'removed' if removed else 'restored'} the action", action)


def values_of(action: Action) -> dict[str, Any]:
    """As `change` takes them."""
    failures = Failure.of(action.project).filter(actions=action).values_list("pk", flat=True)
    return changes.values_of(action, _PLAIN) | {"owner": action.owner_name, "failures": sorted(failures)}


def next_number(project: Project) -> int:
    return (Action.objects.filter(project=project).aggregate(last=Max("number"))["last"] or 0) + 1


def require_room(project: Project, more: int) -> None:
    if Action.of(project).count() + more > MOST:
        raise ValidationError(f"A study holds at most {MOST:,} actions. Remove some first.")


def owners_named(project: Project, names: Iterable[str]) -> dict[str, Owner]:
    """By name. Those that are new are added."""
    owners = {each.name: each for each in Owner.objects.filter(project=project)}
    for name in (each for each in names if each and each not in owners):
        number = max((each.number for each in owners.values()), default=0) + 1
        owners[name] = Owner.objects.create(project=project, number=number, name=name)
    return owners


def _tidied(values: Mapping[str, Any]) -> dict[str, Any]:
    ways: dict[str, Any] = {"description": tidy, "outcome": tidy, "owner": one_line}
    ways |= dict.fromkeys(("failures", "conditions"), lambda given: sorted(set(given)))
    return {name: ways[name](value) if name in ways else value for name, value in values.items() if name != "version"}


def _differing(action: Action, wanted: Mapping[str, Any]) -> dict[str, Any]:
    stored = values_of(action)
    return {name: value for name, value in wanted.items() if value != stored[name]}


def _edit(action: Action, user: User, wanted: Mapping[str, Any]) -> None:
    before, verb = _as_logged(action), _verb(action.status, wanted.get("status"))
    action.version += 1
    _store(action, wanted)
    if "status" in wanted:  # which may be a plan's measure that is taken on
        lifecycle.use_method(action.project, user, "risk")
    changes.log(action.project, user, f"{verb} the action", action, before=before, after=_as_logged(action))


def _store(action: Action, wanted: Mapping[str, Any]) -> None:
    project = action.project
    vars(action).update({name: wanted[name] for name in _PLAIN if name in wanted})
    if "owner" in wanted:
        action.owner = owners_named(project, [wanted["owner"]]).get(wanted["owner"])
    if "status" in wanted:
        action.closed_on = timezone.localdate() if action.status in ("closed", "dropped") else None
    action.clean()
    action.save()
    if "failures" in wanted:  # one that has been removed keeps its actions, for it may be restored
        action.failures.remove(*Failure.of(project).filter(actions=action))
        action.failures.add(*wanted["failures"])
    if wanted.keys() & {"status", *_AIM}:
        reviews.follow(action)


def _check(action: Action, wanted: Mapping[str, Any]) -> None:
    project, faults = action.project, {}
    if wanted.get("description") == "":
        faults["description"] = "Say what will be done."
    if unknown := _unknown(wanted.get("failures"), Failure.of(project).values_list("pk", flat=True)):
        faults["failures"] = f"This project has no failure with the id {unknown}, or it has been removed."
    if unknown := _unknown(wanted.get("conditions"), [*heart_catalogue.of(project).conditions, *action.conditions]):
        faults["conditions"] = f"The catalogue has no EPC {unknown}."
    if (task_id := wanted.get("task_id")) is not None and not project.tasks.filter(pk=task_id, deleted_at=None):
        faults["task"] = f"This project has no task with the id {task_id}, or it has been deleted."
    if faults:
        raise ValidationError(faults)


def _unknown(given: Collection[int] | None, known: Iterable[int]) -> str:
    return listed(map(str, sorted(set(given).difference(known)))) if given else ""


def _require_its_measure(action: Action, wanted: Mapping[str, Any]) -> None:
    if not (place := plans.places(action.project).get(action.pk)):
        return
    cause = f"The figures of plan {place.plan} rest on this. Change it in the plan."
    if place.epc not in wanted.get("conditions", [place.epc]):
        raise ValidationError({"conditions": f"Keep EPC {place.epc}. {cause}"})
    if wanted.get("task_id", place.task_id) != place.task_id:
        raise ValidationError({"task": cause})


def _verb(was: str, now: str | None) -> str:
    if now == "open":
        return "took on" if was == "proposed" else "reopened"
    return now if now in ("closed", "dropped") else "edited"


def _as_logged(action: Action) -> dict[str, Any]:
    """What is filled in, in words that still read well once ids have changed."""
    failures = Failure.of(action.project).filter(actions=action).values_list("number", flat=True)
    values = {
        **changes.values_of(action, ("description", "status", "outcome")),
        "owner": action.owner_name,
        "due": action.due and action.due.isoformat(),
        "kind of control": action.get_level_display(),
        "failures": ", ".join(f"F{each}" for each in failures),
        "conditions": ", ".join(f"EPC {each}" for each in action.conditions),
        "task": str(action.task or ""),
    }
    return {name: value for name, value in values.items() if value}
