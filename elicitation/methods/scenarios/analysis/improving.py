"""What the figures would become with lower APOAs. The other APOAs are held, and BWM weights are not renormalised.

A measure has an `epc`, the share of its APOA to take away as `reduction`, and in `within` the ids of the tasks that it
reaches, or None for all.
"""

import math
from collections import defaultdict
from collections.abc import Sequence

from elicitation.methods.heart.catalogue import Listing
from elicitation.methods.heart.wording import METHOD_NAMES
from elicitation.runs import flags
from elicitation.typed import Json, load

Cuts = dict[int, dict[int, float]]  # by task id and EPC, the share of the APOA that is taken away


class Study:
    """The HEPs of a HEART run that conditions explain. A recorded HEP names none, so nothing can move it."""

    def __init__(self, results: Json | None) -> None:
        self.conditions = load(Listing, results["catalogue"]).indexed().conditions if results else {}
        self.tasks = {task["id"]: task for task in (results["tasks"] if results else ()) if self.methods_of(task)}
        self.every_task: list[Json] = results["tasks"] if results else []
        self.capped: list[Json] = results["summary"]["capped"] if results else []
        self.tasks_with: dict[int, list[int]] = defaultdict(list)
        for task in self.tasks.values():
            for epc in task["epcs"]:
                self.tasks_with[epc].append(task["id"])

    @staticmethod
    def methods_of(task: Json) -> list[str]:
        return [method for method in METHOD_NAMES if task[method] and task[method]["effects"] is not None]

    @staticmethod
    def apoa(result: Json, epc: int) -> float:
        """HEART-BWM's weights serve as its APOAs."""
        return float((result.get("apoas") or result["weights"])[str(epc)])

    def name_of(self, epc: int) -> str:
        return str(self.conditions[epc].name) if epc in self.conditions else "No longer in the catalogue"

    def explains(self, task_id: int | None, method: str) -> bool:
        return task_id in self.tasks and method in self.methods_of(self.tasks[task_id])

    def cuts(self, measures: Sequence[Json]) -> Cuts:
        """Of two measures against one condition of one task, only the stronger counts."""
        found: Cuts = defaultdict(dict)
        for measure in measures:
            epc, within = measure["epc"], measure["within"]
            reached = set(self.tasks_with.get(epc, ()))
            for task_id in reached if within is None else reached.intersection(within):
                found[task_id][epc] = max(found[task_id].get(epc, 0), measure["reduction"])
        return dict(found)

    def hep(self, task_id: int, method: str, cuts: Cuts) -> float:
        return min(self.uncapped_hep(task_id, method, cuts), 1.0)

    def flags_after(self, task_id: int, before: Sequence[flags.Flag], cuts: Cuts) -> list[flags.Flag]:
        """A measure can lift the cap. It answers no other doubt."""
        if task_id not in cuts:
            return list(before)
        heps = {method: self.uncapped_hep(task_id, method, cuts) for method in self.methods_of(self.tasks[task_id])}
        still = [
            flags.flag("capped", f"{METHOD_NAMES[method]} would still give {hep:.3g}, which is reported as 1.")
            for method, hep in heps.items()
            if hep > 1
        ]
        return flags.in_order([*still, *(each for each in before if each["kind"] != "capped")])

    def uncapped_hep(self, task_id: int, method: str, cuts: Cuts) -> float:
        result = self.tasks[task_id][method]
        hep: float = result["uncapped_hep"]
        for epc, share in sorted(cuts.get(task_id, {}).items()):
            effect = result["effects"][str(epc)]
            hep *= (1 + (effect - 1) * (1 - share)) / effect
        return hep

    def total(self, cuts: Cuts, only: str | None = None) -> float:
        """The sum of the HEPs by one method, or else of each task's higher one."""
        return math.fsum(
            max((self.hep(task_id, each, cuts) for each in self.methods_of(task) if only in (None, each)), default=0)
            for task_id, task in self.tasks.items()
        )


def move(before: float, after: float) -> Json:
    return {"before": before, "after": after, "share": max(1 - after / before, 0.0) if before else 0.0}
