"""What stands against the weights, and against one operator's evaluation."""

from collections.abc import Mapping

from calculations import fuzzy_evaluation
from elicitation.formatting import fixed, listed, percent, rounded
from elicitation.methods.operators import wording
from elicitation.methods.operators.analysis import system, weights
from elicitation.methods.operators.analysis.system import TOP
from elicitation.methods.operators.results import Evaluation, OnIndex, Operator
from elicitation.runs.flags import Flag

_GOOD, _POOR = 2, fuzzy_evaluation.GRADE_VALUES[3]  # an overall grade, and the reliability of one index
_PANEL = 3  # assessors


def of_weights(study: Evaluation) -> list[Flag]:
    groups, names = study.groups, system.names(study.indices)
    lines = {
        ("missing", "Weights are equal, as no expert's comparisons count, for {}."): [
            g for g in groups if g.basis == "equal"
        ],
        ("stale", "Some comparisons were made of other indices than today's, and are left out, for {}."): [
            g for g in groups if g.outdated
        ],
        ("inconsistent", "Comparisons that do not fit together count in the weights of {}."): [
            g for g in groups if any(each.counted and not each.consistent for each in g.experts)
        ],
        ("inconsistent", "The panel's combined comparisons do not fit together for {}."): [
            g for g in groups if g.consistent is False
        ],
        ("agreement", "A third of the experts or more are far from the panel's weights of {}."): [
            g for g in groups if weights.is_divided(g.weights, g.experts)
        ],
        ("unreliable", "One expert alone gave the weights of {}."): [
            g for g in groups if sum(each.counted for each in g.experts) == 1
        ],
        ("unused", "Comparisons that do not fit together are left out of the weights of {}."): [
            g for g in groups if not all(each.counted for each in g.experts)
        ],
    }
    return [
        Flag(kind, line.format(listed((wording.group(each, names) for each in found), 3)))
        for (kind, line), found in lines.items()
        if found
    ]


def of_grades(operator: Operator, names: Mapping[int, str], most: int) -> list[Flag]:
    """`most` is the most assessors that any operator has."""
    low, high = map(fixed, operator.bounds)
    graded, found = percent(operator.coverage), []
    if not operator.coverage:
        found.append(Flag("missing", "Not graded yet."))
    elif operator.grade is None:
        least = percent(system.LEAST_COVERAGE)
        found.append(Flag("missing", f"Only {graded} of the weight is graded, and a result needs {least}."))
    elif operator.coverage < 1:
        found.append(Flag("missing", f"{graded} of the weight is graded; in full it would be {low} to {high}."))
    if operator.grade and operator.nearest_grade and operator.grade < operator.nearest_grade:
        found.append(Flag("unreliable", wording.mixed(operator)))
    if weak := [f"{names[each.number]} ({rounded(each.reliability)})" for each in hidden(operator)]:
        found.append(Flag("unreliable", f"The overall grade hides grade 4 or worse on {listed(weak, 3)}."))
    if len(operator.ratings) == 1 and most >= _PANEL:
        found.append(Flag("unreliable", f"One assessor alone gave the grades, where others have up to {most}."))
    if disputed := listed((names[number] for number in operator.disputed), 3):
        found.append(Flag("agreement", f"Assessors differ by two grades or more on {disputed}."))
    return found


def of_rewording(what: str, numbers: list[int], names: Mapping[int, str]) -> list[Flag]:
    named = {TOP: "the scale", **names}
    reworded = listed((named[number] for number in numbers if number in named), 3)
    return [Flag("stale", f"Some {what} were given under another wording of {reworded}. Ask again.")] * bool(reworded)


def most_assessors(study: Evaluation) -> int:
    return max((len(each.ratings) for each in study.operators), default=0)


def hidden(operator: Operator) -> list[OnIndex]:
    """The indices at the worst grades that a good overall grade says nothing of."""
    return poor(operator) if operator.grade and operator.grade <= _GOOD else []


def poor(operator: Operator) -> list[OnIndex]:
    return [each for each in operator.indices if each.reliability and round(each.reliability, 9) <= _POOR]
