"""The results, as a run stores them and the API gives them."""

from datetime import date
from typing import Annotated, Literal

from elicitation.methods.risk import inputs
from elicitation.methods.risk.inputs.actions import Action
from elicitation.runs.flags import Flag
from elicitation.typed import Typed, about

Guard = Literal["none", "procedures", "unstated", "planned", "stronger"]


class Likelihood(Typed):
    method: Annotated[str, about("`heart`, `heart_bwm`, or the name of another method that gives tasks a figure.")]
    hep: float
    interval: Annotated[tuple[float, float] | None, about("As the method gives it.")]
    errors_per_year: float | None


class Task(Typed):
    id: int
    code: str
    title: str
    severity: Annotated[int | None, about("Of its worst failure.")]
    demands_per_year: float | None
    likelihoods: Annotated[list[Likelihood], about("By each method that gives one. Each is of any of its failures.")]
    rank: Annotated[int | None, about("1 is the worst. Null: it has no severity, which does not make it low.")]
    failures: Annotated[list[int], about("Their numbers: the most severe first, then the least guarded.")]
    flags: Annotated[list[Flag], about("Its own, and those of its HEPs.")]
    own_flags: Annotated[list[Flag], about("Those that stand against its severity, its demands or its rank alone.")]

    @property
    def name(self) -> str:
        return f"{self.code} {self.title}".strip()

    @property
    def highest(self) -> Likelihood | None:
        return max(self.likelihoods, key=lambda each: each.hep, default=None)

    def by(self, method: str) -> Likelihood | None:
        return next((each for each in self.likelihoods if each.method == method), None)


class Failure(inputs.Failure):
    task_name: str
    standing: Annotated[
        Literal["assessed", "screened_out", "on_branch"], about("Only those of assessed tasks are in the ranking.")
    ]
    actions: Annotated[list[int], about("The numbers of the open and closed actions that answer it.")]
    guard: Annotated[
        Guard,
        about(
            "`none`: no control and no action. `procedures`: only procedures and training. `unstated`: of a kind "
            "that is not given. `planned`: a stronger one is still an open action. `stronger`: one is in place."
        ),
    ]
    panel_severities: Annotated[
        list[int | None], about("Of each expert who proposed it, the worst first. Null: they could not say.")
    ] = []
    planned_by: Annotated[
        str | None, about("For `planned`, the last due date of the strong actions. After it, the guard counts as weak.")
    ] = None

    @property
    def name(self) -> str:
        return f"F{self.number} {self.description}"

    def guard_on(self, day: date) -> Guard | Literal["overdue"]:
        return "overdue" if self.planned_by and self.planned_by < day.isoformat() else self.guard


class Results(Typed):
    """What can go wrong, how badly and how often, and what is being done."""

    severities: Annotated[list[str], about("The project's words for 1 to 5.")]
    severe_from: int
    methods: Annotated[dict[str, str], about("The names of the methods that give likelihoods.")]
    ranked_by: Annotated[Literal["errors_per_year", "hep"], about("Within a severity, by the highest method.")]
    tasks: Annotated[list[Task], about("The assessed ones, by rank, and then the unranked.")]
    failures: Annotated[list[Failure], about("In the tree's order.")]
    actions: list[Action]
    flags: Annotated[list[Flag], about("What stands against the ranking as a whole.")]

    @property
    def ranked(self) -> list[Task]:
        return [task for task in self.tasks if task.rank]

    @property
    def unranked(self) -> list[Task]:
        return [task for task in self.tasks if not task.rank]

    @property
    def by_number(self) -> dict[int, Failure]:
        return {each.number: each for each in self.failures}

    def may_be_severe(self, failure: Failure) -> bool:
        return (failure.severity or self.severe_from) >= self.severe_from

    def weakly_guarded(self, day: date) -> list[Failure]:
        """The severe failures, and those that may be, with no strong control in place or on time. Worst first."""
        weak = ["none", "overdue", "procedures", "unstated"]
        found = [each for each in self.failures if each.guard_on(day) in weak and self.may_be_severe(each)]
        return sorted(found, key=lambda each: (weak.index(each.guard_on(day)), -(each.severity or 0)))

    def severity_in_words(self, severity: int | None) -> str:
        return f"{severity} {self.severities[severity - 1]}" if severity else "Not rated"
