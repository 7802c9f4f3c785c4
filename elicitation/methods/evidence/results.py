"""The results, as a run stores them and the API gives them."""

from typing import Annotated, Literal

from elicitation.methods.evidence import inputs
from elicitation.methods.evidence.inputs import Count, Weights
from elicitation.methods.evidence.wording import OF_JUDGED
from elicitation.runs.flags import Flag
from elicitation.typed import Typed, about, replace

Side = Literal["more", "fewer"]
Lean = Literal["high", "low"]
FEWEST_FOR_A_LEAN = {"counts": 3, "estimates": 5}  # tasks; four signs alike come by chance 1 time in 16


def is_too_low(hep: float, rate: float, updated_p05: float, conflict: Side | None) -> bool:
    """A wide prior can explain a count that still shows its median to be too low."""
    return conflict == "more" or hep < min(rate, updated_p05)


class Range(Typed):
    p05: float
    p50: float
    p95: float


class Updated(Range):
    mean: Annotated[float, about("The updated HEP.")]
    conflict: Annotated[Side | None, about("There are more, or fewer, errors than the judged HEP can explain.")]
    chance_of_so_few: float
    chance_of_so_many: float
    log_likelihood: Annotated[float, about("Of the count, over the prior. A natural logarithm.")]
    flags: Annotated[list[Flag], about("Those of the counts and of the judged HEP.")]


class Judged(Typed):
    """Another method's HEP. The evidence never changes it."""

    hep: float
    flags: list[Flag]
    mean: Annotated[float, about("Of the prior, whose median is the HEP.")]
    demands_to_learn: Annotated[int, about("So many without an error would halve its 95% bound.")]
    updated: Updated | None

    def is_low(self, rate: float) -> bool:
        return self.updated is not None and is_too_low(self.hep, rate, self.updated.p05, self.updated.conflict)


class Counted(Typed):
    """The sum of a task's counts."""

    errors: int
    demands: int
    p05: Annotated[float, about("With `p95`, the exact 90% confidence interval of the rate.")]
    p95: float
    counts: list[Count]
    flags: list[Flag]

    @property
    def rate(self) -> float:
        return self.errors / self.demands


class Swing(Typed):
    """The lowest and the highest best estimate when each in turn is left out."""

    low: float
    high: float
    loses_pool: Annotated[bool, about("Without one of them, there is no estimate.")]


class Estimated(Typed):
    """The panel's direct estimates."""

    experts: int
    with_weight: Annotated[int, about("Those of them who count in `pooled`.")]
    pooled: Annotated[Range | None, about("Null: nobody with any weight answered.")]
    equal: Annotated[Range | None, about("With equal weights.")]
    without_an_expert: Swing | None
    without_a_seed: Swing | None
    disputed: Annotated[bool, about("An expert's range misses those of most of the others.")]
    flags: list[Flag]


class Task(inputs.Task):
    demands_per_year: float | None
    is_seed: Annotated[bool, about("Its counts scored the experts, so only they are compared with the methods.")]
    not_assessed_because: Annotated[str, about("Why it is in no comparison.")]
    screened_out_because: str
    first_count: Annotated[int | None, about("The number that names its updated figures in scenarios.")]
    judged: Annotated[dict[str, Judged], about("By method.")]
    counted: Counted | None
    estimated: Estimated | None
    against_judged: Annotated[list[Flag], about("What the evidence says against its judged HEPs.")]
    against_subtasks: Annotated[list[Flag], about("If it has been split: the same, of its subtasks together.")] = []
    flagged_subtasks: Annotated[list[int], about("The ids of those that get these flags.")] = []
    subtasks_are_low: Annotated[bool | None, about("By its counts, their HEPs together. Null: not tested.")] = None

    @property
    def pooled(self) -> Range | None:
        return self.estimated.pooled if self.estimated else None

    @property
    def updates(self) -> list[Updated]:
        return [each.updated for each in self.judged.values() if each.updated]

    @property
    def is_low_by_counts(self) -> bool:
        return any(each.is_low(self.counted.rate) for each in self.judged.values()) if self.counted else False

    @property
    def is_low_by_removed_counts(self) -> bool:
        return any(each.kind == "override" for each in (*self.against_judged, *self.against_subtasks))

    @property
    def checks_by_estimate(self) -> bool:
        return self.pooled is not None and not self.is_seed


class Score(Typed):
    calibration: float | None
    information: float | None

    @property
    def product(self) -> float | None:
        return None if self.calibration is None or self.information is None else self.calibration * self.information


class Expert(Score):
    id: int
    letter: Annotated[str, about("By score within this run. Files have it in place of the name.")]
    seeds: Annotated[int, about("Answered.")]
    bins: Annotated[list[int], about("True values below the range, in its two halves, and above it.")]
    weight: Annotated[float, about("Scaled to 1 over the panel. With weights by item, the global one.")]


class Seed(Typed):
    number: int | None
    task: Annotated[int | None, about("Given if its counts are the true value.")]
    name: str
    truth: float
    source: str
    ranges: Annotated[list[Range | None], about("In the order of `experts`.")]
    pooled: Range | None


class Weighting(Score):
    weights: Weights
    cutoff: float


class Without(Score):
    """The pool with one expert or one seed left out."""

    expert: Annotated[str | None, about("Their letter.")]
    seed: Annotated[int | None, about("Its place in `seeds`, from 0.")]
    most_up: Annotated[float | None, about("The largest factor by which a task's best estimate rises.")]
    most_down: float | None
    tasks_lost: Annotated[int, about("They would have no estimate.")]


class Panel(Typed):
    weights: Annotated[Weights, about("Those in force.")]
    why: Annotated[str, about("Given if they are equal for want of scores.")]
    cutoff: float
    seeds_counted: Annotated[int, about("N: the fewest seeds that a scored expert answered.")]
    size: Annotated[int, about("How many experts gave any estimate.")]
    largest_weight: float
    experts: Annotated[list[Expert], about("Empty for viewers, as a score judges a person.")]
    seeds: list[Seed]
    weightings: Annotated[list[Weighting], about("The pool's score under each. For viewers, only of several experts.")]
    without: Annotated[list[Without], about("Viewers get only those of the seeds.")]
    most_by_an_expert: Annotated[float | None, about("The largest factor by which leaving one out moves a task.")]
    most_by_a_seed: float | None
    flags: Annotated[list[Flag], about("What stands against every pooled estimate.")]


class Fit(Typed):
    """One method against one kind of evidence."""

    method: str
    against: Literal["counts", "estimates"]
    tasks: int
    with_ratio: Annotated[int, about("A count with no error gives none. The next five are of these tasks.")]
    within_3: int
    within_10: int
    higher: Annotated[int, about("Where the method gives more than the evidence.")]
    lower: int
    typical_ratio: Annotated[float | None, about("The geometric mean of the method's HEP over the evidence.")]
    runs: Annotated[Lean | None, about("Null: the evidence shows no clear lean.")]
    too_low: Annotated[int, about("Tasks whose counts conflict with it, or whose pooled range lies above it.")]
    too_high: int

    @property
    def is_too_few(self) -> bool:
        return self.tasks < FEWEST_FOR_A_LEAN[self.against]


class Contest(Typed):
    """Two methods, over the counted tasks that both cover."""

    first: str
    second: str
    tasks: int
    log10_ratio: Annotated[float, about("Of the likelihoods, the first over the second.")]
    favoured: Annotated[str | None, about("Null: the counts cannot tell them apart.")]
    rests_on: Annotated[int | None, about("A task without which they would not favour it.")]


class Uncompared(Typed):
    code: str
    errors: int
    demands: int
    because: Literal["deleted", "screened out", "split", "removed"]
    title: Annotated[str, about("Of a deleted task, whose code another may have taken.")] = ""

    @property
    def name(self) -> str:
        return f"{self.code} “{self.title}”" if self.title else self.code


class Lesson(Typed):
    hep: float
    demands: Annotated[int, about("So many without an error would halve its 95% bound.")]


class Results(Typed):
    """Counts and direct estimates, and how the other methods' HEPs fit them."""

    error_factor: float
    methods: Annotated[dict[str, str], about("The names of those that give any task a HEP.")]
    tasks: Annotated[list[Task], about("Those with any evidence, or that were asked about.")]
    uncompared: Annotated[list[Uncompared], about("Counts that are in no comparison.")]
    uncovered: Annotated[int, about("Tasks with a judged HEP and no evidence.")]
    to_learn: Annotated[list[Lesson], about("For planning a count.")]
    panel: Panel | None
    fits: list[Fit]
    contests: list[Contest]
    flags: Annotated[list[Flag], about("What stands against the comparison.")]

    @property
    def flags_of_judged(self) -> list[Flag]:
        """Those that it inherits from the judged HEPs, whose methods give them in full."""
        return [each for each in self.flags if each.text.startswith(OF_JUDGED)]

    @property
    def flags_of_evidence(self) -> list[Flag]:
        return [each for each in self.flags if not each.text.startswith(OF_JUDGED)]


def for_viewers(results: Results) -> Results:
    """Even under a letter, a score could be traced by who was excluded, or who had just submitted."""
    if not (panel := results.panel):
        return results
    seeds = [replace(each, ranges=[]) for each in panel.seeds]
    without = [each for each in panel.without if not each.expert]
    if sum(each.seeds > 0 for each in panel.experts) == 1:  # the pool's score is then that person's
        seeds, without, panel = [replace(each, pooled=None) for each in seeds], [], replace(panel, weightings=[])
    return replace(results, panel=replace(panel, experts=[], seeds=seeds, without=without))
