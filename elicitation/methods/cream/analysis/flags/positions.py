"""What stands against a position's figures. It is all read off the position's results."""

from collections.abc import Iterator

from elicitation.formatting import count_of, rounded
from elicitation.methods.cream import wording
from elicitation.methods.cream.analysis import otherwise, set_aside
from elicitation.methods.cream.results import Position, Rated
from elicitation.runs import flags
from elicitation.runs.flags import Flag


def of(position: Position, most_raters: int) -> list[Flag]:
    if not (rated := position.rated):
        return [Flag("missing", f"No result. {wording.lacking(position)}{_why_unrated(position)}")]
    found = [*_disagreement(rated), *_override(rated), *set_aside.flags_of(rated)]
    if position.rests_on_panel:
        found += _turnout(position, most_raters)
    return flags.in_order(found)


def _why_unrated(position: Position) -> str:
    if position.with_excluded:
        return f" Only excluded experts rated it, and their HEP is {rounded(position.with_excluded.hep)}."
    if withdrawn := position.with_withdrawn:
        return f" Its ratings were taken back by abstaining, and their HEP is {rounded(withdrawn.hep)}."
    abstained = position.turnout.abstained
    return f" {count_of(abstained, 'expert')} could not judge it." if abstained else ""


def _disagreement(position: Rated) -> Iterator[Flag]:
    if not (found := position.disagreement):
        return
    if found.status == "dismissed":
        yield Flag("dismissed", f"{wording.dispute(found)} The analyst dismissed this: “{found.reason}”")
    elif found.status == "undecided" and found.matters:
        parts = [wording.dispute(found), wording.cautious_view(position), wording.LAPSED * found.lapsed]
        yield Flag("agreement", " ".join(filter(None, parts)))


def _override(position: Rated) -> Iterator[Flag]:
    if not (position.overridden and position.panel and position.panel.hep):
        return
    text = (
        f"The analyst's ratings replace the panel's for {', '.join(position.overrides)}. "
        f"That {wording.effect_on('HEP', position.panel.hep, position.hep)}."
    )
    panels = otherwise.outcome(position.counted, {}).basic
    if (basic := otherwise.middle(position.basic.interval)) != panels:
        text += f" It {wording.effect_on('basic figure', panels, basic)}."
    if (found := position.disagreement) and found.status == "overridden" and found.matters:
        text += f" {wording.dispute(found)}"
    yield Flag("override", text)


def _turnout(position: Position, most_raters: int) -> Iterator[Flag]:
    turnout = position.turnout
    rated, abstained, silent = turnout.rated, turnout.abstained, turnout.silent
    if abstained + silent > rated:
        others = [f"{abstained} could not judge it"] * bool(abstained) + [f"{silent} did not answer"] * bool(silent)
        yield Flag("unreliable", f"Only {rated} of {rated + abstained + silent} experts rated it: {', '.join(others)}.")
    elif rated == 1 and most_raters > 2:
        yield Flag("missing", f"One expert alone rated it, where other positions have up to {most_raters}.")
    if turnout.stale:
        given = f"{turnout.stale} of {count_of(rated, 'expert')}"
        what = "The position, or what can go wrong in its task," if position.task else "The position"
        yield Flag("stale", f"{what} was reworded after {given} rated it. Ask again.")
    if turnout.retranslated:
        given = f"{turnout.retranslated} of {count_of(rated, 'expert')}"
        yield Flag("stale", f"The translation of the conditions was reworded after {given} rated it. Ask again.")
    if turnout.awaited:
        yield Flag("provisional", f"An open round is still waiting for {count_of(turnout.awaited, 'expert')}.")
