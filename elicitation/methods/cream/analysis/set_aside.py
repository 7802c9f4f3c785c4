"""Ratings that no longer count must not leave a position looking better, or better agreed, without a word."""

from collections.abc import Iterator

from calculations import cream
from elicitation.formatting import count_of, rounded
from elicitation.methods.cream import wording
from elicitation.methods.cream.analysis import disagreement, otherwise
from elicitation.methods.cream.analysis.otherwise import is_much_lower
from elicitation.methods.cream.inputs import NineRatings
from elicitation.methods.cream.results import Position, Rated, Shares, WithSetAside
from elicitation.runs.flags import Flag


def described(aside: list[NineRatings], position: Position) -> WithSetAside | None:
    """What the position would be if these ratings counted too."""
    if not aside:
        return None
    whole = otherwise.outcome(position.counted + aside, position.overrides)
    return WithSetAside(len(aside), aside, whole.hep, whole.effects)


def flags_of(position: Rated) -> Iterator[Flag]:
    for kind, fuller in position.set_aside.items():
        experts = count_of(fuller.experts, "expert")
        cause = f"Excluding {experts}" if kind == "excluded" else f"Leaving out what {experts} took back by abstaining"
        for effect in (*_falls(position, fuller.ratings), *_lost_dispute(position, fuller.ratings)):
            yield Flag(kind, f"{cause} {effect}.")


def hides_dispute(kept: list[float], figure: float, whole: list[float], whole_figure: float) -> bool:
    """The experts' own figures disagree, and those of the experts who count do not, or lack the highest."""
    return disagreement.matters(whole, whole_figure) and (
        not disagreement.matters(kept, figure) or is_much_lower(max(kept), max(whole))
    )


def _falls(position: Rated, aside: list[NineRatings]) -> Iterator[str]:
    kept, fixed = position.counted, position.overrides
    now = _by_name(otherwise.Outcome(position.hep, otherwise.middle(position.basic.interval), {}))

    def falls_from(before: dict[str, float]) -> str:
        lower = [name for name in before if is_much_lower(now[name], before[name])]
        return ", and ".join(wording.effect_on(name, before[name], now[name]) for name in lower)

    whole = _by_name(otherwise.outcome(kept + aside, fixed))
    if falls := falls_from(whole):
        yield falls
    if not fixed:
        return
    # An override and an exclusion can each hide what the other does.
    neither = _by_name(otherwise.outcome(kept + aside, {}))
    left = _by_name(otherwise.outcome(kept, {})) if kept else now
    untold = {name: each for name, each in neither.items() if each > max(whole[name], left[name]) * (1 + 1e-9)}
    if falls := falls_from(untold):
        yield f"and using the analyst's ratings in place of the whole panel's {falls}"


def _by_name(outcome: otherwise.Outcome) -> dict[str, float]:
    """As a flag calls them."""
    return {"HEP": outcome.hep, "basic figure": outcome.basic}


def _lost_dispute(position: Rated, aside: list[NineRatings]) -> Iterator[str]:
    kept = position.counted
    tried: list[dict[str, Shares]] = [position.overrides, {}] if position.overrides else [{}]
    for fixed in tried:
        own = [cream.infer(each | fixed).hep for each in kept + aside]
        figure = otherwise.outcome(kept, fixed).hep if kept else position.hep
        if hides_dispute(own[: len(kept)], figure, own, otherwise.outcome(kept + aside, fixed).hep):
            yield f"removes a disagreement: the experts' own HEPs ran from {rounded(min(own))} to {rounded(max(own))}"
            return
