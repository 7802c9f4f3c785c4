"""What to fix first, and an unsaved what-if, from one stored run. Pages and API share them."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Annotated

from django.core.exceptions import ValidationError

from elicitation.methods.heart import results as heart
from elicitation.methods.heart.analysis import offered
from elicitation.methods.heart.reporting import overview
from elicitation.methods.scenarios import inputs
from elicitation.methods.scenarios.analysis import outcomes
from elicitation.methods.scenarios.analysis.forest import Forest
from elicitation.methods.scenarios.analysis.sources import Sources
from elicitation.methods.scenarios.inputs import Lowering, PlacedLowering, offers
from elicitation.methods.scenarios.results import Fall, Outcome, Results, Scenario
from elicitation.projects.models import Project
from elicitation.projects.registry import METHODS
from elicitation.projects.tree import Tree
from elicitation.projects.work import gate
from elicitation.runs.flags import Flag
from elicitation.runs.registry import checks
from elicitation.runs.status import Standing
from elicitation.typed import Typed, about, fields_of


class ConditionInScenario(Fall):
    number: int
    name: str
    method: Annotated[str, about("The one that gives the most without the condition.")]
    rank: int
    tasks: int


class ConditionToFix(heart.Driver, kw_only=True):
    name: str
    remedy: str
    flags: Annotated[list[Flag], about("Those of its tasks; of many alike, the first few.")]
    scenarios: list[ConditionInScenario]


class FixFirst(Typed):
    capped: list[overview.Remedied]
    conditions: Annotated[list[ConditionToFix], about("Those that the cap hides, then by `share`.")]
    flags: list[Flag]


def scenarios_in(standing: Standing) -> list[Scenario]:
    return results.scenarios if (results := standing.results(Results)) else []


def fix_first(standing: Standing, scenario: Scenario | None = None) -> FixFirst:
    """Every condition of the study. With a scenario, the capped tasks and the flags are its own."""
    if not (study := standing.results(heart.Results)):
        return FixFirst([], [], [])
    conditions = study.catalogue.indexed().conditions
    tasks_with = defaultdict(list)
    for task in study.tasks:
        for epc in task.epcs or ():
            tasks_with[epc].append(task)
    rows = {
        each.epc: ConditionToFix(
            **fields_of(each),
            name=str(conditions[each.epc].name),
            remedy=str(conditions[each.epc].remedy),
            flags=offered.flags_of_sum(tasks_with[each.epc]),
            scenarios=[],
        )
        for each in study.summary.drivers
    }
    for it in scenarios_in(standing):
        for rank, own in enumerate(it.conditions, 1):
            found = ConditionInScenario(
                own.before, own.after, own.share, it.number, it.name, own.method, rank, own.tasks
            )
            rows[own.epc].scenarios.append(found)
    return FixFirst(
        capped=overview.capped((scenario or study.summary).capped, conditions),
        conditions=list(rows.values()),
        flags=scenario.flags if scenario else offered.flags_of_sum(study.tasks, study.screened_out),
    )


def what_if(project: Project, standing: Standing, tree: Tree, measures: Sequence[Lowering]) -> Outcome:
    """Nothing is stored."""
    scenarios, others = scenarios_in(standing), METHODS.keys() - {"scenarios"}
    if scenarios and measures:
        gate.take_turn()
        if outcomes.is_costly(scenarios):
            gate.hand_over(gate.Work("A what-if", True, project))
    if not scenarios:
        others &= {"heart", *(each.method for each in checks())}  # only a scenario builds on the rest
    sources = Sources(offers.public_results(standing, others), scenarios, standing.run.seed if standing.run else 0)
    study, placed = sources.study, []
    for each in measures:
        if study.conditions and each.epc not in study.conditions:
            raise ValidationError({"measure": f"The catalogue has no EPC {each.epc}."})
        if each.task is not None and each.task not in tree.by_id:
            raise ValidationError({"measure": f"This project has no task with the id {each.task}."})
        within = None if each.task is None else inputs.tasks_under(tree, tree.by_id[each.task])
        placed.append(PlacedLowering(each.epc, each.reduction, each.task, within))
    return outcomes.of_measures(placed, Forest(scenarios), sources, scenarios)
