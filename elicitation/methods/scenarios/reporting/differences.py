"""What moved between two runs, and which inputs moved it."""

from elicitation.formatting import scientific
from elicitation.methods.scenarios import wording
from elicitation.methods.scenarios.inputs import Inputs, outline
from elicitation.methods.scenarios.results import Results
from elicitation.runs import flags
from elicitation.runs.documents import Reading, Section
from elicitation.runs.facts import Facts, what_moved


def between(earlier: Reading[Inputs, Results], later: Reading[Inputs, Results]) -> list[Section]:
    standing = [it for each in later.results.scenarios for it in flags.inherited(f"S{each.number}", each.flags)]
    against = flags.as_table("What stands against the later figures", standing)
    return what_moved("Scenarios and plans", earlier, later, _results, _inputs, against)


def _results(reading: Reading[Inputs, Results]) -> Facts:
    facts: Facts = {}
    for scenario in reading.results.scenarios:
        number, name = scenario.number, wording.title(scenario)
        for by in scenario.methods:
            shown = "No result" if by.problems else scientific(by.probability)
            facts["probability", number, by.method] = (f"{name}, by {by.label}", shown)
        facts["met", number] = (f"Target of {name}", wording.target(scenario))
        facts["flags", number] = (f"Flags of {name}", flags.as_text(scenario.flags) or "–")
        facts["rate", number] = (f"Failures a year of {name}", wording.amount(scenario.failures_per_year))
        facts["problems", number] = (f"Problems of {name}", " ".join(scenario.problems) or "–")
    for plan in reading.results.plans:
        number, name = plan.number, wording.plan_title(plan)
        if plan.study:
            facts["study", number] = (f"Sum of HEPs after {name}", wording.amount(plan.study.after, 4))
        for each in plan.scenarios:
            facts["after", number, each.number] = (f"S{each.number} after {name}", scientific(each.after))
            facts["then", number, each.number] = (f"Target of S{each.number} after {name}", wording.target(each))
    return facts


def _inputs(reading: Reading[Inputs, Results]) -> Facts:
    facts: Facts = {}
    if (limit := reading.inputs.credit_limit) is not None:
        facts["credit",] = ("Limit on credit for people", wording.limit(limit))
    for scenario in reading.results.scenarios:
        number, nodes = scenario.number, scenario.nodes
        facts["name", number] = (f"Scenario S{number}", scenario.name)
        facts["demands", number] = (f"Demands a year of S{number}", wording.amount(scenario.demands_per_year, 10))
        for at, node in enumerate(nodes):
            if node.is_gate:
                inputs = f" {node.kind.upper()} ".join(nodes[each].name for each in outline.inputs_of(nodes, at))
                facts["gate", node.id] = (f"Inputs of {node.name} in S{number}", inputs or "None")
            elif details := wording.details(node):
                facts["leaf", number, node.id] = (f"{node.name} in S{number}", details)
            if node.failures:
                facts["failure", number, node.id] = (f"What goes wrong in {node.name} in S{number}", node.failure)
        for by in scenario.methods:
            for leaf in by.events:
                label = f"{leaf.name} in S{number}, by {by.label}"
                facts["value", number, by.method, leaf.id] = (label, scientific(leaf.own_probability))
    for plan in reading.results.plans:
        facts["plan", plan.number] = (f"Plan {plan.number}", plan.name)
        for at, each in enumerate(plan.measures, 1):
            parts = (
                f"EPC {each.epc} lower by {wording.reduction(each)} in {each.where or 'every task'}",
                each.action,
                each.owner and reading.labels.get(each.owner),
                each.cost is not None and f"cost {wording.money(each.cost)}",
            )
            facts["measure", plan.number, at] = (
                f"Measure {at} of plan {plan.number}",
                "; ".join(str(part) for part in parts if part),
            )
    return facts
