"""Fault trees and event trees. Each is laid out once, as lines and labels, for the page and the report alike."""

from functools import partial

from elicitation.methods.scenarios.reporting.figures import event_tree, fault_tree
from elicitation.methods.scenarios.results import EventTree, Results, Scenario
from elicitation.runs.drawing import Draw
from elicitation.runs.shapes import Drawing, paint

# A report keeps to this many of each kind a scenario. Its tables hold every figure.
_MOST_IN_A_REPORT = 6
_TALLEST_IN_A_REPORT = 2000


def for_report(scenario: Scenario) -> tuple[dict[str, Drawing], dict[str, Drawing]]:
    """The sheets of the fault tree, and the event trees, by their names as figures."""
    by, prefix = scenario.by(), f"scenario-{scenario.number}"
    sheets = {
        f"{prefix}-fault-tree" + f"-{number}" * (number > 1): sheet
        for number, sheet in enumerate(fault_tree.sheets(scenario.nodes, by)[:_MOST_IN_A_REPORT], 1)
        if sheet.height <= _TALLEST_IN_A_REPORT
    }
    groups = by.event_trees[:_MOST_IN_A_REPORT] if by else []
    return sheets, {event_tree_name(scenario, group): event_tree.of_group(group) for group in groups}


def event_tree_name(scenario: Scenario, group: EventTree) -> str:
    return f"scenario-{scenario.number}-event-tree-{group.gate.partition('-')[2].lower()}"


def on_request(results: Results) -> dict[str, Draw]:
    return {
        name: partial(paint, drawing)
        for scenario in results.scenarios
        for drawings in for_report(scenario)
        for name, drawing in drawings.items()
    }
