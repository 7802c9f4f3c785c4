"""From a snapshot and the other methods' results to those of scenarios and plans. Nothing here touches the database."""

import math
from collections.abc import Mapping

from elicitation.methods.scenarios.analysis import evaluation, outcomes
from elicitation.methods.scenarios.analysis.forest import Forest
from elicitation.methods.scenarios.analysis.sources import Sources
from elicitation.methods.scenarios.models import CREDIT_LIMIT
from elicitation.runs.registry import ANALYSES
from elicitation.typed import Json


def calculate(snapshot: Json, seed: int, others: Mapping[str, object]) -> Json:
    if not snapshot["scenarios"] and not snapshot["plans"]:
        return {"scenarios": [], "plans": []}
    results = {method: ANALYSES[method].as_json(each) for method, each in others.items()}  # TRANSITION
    sources = Sources(results, snapshot["scenarios"], seed)
    # The snapshots of release 1 have neither.
    shared = {
        "credit_limit": snapshot.get("credit_limit", CREDIT_LIMIT),
        "open_rounds": snapshot.get("open_rounds", []),
    }
    forest = Forest([sources.renamed(each) | shared for each in snapshot["scenarios"]])
    scenarios = evaluation.of_all(forest, sources)
    return {"scenarios": scenarios, "plans": [_plan(each, forest, sources, scenarios) for each in snapshot["plans"]]}


def _plan(plan: Json, forest: Forest, sources: Sources, scenarios: list[Json]) -> Json:
    study = sources.study
    measures: list[Json] = [
        {name: value for name, value in each.items() if name != "within"}
        | {"condition": study.name_of(each["epc"]), "tasks": len(study.cuts([each]))}
        for each in plan["measures"]
    ]
    costs = [each["cost"] for each in measures if each["cost"] is not None]
    cost = math.fsum(costs) if costs else None
    outcome = outcomes.of_measures(plan["measures"], forest, sources, scenarios)
    return plan | outcome | {"measures": measures, "cost": cost, "uncosted": len(measures) - len(costs)}
