"""The analyst's changes to plans. A plan changes no answer and no HEP: it only says what they would become."""

from collections.abc import Callable, Iterable
from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import F

from elicitation.methods.heart import catalogue
from elicitation.methods.risk.edits import actions
from elicitation.methods.risk.edits import measures as proposals
from elicitation.methods.risk.inputs.plans import Place
from elicitation.methods.risk.models import Action
from elicitation.methods.scenarios.models import Measure, Plan
from elicitation.projects import changes, listed
from elicitation.projects.models import Project, User
from elicitation.projects.pages import url_of
from elicitation.typed import Json

MAX_MEASURES = 100
_BLANK: Json = {"task": None, "action": "", "owner": "", "cost": None}


def add(project: Project, user: User, values: dict[str, Any]) -> Plan:
    values = dict(values)
    measures = values.pop("measures", [])
    with changes.changing(project):
        plan = listed.add(Plan, project, user, values)
        _store(plan, user, measures)
    return plan


def change(plan: Plan, user: User, values: dict[str, Any]) -> None:
    """`measures`, if given, replaces them all."""
    values = dict(values)
    with changes.changing(plan.project):
        listed.reload(plan, values.pop("version", None))
        measures = values.pop("measures", None)
        listed.change(plan, user, values)
        if measures is not None and _store(plan, user, measures):
            Plan.objects.filter(pk=plan.pk).update(version=F("version") + 1)


def set_removed(plan: Plan, user: User, removed: bool) -> None:
    """Its proposed actions go and come back with it."""
    with changes.changing(plan.project):
        plan.refresh_from_db()
        if plan.removed == removed:
            return
        listed.set_removed(plan, user, removed)
        action_ids = list(plan.measures.values_list("as_action", flat=True))
        if removed:
            proposals.withdraw(action_ids)
        else:
            proposals.bring_back(plan.project, action_ids)


def measures_of(plan: Plan, with_action_ids: bool = False) -> list[Json]:
    return [_values(each) | ({"action_id": each.as_action_id} if with_action_ids else {}) for each in _stored(plan)]


def places(project: Project) -> dict[int, Place]:
    measures = Measure.objects.filter(plan__in=Plan.of(project)).values_list("as_action", "plan__number", "epc", "task")
    url = url_of("plans", project)
    return {action_id: Place(number, f"{url}#plan-{number}", *aim) for action_id, number, *aim in measures}


def outdate_copies(action: Action, **kwargs: Any) -> None:
    """So that a form of the plan that is open does not undo an edit of one of its actions."""
    Plan.objects.filter(measures__as_action=action).update(version=F("version") + 1)


def _stored(plan: Plan) -> list[Measure]:
    return list(plan.measures.select_related("as_action__owner"))


def _values(measure: Measure) -> Json:
    action = measure.as_action
    own = changes.values_of(measure, ("epc", "reduction", "cost"))
    return own | {"task": measure.task_id, "action": action.description, "owner": action.owner_name}


def _store(plan: Plan, user: User, given: list[Json]) -> bool:
    project, stored = plan.project, _stored(plan)
    old = list(map(_values, stored))
    measures = [_BLANK | each | {"owner": listed.one_line(each.get("owner", ""))} for each in given]
    action_ids: list[Any] = [each.pop("action_id", None) for each in measures]
    _check(project, old, measures)
    if measures == old:
        return False
    kept = _carried_over(stored, measures, action_ids)
    proposals.withdraw([each.as_action_id for each in stored if each not in kept.values()])
    new = iter(proposals.propose(project, [_as_action(each) for at, each in enumerate(measures) if at not in kept]))
    for at, was in kept.items():
        wanted = _as_action(measures[at], set(was.as_action.conditions) - {was.epc})
        if _as_action(measures[at]) != _as_action(_values(was)):
            actions.follow_plan(was.as_action, user, wanted)
    plan.measures.all().delete()
    Measure.objects.bulk_create(
        Measure(
            plan=plan,
            task_id=each["task"],
            as_action=kept[at].as_action if at in kept else next(new),
            **{name: each[name] for name in ("epc", "reduction", "cost")},
        )
        for at, each in enumerate(measures)
    )
    before, after = (_logged(project, side) for side in (old, measures))
    changes.log(project, user, "set the measures of", plan, before=before, after=after)
    return True


def _carried_over(stored: list[Measure], measures: list[Json], action_ids: list[int | None]) -> dict[int, Measure]:
    """By place in `measures`, the stored one that it continues. A form says which; over REST it has to be alike.

    Other words for an action that has been taken on make another action, so that no record of work is overwritten.
    """
    left, kept = {each: _values(each) for each in stored}, dict[int, Measure]()

    def pair(fits: Callable[[int, Measure], bool]) -> None:
        for at in (at for at in range(len(measures)) if at not in kept):
            if found := next((each for each in left if fits(at, each)), None):
                kept[at] = found
                del left[found]

    def agree(at: int, was: Measure, *names: str) -> bool:
        return all(measures[at][name] == left[was][name] for name in names)

    pair(lambda at, was: was.as_action_id == action_ids[at])
    pair(lambda at, was: agree(at, was, "epc", "task", "action", "owner"))
    pair(lambda at, was: agree(at, was, "epc", "task", "action"))
    pair(lambda at, was: agree(at, was, "epc", "task") and was.as_action.status == "proposed")
    return kept


def _as_action(measure: Json, other_conditions: Iterable[int] = ()) -> Json:
    aim = {"conditions": sorted({measure["epc"], *other_conditions}), "task_id": measure["task"]}
    return {"description": measure["action"], "owner": measure["owner"], **aim}


def _check(project: Project, old: list[Json], measures: list[Json]) -> None:
    """A condition or a task that the plan has may stay, whatever has become of it."""
    if not 0 < len(measures) <= MAX_MEASURES:
        raise ValidationError({"measures": f"A plan needs from 1 to {MAX_MEASURES} measures."})
    epcs = {*catalogue.of(project).conditions, *(each["epc"] for each in old)}
    tasks = {None, *project.tasks.filter(deleted_at=None).values_list("pk", flat=True), *(each["task"] for each in old)}
    faults = []
    for number, each in enumerate(measures, 1):
        if "epc" not in each or "reduction" not in each:
            faults.append(f"Measure {number} needs an epc and a reduction.")
        elif each["epc"] not in epcs:
            faults.append(f"Measure {number}: the catalogue has no EPC {each['epc']}.")
        if each["task"] not in tasks:
            faults.append(f"Measure {number}: this project has no task with the id {each['task']}.")
    if faults:
        raise ValidationError({"measures": faults})


def _logged(project: Project, measures: list[Json]) -> Json:
    names = {task.pk: str(task) for task in project.tasks.filter(pk__in={each["task"] or 0 for each in measures})}
    return {
        f"measure {number}": each | {"task": names.get(each["task"], "every task")}
        for number, each in enumerate(measures, 1)
    }
