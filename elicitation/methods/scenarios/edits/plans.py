"""The analyst's changes to plans. A plan changes no answer and no HEP: it only says what they would become."""

from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import F

from elicitation.methods.heart import catalogue
from elicitation.methods.scenarios.models import Measure, Owner, Plan
from elicitation.projects import changes, listed
from elicitation.projects.models import Project, User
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


def measures_of(plan: Plan) -> list[Json]:
    return [
        changes.values_of(each, ("epc", "reduction", "action", "cost"))
        | {"task": each.task_id, "owner": each.owner.name if each.owner else ""}
        for each in plan.measures.select_related("owner")
    ]


def _store(plan: Plan, user: User, given: list[Json]) -> bool:
    old = measures_of(plan)
    measures = [_BLANK | each | {"owner": listed.one_line(each.get("owner", ""))} for each in given]
    _check(plan.project, old, measures)
    if measures == old:
        return False
    owners = {each.name: each for each in Owner.objects.filter(project=plan.project)}
    for name in (each["owner"] for each in measures if each["owner"] and each["owner"] not in owners):
        number = max((each.number for each in owners.values()), default=0) + 1
        owners[name] = Owner.objects.create(project=plan.project, number=number, name=name)
    plan.measures.all().delete()
    Measure.objects.bulk_create(
        Measure(
            plan=plan,
            task_id=each["task"],
            owner=owners.get(each["owner"]),
            **{name: each[name] for name in ("epc", "reduction", "action", "cost")},
        )
        for each in measures
    )
    before, after = (_logged(plan.project, side) for side in (old, measures))
    changes.log(plan.project, user, "set the measures of", plan, before=before, after=after)
    return True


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
