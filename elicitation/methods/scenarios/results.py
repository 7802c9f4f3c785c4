"""The results, as a run stores them and the API gives them."""

from typing import Annotated, Literal

from calculations.fault_tree import Path
from elicitation.methods.heart.results import CappedTask
from elicitation.methods.scenarios import inputs
from elicitation.methods.scenarios.models import CREDIT_LIMIT
from elicitation.projects.models import Project
from elicitation.runs.flags import Flag
from elicitation.typed import Typed, about

Verdict = Literal["met", "met_with_reservations", "not_met", "open"]
MethodName = Annotated[str, about("`heart`, `heart_bwm`, another method's name, or `given` with no task.")]
Problems = Annotated[list[str], about("Why there is no result.")]
TargetMet = Annotated[bool | None, about("Null with no target, no result or an `open` verdict.")]


class Fall(Typed):
    before: float
    after: float
    share: Annotated[float, about("The fall, as a share of `before`.")]


def fall(before: float, after: float) -> tuple[float, float, float]:
    """The fields of a `Fall`, in their order."""
    return before, after, max(1 - after / before, 0.0) if before else 0.0


class ConditionFall(Fall):
    epc: int
    name: str
    tasks: Annotated[int, about("How many have it.")]
    capped_tasks: Annotated[int, about("How many capped tasks need it removed along with others.")] = 0


class HighestFall(ConditionFall, kw_only=True):
    method: Annotated[str, about("The one that gives the most without the condition.")]


class Interval(Typed):
    p05: float
    p50: float
    p95: float
    draws: int
    held: Annotated[int, about("How many leaves have no interval of their own.")]
    mean: Annotated[float | None, about("Null in a run of version 0.1.")] = None


class Gate(Typed):
    probability: Annotated[float, about("Exact.")]
    rare_event: Annotated[float | None, about("The sum over the minimal cut sets, capped at 1; null if too many.")]


class Leaf(Typed):
    id: str
    name: str
    task: int | None
    dependence: str
    own_probability: Annotated[float, about("Before dependence.")]
    probability: Annotated[float, about("After dependence.")]
    fussell_vesely: Annotated[float | None, about("Null if the top cannot happen.")]
    risk_reduction_worth: Annotated[float | None, about("Null also if the top cannot happen without the event.")]
    flags: list[Flag] = []
    failure: Annotated[str, about("As its node's.")] = ""

    @property
    def caption(self) -> str:
        return self.failure or self.name


class Step(Typed):
    name: str
    dependence: str
    probability: float
    failure: Annotated[str, about("As its node's.")] = ""

    @property
    def caption(self) -> str:
        return self.failure or self.name


class EventTree(Typed):
    """Of a gate whose inputs are all leaves, and all different."""

    gate: str
    name: str
    kind: str
    steps: list[Step]
    paths: list[Path]


class Borrowed(Typed):
    """A task that takes another method's HEP."""

    id: str
    name: str
    method: str
    label: str


class Credit(Typed):
    """The least likely human failures of one cut set."""

    leaves: list[str]
    probability: float


class Figures(Typed, kw_only=True):
    """All null if there are `problems`."""

    problems: Problems
    probability: float | None = None
    rare_event: float | None = None
    interval: Interval | None = None
    no_interval: Annotated[str | None, about("Why there is none.")] = None
    mean: Annotated[float | None, about("Of the draws, even where no interval is given.")] = None
    target_met: TargetMet = None
    failures_per_year: Annotated[float | None, about("To expect: the demands times `mean`.")] = None


class ByMethod(Figures, kw_only=True):
    """A scenario by one method's HEPs."""

    method: MethodName
    label: str
    gates: Annotated[dict[str, Gate], about("By the `id` of the node.")] = {}
    events: Annotated[list[Leaf], about("The most important first.")] = []
    conditions: Annotated[list[ConditionFall], about("The scenario without each, the greatest fall first.")] = []
    event_trees: list[EventTree] = []
    borrowed: list[Borrowed] = []
    upper: Annotated[float | None, about("The 95th percentile of the draws, even where no interval is given.")] = None
    unranged: Annotated[list[str], about("The leaves that matter and have no interval.")] = []
    most_credit: Credit | None = None

    @property
    def of_nodes(self) -> dict[str, Gate | Leaf]:
        return {**self.gates, **{each.id: each for each in self.events}}


class Scenario(inputs.Scenario, kw_only=True):
    """Its figures are those of the method that gives the most."""

    problems: Problems
    method: str | None = None
    probability: float | None = None
    rare_event: float | None = None
    interval: Interval | None = None
    no_interval: str | None = None
    mean: float | None = None
    target_met: TargetMet = None
    failures_per_year: Annotated[float | None, about("The most by any method.")] = None
    methods: list[ByMethod]
    verdict: Verdict | None = None
    flags: Annotated[list[Flag], about("Its own, and those of its leaves and included scenarios.")] = []
    capped: list[CappedTask] = []
    conditions: Annotated[list[HighestFall], about("By the method that gives the most, before and after.")] = []
    credit_limit: float = CREDIT_LIMIT
    open_rounds: list[inputs.OpenRound] = []

    @property
    def complete(self) -> list[ByMethod]:
        return [each for each in self.methods if not each.problems]

    def by(self, method: str | None = None) -> ByMethod | None:
        """Its result by a method, or else by the one that gives the most."""
        found: dict[str | None, ByMethod] = {each.method: each for each in self.complete}
        return found.get(method) or found.get(self.method)


class MethodFall(Fall):
    method: MethodName
    label: str


class SumFall(MethodFall):
    tasks: Annotated[int, about("How many are in the sum.")]


class StudyFall(Fall):
    """The sum of the HEPs, each task's by its higher method."""

    tasks: Annotated[int, about("How many are in the sum.")]
    methods: list[SumFall]


class LeftOut(Typed):
    """A method with no result, as a leaf has none."""

    method: MethodName
    label: str
    problems: list[str]


class ScenarioFall(Typed, kw_only=True):
    """By the method that gives the most, before and after."""

    number: int
    name: str
    problems: Problems
    before: float | None = None
    after: float | None = None
    share: float | None = None
    target: float | None
    target_met_before: TargetMet
    target_met: TargetMet
    verdict_before: Verdict | None = None
    verdict: Verdict | None = None
    flags_before: list[Flag] = []
    flags: list[Flag] = []
    failures_per_year_before: float | None
    failures_per_year: float | None
    methods: list[MethodFall]
    left_out: list[LeftOut]


class LoweredApoa(Typed):
    epc: int
    before: float
    after: float


class HepFall(MethodFall):
    apoas: list[LoweredApoa]


class TaskFall(Typed):
    id: int
    code: str
    title: str
    methods: list[HepFall]
    flags: list[Flag] = []


class Outcome(Typed, kw_only=True):
    study: StudyFall | None
    scenarios: list[ScenarioFall]
    tasks: Annotated[list[TaskFall], about("Those that a measure reaches.")]
    flags: Annotated[list[Flag], about("Of the sum over the study.")] = []


class Measure(inputs.Lowering):
    where: str | None
    action: str
    owner: Annotated[int | None, about("A run holds no names: plans/ gives them.")]
    cost: float | None
    condition: str
    tasks: Annotated[int, about("How many it reaches.")]


class Plan(Outcome, kw_only=True):
    number: int
    name: str
    description: str
    measures: list[Measure]
    cost: Annotated[float | None, about("Of the measures that have one.")]
    uncosted: Annotated[int, about("How many have none.")]


class Results(Typed):
    scenarios: list[Scenario]
    plans: list[Plan]


def blank(project: Project) -> Results:
    return Results([], [])
