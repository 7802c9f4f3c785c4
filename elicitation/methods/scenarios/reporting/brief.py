"""The scenarios' share of the brief."""

from collections import Counter
from collections.abc import Sequence

from elicitation.formatting import count_of, rounded
from elicitation.methods.scenarios import wording
from elicitation.methods.scenarios.inputs import Inputs
from elicitation.methods.scenarios.results import ByMethod, Results, Scenario
from elicitation.runs import flags
from elicitation.runs.briefs import Brief, Room, head, if_flagged
from elicitation.runs.documents import Reading, Table

_LIMITS = (
    "A scenario takes its leaves as independent unless it says otherwise. A common cause that it leaves out can make "
    "it far likelier than shown."
)


def share(reading: Reading[Inputs, Results], room: Room) -> Brief:
    scenarios = sorted(reading.results.scenarios, key=_urgency)
    brief = Brief(name="Scenarios", noun="scenario", limits=_LIMITS * bool(scenarios))
    if scenarios:
        brief.findings.append(f"Of {len(scenarios):,} in all: {_verdicts(scenarios)}.")
    if known := [each for each in scenarios if each.probability is not None]:
        worst = max(known, key=lambda each: each.probability or 0)
        brief.findings.append(
            f"The likeliest is {room.cut(wording.title(worst))}, at {rounded(worst.probability)}.{if_flagged(worst)}"
        )
    if plans := reading.results.plans:
        brief.findings.append(f"The full report weighs {count_of(len(plans), 'plan')} for improvement.")
    header = ["Scenario", "Target", "By each method, with its range"]
    brief.likelihoods = head(
        Table("The probability of each scenario, on one demand", header, [], text_columns=3),
        scenarios,
        room.rows,
        lambda each: [
            room.cut(wording.title(each)) + f"\nFlags: {flags.headings(each.flags)}" * bool(each.flags),
            wording.target(each),
            "\n".join(map(_figures, each.methods)) or "No result",
        ],
        lambda rest: f"The full report has {len(rest):,} more: {_verdicts(rest)}.",
    )
    brief.flagged = {f"S{each.number}": each.flags for each in scenarios}
    return brief


def _urgency(scenario: Scenario) -> tuple[bool, bool, float]:
    return scenario.verdict != "not_met", scenario.probability is not None, -(scenario.probability or 0)


def _verdicts(scenarios: Sequence[Scenario]) -> str:
    def verdict(scenario: Scenario) -> str:
        if scenario.probability is None:
            return "no result"
        return "no target" if scenario.target is None else f"the target {wording.VERDICTS[scenario.verdict]}"

    return "; ".join(f"{count:,} with {words}" for words, count in Counter(map(verdict, scenarios)).items())


def _figures(by: ByMethod) -> str:
    if by.problems:
        return f"{by.label}: no result"
    yearly = "" if by.failures_per_year is None else f", {rounded(by.failures_per_year)} a year"
    return f"{by.label}: {rounded(by.probability)} ({wording.interval(by.interval).replace('No', 'no')}){yearly}"
