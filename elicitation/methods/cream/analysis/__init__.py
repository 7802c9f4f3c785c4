"""From a snapshot to the results. Touches no database."""

from calculations import cream
from elicitation.methods.cream import catalogue, wording
from elicitation.methods.cream.analysis import context, otherwise, panel, positions, study
from elicitation.methods.cream.inputs import Inputs
from elicitation.methods.cream.results import Results
from elicitation.projects.registry import Headline


def calculate(inputs: Inputs, seed: int) -> Results:
    assessed = positions.assess_all(inputs)
    agreement, indexed = panel.agreement(inputs, assessed), context.assess(inputs, assessed)
    return Results(assessed, agreement, indexed, inputs.left_out, inputs.screened_out)


def headlines(inputs: Inputs) -> dict[tuple[str, int], Headline]:
    """The figures that are previewed before a change."""
    in_force, found, effects = study.distributions(inputs), {}, {}
    for each in inputs.positions:
        number, name = each.number, wording.position(each)
        is_rated = len(cpcs := in_force[number]) == len(cream.CPCS)
        found["position", number] = Headline(f"{name} (CREAM)", cream.infer(cpcs).hep if is_rated else None)
        basic = cream.basic(cpcs) if is_rated else None
        found["basic", number] = Headline(f"{name} (basic CREAM)", otherwise.middle(basic.interval) if basic else None)
        effects[number] = catalogue.effects_of(basic.adjusted_effects) if basic else {}
    for step in context.steps(inputs, effects):
        found["step", step.number] = Headline(f"{wording.step(step)} (CREAM)", step.uncapped, cap=1)
    return found
