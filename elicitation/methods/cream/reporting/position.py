"""One position's working, for its page and for the report."""

from collections.abc import Mapping

from calculations import cream
from elicitation.formatting import fixed, percent, scientific
from elicitation.methods.cream import wording
from elicitation.runs.documents import Section, Table
from elicitation.typed import Json


def working(position: Json, names: Mapping[int, str]) -> list[Section]:
    found = [_ratings(position), _panel(position, names)]
    if position["hep"]:
        found = [_improvements(position), _diagnosis(position), _basic(position), *found]
    return [section for section in found if section.blocks]


def posteriors(position: Json) -> Section:
    modes = _possible_modes(position)
    given = {(mode, cause["cpc"]): cause["posterior"] for mode in modes for cause in _causes(position, mode)}
    rows = [
        [
            f"{each['cpc'].capitalize()}: {level}",
            fixed(each["distribution"][level]),
            *(fixed(given[mode, each["cpc"]][level]) for mode in modes),
        ]
        for each in position["conditions"]
        for level in cream.CPCS[each["cpc"]]
        if each["distribution"][level]
    ]
    header = ["Level", "As rated", *(f"If {mode}" for mode in modes)]
    return Section("Diagnosis, level by level", [Table("The probability of each level that was rated", header, rows)])


def _possible_modes(position: Json) -> list[str]:
    return [mode for mode in reversed(cream.MODES) if _causes(position, mode)]


def _causes(position: Json, mode: str) -> list[Json]:
    return list(position["diagnoses"][mode]["causes"])


def _improvements(position: Json) -> Section:
    section, improvements = Section("What would help most"), position["improvements"]
    section.say(wording.what_helps(position))
    rows = [
        [each["cpc"].capitalize(), _change(each["share"]), scientific(each["hep"]), scientific(each["hep_at_best"])]
        for each in improvements
    ]
    header = ["Condition", "Change", "One level better", "At its best level"]
    section.blocks.append(Table("The HEP with one condition improved", header, rows))
    if any(each["share"] == 0 for each in improvements):
        section.say(
            "A change is none where the condition is at its best, where the next level has the same effect, or where "
            "one more step leaves the control mode as it is.",
            "note",
        )
    if any(each["share"] < 0 for each in improvements):
        section.say("A rise comes from the widths of the modes' fuzzy sets. The improvement does no harm.", "note")
    return section


def _change(share: float) -> str:
    if abs(share) < 0.0005:
        return "under 0.1%" if share else "none"
    return f"{-share:+.1%}".replace("-", "−")


def _diagnosis(position: Json) -> Section:
    section, modes = Section("If control slips: the likely causes"), _possible_modes(position)
    for mode in dict.fromkeys(("scrambled", modes[0])):
        section.say(wording.likely_causes(position, mode))
    given = {(mode, cause["cpc"]): cause["posterior_reduced"] for mode in modes for cause in _causes(position, mode)}
    rows = [
        [each["cpc"].capitalize(), percent(each["prior_reduced"]), *(percent(given[m, each["cpc"]]) for m in modes)]
        for each in _causes(position, modes[0])
    ]
    header = ["Condition", "As rated", *(f"If {mode}" for mode in modes)]
    section.blocks.append(Table("The chance that a condition is at a level that reduces reliability", header, rows))
    return section


def _basic(position: Json) -> Section:
    basic, section = position["basic"], Section("Basic CREAM, condition by condition")
    rows = [
        [
            cpc.capitalize(),
            basic["levels"][cpc],
            wording.EFFECTS[basic["effects"][cpc]],
            wording.EFFECTS[effect] + " (by the others)" * (effect != basic["effects"][cpc]),
        ]
        for cpc in cream.CPCS
        for effect in [basic["adjusted_effects"][cpc]]
    ]
    header = ["Condition", "Median level", "Effect on reliability", "After adjustment"]
    section.blocks.append(Table("Levels and effects", header, rows, text_columns=4))
    section.say(
        f"{basic['improved']} improved and {basic['reduced']} reduced give the {basic['mode']} mode, with a HEP from "
        f"{wording.interval(basic['interval'])}."
    )
    return section


def _ratings(position: Json) -> Section:
    section, conditions = Section("The ratings in force"), position["conditions"]
    columns = {
        "Condition": [each["cpc"].capitalize() for each in conditions],
        "Probability of each level": [wording.rating(each["cpc"], each["distribution"]) for each in conditions],
        "From": [_source(each) for each in conditions],
    }
    if any(each["panel"] and each["panel"]["agreement"] is not None for each in conditions):
        columns["Agreement"] = [
            "opposed, " * each["panel"]["opposed"] + percent(each["panel"]["agreement"]) for each in conditions
        ]
    rows = list(zip(*columns.values(), strict=True))
    section.blocks.append(Table("Ratings", list(columns), rows, text_columns=3))
    if "Agreement" in columns:
        section.say(
            "Agreement is how far two experts' ratings coincide, on average. “Opposed” means that one finds the "
            "condition a help and another a hindrance.",
            "note",
        )
    if position["reason"]:
        section.say(f"The analyst's reason: {position['reason']}", "quote")
    return section


def _source(condition: Json) -> str:
    if condition["source"] == "analyst" and condition["panel"]:
        return f"Override. The panel: {wording.rating(condition['cpc'], condition['panel']['distribution'])}"
    return str(condition["source"] or "–").capitalize()


def _panel(position: Json, names: Mapping[int, str]) -> Section:
    section = Section("What each expert said")
    # By name, as the order of the ids could give a pseudonym away.
    answers = sorted(position["panel"]["answers"] if position["panel"] else [], key=lambda each: names[each["expert"]])
    rows = [
        [
            names[each["expert"]],
            "; ".join(f"{cpc}: {wording.rating(cpc, each['ratings'][cpc])}" for cpc in cream.CPCS)
            if each["ratings"]
            else "Could not judge",
            scientific(each["hep"]),
        ]
        for each in answers
    ]
    if rows:
        header = ["Expert", "Ratings", "HEP"]
        section.blocks.append(Table("Each expert's ratings, and the HEP from them alone", header, rows, text_columns=2))
    for each in answers:
        if each["comment"]:
            section.say(f"{names[each['expert']]}: {each['comment']}", "quote")
    return section
