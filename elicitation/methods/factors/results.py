"""The results, as a run stores them and the API gives them."""

from typing import Annotated, Literal

from elicitation.methods.factors.inputs import Factor, Stage
from elicitation.runs.flags import Flag
from elicitation.runs.set_aside import Panellist
from elicitation.typed import Typed, about

Verdict = Literal["satisfactory", "not_significant", "unsatisfactory", "undefined"]


class Concordance(Typed):
    w: float | None
    s: float | None
    tie_correction: int | None
    chi_square: float | None
    df: int | None
    p_value: Annotated[float | None, about("From χ².")]
    permutation_p: float | None
    permutation_exact: bool
    satisfactory: bool | None
    significant: bool | None
    reason: Annotated[str | None, about("Why W is undefined.")]
    left_out: Annotated[list[int], about("Ids of the experts with a gap.")]


class Iteration(Typed):
    means: list[float]
    weights: list[float]
    competence: list[float | None]
    change: Annotated[float | None, about("The largest move of a weight.")]


class WeighedFactor(Typed):
    number: int
    name: str
    weight: float | None
    marks: Annotated[list[int | None], about("In the order of `experts`, as are `ranks` and `coefficients`.")]
    ranks: list[float | None]
    rank_sum: float | None
    coefficients: Annotated[list[float | None] | None, about("The last iteration's k.")]
    divergence: float | None
    disputed: bool


class Expert(Typed):
    id: int
    marked: int
    competence: Annotated[float | None, about("Closeness to the group, not skill.")]
    divergence: float | None
    diverges: bool


class VotedFactor(Factor):
    votes_for: int
    votes_against: int
    shortlisted: bool
    disputed: bool

    @property
    def is_undecided(self) -> bool:
        """A tie, or a factor that was voted out although a third of the voters or more would keep it."""
        return self.disputed and self.votes_for <= self.votes_against


class Assessment(Typed):
    """A workplace or an operator."""

    number: int
    name: str
    description: str
    scores: Annotated[list[float | None], about("In the order of `factors`, as are `losses`.")]
    unscored: Annotated[list[int], about("Numbers of factors.")]
    reliability: Annotated[float | None, about("P = Σ γF, for normal operation only.")]
    rank: Annotated[int | None, about("1 is the most reliable.")]
    losses: Annotated[list[float] | None, about("γ(1 − F).")]
    flags: Annotated[list[Flag], about("Those of the study, and its own.")] = []


class RoundAgreement(Typed):
    stage: Stage
    round: Annotated[int | None, about("Its number within the stage; null for an upload.")]
    agreement: Annotated[float | None, about("W for marks; the majority's mean share for the shortlist.")]
    experts: int


class Comment(Typed):
    stage: Stage
    factor: int
    expert: int
    comment: str


class Results(Typed):
    """A factor study."""

    verdict: Verdict
    agreed: Annotated[bool | None, about("W is above 0.5; null where W is undefined.")]
    reason: Annotated[str | None, about("Why there are no weights.")]
    alpha: float
    tolerance: Annotated[float | None, about("φ.")]
    converged: bool
    concordance: Concordance
    weights: Annotated[list[float] | None, about("In the order of `factors`.")]
    competence: Annotated[list[float | None] | None, about("In the order of `experts`.")]
    iterations: list[Iteration]
    factors: Annotated[list[WeighedFactor], about("Those on the shortlist.")]
    experts: list[Expert]
    assessments: list[Assessment]
    shortlist: list[VotedFactor]
    agreement_by_round: list[RoundAgreement]
    excluded: list[Panellist]
    comments: list[Comment]
    flags: Annotated[list[Flag], about("What stands against the weights, and so against every P.")] = []
