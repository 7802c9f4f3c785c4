"""The results of one task."""

from typing import Annotated, Literal

from msgspec import field

from elicitation.methods.heart.inputs import Stage
from elicitation.methods.heart.inputs.answers import Kind
from elicitation.methods.heart.results.heps import BestWorst, Hep, Traditional, by_method
from elicitation.methods.heart.wording import Measure, Method
from elicitation.runs.flags import Flag
from elicitation.typed import Typed
from elicitation.typed import about as described  # two of these types have a field `about`

About = Literal["views", "heart", "heart_bwm"]
Gap = Literal["choices", "apoas", "anchors", "comparisons", "new_comparisons"]


class TaskFlag(Flag, omit_defaults=True):
    experts: Annotated[list[int], described("Ids of those whom it concerns.")]
    stage: Annotated[Stage | None, described("Given if the analyst must decide: the stage that it concerns.")] = None
    about: Annotated[About | None, described("Given for a dispute.")] = None


class ByAnalyst(Typed):
    gtt: bool
    epcs: bool
    anchors: bool


class TypeTally(Typed):
    gtt: str
    counts: dict[str, int]
    tied: bool


class ConditionTally(Typed):
    chosen: list[int]
    undecided: Annotated[list[int], described("Chosen by exactly half.")]
    counts: dict[int, int]
    voters: int


class Anchors(Typed):
    best: int | None
    worst: int | None
    means: Annotated[dict[int, float | None], described("Of the ratings, by EPC number.")]
    best_tied: bool
    worst_tied: bool
    reason: Annotated[str | None, described("Why there are none.")]


class Votes(Typed):
    """What the panel chose, and its answers in force by expert id."""

    gtt: TypeTally | None
    epcs: ConditionTally | None
    anchors: Anchors | None
    type_votes: dict[int, str]
    condition_votes: dict[int, list[int]]
    importance: dict[int, dict[int, int]]
    apoas: dict[int, dict[int, float]]


class Abstention(Typed):
    expert: int
    kind: Kind


class Comment(Typed):
    expert: int
    kind: Kind
    text: str


class SeenType(Typed):
    gtt: str
    votes: int
    factor: Annotated[float, described("Its nominal value over that in force.")]


class SeenCondition(Typed):
    epc: int
    votes: int
    factor: Annotated[float, described("At half its effect.")]


class View(Typed):
    gtt: str | None
    epcs: list[int]


class Dispute(Typed):
    about: Annotated[About, described("`views`: the type and conditions. `heart`, `heart_bwm`: their numbers.")]
    highest: Annotated[View | None, described("The `gtt` and `epcs` that the highest view adds.")]
    stage: Annotated[Stage, described("The one to repeat.")]
    experts: Annotated[list[int], described("Those who see more danger.")]
    factor: Annotated[float, described("The highest of them, over what is in force.")]
    types: list[SeenType]
    conditions: list[SeenCondition]
    text: str
    dismissed_because: str = ""


class Concordance(Typed):
    """Kendall's W on the order of the task's conditions."""

    w: float | None
    chi_square: float | None
    df: int | None
    p_value: Annotated[float | None, described("From χ².")]
    permutation_p: float | None
    permutation_exact: bool
    satisfactory: bool | None
    significant: bool | None
    reason: Annotated[str | None, described("Why W is undefined.")]
    experts: int
    left_out: Annotated[list[int], described("Ids of the experts with a gap.")]


class Agreement(Typed):
    type: Annotated[float | None, described("The share behind the leading type.")]
    type_disputed: bool
    conditions: Annotated[
        float | None, described("The mean share on the larger side of each condition that was named.")
    ]
    disputed_conditions: list[int]
    importance: Concordance | None = None
    apoas: Concordance | None = None
    weights: Concordance | None = None

    @property
    def concordances(self) -> dict[Measure, Concordance]:
        """Those that there are."""
        every: dict[Measure, Concordance | None]
        every = {"importance": self.importance, "apoas": self.apoas, "weights": self.weights}
        return {name: each for name, each in every.items() if each}


class DecidingVote(Typed):
    """The task without an expert whose vote decides its type or a condition. Null: there would be none."""

    expert: int
    gtt: str | None
    epcs: list[int] | None
    heart: float | None
    heart_bwm: float | None

    def by(self, method: Method) -> float | None:
        return self.heart if method == "heart" else self.heart_bwm


class Risk(Typed, omit_defaults=True):
    """By the higher of the task's two HEPs. Null: unknown, which is not the same as low."""

    severity: Annotated[int | None, described("Of its worst failure, from 1 to 5.")]
    errors_per_year: float | None
    rank: Annotated[int | None, described("By severity, then by errors a year or else by HEP; 1 is the worst.")]
    unrated_failures: Annotated[int, described("Given if any lack a severity, so that it could be worse.")] = 0


def unknown_risk() -> Risk:
    return Risk(None, None, None)


class Named(Typed):
    id: int
    code: str
    title: str

    @property
    def name(self) -> str:
        return f"{self.code} {self.title}".strip()


class Task(Named, kw_only=True):
    gtt: str | None
    nominal: float | None
    epcs: Annotated[list[int] | None, described("Null: not settled yet.")]
    multipliers: Annotated[dict[int, float], described("By EPC number, as are `notes`.")]
    best: int | None
    worst: int | None
    hours: float | None
    extra_people: int | None
    by_analyst: ByAnalyst
    panel: Votes
    heart: Traditional | None
    heart_bwm: BestWorst | None
    reason: Annotated[str, described("The analyst's.")]
    notes: dict[int, str]
    comments: list[Comment]
    abstained: list[Abstention]
    lapsed: Annotated[list[Method], described("The methods whose numbers no longer give a HEP.")] = []
    gaps: Annotated[
        list[Gap] | None,
        described(
            "What it lacks, even for a method that the study does not use. `choices`: its type or conditions. "
            "`new_comparisons`: some were made against another best or worst. Null in runs of earlier versions."
        ),
    ] = None
    disputes: list[Dispute] = []
    agreement: Agreement
    flags: list[TaskFlag]
    deciding_votes: list[DecidingVote] = []
    higher: Annotated[Method | None, described("The method with the higher HEP.")]
    ratio: Annotated[float | None, described("HEART-BWM over traditional HEART.")]
    rank: Annotated[int | None, described("By the higher HEP, before the cap; 1 is the highest.")]
    risk: Risk = field(default_factory=unknown_risk)

    @property
    def heps(self) -> dict[Method, Hep]:
        """By the methods that give one."""
        return by_method(self.heart, self.heart_bwm)

    @property
    def explained(self) -> dict[Method, Hep]:
        """Without a recorded HEP, which names no conditions."""
        return {method: each for method, each in self.heps.items() if each.effects is not None}

    @property
    def highest(self) -> Hep | None:
        return self.heps[self.higher] if self.higher else None
