"""What moved between two runs, and which inputs moved it."""

from elicitation.formatting import figure, fixed
from elicitation.methods.factors import wording
from elicitation.methods.factors.analysis.study import Study
from elicitation.methods.factors.inputs import STAGES, Inputs
from elicitation.methods.factors.results import Results
from elicitation.runs import flags
from elicitation.runs.documents import Reading, Section
from elicitation.runs.facts import Facts, what_moved


def between(earlier: Reading[Inputs, Results], later: Reading[Inputs, Results]) -> list[Section]:
    standing = later.results.flags if later.results.assessments else []
    against_all = flags.as_table(f"{wording.AGAINST_ALL} (after)", standing)
    return what_moved("Factor study", earlier, later, _results, _inputs, against_all)


def _results(reading: Reading[Inputs, Results]) -> Facts:
    study = reading.results
    facts: Facts = {
        ("w",): ("W", fixed(study.concordance.w, 4)),
        ("verdict",): ("Verdict", wording.VERDICTS[study.verdict]),
        ("flags",): ("Flags of the weights", flags.as_compared(study.flags)),
    }
    for each in study.factors:
        facts["weight", each.number] = (f"Weight of {wording.factor(each)}", fixed(each.weight, 4))
    for scored in study.assessments:
        shown = [wording.reliability(scored.reliability, 4), flags.as_text(flags.own(scored, study))]
        facts["p", scored.number] = (f"P of {scored.name}", ". ".join(filter(None, shown)))
    return facts


def _inputs(reading: Reading[Inputs, Results]) -> Facts:
    inputs, study = reading.inputs, Study(reading.inputs)
    facts: Facts = {
        ("alpha",): ("α", figure(inputs.alpha)),
        ("tolerance",): ("φ × n", figure(inputs.tolerance_times_n)),
    }
    for each in reading.results.shortlist:
        number = each.number
        facts["name", number] = (f"Factor F{number}", each.name)
        facts["kept", number] = (
            f"Shortlisting of F{number}",
            f"{'Kept' if each.shortlisted else 'Left off'}. {wording.decision(each)}",
        )
    # Experts go by name, as an imported project numbers them anew.
    for panellist in inputs.experts:
        if panellist.excluded_because:
            name = reading.names[panellist.id]
            facts["excluded", name] = (f"Exclusion of {name}", panellist.excluded_because)
    for stage, noun in zip(STAGES, ("Vote", "Mark"), strict=True):
        for (number, expert), answer in study.in_force(stage).items():
            name, value = reading.names[expert], answer.value
            said = "Could not judge" if value is None else str(value) if stage == "mark" else "Yes" if value else "No"
            facts[stage, number, name] = (f"{noun} of {name} on F{number}", said)
    for scored in inputs.assessments:
        for number, score in sorted(scored.scores.items()):
            facts["score", scored.number, number] = (f"Score of {scored.name} on F{number}", figure(score, 10))
    return facts
