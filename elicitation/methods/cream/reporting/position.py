"""One position's working, for its page and for the report."""

from collections.abc import Mapping

from calculations import cream
from elicitation.formatting import fixed, percent, scientific
from elicitation.methods.cream import wording
from elicitation.methods.cream.results import Condition, Position, Rated
from elicitation.runs.documents import Section, Table


def working(position: Position, names: Mapping[int, str]) -> list[Section]:
    found = [_ratings(position), _panel(position, names)]
    if rated := position.rated:
        found = [_improvements(rated), _diagnosis(rated), _basic(rated), *found]
    return [section for section in found if section.blocks]


def dispute(position: Position) -> Section:
    shown, found = Section("Where the experts disagree"), position.disagreement
    if not found or not (rated := position.rated):
        return shown
    shown.say(f"{wording.dispute(found)} {wording.cautious_view(rated)}".strip())
    if view := found.cautious_view:
        rows = [
            [
                each.cpc.capitalize(),
                wording.rating(each.cpc, view.ratings[each.cpc]),
                wording.rating(each.cpc, each.distribution),
            ]
            for each in position.conditions
            if each.cpc in view.ratings
        ]
        header = ["Condition", "Their rating", "The whole panel's"]
        shown.blocks.append(Table("What the more cautious rate worse", header, rows, text_columns=3))
    if found.status == "overridden":
        shown.say("The analyst's own ratings settle it.")
    elif found.status == "dismissed":
        shown.say(f"The analyst dismissed it: {found.reason}", "quote")
    elif found.lapsed:
        shown.say(f"{wording.LAPSED} Its reason was: {found.reason}", "quote")
    return shown


def posteriors(position: Rated) -> Section:
    modes = _possible_modes(position)
    given = {(mode, str(cause.cpc)): cause.posterior for mode in modes for cause in position.diagnoses[mode].causes}
    rows = [
        [f"{cpc.capitalize()}: {level}", fixed(shares[level]), *(fixed(given[mode, cpc][level]) for mode in modes)]
        for cpc, shares in position.in_force.items()
        for level in cream.CPCS[cpc]
        if shares[level]
    ]
    header = ["Level", "As rated", *(f"If {mode}" for mode in modes)]
    return Section("Diagnosis, level by level", [Table("The probability of each level that was rated", header, rows)])


def _possible_modes(position: Rated) -> list[str]:
    return [mode for mode in reversed(cream.MODES) if position.diagnoses[mode].causes]


def _improvements(position: Rated) -> Section:
    section, improvements = Section("What would help most"), position.improvements
    section.say(wording.what_helps(position))
    rows = [
        [each.cpc.capitalize(), _change(each.share), scientific(each.hep), scientific(each.hep_at_best)]
        for each in improvements
    ]
    header = ["Condition", "Change", "One level better", "At its best level"]
    section.blocks.append(Table("The HEP with one condition improved", header, rows))
    if any(each.share == 0 for each in improvements):
        section.say(
            "A change is none where the condition is at its best, where the next level has the same effect, or where "
            "one more step leaves the control mode as it is.",
            "note",
        )
    if any(each.share < 0 for each in improvements):
        section.say("A rise comes from the widths of the modes' fuzzy sets. The improvement does no harm.", "note")
    return section


def _change(share: float) -> str:
    if abs(share) < 0.0005:
        return "under 0.1%" if share else "none"
    return f"{-share:+.1%}".replace("-", "−")


def _diagnosis(position: Rated) -> Section:
    section, modes = Section("If control slips: the likely causes"), _possible_modes(position)
    for mode in dict.fromkeys(("scrambled", modes[0])):
        section.say(wording.likely_causes(position, mode))
    given = {(mode, cause.cpc): cause.posterior_reduced for mode in modes for cause in position.diagnoses[mode].causes}
    rows = [
        [each.cpc.capitalize(), percent(each.prior_reduced), *(percent(given[m, each.cpc]) for m in modes)]
        for each in position.diagnoses[modes[0]].causes
    ]
    header = ["Condition", "As rated", *(f"If {mode}" for mode in modes)]
    section.blocks.append(Table("The chance that a condition is at a level that reduces reliability", header, rows))
    return section


def _basic(position: Rated) -> Section:
    basic, section = position.basic, Section("Basic CREAM, condition by condition")
    rows = [
        [
            cpc.capitalize(),
            basic.levels[cpc],
            wording.EFFECTS[basic.effects[cpc]],
            wording.EFFECTS[effect] + " (by the others)" * (effect != basic.effects[cpc]),
        ]
        for cpc in cream.CPCS
        for effect in [basic.adjusted_effects[cpc]]
    ]
    header = ["Condition", "Median level", "Effect on reliability", "After adjustment"]
    section.blocks.append(Table("Levels and effects", header, rows, text_columns=4))
    section.say(
        f"{basic.improved} improved and {basic.reduced} reduced give the {basic.mode} mode, with a HEP from "
        f"{wording.interval(basic.interval)}."
    )
    return section


def _ratings(position: Position) -> Section:
    section, conditions = Section("The ratings in force"), position.conditions
    columns = {
        "Condition": [each.cpc.capitalize() for each in conditions],
        "Probability of each level": [wording.rating(each.cpc, each.distribution) for each in conditions],
        "From": [_source(each) for each in conditions],
    }
    pools = [each.panel for each in conditions if each.panel]
    if any(each.agreement is not None for each in pools):
        columns["Agreement"] = ["opposed, " * each.opposed + percent(each.agreement) for each in pools]
    rows = list(zip(*columns.values(), strict=True))
    section.blocks.append(Table("Ratings", list(columns), rows, text_columns=3))
    if "Agreement" in columns:
        section.say(
            "Agreement is how far two experts' ratings coincide, on average. “Opposed” means that one finds the "
            "condition a help and another a hindrance.",
            "note",
        )
    if position.reason:
        section.say(f"The analyst's reason: {position.reason}", "quote")
    return section


def _source(condition: Condition) -> str:
    if condition.source == "analyst" and condition.panel:
        return f"Override. The panel: {wording.rating(condition.cpc, condition.panel.distribution)}"
    return (condition.source or "–").capitalize()


def _panel(position: Position, names: Mapping[int, str]) -> Section:
    section = Section("What each expert said")
    # By name, as the order of the ids could give a pseudonym away.
    answers = sorted(position.answers, key=lambda each: names[each.expert])
    rows = [
        [
            names[each.expert],
            "; ".join(f"{cpc}: {wording.rating(cpc, each.ratings[cpc])}" for cpc in cream.CPCS)
            if each.ratings
            else "Could not judge",
            scientific(each.hep),
        ]
        for each in answers
    ]
    if rows:
        header = ["Expert", "Ratings", "HEP"]
        section.blocks.append(Table("Each expert's ratings, and the HEP from them alone", header, rows, text_columns=2))
    for each in answers:
        if each.comment:
            section.say(f"{names[each.expert]}: {each.comment}", "quote")
    return section
