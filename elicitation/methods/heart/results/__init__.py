"""The results, as a run stores them and the API gives them."""

from typing import Annotated

from elicitation.methods.heart.catalogue import Listing
from elicitation.methods.heart.inputs import Model, ScreenedOut, Stage
from elicitation.methods.heart.results.task import Named, Risk, Task, unknown_risk
from elicitation.methods.heart.wording import Measure, Method
from elicitation.projects.models import Project
from elicitation.projects.tree import assessed_lines
from elicitation.typed import Typed, about


class MethodSummary(Typed):
    tasks: int
    mean: float
    recorded: Annotated[int, about("How many of its HEPs were recorded from elsewhere.")]
    experts: int


class Comparison(Typed):
    """Of the tasks that have a HEP by both methods."""

    tasks: int
    means: Annotated[dict[Method, float], about("By method: `heart` and `heart_bwm`.")]
    typical_ratio: Annotated[float, about("The geometric mean of HEART-BWM over traditional HEART.")]
    rank_correlation: Annotated[float | None, about("Spearman's.")]
    bwm_higher: int
    bwm_lower: int
    equal: int
    mean_apoa_sum: float | None
    most_different: Annotated[list[int], about("Ids of tasks.")]


class CappedTask(Named):
    uncapped_hep: float
    remove: Annotated[list[int], about("The fewest conditions whose removal brings it under 1 by every method.")]
    hep_after: float


class Driver(Typed):
    epc: int
    share: Annotated[float, about("By which the sum of the HEPs would fall without the condition.")]
    tasks: int
    capped_tasks: Annotated[int, about("How many capped tasks need its removal together with another's.")] = 0


class Summary(Typed, kw_only=True):
    uses: Annotated[dict[Method, bool], about("By method: `heart` and `heart_bwm`.")]
    experts: Annotated[int, about("How many have answers that count.")]
    assessed: Annotated[int, about("How many tasks have a HEP.")]
    draws: int
    provisional: Annotated[bool | None, about("A round was open. Null in a run of version 0.1.")] = None
    heart: MethodSummary | None
    heart_bwm: MethodSummary | None
    comparison: Comparison | None
    capped: Annotated[list[CappedTask], about("The worst first.")] = []
    drivers: list[Driver]

    def by(self, method: Method) -> MethodSummary | None:
        return self.heart if method == "heart" else self.heart_bwm


class Influence(Typed):
    """The most that excluding an expert would move any HEP."""

    task: int
    method: Method
    factor: float


class Expert(Typed):
    id: int
    groups: list[str]
    excluded_because: str
    answers: int
    abstained: int = 0
    compared: Annotated[int, about("In how many tasks their comparisons count.")] = 0
    inconsistent: Annotated[list[int], about("Ids of tasks, as are `decides` and `would_lose`.")] = []
    influence: Influence | None = None
    decides: Annotated[list[int], about("Where their vote decides the type or a condition.")] = []
    would_lose: Annotated[list[int], about("Where a HEP rests on them alone.")] = []


class RoundAgreement(Typed):
    round: Annotated[int, about("Its id.")]
    stage: Stage
    number: Annotated[int, about("Within the stage.")]
    measure: Annotated[Measure, about("As in a task's `agreement`.")]
    mean: Annotated[float, about("Over the tasks, when the round's last answer was in.")]
    tasks: int


class LeftOut(ScreenedOut):
    hep: Annotated[float | None, about("The higher of those that it would have if it were brought back.")] = None


class Results(Typed):
    """A HEART study."""

    model: Model
    tasks: list[Task]
    summary: Summary
    panel: list[Expert]
    agreement_by_round: list[RoundAgreement]
    catalogue: Listing
    screened_out: Annotated[list[LeftOut], about("No figure counts them.")] = []


class BlankTask(Named):
    """A task before the first run."""

    gtt: None
    heart: None
    heart_bwm: None
    risk: Risk


class Blank(Typed):
    tasks: list[BlankTask]


def blank(project: Project) -> Blank:
    return Blank(
        [BlankTask(it.id, it.code, it.title, None, None, None, unknown_risk()) for it in assessed_lines(project)]
    )
