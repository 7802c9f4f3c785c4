"""From a snapshot and the other methods' results to those of scenarios and plans. Touches no database."""

import math
from collections.abc import Mapping

from elicitation.methods.scenarios import inputs
from elicitation.methods.scenarios.analysis import evaluation, outcomes
from elicitation.methods.scenarios.analysis.forest import Forest
from elicitation.methods.scenarios.analysis.sources import Sources
from elicitation.methods.scenarios.models import CREDIT_LIMIT
from elicitation.methods.scenarios.results import Measure, Outcome, Plan, Results, Scenario
from elicitation.runs.flags import Flag, in_order
from elicitation.typed import fields_of, replace

_DOUBTS = {
    "closed": "Action {} is closed. Once its tasks are judged again, this plan counts its gain a second time.",
    "dropped": "Action {} was dropped, yet this plan still counts its gain.",
}


def calculate(given: inputs.Inputs, seed: int, others: Mapping[str, object]) -> Results:
    if not given.scenarios and not given.plans:
        return Results([], [])
    sources = Sources(others, given.scenarios, seed)
    limit = CREDIT_LIMIT if given.credit_limit is None else given.credit_limit
    unevaluated = [
        Scenario(**fields_of(each), credit_limit=limit, open_rounds=given.open_rounds, problems=[], methods=[])
        for each in map(sources.renamed, given.scenarios)
    ]
    forest = Forest(unevaluated)
    scenarios = evaluation.of_all(unevaluated, forest, sources)
    return Results(scenarios, [_plan(each, forest, sources, scenarios) for each in given.plans])


def _plan(plan: inputs.Plan, forest: Forest, sources: Sources, scenarios: list[Scenario]) -> Plan:
    study = sources.study
    measures = [
        Measure(
            epc=each.epc,
            reduction=each.reduction,
            task=each.task,
            where=each.where,
            action=each.action,
            owner=each.owner,
            cost=each.cost,
            condition=study.name_of(each.epc),
            tasks=len(study.cuts([each])),
        )
        for each in plan.measures
    ]
    costs = [each.cost for each in measures if each.cost is not None]
    outcome = outcomes.of_measures(plan.measures, forest, sources, scenarios)
    return Plan(
        **fields_of(_with_doubts(outcome, plan)),
        number=plan.number,
        name=plan.name,
        description=plan.description,
        measures=measures,
        cost=math.fsum(costs) if costs else None,
        uncosted=len(measures) - len(costs),
    )


def _with_doubts(outcome: Outcome, plan: inputs.Plan) -> Outcome:
    doubts = [
        Flag("decide", _DOUBTS[each.status].format(each.action_number))
        for each in plan.measures
        if each.status in _DOUBTS
    ]
    if not doubts:
        return outcome
    falls = [
        replace(
            each,
            flags=in_order([*each.flags, *doubts]),
            verdict="met_with_reservations" if each.verdict == "met" else each.verdict,
        )
        for each in outcome.scenarios
    ]
    return replace(outcome, flags=in_order([*outcome.flags, *doubts]), scenarios=falls)
