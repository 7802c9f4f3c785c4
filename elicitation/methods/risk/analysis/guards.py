"""What stands between a failure and its consequence."""

import re
from collections.abc import Sequence
from typing import get_args

from elicitation.methods.risk.inputs.actions import Action
from elicitation.methods.risk.inputs.failures import Failure
from elicitation.methods.risk.results import Guard

WEAKEST_FIRST: tuple[Guard, ...] = get_args(Guard)
_STRONG = {"remove", "engineer", "simplify"}
# What people write in a cell that must not be empty.
_NO_CONTROL = re.compile(
    r"\W*((none|nil|nothing|no( controls?)?)( (yet|in place|identified|known|at present))?"
    r"|n\W?a|not applicable|unknown|tb[acd])?\W*",
    re.I,
)


def counts(action: Action) -> bool:
    """Nobody has taken on one that is only proposed."""
    return action.status in ("open", "closed")


def planned_by(failure: Failure, actions: Sequence[Action]) -> str | None:
    """One with no due date does not make up for another that is overdue."""
    if of_failure(failure, actions) != "planned":
        return None
    return max((each.due for each in actions if each.due and each.level in _STRONG), default=None)


def of_failure(failure: Failure, actions: Sequence[Action]) -> Guard:
    """`actions` are those that count."""
    in_place = {each.level for each in actions if each.status == "closed"}
    if not _NO_CONTROL.fullmatch(failure.controls):
        in_place.add(failure.control_level)
    every = in_place | {each.level for each in actions}
    if in_place & _STRONG:
        return "stronger"
    if every & _STRONG:
        return "planned"
    if not every:
        return "none"
    return "procedures" if "procedures" in every else "unstated"
