"""What moved between two runs, and which inputs moved it."""

from calculations import cream
from elicitation.formatting import figure, fixed, scientific
from elicitation.methods.cream import wording
from elicitation.methods.cream.analysis import study
from elicitation.methods.cream.inputs import Inputs
from elicitation.methods.cream.results import Results
from elicitation.runs import flags
from elicitation.runs.documents import Reading, Section
from elicitation.runs.facts import Facts, what_moved


def between(earlier: Reading[Inputs, Results], later: Reading[Inputs, Results]) -> list[Section]:
    screened = {each.number for reading in (earlier, later) for each in reading.inputs.screened_out}

    def inputs(reading: Reading[Inputs, Results]) -> Facts:
        """A screened-out position keeps its ratings, which must not show as taken away."""
        facts = _inputs(reading).items()
        return {key: it for key, it in facts if key[0] not in ("rating", "dismissal") or key[1] not in screened}

    sections = what_moved("CREAM", earlier, later, _results, inputs)
    before, after = _results(earlier), _results(later)

    def moved(kind: str, number: int) -> bool:
        return before.get((kind, number), ("", ""))[1] != after.get((kind, number), ("", ""))[1]

    # Flags that changed are among the results that moved.
    standing = [
        each
        for kind, number, name, own in _flagged(later.results)
        if (moved(kind, number) or (kind == "hep" and moved("mode", number))) and not moved(f"{kind} flags", number)
        for each in flags.inherited(name, own)
    ]
    for section in sections:
        section.blocks[1:1] = flags.as_table("Flags that still stand against the figures that moved", standing)
    return sections


def _flagged(results: Results) -> list[tuple[str, int, str, list[flags.Flag]]]:
    positions = [("hep", each.number, wording.position(each), each.flags) for each in results.positions if each.flags]
    steps = [("cfp", each.number, wording.step(each), each.flags) for each in results.context.steps if each.flags]
    return positions + steps


def _results(reading: Reading[Inputs, Results]) -> Facts:
    results = reading.results
    facts: Facts = {}
    for each in results.positions:
        name = wording.position(each)
        facts["hep", each.number] = (f"HEP of {name}", scientific(each.hep))
        facts["mode", each.number] = (f"Basic mode of {name}", each.basic.mode if each.basic else "–")
    for out in results.screened_out:
        facts["hep", out.number] = (f"HEP of {wording.position(out)}", "Screened out")
        facts["mode", out.number] = (f"Basic mode of {wording.position(out)}", "Screened out")
    for step in results.context.steps:
        facts["cfp", step.number] = (f"CFP of {wording.step(step)}", scientific(step.cfp))
    for kind, number, name, own in _flagged(results):
        facts[f"{kind} flags", number] = (f"Flags of {name}", flags.as_text(own))
    for factor in results.context.factors:
        facts["weight", factor.number] = (f"Weight of {wording.factor(factor)}", fixed(factor.weight, 4))
    return facts


def _inputs(reading: Reading[Inputs, Results]) -> Facts:
    options = reading.inputs.options
    by_label = {
        "k": options.k,
        "Lowest CFP": options.cfp_min,
        "Highest CFP": options.cfp_max,
        "Least support": options.min_support,
        "Least confidence": options.min_confidence,
        "Least lift": options.min_lift,
        "Largest set": options.max_set_size,
    }
    chosen: Facts = {("option", label): (label, figure(value, 10)) for label, value in by_label.items()}
    return _positions(reading) | _context(reading) | chosen


def _positions(reading: Reading[Inputs, Results]) -> Facts:
    facts: Facts = {}
    answers = study.in_force(reading.inputs)
    # Experts go by name, as an imported project gives them new ids.
    for expert in reading.results.agreement.excluded:
        name = reading.names[expert.id]
        facts["excluded", name] = (f"Exclusion of {name}", expert.excluded_because)
    for out in reading.inputs.screened_out:
        facts["position", out.number] = (f"Position P{out.number}", out.name)
        facts["screened", out.number] = (f"Why the task of P{out.number} is screened out", out.because)
    for each in reading.inputs.positions:
        number = each.number
        facts["position", number] = (f"Position P{number}", each.name)
        if dismissal := each.dismissal:
            facts["dismissal", number] = (f"Dismissal of the disagreement on P{number}", dismissal.reason)
        panel_said = sorted(((reading.names[own.expert], own.ratings) for own in answers[number]), key=str)
        for who, ratings in [("the analyst", each.ratings), *panel_said]:
            for cpc in cream.CPCS:
                if ratings and cpc in ratings:
                    label = f"{cpc.capitalize()} of P{number}, by {who}"
                    facts["rating", number, who, cpc] = (label, wording.rating(cpc, ratings[cpc]))
    return facts


def _context(reading: Reading[Inputs, Results]) -> Facts:
    context = reading.results.context
    facts: Facts = {("accidents",): ("Accident records", f"{context.accidents:,}")}
    for each in context.factors:
        number = each.number
        facts["factor", number] = (f"Factor F{number}", each.name)
        facts["count", number] = (f"Accidents with F{number}", f"{each.count:,}")
        if each.edited:
            facts["edited", number] = (f"The analyst's weight of F{number}", figure(each.weight, 10))
    for step in context.steps:
        number = step.number
        facts["step", number] = (f"Step {number}", f"{step.name} ({step.function})")
        facts["basic", number] = (f"CFP₀ of step {number}", figure(step.basic_probability, 10))
        facts["from", number] = (f"Position of step {number}", f"P{step.position}" if step.position else "–")
        for own in step.effects:
            label = f"Effect of F{own.factor} on step {number}"
            facts["effect", number, own.factor] = (label, wording.EFFECTS[own.effect])
    return facts
