"""Disagreement that matters, judged by what it does to the HEP.

A majority vote can drop every condition that the experts saw, and Kendall's W compares only orders.
"""

import math
from collections import Counter
from collections.abc import Collection, Iterator
from typing import Final

from elicitation.formatting import count_of, rounded
from elicitation.methods.heart.analysis.choices import Choices
from elicitation.methods.heart.analysis.points import Assessed
from elicitation.methods.heart.analysis.study import Study, TaskAnswers
from elicitation.methods.heart.inputs import Extent
from elicitation.methods.heart.results.task import Dispute, SeenCondition, SeenType, View
from elicitation.methods.heart.wording import METHOD_NAMES, Method, listed_epcs

VIEWS: Final = "views"  # what a dispute is about, if not the numbers of one method
_WIDE_SPAN = 10
_ROUNDING = 1e-9


def of_task(study: Study, assessed: Assessed) -> list[Dispute]:
    found = [*_of_views(study, assessed.choices), *_of_numbers(study, assessed)]
    for dispute in found:
        dismissal = assessed.choices.task.dismissed.get(dispute.about)
        if dismissal and _is_within(extent_of(dispute), dismissal.extent):
            dispute.dismissed_because = dismissal.reason
    return found


def extent_of(dispute: Dispute) -> Extent:
    named: list[str | int] = [*(each.gtt for each in dispute.types), *(each.epc for each in dispute.conditions)]
    return Extent(dispute.factor, len(dispute.experts), named)


def view(study: Study, task: TaskAnswers, gtt: str, epcs: Collection[int]) -> float:
    """What a type and conditions come to before anyone has weighed them: each condition at half its effect."""
    return study.nominal(task, gtt) * math.prod((study.multiplier(task, epc) - 1) / 2 + 1 for epc in epcs)


def panels_view(study: Study, choices: Choices) -> float:
    """Of a settled task, as if the analyst had overridden nothing."""
    gtt = choices.panel_type.gtt if choices.panel_type else choices.gtt
    epcs = choices.panel_conditions.chosen if choices.panel_conditions else choices.epcs
    return view(study, choices.task, gtt or "", epcs or ())


def _is_within(now: Extent, then: Extent) -> bool:
    return (
        now.factor <= then.factor * (1 + _ROUNDING)
        and now.experts <= then.experts
        and set(now.named) <= set(then.named)
    )


def _of_views(study: Study, choices: Choices) -> Iterator[Dispute]:
    task, voters = choices.task, choices.task.voters
    if choices.gtt is None or choices.epcs is None or not voters:
        return
    # An analyst who has adopted a view has answered it, and one who went below the panel has an override to show.
    in_force = view(study, task, choices.gtt, choices.epcs)
    ballots = {
        each: (task.type_votes.get(each, choices.gtt), task.condition_votes.get(each, choices.epcs)) for each in voters
    }
    agreed = choices.gtt, choices.epcs
    every = {each: in_force if ballot == agreed else view(study, task, *ballot) for each, ballot in ballots.items()}
    if not (views := _dissenting(every, max(in_force, panels_view(study, choices)))):
        return
    nominal = study.nominal(task, choices.gtt)
    types = Counter(ballots[each][0] for each in views if study.nominal(task, ballots[each][0]) > nominal)
    epcs = Counter(epc for each in views for epc in ballots[each][1] if epc not in choices.epcs)
    seen = [f"type {' or '.join(sorted(types))}"] * bool(types) + [listed_epcs(sorted(epcs))] * bool(epcs)
    factors = " to ".join(dict.fromkeys(rounded(end(views.values()) / in_force) for end in (min, max)))
    gtt, conditions = ballots[max(views, key=views.__getitem__)]
    yield Dispute(
        about=VIEWS,
        highest=View(gtt if gtt in types else None, [epc for epc in conditions if epc in epcs]),
        stage="identify",
        experts=list(views),
        factor=max(views.values()) / in_force,
        types=[
            SeenType(gtt, votes, study.nominal(task, gtt) / nominal)
            for gtt, votes in sorted(types.items(), key=lambda item: (-item[1], -study.nominal(task, item[0])))
        ],
        conditions=[
            SeenCondition(epc, votes, (study.multiplier(task, epc) + 1) / 2) for epc, votes in sorted(epcs.items())
        ],
        text=f"{len(views)} of {count_of(len(voters), 'expert')} saw {' and '.join(seen) or 'more danger'}, which "
        f"the vote left out. On their view the HEP would be about {factors} times higher.",
    )


def _dissenting(views: dict[int, float], panels: float) -> dict[int, float]:
    """The fewer they are, the higher their views must be."""
    for times, fewest in ((3, len(views) / 3), (1.5, len(views) // 2 + 1), (100, 2)):
        higher = {each: own for each, own in views.items() if own >= times * panels * (1 - _ROUNDING)}
        if len(higher) >= fewest:
            return higher
    return {}


def _of_numbers(study: Study, assessed: Assessed) -> Iterator[Dispute]:
    for method, result in assessed.heps.items():
        name, own = METHOD_NAMES[method], own_heps(assessed, method)
        if len(own) < 2:
            continue
        lowest, highest, in_force = min(own.values()), max(own.values()), result.uncapped_hep
        is_adopted = in_force >= highest * (1 - _ROUNDING)
        if highest < _WIDE_SPAN * lowest * (1 - _ROUNDING) or is_adopted:
            continue
        ends = " to ".join(rounded(each) + " (uncapped)" * (each > 1) for each in (lowest, highest))
        yield Dispute(
            about=method,
            highest=None,
            stage="rate" if method == "heart" or study.own_anchors else "compare",
            experts=[each for each, hep in own.items() if hep >= _WIDE_SPAN * lowest * (1 - _ROUNDING)],
            factor=highest / in_force,
            types=[],
            conditions=[],
            text=f"By {name}, the experts' own HEPs run from {ends}, a factor of {rounded(highest / lowest)}. The "
            f"highest is {rounded(highest / in_force)} times the figure used.",
        )


def own_heps(assessed: Assessed, method: Method) -> dict[int, float]:
    """Uncapped."""
    if not assessed.choices.is_settled:
        return {}
    if method == "heart":
        return {each: assessed.choices.uncapped_hep(apoas) for each, apoas in own_apoas(assessed).items()}
    weighed = assessed.heart_bwm.by_expert if assessed.heart_bwm else {}
    return {expert: each.uncapped_hep for expert, each in weighed.items() if isinstance(each.uncapped_hep, float)}


def own_apoas(assessed: Assessed) -> dict[int, dict[int, float]]:
    """The panel's mean stands in for an APOA that an expert left out, so that a gap hides nobody."""
    result = assessed.heart
    if not result or assessed.choices.unweighed:
        return {}
    return {each.id: result.analyst_apoas | result.panel_apoas | each.apoas for each in result.experts}
