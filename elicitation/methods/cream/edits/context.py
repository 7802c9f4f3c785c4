"""The analyst's changes to the factors, accidents and steps of the context index."""

from django.core.exceptions import ValidationError

from elicitation.formatting import count_of
from elicitation.methods.cream.catalogue import CPCS, can_improve, out_of_range
from elicitation.methods.cream.models import Accident, CognitiveStep, ContextFactor, Position
from elicitation.projects import changes, listed, rewordings
from elicitation.projects.models import Project, User
from elicitation.typed import Json


def add_factor(project: Project, user: User, values: Json) -> ContextFactor:
    _check_ranges(values)
    return listed.add(ContextFactor, project, user, values)


def add_nine_conditions(project: Project, user: User) -> list[ContextFactor]:
    with changes.changing(project):
        present = {factor.cpc for factor in ContextFactor.of(project)}
        return [add_factor(project, user, {"name": cpc.capitalize()}) for cpc in CPCS if cpc not in present]


def change_factor(factor: ContextFactor, user: User, values: Json) -> None:
    values = dict(values)
    _check_ranges(values)
    with changes.changing(factor.project):
        listed.reload(factor, values.pop("version", None))
        if rewordings.differs(factor, values, ["name", "description"]) and (uses := _uses_of(factor)):
            changes.warn(f"“{factor}” is in {uses}, which will count for its new wording.")
        listed.change(factor, user, values)
        steps = CognitiveStep.objects.filter(project=factor.project)
        if not can_improve(factor.cpc) and any(step.effects.get(str(factor.number)) == "improved" for step in steps):
            raise ValidationError({"name": f"{_never_improves(factor)} A step has this factor as improved."})


def remove_factor(factor: ContextFactor, user: User, confirmed: bool) -> None:
    project = factor.project
    with changes.changing(project):
        if uses := _uses_of(factor):
            consequence = (
                f"“{factor}” is in {uses}. Until you restore it, the weights and the steps' probabilities will be "
                "worked out without it."
            )
            changes.confirm([consequence], confirmed or factor.removed)
        listed.set_removed(factor, user, True)


def delete_accidents(project: Project, user: User, accident_id: int | None, confirmed: bool) -> None:
    """One of them, or with None all."""
    with changes.changing(project):
        doomed = Accident.of(project) if accident_id is None else Accident.of(project).filter(pk=accident_id)
        if records := {each.reference: each.factors for each in doomed}:
            what = f"The record “{next(iter(records))}”" if len(records) == 1 else f"All {len(records):,} records"
            changes.confirm([f"{what} will be deleted, and the factors' weights worked out again."], confirmed)
            doomed.delete()
            changes.log(project, user, "deleted accident records", before=records)


def add_step(project: Project, user: User, values: Json) -> CognitiveStep:
    with changes.changing(project):
        return listed.add(CognitiveStep, project, user, _checked(CognitiveStep(project=project), values))


def change_step(step: CognitiveStep, user: User, values: Json) -> None:
    """Effects that are not given stay; one given as None is cleared."""
    values = dict(values)
    with changes.changing(step.project):
        listed.reload(step, values.pop("version", None))
        listed.change(step, user, _checked(step, values))


def _checked(step: CognitiveStep, values: Json) -> Json:
    _check_ranges(values)
    position = values.get("position")
    if position not in (None, step.position) and not Position.of(step.project).filter(number=position).exists():
        raise ValidationError({"position": f"This project has no position number {position}."})
    factors = {str(each.number): each for each in ContextFactor.objects.filter(project=step.project)}
    given, faults = values.get("effects", {}), []
    for number, effect in given.items():
        if number not in factors:
            faults.append(f"This project has no factor number {number[:20]}.")
        elif effect == "improved" and not can_improve(factors[number].cpc):
            faults.append(_never_improves(factors[number]))
    if faults:
        raise ValidationError({"effects": faults[:20]})
    return values | {"effects": {number: effect for number, effect in (step.effects | given).items() if effect}}


def _never_improves(factor: ContextFactor) -> str:
    return f"In CREAM no level of “{factor}” improves reliability."


def _check_ranges(values: Json) -> None:
    if faults := out_of_range(values):
        raise ValidationError(faults)


def _uses_of(factor: ContextFactor) -> str:
    project = factor.project
    counts = {
        "accident": sum(factor.number in each.factors for each in Accident.of(project)),
        "step": sum(
            str(factor.number) in each.effects or bool(each.position and factor.cpc)
            for each in CognitiveStep.of(project)
        ),
    }
    return " and ".join(count_of(count, noun) for noun, count in counts.items() if count)
