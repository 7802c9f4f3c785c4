"""The words that pages, questions and reports share."""

from collections.abc import Iterable, Mapping

from elicitation.formatting import listed
from elicitation.methods.operators.catalogue import GRADES
from elicitation.methods.operators.results import Group, Operator

PURPOSE = (
    "A grade supports a decision about training. It is no ground for dismissal or discipline: it rests on opinion or "
    "on a statistical model, and either can be wrong about a person."
)
SCALE = "Grade 1 is strongly reliable and grade 5 strongly unreliable."


def grade(number: int | None) -> str:
    return "No grade" if number is None else f"{number}: {GRADES[number]}"


def group(found: Group, names: Mapping[int, str]) -> str:
    return f"the parts of “{names[found.index]}”" if found.index else "the indices"


def mixed(operator: Operator) -> str:
    return f"Mixed grades: the value is nearest to grade {operator.nearest_grade}."


def some(names: Iterable[object]) -> str:
    return listed(names, 5)
