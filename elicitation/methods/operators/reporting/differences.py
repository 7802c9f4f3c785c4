"""What moved between two runs, and which inputs moved it."""

import hashlib
from collections.abc import Mapping

from elicitation.formatting import count_of, fixed, plain
from elicitation.methods.operators import wording
from elicitation.methods.operators.analysis import system
from elicitation.methods.operators.analysis.record import recorded_grade
from elicitation.methods.operators.inputs import Inputs, Judgements, Record
from elicitation.methods.operators.reporting import evaluation, network
from elicitation.methods.operators.results import Results
from elicitation.runs import flags
from elicitation.runs.documents import Block, Paragraph, Reading, Section
from elicitation.runs.facts import Facts, what_moved
from elicitation.typed import dump


def between(earlier: Reading[Inputs, Results], later: Reading[Inputs, Results]) -> list[Section]:
    judged, trained = later.results.operator_evaluation, later.results.operator_network
    standing: list[Block] = [
        *flags.as_table(f"{evaluation.AGAINST_ALL} (after)", judged.flags if judged else []),
        *flags.as_table(f"{network.AGAINST_ALL} (after)", trained.flags if trained else []),
        Paragraph(wording.PURPOSE, "note"),
    ]
    return what_moved("Operator evaluation", earlier, later, _results, _inputs, standing)


def _results(reading: Reading[Inputs, Results]) -> Facts:
    facts: Facts = {}
    if study := reading.results.operator_evaluation:
        facts["weight flags",] = ("Flags of the weights", flags.as_compared(study.flags))
        for index in system.both_levels(study.indices):
            facts["weight", index.number] = (f"Weight of {index.name}", fixed(index.weight))
        for each in study.operators:
            shown = f"{fixed(each.reliability)}, grade {each.grade}" if each.grade else "No grade"
            shown = ". ".join(filter(None, [shown, flags.as_text(flags.own(each, study))]))
            facts["operator", each.number] = (f"Evaluation of {reading.labels[each.number]}", shown)
    if trained := reading.results.operator_network:
        facts["components",] = ("Components kept", str(trained.pca.kept) if trained.pca else "–")
        found = trained.validation
        facts["accuracy",] = ("Cross-validated accuracy", f"{found.accuracy:.1%}" if found else "No network")
        facts["network flags",] = ("Flags of the network", flags.as_compared(trained.flags))
        for new in trained.predictions:
            shown = f"{wording.grade(new.grade)}. {flags.as_text(flags.own(new, trained))}".strip()
            facts["predicted", new.number] = (f"Prediction for {reading.labels[new.number]}", shown)
    return facts


def _inputs(reading: Reading[Inputs, Results]) -> Facts:
    judged, recorded = reading.inputs.operator_evaluation, reading.inputs.operator_network
    return (_judgements(judged, reading) if judged else {}) | (_record(recorded, reading) if recorded else {})


def _judgements(study: Judgements, reading: Reading[Inputs, Results]) -> Facts:
    names = system.names(study.indices)
    facts: Facts = {("index", number): (f"Index {number}", name) for number, name in names.items()}
    facts["only_consistent",] = ("Only consistent comparisons count", plain(study.only_consistent))
    for each in study.weighings:
        label = f"{reading.names[each.expert]}'s comparisons of {names.get(each.group, 'the indices')}"
        shown = f"{each.method.upper()}, {_mark(dump(each.value))}"
        facts["weighing", each.group, reading.expert_numbers.get(each.expert)] = (label, shown)
    for operator in study.operators:
        for rating in operator.ratings:
            assessor = reading.expert_numbers.get(rating.expert) if rating.expert else None
            name = reading.names.get(rating.expert, "The analyst") if rating.expert else "The analyst"
            who = f"{name} on {reading.labels[operator.number]}"
            for number, grade in sorted(rating.grades.items()):
                if grade and number in names:
                    facts["grade", operator.number, number, assessor] = (f"{who}: {names[number]}", str(grade))
    return facts


def _record(study: Record, reading: Reading[Inputs, Results]) -> Facts:
    options = {"labels": study.labels, "variance": study.variance, "components": study.components, "clip": study.clip}
    facts: Facts = {("option", name): (f"Option: {name}", plain(value)) for name, value in options.items()}
    for each in study.indicators:
        use = " < ".join(each.order) or "unordered" if each.words else "reversed" if each.reverse else "as given"
        facts["indicator", each.name] = (f"Indicator {each.name}", use)
    for row in study.record:
        known = {each.number: v for each, v in zip(study.indicators, row.values, strict=True) if v is not None}
        shown = f"{wording.grade(recorded_grade(row))}; {count_of(len(known), 'value')}, {_mark(known)}"
        facts["row", row.number] = (f"Record of {reading.labels[row.number]}", shown)
    return facts


def _mark(values: Mapping[int, object] | Mapping[str, object]) -> str:
    """Tells whether a set of values has changed, where the values would fill a page."""
    parts = (
        f"{key}={_mark(each) if isinstance(each, dict) else float(each) if isinstance(each, int) else each}"
        for key, each in values.items()
    )
    return f"checksum {hashlib.sha256(repr(sorted(parts)).encode()).hexdigest()[:8]}"
