"""What to fix first, and an unsaved what-if, from one stored run. Pages and API share them."""

from collections.abc import Sequence

from django.core.exceptions import ValidationError

from elicitation.methods.heart.analysis import offered
from elicitation.methods.heart.catalogue import Listing
from elicitation.methods.heart.reporting import overview
from elicitation.methods.heart.results import CappedTask
from elicitation.methods.heart.results.task import Task as HeartTask
from elicitation.methods.scenarios import offers, snapshot
from elicitation.methods.scenarios.analysis import outcomes
from elicitation.methods.scenarios.analysis.forest import Forest
from elicitation.methods.scenarios.analysis.sources import Sources
from elicitation.projects.registry import METHODS
from elicitation.projects.tree import Tree
from elicitation.runs.status import Standing
from elicitation.typed import Json, dump, load


def scenarios_in(standing: Standing) -> list[Json]:
    return list((standing.results_of("scenarios") or {}).get("scenarios", ()))


def fix_first(standing: Standing) -> list[Json]:
    """Every condition of the study: those that the cap hides, then by how far their removal lowers the sum of HEPs."""
    if not (heart := standing.results_of("heart")):
        return []
    conditions = load(Listing, heart["catalogue"]).indexed().conditions
    tasks = load(list[HeartTask], heart["tasks"])
    tasks_with = {epc: [task for task in tasks if epc in (task.epcs or ())] for epc in conditions}
    rows = {
        each["epc"]: each
        | {"flags": dump(offered.flags_of_sum(tasks_with[each["epc"]]))}
        | {"name": str(conditions[each["epc"]].name), "remedy": conditions[each["epc"]].remedy, "scenarios": []}
        for each in heart["summary"]["drivers"]
    }
    for scenario in scenarios_in(standing):
        head = {name: scenario[name] for name in ("number", "name")}
        for rank, each in enumerate(scenario["conditions"], 1):
            figures = {name: each[name] for name in ("method", "tasks", "before", "after", "share")}
            rows[each["epc"]]["scenarios"].append(head | figures | {"rank": rank})
    return list(rows.values())


def before_fixing(standing: Standing, scenario: Json | None = None) -> Json:
    """The `capped` tasks, which come first, and the `flags` of the ranking. Of the study, or of one scenario."""
    if not (heart := standing.results_of("heart")):
        return {"capped": [], "flags": []}
    conditions = load(Listing, heart["catalogue"]).indexed().conditions
    return {
        "capped": dump(overview.capped(load(list[CappedTask], (scenario or heart["summary"])["capped"]), conditions)),
        "flags": scenario["flags"] if scenario else dump(offered.flags_of_sum(load(list[HeartTask], heart["tasks"]))),
    }


def what_if(standing: Standing, tree: Tree, measures: Sequence[Json]) -> Json:
    """Each measure has an `epc`, a `reduction`, and the id of a `task` or branch, or None. Nothing is stored."""
    scenarios, others = scenarios_in(standing), (each for each in METHODS if each != "scenarios")
    sources = Sources(offers.public_results(standing, others), scenarios, standing.run.seed if standing.run else 0)
    study, reaching = sources.study, []
    for each in measures:
        if study.conditions and each["epc"] not in study.conditions:
            raise ValidationError({"measure": f"The catalogue has no EPC {each['epc']}."})
        if each["task"] is not None and each["task"] not in tree.by_id:
            raise ValidationError({"measure": f"This project has no task with the id {each['task']}."})
        within = None if each["task"] is None else snapshot.tasks_under(tree, tree.by_id[each["task"]])
        reaching.append(each | {"within": within})
    return outcomes.of_measures(reaching, Forest(scenarios), sources, scenarios)
