"""The results, as a run stores them and the API gives them."""

from typing import Annotated, Literal

from msgspec import field

from elicitation.methods.cream.catalogue import Cpc, Effect, Function, Mode
from elicitation.methods.cream.inputs import Named, NineRatings, Options, ScreenedOut, Task
from elicitation.runs.flags import Flag
from elicitation.runs.set_aside import Panellist
from elicitation.typed import Typed, about, fields_of

Shares = dict[str, float]  # by level, or by control mode
Effects = dict[str, Effect]  # by condition
Status = Literal["undecided", "dismissed", "overridden"]
Source = Literal["step", "position", "assumed"]


class Basic(Typed):
    levels: Annotated[dict[str, str], about("Each condition's median level.")]
    effects: Annotated[Effects, about("By condition, as rated.")]
    adjusted_effects: Annotated[Effects, about("Once the conditions that depend on others are adjusted.")]
    improved: Annotated[int, about("How many conditions, after the adjustment, as is `reduced`.")]
    reduced: int
    mode: Mode
    interval: Annotated[tuple[float, float], about("Of the HEP. It is fixed for the mode.")]


class Cause(Typed):
    cpc: Cpc
    posterior: Annotated[Shares, about("By level.")]
    prior_reduced: float
    posterior_reduced: Annotated[float, about("The chance of a level that reduces reliability.")]


class Diagnosis(Typed):
    probability: float
    causes: Annotated[list[Cause], about("The likeliest first.")]
    reason: Annotated[str | None, about("Says so if the mode cannot occur.")]


class Improvement(Typed):
    cpc: Cpc
    hep: Annotated[float, about("With this condition one level better.")]
    share: Annotated[float, about("The fall, as a share of today's HEP.")]
    hep_at_best: float


class Figures(Typed):
    """All that follows from nine ratings."""

    modes: Annotated[Shares | None, about("By control mode.")]
    dominant_mode: Mode | None
    log_hep: float | None
    hep: Annotated[float | None, about("Null, like the other figures, for a position that lacks a rating.")]
    basic: Basic | None
    diagnoses: Annotated[dict[str, Diagnosis] | None, about("By control mode.")]
    improvements: Annotated[list[Improvement] | None, about("The most helpful first.")]


class Pooled(Typed):
    distribution: Annotated[Shares, about("By level.")]
    agreement: Annotated[float | None, about("Null for one expert.")]
    opposed: Annotated[bool, about("One expert finds it a help, and another a hindrance.")]


class Condition(Typed):
    cpc: Cpc
    source: Literal["analyst", "panel"] | None
    distribution: Annotated[Shares | None, about("By level.")]
    panel: Pooled | None


class Answer(Typed):
    expert: int
    ratings: Annotated[NineRatings | None, about("By condition, a level or a score. Null: could not judge.")]
    comment: str
    hep: Annotated[float | None, about("From this expert's ratings alone.")]


class Panel(Typed):
    hep: Annotated[float | None, about("Without the analyst's overrides.")]
    agreement: float | None
    disputed: bool
    answers: list[Answer]


class Turnout(Typed):
    """Counts of the experts who are not excluded."""

    rated: int
    abstained: int
    silent: Annotated[int, about("Were asked in a round that has closed, and never answered.")]
    awaited: Annotated[int, about("Have yet to answer in the open round.")]
    stale: Annotated[int, about("Rated the position before it was reworded.")]
    retranslated: Annotated[int, about("Rated it through a translation that has since been reworded.")] = 0


class WithSetAside(Typed):
    experts: Annotated[int, about("How many experts' ratings were set aside.")]
    ratings: Annotated[list[NineRatings], about("The last that each of them gave.")]
    hep: float
    adjusted_effects: Effects


class CautiousView(Typed):
    experts: Annotated[int, about("How many hold it.")]
    ratings: Annotated[
        dict[str, Shares], about("The conditions that they rate worse. To adopt it, send these as the position's.")
    ]
    hep: Annotated[float, about("With those ratings.")]


class Disagreement(Typed):
    status: Status
    matters: Annotated[bool, about("False if the ratings differ, but do little to the HEP.")]
    experts: Annotated[int, about("How many rated it.")]
    above: Annotated[int, about("How many have an own HEP of 3 times the position's or more.")]
    lowest: Annotated[float, about("Of the experts' own HEPs.")]
    highest: float
    factor: Annotated[float, about("The highest over the position's HEP.")]
    opposed: list[Cpc]
    cautious_view: CautiousView | None
    reason: Annotated[str, about("Of a dismissal.")]
    lapsed: Annotated[bool, about("The disagreement has grown since it was dismissed.")]


class Position(Figures):
    number: int
    name: str
    description: str
    task: Task | None
    reason: Annotated[str, about("For the analyst's ratings.")]
    rank: Annotated[int | None, about("1 has the highest HEP.")]
    missing: Annotated[list[Cpc], about("The conditions that have no rating.")]
    overridden: bool
    conditions: list[Condition]
    panel: Panel | None
    turnout: Turnout = field(default_factory=lambda: Turnout(0, 0, 0, 0, 0))
    with_excluded: Annotated[WithSetAside | None, about("If the excluded experts counted too.")] = None
    with_withdrawn: Annotated[
        WithSetAside | None, about("If the ratings that were taken back by abstaining counted too.")
    ] = None
    disagreement: Disagreement | None = None
    flags: list[Flag] = []

    @property
    def rated(self) -> "Rated | None":
        return Rated(**fields_of(self)) if self.hep else None

    @property
    def in_force(self) -> dict[str, Shares]:
        return {each.cpc: each.distribution for each in self.conditions if each.distribution}

    @property
    def overrides(self) -> dict[str, Shares]:
        return {
            each.cpc: each.distribution for each in self.conditions if each.distribution and each.source == "analyst"
        }

    @property
    def rests_on_panel(self) -> bool:
        return any(each.source == "panel" for each in self.conditions)

    @property
    def answers(self) -> list[Answer]:
        return self.panel.answers if self.panel else []

    @property
    def counted(self) -> list[NineRatings]:
        """The ratings of each expert who counts."""
        return [each.ratings for each in self.answers if each.ratings]

    @property
    def set_aside(self) -> dict[str, WithSetAside]:
        """The ratings that no longer count, by the kind of flag that tells of them."""
        both = {"excluded": self.with_excluded, "missing": self.with_withdrawn}
        return {kind: each for kind, each in both.items() if each}

    @property
    def status(self) -> Status | None:
        return self.disagreement.status if self.disagreement else None

    @property
    def is_to_ask_again(self) -> bool:
        return self.status in ("undecided", "overridden") or bool(self.turnout.stale or self.turnout.retranslated)


class Rated(Position):
    """A position with all nine ratings, and so with every figure. It is a copy to read, and is never stored."""

    modes: Shares
    dominant_mode: Mode
    log_hep: float
    hep: float
    basic: Basic
    diagnoses: dict[str, Diagnosis]
    improvements: list[Improvement]


class RoundAgreement(Typed):
    round: int
    agreement: float | None


class Agreement(Typed):
    experts: Annotated[list[int], about("Those whose ratings count.")]
    mean: Annotated[float | None, about("How far two experts' ratings coincide, from 0 to 1.")]
    w: Annotated[float | None, about("Kendall's W on the order of the positions.")]
    p_value: float | None
    left_out: Annotated[list[int], about("Of W, for not rating every position.")]
    by_round: list[RoundAgreement]
    excluded: list[Panellist]


class WeighedFactor(Named):
    description: str
    cpc: Cpc | None
    count: Annotated[int, about("Of the accidents in which it was present.")]
    support: Annotated[float | None, about("Their share of all; null with no records.")]
    suggested_weight: float
    weight: float
    edited: Annotated[bool, about("The weight is the analyst's.")]
    reason: str


class FrequentSet(Typed):
    factors: Annotated[list[int], about("Their numbers.")]
    count: int
    support: float


class Rule(Typed):
    antecedent: Annotated[list[int], about("Factors' numbers.")]
    consequent: Annotated[list[int], about("Factors' numbers.")]
    count: int
    support: float
    confidence: float
    lift: float


class Patterns(Typed):
    frequent_sets: Annotated[list[FrequentSet], about("The 200 most frequent.")]
    rules: Annotated[list[Rule], about("The 200 with the highest lift.")]
    sets_found: int
    rules_found: int
    size_searched: int
    cut_short: Annotated[bool, about("The bound on the search may have hidden larger sets.")]


class FactorEffect(Typed):
    factor: int
    effect: Effect
    source: Source


class Step(Named):
    description: str
    function: Function
    basic_probability: float
    position: int | None
    effects: Annotated[list[FactorEffect], about("In the order of `factors`; empty if there is no CFP.")]
    index: Annotated[float | None, about("η")]
    cfp: float | None
    capped: bool
    reason: Annotated[str | None, about("Why there is no CFP.")]
    uncapped: Annotated[float | None, about("The CFP before the cap at 1.")] = None
    removed_factors: Annotated[list[int], about("Judged to reduce reliability here, and removed since.")] = []
    disputed: Annotated[bool, about("The experts' disagreement matters here, if not to its position.")] = False
    flags: list[Flag] = []


class Context(Typed):
    """The context index."""

    options: Options
    k: float
    k_is_derived: Annotated[bool, about("From `cfp_min` and `cfp_max`.")]
    index_range: Annotated[tuple[float, float], about("The lowest and highest η that a step can have.")]
    accidents: int
    factors: list[WeighedFactor]
    steps: list[Step]
    patterns: Patterns


class Results(Typed):
    """A CREAM study."""

    positions: list[Position]
    agreement: Agreement
    context: Context
    left_out: Annotated[list[Named], about("Positions whose task is deleted or has subtasks.")] = []
    screened_out: Annotated[list[ScreenedOut], about("No figure counts them. Their ratings are kept.")] = []

    @property
    def ranked(self) -> list[Position]:
        """The worst first, and those with no result last."""
        return sorted(self.positions, key=lambda each: (each.rank is None, each.rank, each.number))


def rated_among(positions: list[Position]) -> list[Rated]:
    return [rated for each in positions if (rated := each.rated)]
