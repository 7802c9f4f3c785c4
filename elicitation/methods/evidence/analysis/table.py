"""The experts' estimates as the classical model takes them."""

from collections import defaultdict
from collections.abc import Collection
from typing import NamedTuple

from calculations import InputError, classical_model
from calculations.classical_model import ENOUGH_SEEDS, Item, Pool
from elicitation.formatting import count_of
from elicitation.methods.evidence.analysis import counting
from elicitation.methods.evidence.inputs import Count, Estimate, Inputs, Weights
from elicitation.runs.set_aside import never_withdrawn
from elicitation.typed import Json


class Topic(NamedTuple):
    task: int | None
    seed: int | None


class Chosen(NamedTuple):
    weights: Weights
    why: str  # they are equal, if that was not the analyst's choice
    pool: Pool


class Table:
    """A row an expert and a column an item, the seeds first.

    What is `undone` counts again: "excluded" experts, "withdrawn" answers, and "removed" seeds and counts.
    """

    def __init__(self, given: Inputs, undone: Collection[str] = ()) -> None:
        self._given = given
        included = {each.id for each in given.experts if not each.excluded_because or "excluded" in undone}
        history = [each for each in given.estimates if each.expert in included]
        if "withdrawn" in undone:
            history = never_withdrawn(history, lambda each: (each.expert, each.task, each.seed))
        self.truths = _truths(given, with_removed="removed" in undone)
        wanted = dict.fromkeys([*self.truths, *(Topic(each.id, None) for each in given.tasks)])
        self.in_force: dict[Topic, dict[int, Estimate]] = defaultdict(dict)
        for each in history:
            if (topic := Topic(each.task, each.seed)) in wanted:
                self.in_force[topic][each.expert] = each
        values = {
            topic: own
            for topic in wanted
            if (own := {expert: it.value for expert, it in self.in_force[topic].items() if it.value})
        }
        self.topics = list(values)
        self.places = {topic: place for place, topic in enumerate(self.topics)}
        self.seeds = sum(topic in self.truths for topic in self.topics)
        self.experts = sorted({expert for own in values.values() for expert in own})
        self.items = [Item("log", self.truths.get(topic)) for topic in self.topics]
        self.rows = [[own.get(expert) for own in values.values()] for expert in self.experts]

    def options(self, weights: Weights) -> Json:
        return {"weights": weights, "cutoff": "best" if self._given.cutoff is None else self._given.cutoff}

    def pool(self, weights: Weights, only_seeds: bool = False) -> Pool:
        end = self.seeds if only_seeds else None
        return classical_model.pool(self.items[:end], [row[:end] for row in self.rows], **self.options(weights))

    def chosen(self) -> Chosen:
        wanted, why = self._given.weights, ""
        fewest = min(filter(None, (sum(map(bool, row[: self.seeds])) for row in self.rows)), default=0)
        if wanted != "equal" and not fewest:
            why = "No seed has been answered, so the experts cannot be scored."
        elif wanted == "auto" and fewest < ENOUGH_SEEDS:
            which = "There " + ("is" if fewest == 1 else "are") if fewest == self.seeds else "One expert answered"
            why = f"{which} only {count_of(fewest, 'seed')}, and scores on fewer than {ENOUGH_SEEDS} are mostly luck."
        elif wanted != "equal":
            weights: Weights = "global" if wanted == "auto" else wanted
            try:
                return Chosen(weights, "", self.pool(weights))
            except InputError as error:
                why = str(error)
        return Chosen("equal", why, self.pool("equal"))


def _truths(given: Inputs, with_removed: bool) -> dict[Topic, float]:
    """A count with no error is no true value, as 0 has no place on a log scale."""
    found = {Topic(None, each.number): each.truth for each in given.seeds if with_removed or not each.removed}
    by_task: dict[int, list[Count]] = {each.task: [] for each in given.seed_tasks if with_removed or not each.removed}
    for count in given.counts:
        if count.task in by_task and (with_removed or not count.removed):
            by_task[count.task].append(count)
    for task in given.tasks:
        errors, demands = counting.total(by_task.get(task.id, ()))
        if errors:
            found[Topic(task.id, None)] = errors / demands
    return found
