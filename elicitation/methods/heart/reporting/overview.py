"""What a run says about the study as a whole, arranged for the dashboard and the report."""

import math
from collections.abc import Callable, Mapping

from elicitation.formatting import power_of_ten, rounded
from elicitation.methods.heart import wording
from elicitation.methods.heart.catalogue import Catalogue, Condition
from elicitation.runs import flags
from elicitation.typed import Json

SORTS: dict[str, Callable[[Json], float | None]] = {
    "rank": lambda task: task["rank"],
    "task": lambda task: 0,  # the run's own order is the tree's
    "heart": lambda task: task["heart"] and -task["heart"]["uncapped_hep"],
    "heart_bwm": lambda task: task["heart_bwm"] and -task["heart_bwm"]["uncapped_hep"],
    "ratio": lambda task: task["ratio"] and -task["ratio"],
    "chance": lambda task: min((-chance for chance in top_chances(task).values()), default=None),
}


def in_order(tasks: list[Json], sort: str = "rank", reverse: bool = False) -> list[Json]:
    """Tasks with no figure to sort by come last either way."""
    key = SORTS[sort]
    known = sorted((task for task in tasks if key(task) is not None), key=lambda task: key(task) or 0)
    return (known[::-1] if reverse else known) + [task for task in tasks if key(task) is None]


def top_chances(task: Json) -> dict[str, float]:
    """By method. Each is among that method's HEPs alone, so one column must never mix them."""
    chances = {method: task[method]["top_chance"] for method in wording.METHOD_NAMES if task[method]}
    return {method: chance for method, chance in chances.items() if chance is not None}


def methods_in(results: Json) -> list[tuple[str, str]]:
    return [(method, name) for method, name in wording.METHOD_NAMES.items() if results["summary"][method]]


def riskiest(results: Json, count: int = 5) -> list[Json]:
    catalogue = Catalogue.from_json(results["catalogue"])
    found = []
    for task in in_order([task for task in results["tasks"] if task["higher"]])[:count]:
        result = task[task["higher"]]
        effects = result["effects"] or (task["heart_bwm"] or {}).get("effects") or {}
        strongest = sorted(effects.items(), key=lambda item: (-item[1], int(item[0])))[:2]
        causes = [(catalogue.conditions[int(epc)], effect) for epc, effect in strongest]
        found.append(
            {
                "task": task,
                "result": result,
                "method_name": wording.METHOD_NAMES[task["higher"]],
                "causes": causes,
            }
        )
    return found


def drivers(results: Json, count: int = 4) -> list[Json]:
    conditions = Catalogue.from_json(results["catalogue"]).conditions
    return [
        each | {"condition": conditions[each["epc"]]}
        for each in results["summary"]["drivers"][:count]
        if each["share"] > 0 or each["capped_tasks"]
    ]


def capped(tasks: list[Json], conditions: Mapping[int, Condition]) -> list[Json]:
    """Some of a run's capped tasks, each with its `remedy` in words."""

    def named(condition: Condition) -> str:
        term = f", {condition.other_name}" if condition.other_name else ""
        return f"“{condition.name}” (EPC {condition.number}{term})"

    def remedy(task: Json) -> str:
        names = " and ".join(named(conditions[epc]) for epc in task["remove"])
        start = f"It comes to {rounded(task['uncapped_hep'])} before the cap."
        if task["hep_after"] >= 1:
            return f"{start} Its type alone is at 1, so the task itself must change."
        return f"{start} To bring it under 1, remove {names}. That leaves {rounded(task['hep_after'])}."

    return [each | {"remedy": remedy(each)} for each in tasks]


def attention(results: Json) -> list[Json]:
    groups: list[Json] = []
    for kind, heading in flags.KINDS.items():
        items: list[Json] = [
            {"task": task, "text": " ".join(texts)}
            for task in in_order(results["tasks"])
            if (texts := [flag["text"] for flag in task["flags"] if flag["kind"] == kind])
        ]
        if items:
            is_to_decide = any("stage" in it for each in items for it in each["task"]["flags"] if it["kind"] == kind)
            groups.append({"kind": kind, "heading": heading, "items": items, "is_to_decide": is_to_decide})
    return groups


def without_vote(task: Json, vote: Json) -> str:
    """What a task's type and conditions would become without a deciding vote."""
    parts = []
    if vote["gtt"] != task["gtt"]:
        parts.append(f"type {vote['gtt']}" if vote["gtt"] else "no type")
    if vote["epcs"] != task["epcs"]:
        parts.append(wording.listed_epcs(vote["epcs"]) if vote["epcs"] else "no conditions")
    return f"It would have {' and '.join(parts) or 'the same conditions'}"


def heps_without_vote(task: Json, vote: Json) -> str:
    moves = (
        f"{name} {rounded(task[method]['hep']) if task[method] else 'none'} → "
        + (rounded(vote[method]) if vote[method] else "no HEP")
        for method, name in wording.METHOD_NAMES.items()
        if task[method] or vote[method]
    )
    return "; ".join(moves) or "It has no HEP yet"


def most_different(results: Json) -> list[Json]:
    by_id = {task["id"]: task for task in results["tasks"]}
    return [by_id[task_id] for task_id in (results["summary"]["comparison"] or {}).get("most_different", ())]


def log_scale(results: Json) -> Json:
    """The ends and the decades of a scale that holds every HEP and interval."""
    figures = [task[method] for task in results["tasks"] for method in wording.METHOD_NAMES if task[method]]
    least = min((min(each["hep"], (each["interval"] or {}).get("p05", 1)) for each in figures), default=0.1)
    lowest = min(math.floor(math.log10(least)), -1)
    decades = range(0, lowest - 1, -math.ceil(-lowest / 5))
    return {
        "ends": (10.0**lowest, 1.0),
        "ticks": [(10.0**decade, power_of_ten(decade)) for decade in decades],
    }
