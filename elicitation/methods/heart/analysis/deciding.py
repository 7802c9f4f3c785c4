"""The tasks in which one expert's vote decides the type or a condition, and what excluding them would really give."""

from collections import defaultdict

from elicitation.methods.heart.analysis import points
from elicitation.methods.heart.analysis.choices import Choices
from elicitation.methods.heart.analysis.study import Study
from elicitation.methods.heart.results.task import DecidingVote


def by_task(study: Study, assessed: list[points.Assessed]) -> dict[int, list[DecidingVote]]:
    pairs = [
        (each.choices.task, expert)
        for each in assessed
        if each.choices.is_settled and not _is_unanimous(each.choices)
        for expert in each.choices.task.voters
        if _decides_type(study, each.choices, expert) or _decides_a_condition(each.choices, expert)
    ]
    found = defaultdict(list)
    variants = points.assess(study, [task.without(expert) for task, expert in pairs])
    for (task, expert), without in zip(pairs, variants, strict=True):
        heart, heart_bwm = (each.hep if each else None for each in (without.heart, without.heart_bwm))
        found[task.id].append(DecidingVote(expert, without.choices.gtt, without.choices.epcs, heart, heart_bwm))
    return found


def _is_unanimous(choices: Choices) -> bool:
    """Of two or more, so that nobody's going changes anything."""
    types, conditions = choices.panel_type, choices.panel_conditions
    return (not types or (len(types.counts) == 1 and types.counts[types.gtt] > 1)) and (
        not conditions or (conditions.voters > 1 and all(n == conditions.voters for n in conditions.counts.values()))
    )


def _decides_type(study: Study, choices: Choices, expert: int) -> bool:
    task, tally = choices.task, choices.panel_type
    if task.entry.gtt or tally is None or task.type_votes.get(expert) != tally.gtt:
        return False
    left = {gtt: votes - (gtt == tally.gtt) for gtt, votes in tally.counts.items()}
    winner = min(left, key=lambda gtt: (-left[gtt], -study.nominal(task, gtt), gtt))
    return winner != tally.gtt or not left[winner]


def _decides_a_condition(choices: Choices, expert: int) -> bool:
    tally, own = choices.panel_conditions, choices.task.condition_votes.get(expert)
    if choices.task.entry.epcs is not None or tally is None or own is None:
        return False
    return tally.voters == 1 or any(
        (2 * (votes - (epc in own)) > tally.voters - 1) != (epc in tally.chosen) for epc, votes in tally.counts.items()
    )
