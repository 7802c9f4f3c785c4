"""The analyst's changes to operators, indicators and the record."""

from typing import Any

from django.core.exceptions import ValidationError

from elicitation.formatting import count_of
from elicitation.methods.operators import inputs, wording
from elicitation.methods.operators.analysis import system
from elicitation.methods.operators.edits.indices import answers_given
from elicitation.methods.operators.models import Indicator, Operator, Record
from elicitation.projects import changes, lifecycle, listed, rewordings
from elicitation.projects.models import Project, User
from elicitation.questionnaires import counted
from elicitation.questionnaires.values import Faults, whole_number_in

MOST_WORDS = 30


def add_operator(project: Project, user: User, values: dict[str, Any]) -> Operator:
    values = dict(values)
    assessors = values.pop("assessors", [])
    with changes.changing(project):
        lifecycle.use_method(project, user, "operators")
        operator = listed.add(Operator, project, user, values | {"grades": _grades(project, {}, values.get("grades"))})
        _assign(operator, user, assessors)
    return operator


def change_operator(operator: Operator, user: User, values: dict[str, Any], confirmed: bool) -> None:
    """Grades that are not given stay; one given as None is cleared."""
    values = dict(values)
    with changes.changing(operator.project):
        listed.reload(operator, values.pop("version", None))
        if (assessors := values.pop("assessors", None)) is not None:
            _assign(operator, user, assessors)
        grades = _grades(operator.project, operator.grades, values.get("grades"))
        name = operator.name
        listed.change(operator, user, values | {"grades": grades})
        if listed.key(name) != listed.key(operator.name) and (answers := answers_on(operator)):
            consequences = [
                f"Assessors gave {count_of(answers, 'set')} of grades for “{name}”. They will count for “{operator}”.",
                "If that is another person, do not go on: add a new operator instead.",
            ]
            changes.confirm_rewording(consequences, confirmed)


def remove_operator(operator: Operator, user: User, confirmed: bool) -> None:
    with changes.changing(operator.project):
        if answers := answers_on(operator):
            consequence = f"“{operator}” has {count_of(answers, 'set')} of grades. Restoring brings them back."
            changes.confirm([consequence], confirmed or operator.removed)
        listed.set_removed(operator, user, True)


def change_indicator(indicator: Indicator, user: User, values: dict[str, Any], confirmed: bool) -> None:
    values = dict(values)
    with changes.changing(indicator.project):
        listed.reload(indicator, values.pop("version", None))
        if "order" in values:
            values["order"] = _order(indicator, values["order"], confirmed)
        if indicator.words and values.get("reverse"):
            raise ValidationError({"reverse": "An indicator of words goes by its order. Turn that round instead."})
        if rewordings.differs(indicator, values, ["name"]) and Record.of(indicator.project).size:
            changes.warn(f"The record has values for “{indicator}”, which stay with it under its new name.")
        listed.change(indicator, user, values)


def clear_record(project: Project, user: User, confirmed: bool) -> None:
    with changes.changing(project):
        record = Record.of(project)
        if not record.size:
            return
        graded = {answer.subject for answer in counted.history(project, kind="grade")}
        unassessed = Operator.of(project).filter(assessed=False)
        idle = [each.pk for each in unassessed if not each.grades and str(each.number) not in graded]
        consequences = [
            f"The indicators of {count_of(record.size, 'operator')} will be deleted, with how each is prepared. "
            "Issued revisions keep their own copy."
        ]
        if idle:
            consequences.append(f"That leaves nothing about {count_of(len(idle), 'operator')}, who will be removed.")
        changes.confirm(consequences, confirmed)
        changes.log(project, user, "cleared the operators' record", before={"rows": record.size}, after={"rows": 0})
        Operator.objects.filter(pk__in=idle).update(removed=True)
        Indicator.objects.filter(project=project).delete()
        record.delete()


def answers_on(operator: Operator) -> int:
    return answers_given(operator.project).filter(kind="grade", subject=str(operator.number)).count()


def _assign(operator: Operator, user: User, ids: list[int]) -> None:
    assessors = [expert for expert in operator.project.experts.all() if expert.pk in ids]
    if len(assessors) != len(set(ids)):
        raise ValidationError({"assessors": "Name only experts of this project."})
    # By pseudonym, so that erasing an expert leaves no name behind in the log.
    before, after = ({"assessors": sorted(e.pseudonym for e in side)} for side in (operator.assessors.all(), assessors))
    operator.assessors.set(assessors)
    changes.log(operator.project, user, "chose the assessors of", operator, before=before, after=after)


def _grades(project: Project, stored: dict[str, int], given: dict[str, Any] | None) -> dict[str, int]:
    faults = Faults({}, ())
    graded = [each.number for each in system.graded(inputs.indices_of(project))]
    grades = faults.check_each("grades", whole_number_in(1, 5), given, [*graded, *stored])
    faults.raise_any()
    return {number: grade for number, grade in stored.items() if number not in (given or {})} | grades


def _order(indicator: Indicator, given: list[str], confirmed: bool) -> list[str]:
    order = list(filter(None, map(listed.one_line, given)))
    keys = list(map(listed.key, order))
    if order and not indicator.words:
        raise ValidationError({"order": "This indicator holds numbers, which need no order."})
    if twice := [word for word, key in zip(order, keys, strict=True) if keys.count(key) > 1]:
        raise ValidationError({"order": f"“{twice[0]}” is there twice. Give each word once."})
    if len(order) == 1 or len(order) > MOST_WORDS or any(len(word) > listed.MAX_NAME for word in order):
        raise ValidationError({"order": f"Give 2 to {MOST_WORDS} words, each of up to {listed.MAX_NAME} characters."})
    unplaced = [f"“{word}”" for word in indicator.words if listed.key(word) not in keys]
    if order and unplaced and order != indicator.order:
        consequence = f"The record also has {wording.some(unplaced)}. A word left out of the order counts as missing."
        changes.confirm([consequence], confirmed)
    return order
