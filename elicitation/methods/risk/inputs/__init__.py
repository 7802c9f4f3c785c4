"""The snapshot: everything that the calculation reads."""

from collections import defaultdict
from typing import Annotated

from elicitation.methods.risk import models
from elicitation.methods.risk.inputs import actions, failures, proposals
from elicitation.methods.risk.inputs.actions import Action
from elicitation.methods.risk.inputs.failures import Failure
from elicitation.methods.risk.inputs.proposals import Proposal
from elicitation.projects import tree
from elicitation.projects.models import Project
from elicitation.runs.registry import Severities
from elicitation.typed import Typed, about


class Task(Typed):
    id: int
    parent: int | None
    code: str
    title: str
    demands_per_year: Annotated[float | None, about("Its own or its branch's, as is `screened_out_because`.")]
    screened_out_because: str


class Inputs(Typed):
    severities: Annotated[list[str], about("The project's words for 1 to 5.")]
    severe_from: int
    tasks: Annotated[list[Task], about("Branches too, in the tree's order.")]
    failures: list[Failure]
    actions: list[Action]
    proposals: list[Proposal] = []
    awaited: Annotated[int, about("How many experts an open round on what could go wrong is waiting for.")] = 0


def take(project: Project) -> Inputs:
    options, demands, screened = models.Options.of(project), tree.demands(project), tree.screened_out(project)
    return Inputs(
        severities=options.severities,
        severe_from=options.severe_from,
        tasks=[Task(*line, demands.get(line.id), screened.get(line.id, "")) for line in tree.lines(project)],
        failures=failures.take(project),
        actions=actions.take(project),
        proposals=proposals.take(project),
        awaited=proposals.awaited(project),
    )


def severities(given: Inputs) -> Severities:
    by_task = defaultdict(list)
    for failure in given.failures:
        by_task[failure.task].append(failure.severity)
    return Severities(given.severities, dict(by_task))


def is_empty(project: Project) -> bool:
    return not (
        models.Failure.of(project).exists() or models.Action.of(project).exists() or proposals.any_answer(project)
    )
