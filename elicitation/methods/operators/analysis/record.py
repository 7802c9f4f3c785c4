"""The record as a table of numbers, with the grades to learn from."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import TypeVar

from calculations import fuzzy_evaluation, pca
from elicitation.methods.operators.inputs import Entry, Indicator, Record, Row
from elicitation.projects.listed import key
from elicitation.typed import replace

T = TypeVar("T")


@dataclass(frozen=True)
class Case:
    number: int
    grade: int | None
    values: list[float | None]

    @property
    def is_blank(self) -> bool:
        return all(value is None for value in self.values)

    def only(self, places: list[int]) -> "Case":
        return Case(self.number, self.grade, [self.values[at] for at in places])


def cases(inputs: Record, grades: Mapping[int, int | None]) -> list[Case]:
    """A word scores its place in the analyst's order, from 1. A word with no place is missing."""
    scores = [{key(word): place for place, word in enumerate(each.order, 1)} for each in inputs.indicators]

    def numbers(row: Row) -> list[float | None]:
        cells = zip(row.values, scores, strict=True)
        return [own.get(key(value)) if isinstance(value, str) else value for value, own in cells]

    return [Case(row.number, grades.get(row.number), numbers(row)) for row in inputs.record]


def removed(inputs: Record) -> list[str]:
    """The names of the removed indicators that the network could have used."""
    return [each.name for each in inputs.removed_indicators if each.order or not each.words]


def with_removed(inputs: Record) -> Record:
    """As it would be if they were restored."""
    indicators = inputs.indicators + inputs.removed_indicators
    places = sorted(range(len(indicators)), key=lambda at: indicators[at].number)

    def in_order(items: list[T]) -> list[T]:
        return [items[at] for at in places]

    rows = [replace(row, values=in_order(row.values + row.removed)) for row in inputs.record]
    return replace(inputs, indicators=in_order(indicators), record=rows)


def unusable(indicators: list[Indicator], basis: list[Case]) -> dict[int, str]:
    """By place, why an indicator can tell nothing about these operators."""
    flat = pca.constant_columns([case.values for case in basis]) if basis else range(len(indicators))

    def cause(at: int) -> str:
        if indicators[at].words and not indicators[at].order:
            return "It holds words, which need an order from worst to best."
        if all(case.values[at] is None for case in basis):
            return "It has no value for the operators that were analysed."
        return "It is constant: every operator that was analysed has the same value, so it tells nobody apart."

    return {at: cause(at) for at in flat}


def constants(indicators: list[Indicator], basis: list[Case], unusable: Iterable[int]) -> list[tuple[int, str, float]]:
    """The place, name and one value of each indicator that is left out as constant."""
    values = {at: next((case.values[at] for case in basis if case.values[at] is not None), None) for at in unusable}
    return [(at, indicators[at].name, value) for at, value in values.items() if value is not None]


def recorded_grade(row: Row | Entry) -> int | None:
    if row.unsafe_acts is None:
        return row.grade or None
    return fuzzy_evaluation.grade_of_unsafe_acts(row.unsafe_acts)


def recorded_grades(inputs: Record) -> dict[int, int]:
    """Those that the network is to learn, by operator number."""
    rows = [] if inputs.labels == "evaluation" else inputs.record
    return {row.number: grade for row in rows if (grade := recorded_grade(row))}
