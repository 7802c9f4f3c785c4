"""The analyst's changes to the options, and to the factors, accidents and steps of the context index."""

from collections.abc import Mapping
from typing import Any

from django.core.exceptions import ValidationError

from calculations.cream import CPCS
from elicitation.formatting import count_of, figure
from elicitation.methods.cream import naming
from elicitation.methods.cream.models import Accident, CognitiveStep, ContextFactor, Options, Position
from elicitation.projects import changes, listed, rewordings
from elicitation.projects.models import Project, User

# Under these, no η can push a probability below the smallest that a float holds.
RANGES = {
    "min_support": (0.001, 1),
    "min_confidence": (0, 1),
    "min_lift": (0, 1000),
    "max_set_size": (1, 9),
    "k": (0.001, 1),
    "cfp_min": (1e-9, 1),
    "cfp_max": (1e-9, 1),
    "weight": (0, 10),
    "basic_probability": (1e-9, 1),
}


def set_options(project: Project, user: User, values: dict[str, Any]) -> None:
    _check_ranges(values)
    with changes.changing(project):
        options = Options.objects.get_or_create(project=project)[0]
        changes.update(project, user, "changed the options", options, values)
        low, high = options.cfp_min, options.cfp_max
        if (low is None) != (high is None):
            raise ValidationError({"cfp_min" if low is None else "cfp_max": "Give both ends of the range, or neither."})
        if low and high and low >= high:
            raise ValidationError({"cfp_min": "The lowest probability must be below the highest."})


def add_factor(project: Project, user: User, values: dict[str, Any]) -> ContextFactor:
    _check_ranges(values)
    return listed.add(ContextFactor, project, user, values)


def add_nine_conditions(project: Project, user: User) -> list[ContextFactor]:
    with changes.changing(project):
        present = {factor.cpc for factor in ContextFactor.of(project)}
        return [add_factor(project, user, {"name": cpc.capitalize()}) for cpc in CPCS if cpc not in present]


def change_factor(factor: ContextFactor, user: User, values: dict[str, Any]) -> None:
    values = dict(values)
    _check_ranges(values)
    with changes.changing(factor.project):
        listed.reload(factor, values.pop("version", None))
        if rewordings.differs(factor, values, ["name", "description"]) and (uses := _uses_of(factor)):
            changes.warn(f"“{factor}” is in {uses}, which will count for its new wording.")
        listed.change(factor, user, values)
        steps = CognitiveStep.objects.filter(project=factor.project)
        if not naming.can_improve(factor.cpc) and any(
            step.effects.get(str(factor.number)) == "improved" for step in steps
        ):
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


def add_step(project: Project, user: User, values: dict[str, Any]) -> CognitiveStep:
    with changes.changing(project):
        return listed.add(CognitiveStep, project, user, _checked(CognitiveStep(project=project), values))


def change_step(step: CognitiveStep, user: User, values: dict[str, Any]) -> None:
    """Effects that are not given stay; one given as None is cleared."""
    values = dict(values)
    with changes.changing(step.project):
        listed.reload(step, values.pop("version", None))
        listed.change(step, user, _checked(step, values))


def _checked(step: CognitiveStep, values: dict[str, Any]) -> dict[str, Any]:
    _check_ranges(values)
    position = values.get("position")
    if position not in (None, step.position) and not Position.of(step.project).filter(number=position).exists():
        raise ValidationError({"position": f"This project has no position number {position}."})
    factors = {str(each.number): each for each in ContextFactor.objects.filter(project=step.project)}
    given, faults = values.get("effects", {}), []
    for number, effect in given.items():
        if number not in factors:
            faults.append(f"This project has no factor number {number[:20]}.")
        elif effect == "improved" and not naming.can_improve(factors[number].cpc):
            faults.append(_never_improves(factors[number]))
    if faults:
        raise ValidationError({"effects": faults[:20]})
    return values | {"effects": {number: effect for number, effect in (step.effects | given).items() if effect}}


def _never_improves(factor: ContextFactor) -> str:
    return f"In CREAM no level of “{factor}” improves reliability."


def _check_ranges(values: Mapping[str, Any]) -> None:
    faults = {
        name: f"Give a number from {figure(low)} to {figure(high)}."
        for name, (low, high) in RANGES.items()
        if values.get(name) is not None and not low <= values[name] <= high
    }
    if faults:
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
