"""The words that pages, questions and reports share."""

from collections.abc import Iterable, Mapping

from django.utils.translation import gettext_lazy

from elicitation.typed import Json

PURPOSE = (
    "A grade supports a decision about training. It is no ground for dismissal or discipline: it rests on opinion or "
    "on a statistical model, and either can be wrong about a person."
)
GRADES = {
    1: gettext_lazy("Strongly reliable"),
    2: gettext_lazy("Slightly reliable"),
    3: gettext_lazy("Neutral"),
    4: gettext_lazy("Slightly unreliable"),
    5: gettext_lazy("Strongly unreliable"),
}
SCALE = "Grade 1 is strongly reliable and grade 5 strongly unreliable."


def grade(number: int | None) -> str:
    return "No grade" if number is None else f"{number}: {GRADES[number]}"


def group(found: Json, names: Mapping[int, str]) -> str:
    return f"the parts of “{names[found['index']]}”" if found["index"] else "the indices"


def mixed(operator: Json) -> str:
    return f"Mixed grades: the value is nearest to grade {operator['nearest_grade']}."


def some(names: Iterable[object], most: int = 5) -> str:
    every = list(map(str, names))
    return ", ".join(every[:most]) + (f" and {len(every) - most:,} more" if len(every) > most else "")
