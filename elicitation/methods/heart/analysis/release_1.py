"""Results that release 1 stored, in today's shape. No figure changes."""

from typing import Any

from elicitation.methods.heart.analysis import fixing
from elicitation.methods.heart.wording import METHOD_NAMES


def fill_in(results: dict[str, Any]) -> None:
    for task in results["tasks"]:
        task |= {"disputes": [], "deciding_votes": [], "lapsed": []}
        for result in filter(None, map(task.get, METHOD_NAMES)):
            result["top_chance"] = (result["interval"] or {}).get("top_chance")
            result["interval"] = result["interval"] and result["interval"] | {"mean": None}
    for expert in results["panel"]:
        expert |= {"decides": [], "would_lose": []}
    summary = results["summary"]
    summary["provisional"] = None  # not recorded
    summary["capped"] = fixing.capped_tasks(results["tasks"])
    summary["drivers"] = fixing.capped_first(summary["drivers"], summary["capped"])
