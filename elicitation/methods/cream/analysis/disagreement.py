"""Whether the panel's disagreement on a position matters, what the more cautious saw, and what the analyst decided."""

from collections.abc import Sequence
from statistics import fmean

from calculations import cream
from elicitation.methods.cream.analysis import otherwise
from elicitation.methods.cream.catalogue import CPCS
from elicitation.methods.cream.inputs import Dismissal, Extent
from elicitation.methods.cream.results import CautiousView, Disagreement, Position, Shares, Status

SPAN, TIMES = 10, 3
_AGREED_ABOVE = 0.5
_GROWTH = 1.1  # less is noise, as when one score moves by a point
_NEARLY = 1 - 1e-9


def matters(own: Sequence[float], figure: float) -> bool:
    """The experts' own figures span a factor of 10, or a third of them are at least 3 times the one in force."""
    return len(own) > 1 and (max(own) >= SPAN * min(own) * _NEARLY or 3 * _count_above(own, figure) >= len(own))


def is_low(agreement: float) -> bool:
    return round(agreement, 12) <= _AGREED_ABOVE


def find(position: Position, dismissal: Dismissal | None = None) -> Disagreement | None:
    """Each expert is judged with the analyst's ratings in place, so an override settles only what it covers."""
    panel, fixed, hep = position.panel, position.overrides, position.hep
    if not (hep and panel and panel.hep) or len(position.counted) < 2:
        return None
    as_given = [each.hep for each in panel.answers if each.hep]
    own = [cream.infer(each | fixed).hep for each in position.counted] if fixed else as_given
    left = {each.cpc: each.panel for each in position.conditions if each.panel and each.source == "panel"}
    opposed = [cpc for cpc, each in left.items() if each.opposed]
    agreed = fmean([each.agreement for each in left.values() if each.agreement is not None] + [1] * len(fixed))
    is_open = matters(own, hep) or bool(opposed) or is_low(agreed)
    if fixed and (not is_open or hep >= max(own) * _NEARLY):
        was_open = panel.disputed or matters(as_given, panel.hep)
        return _described("overridden", as_given, panel.hep) if was_open else None
    if not is_open:
        return None
    found = _described("undecided", own, hep)
    found.opposed, found.cautious_view = opposed, _cautious_view(position, own, hep)
    if dismissal:
        found.reason, found.lapsed = dismissal.reason, _has_grown(extent(found), dismissal)
        found.status = "undecided" if found.lapsed else "dismissed"
    return found


def extent(found: Disagreement) -> Extent:
    """What a dismissal covers."""
    behind = {*found.opposed, *(found.cautious_view.ratings if found.cautious_view else ())}
    return Extent(
        highest=found.highest,
        span=found.highest / found.lowest,
        factor=found.factor,
        above=found.above,
        conditions=[cpc for cpc in CPCS if cpc in behind],
    )


def _count_above(own: Sequence[float], figure: float) -> int:
    return sum(each >= TIMES * figure * _NEARLY for each in own)


def _has_grown(now: Extent, then: Extent) -> bool:
    return (
        now.highest > then.highest * _GROWTH
        or now.span > then.span * _GROWTH
        or now.factor > then.factor * _GROWTH
        or now.above > then.above
        or not set(now.conditions) <= set(then.conditions)
    )


def _described(status: Status, own: list[float], hep: float) -> Disagreement:
    return Disagreement(
        status=status,
        matters=matters(own, hep),
        experts=len(own),
        above=_count_above(own, hep),
        lowest=min(own),
        highest=max(own),
        factor=max(own) / hep,
        opposed=[],
        cautious_view=None,
        reason="",
        lapsed=False,
    )


def _cautious_view(position: Position, own: list[float], hep: float) -> CautiousView | None:
    """Of those at 3 times the HEP or more, or else of the highest: what they rate worse, and the HEP with it."""
    least = min(TIMES * hep, max(own)) * _NEARLY
    cautious = [ratings for ratings, each in zip(position.counted, own, strict=True) if each >= least]
    in_force, fixed, theirs = position.in_force, position.overrides, otherwise.pooled(cautious)
    worse = {cpc: each for cpc, each in theirs.items() if cpc not in fixed and _is_worse(cpc, each, in_force[cpc])}
    higher = cream.infer(in_force | worse).hep
    return CautiousView(len(cautious), worse, higher) if higher * _NEARLY > hep else None


def _is_worse(cpc: str, one: Shares, other: Shares) -> bool:
    def gain(effect: int) -> float:
        return sum(one[level] - other[level] for level, sign in cream.CPCS[cpc].items() if sign == effect)

    return gain(-1) > 1e-9 or gain(1) < -1e-9
