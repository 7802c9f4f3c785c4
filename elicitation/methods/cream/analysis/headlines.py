"""The positions' two figures and the steps' probabilities alone, for the preview of a change."""

from calculations import cream
from elicitation.methods.cream import naming, wording
from elicitation.methods.cream.analysis import context, otherwise, positions
from elicitation.projects.registry import Headline
from elicitation.typed import Json


def of(snapshot: Json) -> dict[tuple[str, int], Headline]:
    in_force, named = positions.distributions(snapshot), {step["position"] for step in snapshot["steps"]}
    found, effects = {}, {}
    for each in snapshot["positions"]:
        number = each["number"]
        is_rated = len(cpcs := in_force[number]) == len(cream.CPCS)
        hep = cream.infer(cpcs).hep if is_rated else None
        found["position", number] = Headline(f"{wording.position(each)} (CREAM)", hep)
        basic = cream.basic(cpcs) if is_rated else None
        middle = otherwise.middle(basic.interval) if basic else None
        found["basic", number] = Headline(f"{wording.position(each)} (basic CREAM)", middle)
        if number in named:
            effects[number] = naming.effect_names(basic.adjusted_effects) if basic else {}
    for step in context.without_patterns(snapshot, effects)["steps"]:
        found["step", step["number"]] = Headline(f"{wording.step(step)} (CREAM)", step["uncapped"], cap=1)
    return found
