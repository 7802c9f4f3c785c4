"""Where a leaf's probability comes from, with its flags and its draws."""

import copy
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property

import numpy as np
from numpy.typing import NDArray
from scipy.special import ndtri

from elicitation.methods.heart.analysis import offered, trust
from elicitation.methods.heart.results import Results as HeartResults
from elicitation.methods.heart.wording import METHOD_NAMES
from elicitation.methods.risk.analysis.flags import judge_again_after
from elicitation.methods.scenarios.analysis.study import Cuts, Study
from elicitation.methods.scenarios.inputs import Scenario, is_screened_out, offers
from elicitation.methods.scenarios.inputs.outline import Node
from elicitation.runs import flags
from elicitation.runs.registry import Probability, against_heps, failure_of_task
from elicitation.typed import known, replace

Draws = NDArray[np.float64]
GIVEN = "given"  # stands for the method of a scenario in which no task has a result
_HEART_NAMES = {str(method): name for method, name in METHOD_NAMES.items()}


def label_of(method: str) -> str:
    return "Given figures" if method == GIVEN else str(_HEART_NAMES.get(method) or offers.method_name(method))


class Sources:
    def __init__(self, results: Mapping[str, object], scenarios: Sequence[Scenario], seed: int) -> None:
        """`results` are the other methods', by method."""
        heart = next((each for each in results.values() if isinstance(each, HeartResults)), None)
        self._seed, self._against = seed, against_heps(results)
        self.study = Study(offered.with_flags(heart, self._against) if heart and self._against else heart)
        self.cuts: Cuts = {}
        self._offers = offers.among(results)
        every = [
            (str(method), each) for method, own in (offered.by_method(heart) if heart else {}).items() for each in own
        ]
        every += [(method, each) for (method, _), each in self._offers.items() if each.task_id]
        self._methods = list(dict.fromkeys(method for method, _ in every))
        self._of_task: dict[int | None, list[tuple[str, Probability]]] = defaultdict(list)
        for method, each in every:
            self._of_task[each.task_id].append((method, each))
        used = {node.task for scenario in scenarios for node in scenario.nodes if node.task}
        self._draws = trust.Draws(heart, used, seed) if heart and scenarios else None
        self._normals: dict[str, Draws] = {}

    def after(self, cuts: Cuts) -> "Sources":
        """The same, with some APOAs lowered."""
        lowered = copy.copy(self)
        lowered.cuts = cuts
        vars(lowered).pop("_heart_draws", None)
        return lowered

    def renamed(self, scenario: Scenario) -> Scenario:
        """With each figure under the name that its method gives it today."""
        nodes = [
            replace(node, name=offers.name_of(node.method, offer)) if (offer := self._offer(node)) else node
            for node in scenario.nodes
        ]
        return replace(scenario, nodes=nodes)

    def methods_for(self, leaves: list[Node]) -> list[str]:
        """Those that give a HEP for any of the tasks."""
        found = {method for leaf in leaves for method in self._figures(leaf.task)}
        return [method for method in self._methods if method in found] or [GIVEN]

    def apps_behind(self, leaves: list[Node]) -> set[str]:
        """The project's methods on whose answers the leaves rest."""
        found = {method for leaf in leaves for method, _ in self._of_task[leaf.task]}
        return {"heart" if each in METHOD_NAMES else each for each in found} | {leaf.method for leaf in leaves}

    def problems(self, leaves: list[Node]) -> list[str]:
        """What is wrong with the leaves, whichever method gives the tasks' HEPs."""
        first_with: dict[object, Node] = {}
        found = []
        for leaf in leaves:
            if leaf.kind == "figure" and not self._offer(leaf):
                found.append(f"“{leaf.name}” is no longer assessed, or its method is switched off.")
            elif (offer := self._offer(leaf)) and offer.screened_out_because:
                found.append(f"“{leaf.name}” {is_screened_out(offer.screened_out_because)}")
            elif (first := first_with.setdefault(self._failure(leaf), leaf)) is not leaf:
                found.append(f"“{first.name}” and “{leaf.name}” are the same failure. Use one of them.")
        return found

    def lapsed(self, leaf: Node) -> list[str]:
        """The methods by which a task has lost its HEP."""
        return [method for method, each in self._of_task[leaf.task] if each.lapsed]

    def method_of(self, leaf: Node, method: str) -> str | None:
        """The one whose figure a task takes: this one, or failing that the one that gives the most."""
        figures = self._figures(leaf.task)
        return method if method in figures else max(figures, key=lambda each: figures[each][0], default=None)

    def value(self, leaf: Node, method: str) -> float | None:
        if leaf.kind != "task":
            return offer.value if (offer := self._offer(leaf)) else leaf.probability
        source = self.method_of(leaf, method)
        return None if source is None else self._figures(leaf.task)[source][0]

    def flags_of(self, leaf: Node) -> list[flags.Flag]:
        """Of a task, those of every method: doubt about what it is like is doubt about any figure for it."""
        if leaf.kind != "task":
            return list(offer.flags) if (offer := self._offer(leaf)) else []
        found = [*map(judge_again_after, leaf.judge_again_after), *self._against.get(known(leaf.task), ())]
        for method, each in self._of_task[leaf.task]:
            if method in METHOD_NAMES:
                lowered = self.study.tasks[leaf.task] if leaf.task in self.cuts else None
                found += self.study.flags_after(lowered, self.cuts) if lowered else each.flags
            else:
                found += flags.inherited(label_of(method), each.flags)
        return flags.in_order(flags.Flag(each.kind, each.text) for each in found)

    def draws(self, leaf: Node, method: str) -> Draws | None:
        """The leaf's probability in each draw, or None if it has no interval."""
        if leaf.kind != "task":
            return self._within_interval(leaf.method, self._offer(leaf))
        source = self.method_of(leaf, method) or method
        if source in METHOD_NAMES:
            return self._heart_draws(known(leaf.task), source)
        return self._within_interval(source, self._figures(leaf.task)[source][1])

    def _figures(self, task_id: int | None) -> dict[str, tuple[float, Probability]]:
        """By method. Should one give two main figures for a task, the higher counts."""
        found: dict[str, tuple[float, Probability]] = {}
        for method, each in self._of_task[task_id]:
            is_lowered = task_id in self.cuts and self.study.explains(task_id, method)
            value = self.study.hep(task_id or 0, method, self.cuts) if is_lowered else each.value
            if value is not None and (method not in found or value > found[method][0]):
                found[method] = value, each
        return found

    def _offer(self, leaf: Node) -> Probability | None:
        return self._offers.get((leaf.method, leaf.key))

    def _failure(self, leaf: Node) -> object:
        """What the leaf estimates. Two estimates of one failure would be multiplied as if they were two failures."""
        if offer := self._offer(leaf):
            return offers.failure_of(leaf.method, offer)
        return failure_of_task(leaf.task) if leaf.task else leaf.id

    @cached_property
    def _heart_draws(self) -> Callable[[int, str], Draws | None]:
        return self._draws.after(self.cuts) if self._draws else lambda task_id, method: None

    def _within_interval(self, method: str, offer: Probability | None) -> Draws | None:
        """A two-piece lognormal with the interval as its 5th and 95th percentiles.

        One method's figures share its assumptions, so they are drawn high or low together.
        """
        if not (offer and offer.value and offer.interval and 0 < offer.interval[0] <= offer.value <= offer.interval[1]):
            return None
        if method not in self._normals:
            generator = np.random.default_rng([self._seed, *method.encode()])
            self._normals[method] = generator.permutation(ndtri((np.arange(trust.DRAWS) + 0.5) / trust.DRAWS))
        z, (low, high) = self._normals[method] / ndtri(0.95), offer.interval
        return np.minimum(offer.value * np.where(z < 0, offer.value / low, high / offer.value) ** z, 1)
