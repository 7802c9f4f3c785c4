"""HEART's figures with lower APOAs. The other APOAs are held, and BWM weights are not renormalised."""

import math
from collections import defaultdict
from collections.abc import Sequence

from elicitation.methods.heart import results as heart
from elicitation.methods.heart.results.task import Task, TaskFlag
from elicitation.methods.heart.wording import METHOD_NAMES, Method
from elicitation.methods.scenarios.inputs import PlacedLowering
from elicitation.runs import flags
from elicitation.typed import known

Cuts = dict[int, dict[int, float]]  # by task id and EPC, the share of the APOA that is taken away


class Study:
    """The HEPs of a HEART run that conditions explain. A recorded HEP names none, so nothing can move it."""

    def __init__(self, results: heart.Results | None) -> None:
        self.conditions = results.catalogue.indexed().conditions if results else {}
        self.every_task = results.tasks if results else []
        self.screened_out = results.screened_out if results else []
        self._heps = {task.id: own for task in self.every_task if (own := task.explained)}
        self.tasks = {task.id: task for task in self.every_task if task.id in self._heps}
        self.capped = results.summary.capped if results else []
        self._explained = {(pk, str(method)): each for pk, own in self._heps.items() for method, each in own.items()}
        self.tasks_with: dict[int, list[int]] = defaultdict(list)
        for task in self.tasks.values():
            for epc in known(task.epcs):
                self.tasks_with[epc].append(task.id)

    def name_of(self, epc: int) -> str:
        return str(self.conditions[epc].name) if epc in self.conditions else "No longer in the catalogue"

    def explains(self, task_id: int | None, method: str) -> bool:
        return (task_id, method) in self._explained

    def cuts(self, measures: Sequence[PlacedLowering]) -> Cuts:
        """Of two measures against one condition of one task, only the stronger counts."""
        found: Cuts = defaultdict(dict)
        for each in measures:
            reached = set(self.tasks_with.get(each.epc, ()))
            for task_id in reached if each.within is None else reached.intersection(each.within):
                found[task_id][each.epc] = max(found[task_id].get(each.epc, 0), each.reduction)
        return dict(found)

    def hep(self, task_id: int, method: str, cuts: Cuts) -> float:
        return min(self.uncapped_hep(task_id, method, cuts), 1.0)

    def flags_after(self, task: Task, cuts: Cuts) -> list[TaskFlag]:
        """A measure can lift the cap. It answers no other doubt."""
        if task.id not in cuts:
            return task.flags
        still = [
            TaskFlag("capped", f"{METHOD_NAMES[method]} would still give {hep:.3g}, which is reported as 1.", [])
            for method in task.explained
            if (hep := self.uncapped_hep(task.id, method, cuts)) > 1
        ]
        return flags.in_order([*still, *(each for each in task.flags if each.kind != "capped")])

    def uncapped_hep(self, task_id: int, method: str, cuts: Cuts) -> float:
        result = self._explained[task_id, method]
        hep = result.uncapped_hep
        for epc, share in sorted(cuts[task_id].items()) if task_id in cuts else ():
            effect = known(result.effects)[epc]
            hep *= (1 + (effect - 1) * (1 - share)) / effect
        return hep

    def total(self, cuts: Cuts, only: Method | None = None) -> float:
        """The sum of the HEPs by one method, or else of each task's higher one."""
        return math.fsum(
            max([self.hep(task_id, each, cuts) for each in own if only in (None, each)] or [0])
            for task_id, own in self._heps.items()
        )
