"""Whether the panel's disagreement on a position matters, what the more cautious saw, and what the analyst decided."""

from collections.abc import Sequence
from statistics import fmean

from calculations import cream
from elicitation.methods.cream.analysis import otherwise
from elicitation.typed import Json

STATUSES = ("undecided", "dismissed", "overridden")
AGREED_ABOVE = 0.5
SPAN, TIMES = 10, 3
_GROWTH = 1.1  # less is noise, as when one score moves by a point
_NEARLY = 1 - 1e-9


def matters(own: Sequence[float], figure: float) -> bool:
    """The experts' own figures span a factor of 10, or a third of them are at least 3 times the one in force."""
    return len(own) > 1 and (max(own) >= SPAN * min(own) * _NEARLY or 3 * count_above(own, figure) >= len(own))


def count_above(own: Sequence[float], figure: float) -> int:
    return sum(each >= TIMES * figure * _NEARLY for each in own)


def overrides(position: Json) -> Json:
    return {each["cpc"]: each["distribution"] for each in position["conditions"] if each["source"] == "analyst"}


def find(position: Json, dismissal: Json | None = None) -> Json | None:
    """Each expert is judged with the analyst's ratings in place, so an override settles only what it covers."""
    panel, fixed = position["panel"], overrides(position)
    rated = [each for each in panel["answers"] if each["ratings"]] if panel else []
    if len(rated) < 2:
        return None
    hep, as_given = position["hep"], [each["hep"] for each in rated]
    own = [cream.infer(each["ratings"] | fixed).hep for each in rated] if fixed else as_given
    left = [each for each in position["conditions"] if each["source"] == "panel"]
    opposed = [each["cpc"] for each in left if each["panel"]["opposed"]]
    agreed = fmean([each["panel"]["agreement"] for each in left] + [1] * len(fixed))
    is_open = matters(own, hep) or bool(opposed) or round(agreed, 12) <= AGREED_ABOVE
    if fixed and (not is_open or hep >= max(own) * _NEARLY):
        if not (panel["disputed"] or matters(as_given, panel["hep"])):
            return None
        return _described(as_given, panel["hep"]) | {"status": "overridden"}
    if not is_open:
        return None
    found = _described(own, hep) | {"opposed": opposed, "cautious_view": _cautious_view(position, rated, own)}
    if dismissal:
        lapsed = _has_grown(extent(found), dismissal)
        found |= {"status": "undecided" if lapsed else "dismissed", "reason": dismissal["reason"], "lapsed": lapsed}
    return found


def status_of(position: Json) -> str | None:
    return position["disagreement"]["status"] if position["disagreement"] else None


def is_to_ask_again(position: Json) -> bool:
    return status_of(position) in ("undecided", "overridden") or bool(position["turnout"]["stale"])


def extent(found: Json) -> Json:
    """What a dismissal covers."""
    behind = {*found["opposed"], *(found["cautious_view"] or {}).get("ratings", ())}
    return {
        "highest": found["highest"],
        "span": found["highest"] / found["lowest"],
        "factor": found["factor"],
        "above": found["above"],
        "conditions": [cpc for cpc in cream.CPCS if cpc in behind],
    }


def _has_grown(now: Json, then: Json) -> bool:
    return (
        any(now[name] > then[name] * _GROWTH for name in ("highest", "span", "factor"))
        or now["above"] > then["above"]
        or not set(now["conditions"]) <= set(then["conditions"])
    )


def _described(own: list[float], hep: float) -> Json:
    return {
        "status": "undecided",
        "matters": matters(own, hep),
        "experts": len(own),
        "above": count_above(own, hep),
        "lowest": min(own),
        "highest": max(own),
        "factor": max(own) / hep,
        "opposed": [],
        "cautious_view": None,
        "reason": "",
        "lapsed": False,
    }


def _cautious_view(position: Json, rated: list[Json], own: list[float]) -> Json | None:
    """Of those at 3 times the HEP or more, or else of the highest: what they rate worse, and the HEP with it."""
    least = min(TIMES * position["hep"], max(own)) * _NEARLY
    cautious = [each["ratings"] for each, hep in zip(rated, own, strict=True) if hep >= least]
    in_force = {each["cpc"]: each["distribution"] for each in position["conditions"]}
    fixed = overrides(position)
    theirs = otherwise.pooled(cautious)
    worse = {cpc: own for cpc, own in theirs.items() if cpc not in fixed and _is_worse(cpc, own, in_force[cpc])}
    hep = cream.infer(in_force | worse).hep
    return {"experts": len(cautious), "ratings": worse, "hep": hep} if hep * _NEARLY > position["hep"] else None


def _is_worse(cpc: str, one: dict[str, float], other: dict[str, float]) -> bool:
    def gain(effect: int) -> float:
        return sum(one[level] - other[level] for level, sign in cream.CPCS[cpc].items() if sign == effect)

    return gain(-1) > 1e-9 or gain(1) < -1e-9
