"""The operator evaluation's share of the brief. It names nobody, as a brief is passed around."""

from elicitation.formatting import count_of
from elicitation.methods.operators.inputs import Inputs
from elicitation.methods.operators.reporting import evaluation
from elicitation.methods.operators.results import Results
from elicitation.runs import flags
from elicitation.runs.briefs import Brief, Room
from elicitation.runs.documents import Reading

_LIMITS = "An operator's grade supports a decision about training. It is no probability, and no ground for discipline."


def share(reading: Reading[Inputs, Results], room: Room) -> Brief:
    found, against = [], []
    if study := reading.results.operator_evaluation:
        graded = sum(each.reliability is not None for each in study.operators)
        found.append(f"Graded by fuzzy evaluation: {graded:,} of {count_of(len(study.operators), 'operator')}.")
        if (needs := evaluation.needs(study)) and needs[0].operators:
            found.append(
                f"The commonest need for training is “{room.cut(needs[0].name)}”, of {len(needs[0].operators):,}."
            )
        if flagged := sum(bool(flags.own(each, study)) for each in study.operators):
            found.append(f"Flags of their own stand against {count_of(flagged, 'grade')}.")
        against += study.flags
    if trained := reading.results.operator_network:
        tested = trained.validation
        found.append(
            f"Cross-validated, the network grades {tested.accuracy:.0%} of operators rightly; always guessing the "
            f"commonest grade gives {tested.baseline:.0%}."
            if tested
            else f"No network was trained on the record of {count_of(trained.operators, 'operator')}."
        )
        against += trained.flags
    # The kinds alone, as a text may name an operator.
    kinds = [flags.Flag(each.kind, "See the full report.") for each in against]
    return Brief(name="Operator evaluation", findings=found, flags=kinds, limits=_LIMITS)
