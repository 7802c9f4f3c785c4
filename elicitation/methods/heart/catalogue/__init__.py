"""The task types and conditions that a project uses: HEART's own, with the project's changes."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Annotated, TypeVar

from calculations import heart
from elicitation.methods.heart import models
from elicitation.methods.heart.catalogue import descriptions, remedies, terms
from elicitation.projects.models import Project
from elicitation.questionnaires.glossary import words
from elicitation.typed import Typed, about, replace

LEAST_NOMINAL = 1e-9
GREATEST_MULTIPLIER = 1000
GREATEST_EPC = 99


def other_name(name: str, term: str) -> str:
    """The customary term, unless the name already is it."""
    return "" if term.casefold() == name.casefold() else term


def with_term(name: str, term: str) -> str:
    return f"{name} ({term})" if other_name(name, term) else name


def term_of(epc: int) -> str:
    """For results, which store a condition's number and plain name only."""
    return terms.OF_CONDITIONS.get(epc, "")


class _Named:
    __slots__ = ()
    name: str

    @property
    def term(self) -> str:
        raise NotImplementedError

    @property
    def other_name(self) -> str:
        return other_name(self.name, self.term)

    @property
    def full_name(self) -> str:
        """For analysts and reports. Experts are asked in the plain name alone."""
        return with_term(self.name, self.term)


class TaskType(Typed, _Named):
    code: str
    name: str
    example: str
    nominal: float
    p05: float
    p95: float
    reason: Annotated[str, about("Why the project changed or added it.")] = ""

    @property
    def source_note(self) -> str:
        return descriptions.TYPE_NOTES.get(self.code, "")

    @property
    def term(self) -> str:
        return terms.OF_TYPES.get(self.code, "")


class Condition(Typed, _Named):
    number: int
    name: str
    example: str
    multiplier: float
    group: str
    reason: str = ""

    @property
    def source_note(self) -> str:
        return descriptions.SOURCE_NOTES.get(self.number, "")

    @property
    def term(self) -> str:
        return term_of(self.number)

    @property
    def remedy(self) -> str:
        return remedies.REMEDIES.get(self.number, remedies.FOR_A_STUDYS_OWN)


class Listing(Typed):
    """The task types and conditions that a run used."""

    types: list[TaskType]
    conditions: list[Condition]

    def indexed(self) -> "Catalogue":
        return Catalogue({each.code: each for each in self.types}, {each.number: each for each in self.conditions})


_Item = TypeVar("_Item", TaskType, Condition)


_SHIPPED = {text for each in (*descriptions.TASK_TYPES.values(), *descriptions.CONDITIONS.values()) for text in each}


def to_translate(text: str) -> words.Term:
    return words.as_worded(text, _SHIPPED)


def _translated(item: _Item) -> _Item:
    return replace(item, name=str(to_translate(item.name)), example=str(to_translate(item.example)))


@dataclass(frozen=True)
class Catalogue:
    types: dict[str, TaskType]
    conditions: dict[int, Condition]

    def listing(self) -> Listing:
        return Listing(list(self.types.values()), list(self.conditions.values()))

    def changed_by(self, types: Iterable[models.TaskType], conditions: Iterable[models.Condition]) -> "Catalogue":
        return Catalogue(
            self.types | {each.code: _task_type(each) for each in types},
            self.conditions | {each.number: _condition(each) for each in conditions},
        )

    def translated(self) -> "Catalogue":
        """For showing to an expert. Words that the project changed stay, unless it has translated them."""
        return Catalogue(
            {code: _translated(each) for code, each in self.types.items()},
            {number: _translated(each) for number, each in self.conditions.items()},
        )

    def grouped(self) -> list[tuple[str, list[Condition]]]:
        groups = (
            (name, [each for each in self.conditions.values() if each.group == name]) for name in descriptions.GROUPS
        )
        return [(name, members) for name, members in groups if members]


STANDARD = Catalogue(
    {
        code: TaskType(code, *descriptions.TASK_TYPES[code], figures.nominal, figures.p05, figures.p95)
        for code, figures in heart.TASK_TYPES.items()
    },
    {
        number: Condition(number, name, example, heart.MULTIPLIERS[number], group)
        for number, (group, name, example) in descriptions.CONDITIONS.items()
    },
)


def of(project: Project) -> Catalogue:
    return STANDARD.changed_by(
        models.TaskType.objects.filter(project=project).order_by("code"),
        models.Condition.objects.filter(project=project).order_by("number"),
    )


def _task_type(own: models.TaskType) -> TaskType:
    """Percentiles left out keep the standard type's proportions; a new type takes those of M, the catch-all."""
    standard = STANDARD.types.get(own.code)
    like = standard or STANDARD.types["M"]
    return TaskType(
        own.code,
        own.name or (standard.name if standard else str(own)),
        own.example or (standard.example if standard else ""),
        own.nominal,
        own.p05 or like.p05 / like.nominal * own.nominal,
        own.p95 or min(like.p95 / like.nominal * own.nominal, 1.0),
        own.reason,
    )


def _condition(own: models.Condition) -> Condition:
    like = STANDARD.conditions.get(own.number, Condition(own.number, str(own), "", 1, descriptions.OWN))
    return Condition(
        own.number, own.name or like.name, own.example or like.example, own.multiplier, like.group, own.reason
    )
