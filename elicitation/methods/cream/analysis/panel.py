"""What the panel said about each position, and how far it agrees."""

from collections import defaultdict
from statistics import fmean

from calculations import concordance, cream
from elicitation.methods.cream.analysis import disagreement
from elicitation.typed import Json


def in_force(snapshot: Json, up_to_round: int | None = None) -> dict[int, list[Json]]:
    """By position, the last answer of each expert who is not excluded. An abstention has no ratings."""
    included = {each["id"] for each in snapshot["experts"] if not each["excluded_because"]}
    latest = {
        (answer["position"], answer["expert"]): answer
        for answer in snapshot["answers"]
        if answer["expert"] in included and (up_to_round is None or answer["round"] <= up_to_round)
    }
    found = defaultdict(list)
    for (position, _), answer in sorted(latest.items()):
        found[position].append(answer)
    return found


def set_aside(snapshot: Json) -> dict[int, dict[str, list[Json]]]:
    """By position, the last ratings of the experts who are excluded, and of those who have abstained since."""
    excluded = {each["id"] for each in snapshot["experts"] if each["excluded_because"]}
    latest = {(answer["position"], answer["expert"]): answer for answer in snapshot["answers"]}
    rated = {(answer["position"], answer["expert"]): answer for answer in snapshot["answers"] if answer["ratings"]}
    found: dict[int, dict[str, list[Json]]] = defaultdict(lambda: {"with_excluded": [], "with_withdrawn": []})
    for (position, expert), answer in sorted(rated.items()):
        if expert in excluded:
            found[position]["with_excluded"].append(answer["ratings"])
        elif not latest[position, expert]["ratings"]:
            found[position]["with_withdrawn"].append(answer["ratings"])
    return found


def pooled(answers: list[Json]) -> dict[str, cream.Pooled]:
    """Empty if nobody gave ratings."""
    given = [answer["ratings"] for answer in answers if answer["ratings"]]
    return {cpc: cream.pool(cpc, [ratings[cpc] for ratings in given]) for cpc in cream.CPCS if given}


def describe(answers: list[Json], pools: dict[str, cream.Pooled]) -> Json | None:
    if not answers:
        return None
    agreed = _mean([each.agreement for each in pools.values()])
    return {
        "hep": cream.infer({cpc: each.distribution for cpc, each in pools.items()}).hep if pools else None,
        "agreement": agreed,
        "disputed": agreed is not None
        and (round(agreed, 12) <= disagreement.AGREED_ABOVE or any(each.opposed for each in pools.values())),
        "answers": [
            {name: answer[name] for name in ("expert", "ratings", "comment")}
            | {"hep": cream.infer(answer["ratings"]).hep if answer["ratings"] else None}
            for answer in answers
        ],
    }


def turnout(answers: list[Json], position: Json) -> Json:
    """The snapshots of release 1 do not say who was asked, or about what wording."""
    rated = [each for each in answers if each["ratings"]]
    return {
        "rated": len(rated),
        "abstained": len(answers) - len(rated),
        "silent": position.get("silent", 0),
        "awaited": position.get("awaited", 0),
        "stale": sum(each.get("stale", False) for each in rated),
    }


def agreement(snapshot: Json, positions: list[Json]) -> Json:
    panels = [each["panel"] for each in positions if each["panel"] and each["panel"]["hep"]]
    heps = [{answer["expert"]: answer["hep"] for answer in each["answers"] if answer["hep"]} for each in panels]
    experts = sorted({expert for row in heps for expert in row})
    table = [[row.get(expert) for expert in experts] for row in heps]
    order = concordance.kendall_w(table or [[None]], permutations=0)
    answered = {answer["expert"] for answer in snapshot["answers"]}
    return {
        "experts": experts,
        "mean": _mean([each["agreement"] for each in panels]),
        "w": order.w,
        "p_value": order.p_value,
        "left_out": [experts[at] for at in order.left_out if experts],
        "by_round": [
            {"round": number, "agreement": _mean_over_positions(in_force(snapshot, number))}
            for number in sorted({answer["round"] for answer in snapshot["answers"]})
        ],
        "excluded": [each for each in snapshot["experts"] if each["excluded_because"] and each["id"] in answered],
    }


def _mean_over_positions(answers: dict[int, list[Json]]) -> float | None:
    return _mean([_mean([each.agreement for each in pooled(own).values()]) for own in answers.values()])


def _mean(figures: list[float | None]) -> float | None:
    known = [each for each in figures if each is not None]
    return fmean(known) if known else None
