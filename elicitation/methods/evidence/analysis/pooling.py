"""The panel's direct estimates, pooled by the classical model."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from openpyxl.utils import get_column_letter

from calculations import InputError
from calculations.classical_model import ENOUGH_SEEDS, Pool
from elicitation.formatting import count_of, listed, percent, rounded
from elicitation.methods.evidence import wording
from elicitation.methods.evidence.analysis.counting import NOTICEABLE
from elicitation.methods.evidence.analysis.left_out import LeftOut
from elicitation.methods.evidence.analysis.table import Table, Topic
from elicitation.methods.evidence.inputs import Inputs
from elicitation.methods.evidence.models import FEW_ERRORS
from elicitation.methods.evidence.results import Estimated, Expert, Panel, Range, Seed, Weighting, Without
from elicitation.runs.flags import Flag, in_order

_FAR = 3  # a factor
_POOR_CALIBRATION = 0.05
_MOST_OF_THE_WEIGHT = 0.8
_UNDONE = {
    "excluded": ("excluded", "with the excluded experts"),
    "withdrawn": ("missing", "with the answers that were taken back by abstaining"),
    "removed": ("override", "with the seeds and counts that the analyst removed"),
}


class Pooling:
    def __init__(self, given: Inputs) -> None:
        self._given, self._table = given, (table := Table(given))
        self.seed_tasks = {topic.task for topic in table.topics[: table.seeds] if topic.task}
        self._unanswered = Counter(each.task for each in given.unanswered)
        self._otherwise = list(_otherwise(given))
        if table.topics:
            self._chosen = table.chosen()
            self._equal = self._chosen.pool if self._chosen.weights == "equal" else table.pool("equal")
            self._left_out = LeftOut(table, self._chosen)
            self._flags = in_order(self._of_panel())

    def summary(self) -> Panel | None:
        table = self._table
        if not table.topics:
            return None
        pool = self._chosen.pool

        def by_score(row: int) -> tuple[float, list[tuple[float, ...]]]:
            """Ties do not go by who joined first, which would tell who is who."""
            score = pool.experts[row]
            return -(score.calibration or 0) * (score.information or 0), [each or () for each in table.rows[row]]

        order = sorted(range(len(table.experts)), key=by_score)
        letters = [get_column_letter(place + 1) for place in range(len(order))]
        without = self._left_out.listing(order, letters)
        return Panel(
            weights=self._chosen.weights,
            why=self._chosen.why,
            cutoff=pool.cutoff,
            seeds_counted=pool.seeds_counted,
            size=len(order),
            largest_weight=max(each.weight for each in pool.experts),
            experts=[
                Expert(it.calibration, it.information, table.experts[row], letter, it.seeds, list(it.bins), it.weight)
                for row, letter in zip(order, letters, strict=True)
                for it in [pool.experts[row]]
            ],
            seeds=list(self._seeds(order)),
            weightings=list(self._weightings()),
            without=without,
            most_by_an_expert=_largest_move(each for each in without if each.expert),
            most_by_a_seed=_largest_move(each for each in without if not each.expert),
            flags=self._flags,
        )

    def estimated(self, task_id: int) -> Estimated | None:
        table, topic = self._table, Topic(task_id, None)
        answers = list(table.in_force[topic].values())
        ranges = [each.value for each in answers if each.value]
        flags = []
        if lacking := self._unanswered[task_id] + len(answers) - len(ranges):
            flags.append(Flag("missing", f"{lacking} of the {lacking + len(ranges)} who were asked gave no estimate."))
        if (place := table.places.get(topic)) is None:
            flags += self._if_undone(topic, None)
            return Estimated(0, 0, None, None, None, None, False, in_order(flags)) if flags else None
        pooled = _range(self._chosen.pool.quantiles[place])
        found = Estimated(
            experts=len(ranges),
            with_weight=sum(share > 0 for share in self._chosen.pool.shares[place]),
            pooled=pooled,
            equal=_range(self._equal.quantiles[place]),
            without_an_expert=self._left_out.without_an_expert(place),
            without_a_seed=self._left_out.without_a_seed(place),
            disputed=_is_disputed(ranges),
            flags=[],
        )
        if stale := sum(each.stale for each in answers if each.value):
            flags.append(Flag("stale", f"It has {count_of(stale, 'estimate')} given under another wording."))
        found.flags = in_order([*flags, *_of_estimate(found), *self._if_undone(topic, pooled), *self._flags])
        return found

    def _seeds(self, order: Sequence[int]) -> Iterator[Seed]:
        table = self._table
        written, tasks = {it.number: it for it in self._given.seeds}, {it.id: it for it in self._given.tasks}
        for place, topic in enumerate(table.topics[: table.seeds]):
            own = written[topic.seed] if topic.seed else None
            yield Seed(
                number=topic.seed,
                task=topic.task,
                name=own.name if own else tasks[topic.task or 0].name,
                truth=table.truths[topic],
                source=own.source if own else "The task's counts",
                ranges=[_range(table.rows[row][place]) for row in order],
                pooled=_range(self._chosen.pool.quantiles[place]),
            )

    def _weightings(self) -> Iterator[Weighting]:
        for weights in wording.WEIGHTS if self._table.seeds else ():
            try:
                pool = self._table.pool(weights, only_seeds=True)
            except InputError:
                continue
            yield Weighting(pool.calibration, pool.information, weights, pool.cutoff)

    def _of_panel(self) -> Iterator[Flag]:
        given, table, (weights, why, pool) = self._given, self._table, self._chosen
        if "evidence" in given.open_rounds:
            yield Flag("provisional", "A round of estimates is still open.")
        if not table.seeds:
            yield Flag("unreliable", "No seed has been answered, so nothing shows how well these experts judge.")
        elif sum(each.seeds > 0 for each in pool.experts) == 1:  # viewers read flags, so it must not give their score
            yield Flag("unreliable", "Only one expert answered any seed. Analysts can see how well.")
        elif (pool.calibration or 0) < _POOR_CALIBRATION:
            text = f"The pool's own ranges fit the seeds poorly: its calibration is {rounded(pool.calibration)}."
            yield Flag("unreliable", text)
        if why and (table.seeds or given.weights != "auto"):
            yield Flag("unreliable", f"The weights are equal. {why}")
        if weights != "equal":
            yield from self._of_weights(pool)
        if deleted := [each.code for each in given.deleted if each.was_seed]:
            yield Flag("override", f"The analyst deleted tasks that were seeds: {listed(deleted)}.")
        chosen = {each.task for each in given.seed_tasks if not each.removed}
        if unused := [it.code for it in given.tasks if it.id in chosen and Topic(it.id, None) not in table.truths]:
            yield Flag("unused", f"With no error counted, these tasks cannot be seeds: {listed(unused)}.")

    def _of_weights(self, pool: Pool) -> Iterator[Flag]:
        table = self._table
        if pool.seeds_counted < ENOUGH_SEEDS:
            text = f"The weights rest on {count_of(pool.seeds_counted, 'seed')}, so they are mostly luck."
            yield Flag("unreliable", text)
        if len(pool.experts) > 1 and (most := max(each.weight for each in pool.experts)) >= _MOST_OF_THE_WEIGHT:
            yield Flag("unreliable", f"One expert has {percent(most)} of the weight.")
        if unscored := sum(not each.seeds for each in pool.experts):
            yield Flag("unused", f"{count_of(unscored, 'expert')} answered no seed, and so earned no weight.")
        on_seeds = [it for topic in table.topics[: table.seeds] for it in table.in_force[topic].values() if it.value]
        if copied := sum(each.informed for each in on_seeds if each.task):
            text = f"The scores rest on {count_of(copied, 'answer')} perhaps given with the panel's in view."
            yield Flag("unreliable", text)
        if stale := sum(each.stale for each in on_seeds):
            yield Flag("stale", f"The scores rest on {count_of(stale, 'answer')} given under another wording.")
        errors = Counter[int]()
        for count in self._given.counts:
            errors[count.task] += count.errors * (not count.removed)
        if noisy := sum(errors[task] < FEW_ERRORS for task in self.seed_tasks):
            text = f"The true value is itself uncertain for {count_of(noisy, 'seed')} with under {FEW_ERRORS} errors."
            yield Flag("unreliable", text)

    def _if_undone(self, topic: Topic, pooled: Range | None) -> Iterator[Flag]:
        """Of each change alone, or else of all together, so that no two mask each other."""
        higher = [
            (undone, bests[topic])
            for undone, bests in self._otherwise
            if bests.get(topic, 0) > NOTICEABLE * (pooled.p50 if pooled else 0)
        ]
        alone = max((best for undone, best in higher if len(undone) == 1), default=0)
        for undone, best in higher:
            if len(undone) == 1 or best > NOTICEABLE * alone:
                text = f"{', and '.join(_UNDONE[each][1] for each in undone)}, the best estimate is {rounded(best)}."
                yield Flag(_UNDONE[undone[0]][0], text[0].upper() + text[1:])


def _otherwise(given: Inputs) -> Iterator[tuple[list[str], dict[Topic, float]]]:
    """The best estimates, if what no longer counts still did."""
    seed_tasks = {each.task for each in given.seed_tasks}
    happened = {
        "excluded": any(each.excluded_because for each in given.experts),
        "withdrawn": any(each.value is None for each in given.estimates),
        "removed": any(each.removed for each in given.seeds)
        or any(each.removed for each in given.seed_tasks)
        or any(each.removed and each.task in seed_tasks for each in given.counts),
    }
    changes = [change for change in _UNDONE if happened[change]]
    for undone in [*([each] for each in changes), *[changes] * (len(changes) > 1)]:
        if (table := Table(given, undone)).topics:
            pooled = zip(table.topics, table.chosen().pool.quantiles, strict=True)
            yield undone, {topic: min(each[1], 1) for topic, each in pooled if each}


def _of_estimate(found: Estimated) -> Iterator[Flag]:
    if found.disputed:
        yield Flag("agreement", "An expert's range misses those of most of the others.")
    if found.experts == 1:
        yield Flag("unreliable", "Only one expert estimated it.")
    elif found.with_weight == 1:
        yield Flag("unreliable", "Only one of those who estimated it has any weight.")
    if not found.pooled:
        yield Flag("missing", "Only experts with no weight estimated it.")
        return
    others = {
        "With equal weights": found.equal and found.equal.p50,
        "Without one expert": found.without_an_expert and found.without_an_expert.high,
        "Without one seed": found.without_a_seed and found.without_a_seed.high,
    }
    for how, best in others.items():
        if best and best >= _FAR * found.pooled.p50:
            yield Flag("range", f"{how}, the best estimate is {rounded(best)}.")


def _largest_move(without: Iterable[Without]) -> float | None:
    return max((move for each in without for move in (each.most_up, each.most_down) if move), default=None)


def _is_disputed(ranges: Sequence[tuple[float, float, float]]) -> bool:
    misses = (sum(low > other[2] or high < other[0] for other in ranges) for low, _, high in ranges)
    return any(2 * each > len(ranges) - 1 for each in misses)


def _range(quantiles: Sequence[float] | None) -> Range | None:
    return Range(*(min(each, 1.0) for each in quantiles)) if quantiles else None
