"""What moved between two runs, and which inputs moved it."""

import hashlib
from collections.abc import Mapping
from typing import Any

from elicitation.formatting import count_of, fixed, plain
from elicitation.methods.operators import wording
from elicitation.methods.operators.analysis import system
from elicitation.methods.operators.analysis.record import recorded_grade
from elicitation.methods.operators.reporting import evaluation, network
from elicitation.methods.operators.snapshot import EVALUATION, NETWORK
from elicitation.runs import flags
from elicitation.runs.documents import Reading, Section
from elicitation.runs.facts import Facts, what_moved
from elicitation.typed import Json


def between(earlier: Reading, later: Reading) -> list[Section]:
    found = what_moved("Operator evaluation", earlier, later, _results, _inputs)
    for section in found:
        for part, caption in ((EVALUATION, evaluation.AGAINST_ALL), (NETWORK, network.AGAINST_ALL)):
            section.blocks += flags.as_table(f"{caption} (after)", (later.results.get(part) or {}).get("flags", []))
        section.say(wording.PURPOSE, "note")
    return found


def _results(reading: Reading) -> Facts:
    facts: Facts = {}
    if study := reading.results.get(EVALUATION):
        facts["flags", EVALUATION] = ("Flags of the weights", flags.as_compared(study["flags"]))
        for index in (each for top in study["indices"] for each in (top, *top["sub_indices"])):
            facts["weight", index["number"]] = (f"Weight of {index['name']}", fixed(index["weight"]))
        for each in study["operators"]:
            shown = f"{fixed(each['reliability'])}, grade {each['grade']}" if each["grade"] else "No grade"
            shown = ". ".join(filter(None, [shown, flags.as_text(flags.own(each, study))]))
            facts["operator", each["number"]] = (f"Evaluation of {reading.labels[str(each['number'])]}", shown)
    if study := reading.results.get(NETWORK):
        facts["components",] = ("Components kept", str(study["pca"]["kept"]) if study["pca"] else "–")
        found = study["validation"]
        facts["accuracy",] = ("Cross-validated accuracy", f"{found['accuracy']:.1%}" if found else "No network")
        facts["flags", NETWORK] = ("Flags of the network", flags.as_compared(study["flags"]))
        for each in study["predictions"]:
            shown = f"{wording.grade(each['grade'])}. {flags.as_text(flags.own(each, study))}".strip()
            facts["predicted", each["number"]] = (f"Prediction for {reading.labels[str(each['number'])]}", shown)
    return facts


def _inputs(reading: Reading) -> Facts:
    judged, recorded = reading.inputs.get(EVALUATION), reading.inputs.get(NETWORK)
    return (_judgements(judged, reading) if judged else {}) | (_record(recorded, reading) if recorded else {})


def _judgements(study: Json, reading: Reading) -> Facts:
    names = system.names(study["indices"])
    facts: Facts = {("index", number): (f"Index {number}", name) for number, name in names.items()}
    facts["only_consistent",] = ("Only consistent comparisons count", plain(study["only_consistent"]))
    for each in study["weighings"]:
        label = f"{reading.names[each['expert']]}'s comparisons of {names.get(each['group'], 'the indices')}"
        key = ("weighing", each["group"], reading.expert_numbers.get(each["expert"]))
        facts[key] = (label, f"{each['method'].upper()}, {_mark(each['value'])}")
    for operator in study["operators"]:
        for rating in operator["ratings"]:
            who = f"{reading.names.get(rating['expert'], 'The analyst')} on {reading.labels[str(operator['number'])]}"
            for number, grade in sorted((int(number), grade) for number, grade in rating["grades"].items()):
                if grade and number in names:
                    key = ("grade", (operator["number"], number), reading.expert_numbers.get(rating["expert"]))
                    facts[key] = (f"{who}: {names[number]}", str(grade))
    return facts


def _record(study: Json, reading: Reading) -> Facts:
    facts: Facts = {
        ("option", name): (f"Option: {name}", plain(study[name]))
        for name in ("labels", "variance", "components", "clip")
    }
    for each in study["indicators"]:
        use = (
            " < ".join(each["order"]) or "unordered" if each["words"] else "reversed" if each["reverse"] else "as given"
        )
        facts["indicator", each["name"]] = (f"Indicator {each['name']}", use)
    for row in study["record"]:
        known = {each["number"]: v for each, v in zip(study["indicators"], row["values"], strict=True) if v is not None}
        shown = f"{wording.grade(recorded_grade(row))}; {count_of(len(known), 'value')}, {_mark(known)}"
        facts["row", row["number"]] = (f"Record of {reading.labels[str(row['number'])]}", shown)
    return facts


def _mark(values: Mapping[Any, Any]) -> str:
    """Tells whether a set of values has changed, where the values would fill a page."""
    parts = (
        f"{key}={_mark(each) if isinstance(each, dict) else float(each) if isinstance(each, int) else each}"
        for key, each in values.items()
    )
    return f"checksum {hashlib.sha256(repr(sorted(parts)).encode()).hexdigest()[:8]}"
