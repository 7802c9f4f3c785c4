"""Words that pages and reports share."""

from collections.abc import Iterable, Mapping
from datetime import date

from elicitation.formatting import count_of, figure, listed, rounded
from elicitation.methods.risk import catalogue
from elicitation.methods.risk.inputs.actions import Action
from elicitation.methods.risk.results import Failure, Likelihood, Results

GUARDS: dict[str, str] = {
    "none": "No control and no action",
    "procedures": "Only procedures and training",
    "unstated": "Kind of control not given",
    "overdue": "No strong control yet: the action is overdue",
    "planned": "A strong control is planned",
    "stronger": "A strong control is in place",
}
AGAINST_RANKING = "What stands against the ranking"
WEAKLY_GUARDED = "Severe failures with a weak guard"
ABOUT_PAIRING = (
    "A task's severity is that of its worst failure, and its HEP is that of any of its failures, so pairing them is "
    "cautious."
)
ABOUT_SHADING = "The shading follows the ranking. It does not say what is tolerable."
ABOUT_UNRANKED = "These tasks have no severity. That does not make them low: any could be the worst."
ABOUT_CLOSING = "Closing an action changes no HEP: only a new judgement does."


def how_ranked(results: Results) -> str:
    if not results.methods:
        return "Tasks are ranked by severity alone, as none has a HEP yet."
    by_method = ", by the method that gives the most" if len(results.methods) > 1 else ""
    if results.ranked_by == "errors_per_year":
        return f"Tasks are ranked by severity, and then by errors a year (HEP × demands a year){by_method}."
    ranked = results.ranked
    lacking = [task.code for task in ranked if task.demands_per_year is None]
    why = f" Errors a year cannot rank them, for want of the demands of {listed(lacking, 5)}."
    return f"Tasks are ranked by severity, and then by the chance of an error each time (HEP){by_method}." + why * (
        len(lacking) < len(ranked)
    )


def what_is_severe(results: Results) -> str:
    severity = results.severity_in_words(results.severe_from)
    return f"Severe means {severity}{' or worse' * (results.severe_from < len(results.severities))}, or not yet rated."


def demands(per_year: float | None) -> str:
    return "" if per_year is None else f"Demands a year: {figure(per_year, 6)}"


def span(likelihood: Likelihood | None) -> str:
    """Nothing where it would only repeat one number."""
    if not (likelihood and likelihood.interval):
        return ""
    low, high = map(rounded, likelihood.interval)
    return "" if low == high else f"{low} to {high}"


def yearly(likelihood: Likelihood | None) -> str:
    errors = likelihood.errors_per_year if likelihood else None
    return "" if errors is None else f"{rounded(errors)} a year"


def likelihood(given: Likelihood | None) -> str:
    """For one cell, on up to three lines."""
    if given is None:
        return "No HEP"
    return "\n".join(filter(None, (rounded(given.hep), span(given) and f"({span(given)})", yearly(given))))


def level(name: str) -> str:
    return next((words for each, words in catalogue.LEVELS.items() if each == name), "")


def status(action: Action, today: date) -> str:
    if action.is_overdue(today):
        return "Overdue"
    return catalogue.STATUSES[action.status] + f" on {action.closed_on}" * bool(action.closed_on)


def owner(action: Action, names: Mapping[int, str]) -> str:
    return "No owner" if action.owner is None else names.get(action.owner, f"Owner {action.owner}")


def answers(action: Action) -> str:
    return ", ".join([*(f"F{each}" for each in action.failures), *(f"EPC {each}" for each in action.conditions)])


def state_of_actions(actions: Iterable[Action], today: date) -> str:
    actions = list(actions)
    if not actions:
        return "No action has been recorded."
    overdue = sum(each.is_overdue(today) for each in actions)
    counts = [
        f"{count} {name}" + f" ({overdue} overdue)" * bool(overdue and name == "open")
        for name in ("open", "closed", "proposed", "dropped")
        if (count := sum(each.status == name for each in actions))
    ]
    return f"{count_of(len(actions), 'action')}: {', '.join(counts)}."


def by_urgency(actions: Iterable[Action]) -> list[Action]:
    """Open ones first, the earliest due at their head."""
    order = ["open", "proposed", "closed", "dropped"]
    return sorted(actions, key=lambda each: (order.index(each.status), each.due or "9999", each.number))


def panel_severities(failure: Failure) -> str:
    return ", ".join(str(each or "could not say") for each in failure.panel_severities)
