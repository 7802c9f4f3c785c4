"""What moved between two runs, and which inputs moved it."""

from calculations import cream
from elicitation.formatting import figure, fixed, scientific
from elicitation.methods.cream import wording
from elicitation.methods.cream.analysis import panel
from elicitation.runs import flags
from elicitation.runs.documents import Reading, Section
from elicitation.runs.facts import Facts, what_moved

_OPTIONS = {
    "k": "k",
    "cfp_min": "Lowest CFP",
    "cfp_max": "Highest CFP",
    "min_support": "Least support",
    "min_confidence": "Least confidence",
    "min_lift": "Least lift",
    "max_set_size": "Largest set",
}


def between(earlier: Reading, later: Reading) -> list[Section]:
    sections = what_moved("CREAM", earlier, later, _results, _inputs)
    before, after = _results(earlier), _results(later)

    def moved(kind: str, number: int) -> bool:
        return before.get((kind, number), ("", ""))[1] != after.get((kind, number), ("", ""))[1]

    # Flags that changed are among the results that moved.
    standing = [
        each
        for kind, number, name, own in _flagged(later)
        if (moved(kind, number) or (kind == "hep" and moved("mode", number))) and not moved(f"{kind} flags", number)
        for each in flags.inherited(name, own)
    ]
    for section in sections:
        section.blocks[1:1] = flags.as_table("Flags that still stand against the figures that moved", standing)
    return sections


def _flagged(reading: Reading) -> list[tuple[str, int, str, list[flags.Flag]]]:
    if not (study := reading.results.get("cream")):
        return []
    kinds = (("hep", wording.position, study["positions"]), ("cfp", wording.step, study["context"]["steps"]))
    return [
        (kind, each["number"], name(each), each["flags"]) for kind, name, own in kinds for each in own if each["flags"]
    ]


def _results(reading: Reading) -> Facts:
    if not (study := reading.results.get("cream")):
        return {}
    facts: Facts = {}
    for each in study["positions"]:
        name = wording.position(each)
        facts["hep", each["number"]] = (f"HEP of {name}", scientific(each["hep"]))
        facts["mode", each["number"]] = (f"Basic mode of {name}", each["basic"]["mode"] if each["basic"] else "–")
    for each in study["context"]["steps"]:
        facts["cfp", each["number"]] = (f"CFP of {wording.step(each)}", scientific(each["cfp"]))
    for kind, number, name, own in _flagged(reading):
        facts[f"{kind} flags", number] = (f"Flags of {name}", flags.as_text(own))
    for each in study["context"]["factors"]:
        facts["weight", each["number"]] = (f"Weight of {wording.factor(each)}", fixed(each["weight"], 4))
    return facts


def _inputs(reading: Reading) -> Facts:
    if not reading.inputs:
        return {}
    options: Facts = {(name,): (label, figure(reading.inputs["options"][name], 10)) for name, label in _OPTIONS.items()}
    return {**_positions(reading), **_context(reading), **options}


def _positions(reading: Reading) -> Facts:
    facts: Facts = {}
    answers = panel.in_force(reading.inputs)
    # Experts go by name, as an imported project gives them new ids.
    for each in reading.results["cream"]["agreement"]["excluded"]:
        name = reading.names[each["id"]]
        facts["excluded", name] = (f"Exclusion of {name}", each["excluded_because"])
    for each in reading.inputs["positions"]:
        number = each["number"]
        facts["position", number] = (f"Position P{number}", each["name"])
        if dismissal := each.get("dismissal"):
            facts["dismissal", number] = (f"Dismissal of the disagreement on P{number}", dismissal["reason"])
        panel_said = sorted(((reading.names[own["expert"]], own["ratings"]) for own in answers[number]), key=str)
        for who, ratings in [("the analyst", each["ratings"]), *panel_said]:
            for cpc in cream.CPCS:
                if ratings and cpc in ratings:
                    label = f"{cpc.capitalize()} of P{number}, by {who}"
                    facts["rating", number, who, cpc] = (label, wording.rating(cpc, ratings[cpc]))
    return facts


def _context(reading: Reading) -> Facts:
    context = reading.results["cream"]["context"]
    facts: Facts = {("accidents",): ("Accident records", f"{context['accidents']:,}")}
    for each in context["factors"]:
        number = each["number"]
        facts["factor", number] = (f"Factor F{number}", each["name"])
        facts["count", number] = (f"Accidents with F{number}", f"{each['count']:,}")
        if each["edited"]:
            facts["edited", number] = (f"The analyst's weight of F{number}", figure(each["weight"], 10))
    for each in context["steps"]:
        number = each["number"]
        facts["step", number] = (f"Step {number}", f"{each['name']} ({each['function']})")
        facts["basic", number] = (f"CFP₀ of step {number}", figure(each["basic_probability"], 10))
        facts["from", number] = (f"Position of step {number}", f"P{each['position']}" if each["position"] else "–")
        for own in each["effects"]:
            label = f"Effect of F{own['factor']} on step {number}"
            facts["effect", number, own["factor"]] = (label, wording.EFFECTS[own["effect"]])
    return facts
