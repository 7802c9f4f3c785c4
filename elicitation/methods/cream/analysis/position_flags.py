"""What stands against a position's figures. It is all read off the position's results."""

from collections.abc import Iterator

from elicitation.formatting import count_of, rounded
from elicitation.methods.cream import wording
from elicitation.methods.cream.analysis import disagreement, otherwise, set_aside
from elicitation.runs import flags
from elicitation.runs.flags import Flag, flag
from elicitation.typed import Json


def of(position: Json, most_raters: int) -> list[Flag]:
    if not position["hep"]:
        return [flag("missing", f"No result. {wording.lacking(position)}{_why_unrated(position)}")]
    found = [*_disagreement(position), *_override(position), *set_aside.flags_of(position)]
    if any(each["source"] == "panel" for each in position["conditions"]):
        found += _turnout(position["turnout"], most_raters)
    return flags.in_order(found)


def _why_unrated(position: Json) -> str:
    if position["with_excluded"]:
        return f" Only excluded experts rated it, and their HEP is {rounded(position['with_excluded']['hep'])}."
    if withdrawn := position["with_withdrawn"]:
        return f" Its ratings were taken back by abstaining, and their HEP is {rounded(withdrawn['hep'])}."
    abstained = position["turnout"]["abstained"]
    return f" {count_of(abstained, 'expert')} could not judge it." if abstained else ""


def _disagreement(position: Json) -> Iterator[Flag]:
    found, status = position["disagreement"], disagreement.status_of(position)
    if status == "dismissed":
        yield flag("dismissed", f"{wording.dispute(found)} The analyst dismissed this: “{found['reason']}”")
    elif status == "undecided" and found["matters"]:
        parts = [wording.dispute(found), wording.cautious_view(position), wording.LAPSED * found["lapsed"]]
        yield flag("agreement", " ".join(filter(None, parts)))


def _override(position: Json) -> Iterator[Flag]:
    if not position["overridden"]:
        return
    text = (
        f"The analyst's ratings replace the panel's for {', '.join(disagreement.overrides(position))}. "
        f"That {wording.effect_on('HEP', position['panel']['hep'], position['hep'])}."
    )
    panels = otherwise.figures(otherwise.counted(position), {}).basic
    if (basic := otherwise.middle(position["basic"]["interval"])) != panels:
        text += f" It {wording.effect_on('basic figure', panels, basic)}."
    if disagreement.status_of(position) == "overridden" and position["disagreement"]["matters"]:
        text += f" {wording.dispute(position['disagreement'])}"
    yield flag("override", text)


def _turnout(turnout: Json, most_raters: int) -> Iterator[Flag]:
    rated, abstained, silent = turnout["rated"], turnout["abstained"], turnout["silent"]
    if abstained + silent > rated:
        others = [f"{abstained} could not judge it"] * bool(abstained) + [f"{silent} did not answer"] * bool(silent)
        yield flag("unreliable", f"Only {rated} of {rated + abstained + silent} experts rated it: {', '.join(others)}.")
    elif rated == 1 and most_raters > 2:
        yield flag("missing", f"One expert alone rated it, where other positions have up to {most_raters}.")
    if turnout["stale"]:
        given = f"{turnout['stale']} of {count_of(rated, 'expert')}"
        yield flag("stale", f"The position was reworded after {given} rated it. Ask again.")
    if turnout["awaited"]:
        yield flag("provisional", f"An open round is still waiting for {count_of(turnout['awaited'], 'expert')}.")
