"""Results that release 1 stored, with what their own figures imply. No target shows as plainly met."""

from elicitation import typed
from elicitation.methods.scenarios.analysis import evaluation
from elicitation.methods.scenarios.analysis.flags import above_target, verdict
from elicitation.methods.scenarios.results import Results, Scenario
from elicitation.runs.flags import Flag, in_order

_UNCHECKED = Flag(
    "unchecked",
    "Version 0.1 calculated this. It did not carry the leaves' flags or check the credit for people, and its failures "
    "a year are at the point value, which can be far below the number to expect.",
)
_NO_RANGE = "There is no range."


def load(stored: typed.Json) -> Results:
    results = typed.load(Results, stored)
    for scenario in results.scenarios:
        _fill_in(scenario)
    for move in (move for plan in results.plans for move in plan.scenarios):
        move.flags_before, move.verdict_before = [_UNCHECKED], verdict(move.target_met_before, [_UNCHECKED])
        move.flags, move.verdict = [_UNCHECKED], verdict(move.target_met, [_UNCHECKED])
    return results


def _fill_in(scenario: Scenario) -> None:
    found = [_UNCHECKED]
    for by in scenario.methods:
        by.upper, by.no_interval = (by.interval.p95, None) if by.interval else (None, _NO_RANGE)
        if scenario.target_met and scenario.target is not None and by.upper and by.upper > scenario.target:
            found.append(above_target(scenario.target, by.upper, by.label))
        if by.problems and not scenario.problems:
            found.append(Flag("missing", f"{by.label} has no part in the verdict. {by.problems[0]}"))
    scenario.no_interval = None if scenario.interval else _NO_RANGE
    scenario.flags, scenario.verdict = in_order(found), verdict(scenario.target_met, found)
    scenario.conditions = evaluation.across_methods(scenario)
