"""Ratings that no longer count must not leave a position looking better, or better agreed, without a word."""

from collections.abc import Iterator

from calculations import cream
from elicitation.formatting import count_of, rounded
from elicitation.methods.cream import wording
from elicitation.methods.cream.analysis import disagreement, otherwise
from elicitation.methods.cream.analysis.otherwise import is_much_lower
from elicitation.runs.flags import Flag, flag
from elicitation.typed import Json

_FIGURES = {"hep": "HEP", "basic": "basic figure"}


def described(aside: list[Json], position: Json) -> Json | None:
    """What the position would be if these ratings counted too."""
    if not aside:
        return None
    whole = otherwise.figures(otherwise.counted(position) + aside, disagreement.overrides(position))
    return {"experts": len(aside), "ratings": aside, "hep": whole.hep, "adjusted_effects": whole.effects}


def flags_of(position: Json) -> Iterator[Flag]:
    for kind, key in otherwise.SET_ASIDE.items():
        if fuller := position[key]:
            experts = count_of(fuller["experts"], "expert")
            cause = (
                f"Excluding {experts}" if kind == "excluded" else f"Leaving out what {experts} took back by abstaining"
            )
            for effect in (*_falls(position, fuller["ratings"]), *_lost_dispute(position, fuller["ratings"])):
                yield flag(kind, f"{cause} {effect}.")


def hides_dispute(kept: list[float], figure: float, whole: list[float], whole_figure: float) -> bool:
    """The experts' own figures disagree, and those of the experts who count do not, or lack the highest."""
    return disagreement.matters(whole, whole_figure) and (
        not disagreement.matters(kept, figure) or is_much_lower(max(kept), max(whole))
    )


def _falls(position: Json, aside: list[Json]) -> Iterator[str]:
    kept, fixed = otherwise.counted(position), disagreement.overrides(position)
    now = {"hep": position["hep"], "basic": otherwise.middle(position["basic"]["interval"])}
    whole = vars(otherwise.figures(kept + aside, fixed))
    if falls := [_fall(name, whole, now) for name in _FIGURES if is_much_lower(now[name], whole[name])]:
        yield ", and ".join(falls)
    if not fixed:
        return
    # An override and an exclusion can each hide what the other does.
    neither, left = vars(otherwise.figures(kept + aside, {})), vars(otherwise.figures(kept, {})) if kept else now
    untold = (name for name in _FIGURES if neither[name] > max(whole[name], left[name]) * (1 + 1e-9))
    if falls := [_fall(name, neither, now) for name in untold if is_much_lower(now[name], neither[name])]:
        yield f"and using the analyst's ratings in place of the whole panel's {', and '.join(falls)}"


def _fall(name: str, before: Json, after: Json) -> str:
    return wording.effect_on(_FIGURES[name], before[name], after[name])


def _lost_dispute(position: Json, aside: list[Json]) -> Iterator[str]:
    kept, overrides = otherwise.counted(position), disagreement.overrides(position)
    for fixed in (overrides, {}) if overrides else ({},):
        own = [cream.infer(each | fixed).hep for each in kept + aside]
        figure = otherwise.figures(kept, fixed).hep if kept else position["hep"]
        if hides_dispute(own[: len(kept)], figure, own, otherwise.figures(kept + aside, fixed).hep):
            yield f"removes a disagreement: the experts' own HEPs ran from {rounded(min(own))} to {rounded(max(own))}"
            return
