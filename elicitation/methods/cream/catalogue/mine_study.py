"""Figures from the paper on human factors in mine accidents that the context index follows."""

from collections.abc import Iterable
from typing import NamedTuple


class Error(NamedTuple):
    name: str
    function: str
    failure: str
    basic_probability: float


# Its Table 2. It calls interpretation “explanation”.
ERRORS = (
    Error("A sensor is switched off by hand", "planning", "Unsuitable plan", 0.02),
    Error("The alarm is ignored", "observation", "No response to what is seen", 0.008),
    Error("The monitoring staff miss the hazard", "observation", "No response to what is seen", 0.008),
    Error("A wrong instruction is given", "interpretation", "Wrong decision", 0.01),
    Error("The instruction is carried out wrongly", "execution", "Wrong action", 0.03),
    Error("A wrong instruction is carried out", "execution", "Wrong target", 0.005),
)
NOTE = (
    "These basic probabilities are one paper's, on human factors in mine accidents, and not CREAM's own table. Some "
    "are about ten times CREAM's usual ones: 0.03 against 0.003 for a wrong action, and 0.005 against 0.0005 for a "
    "wrong target. They are not all cautious: 0.008 for a missed observation is about a ninth of the usual 0.07."
)
SYSTEMS = (
    "Monitoring",
    "Personnel positioning",
    "Emergency shelter",
    "Compressed air",
    "Water supply",
    "Communication",
)


def note_for(steps: Iterable[tuple[str, float]]) -> str:
    """Takes the steps' names and basic probabilities. Empty unless one is an error of the paper's, at its figure."""
    theirs = {(each.name, each.basic_probability) for each in ERRORS}
    return NOTE if theirs.intersection(steps) else ""
