"""The record as a table of numbers, with the grades to learn from."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from calculations import fuzzy_evaluation, pca
from elicitation.projects.listed import key
from elicitation.typed import Json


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


def cases(snapshot: Json, grades: dict[int, int]) -> list[Case]:
    """A word scores its place in the analyst's order, from 1. A word with no place is missing."""
    scores = [
        {key(word): place for place, word in enumerate(each["order"], 1)} if each["words"] else None
        for each in snapshot["indicators"]
    ]
    return [
        Case(
            row["number"],
            grades.get(row["number"]),
            [
                value if value is None or own is None else own.get(key(value))
                for value, own in zip(row["values"], scores, strict=True)
            ],
        )
        for row in snapshot["record"]
    ]


def removed(snapshot: Json) -> list[str]:
    """The names of the removed indicators that the network could have used."""
    return [each["name"] for each in snapshot.get("removed_indicators", ()) if each["order"] or not each["words"]]


def with_removed(snapshot: Json) -> Json:
    """As it would be if they were restored."""
    indicators = snapshot["indicators"] + snapshot["removed_indicators"]
    places = sorted(range(len(indicators)), key=lambda at: indicators[at]["number"])

    def in_order(items: list[Any]) -> list[Any]:
        return [items[at] for at in places]

    rows = [row | {"values": in_order(row["values"] + row["removed"])} for row in snapshot["record"]]
    return snapshot | {"indicators": in_order(indicators), "record": rows}


def unusable(indicators: list[Json], basis: list[Case]) -> dict[int, str]:
    """By place, why an indicator can tell nothing about these operators."""
    flat = pca.constant_columns([case.values for case in basis]) if basis else range(len(indicators))

    def cause(at: int) -> str:
        if indicators[at]["words"] and not indicators[at]["order"]:
            return "It holds words, which need an order from worst to best."
        if all(case.values[at] is None for case in basis):
            return "It has no value for the operators that were analysed."
        return "It is constant: every operator that was analysed has the same value, so it tells nobody apart."

    return {at: cause(at) for at in flat}


def constants(indicators: list[Json], basis: list[Case], unusable: Iterable[int]) -> list[tuple[int, str, float]]:
    """The place, name and one value of each indicator that is left out as constant."""
    values = {at: next((case.values[at] for case in basis if case.values[at] is not None), None) for at in unusable}
    return [(at, indicators[at]["name"], value) for at, value in values.items() if value is not None]


def recorded_grade(row: Json) -> int | None:
    if row["unsafe_acts"] is None:
        return int(row["grade"]) if row["grade"] else None
    return fuzzy_evaluation.grade_of_unsafe_acts(row["unsafe_acts"])


def recorded_grades(snapshot: Json) -> dict[int, int]:
    """Those that the network is to learn, by operator number."""
    rows = [] if snapshot["labels"] == "evaluation" else snapshot["record"]
    return {row["number"]: grade for row in rows if (grade := recorded_grade(row))}
