"""One number for each of a task's conditions: its importance, or its APOA."""

from collections import Counter
from collections.abc import Callable
from typing import Any, ClassVar, NamedTuple

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop, ngettext

from elicitation.methods.heart import wording
from elicitation.methods.heart.catalogue import Condition
from elicitation.methods.heart.questions.kinds.base import HeartKind
from elicitation.questionnaires.glossary import words as glossary
from elicitation.questionnaires.registry import Fields, Prompt, Tally
from elicitation.questionnaires.values import Faults, as_fields, each_field, first, number_in, whole_number_in
from elicitation.typed import Json


class _Row(NamedTuple):
    condition: Condition
    name: str
    value: str


class _Rating(HeartKind):
    """The value is {name: {"3": number, …}}."""

    read: ClassVar[Callable[[Any], Any]]

    def in_words(self, number: Any) -> str:
        raise NotImplementedError

    def from_fields(self, details: Json, fields: Fields) -> Json:
        return {self.name: each_field(fields, self.name, details["epcs"])}

    def to_fields(self, details: Json, value: Json) -> dict[str, list[str]]:
        return as_fields(self.name, value.get(self.name, {}), details["epcs"])

    def clean(self, details: Json, value: Json) -> Json:
        faults = Faults(value, [self.name])
        numbers = faults.check_each(self.name, type(self).read, value.get(self.name), details["epcs"])
        faults.raise_any()
        return {self.name: numbers}

    def lacks(self, details: Json, value: Json) -> str:
        left = sum(1 for epc in details["epcs"] if str(epc) not in value.get(self.name, {}))
        return ngettext("%s condition still to rate.", "%s conditions still to rate.", left) % left if left else ""

    def describe(self, details: Json, value: Json) -> list[str]:
        numbers = sorted(value.get(self.name, {}).items(), key=lambda item: int(item[0]))
        return [f"{self.name_of(epc)}: {self.in_words(number)}" for epc, number in numbers]

    def tally(self, details: Json, values: list[Json]) -> list[Tally]:
        tallies = []
        for epc in map(str, details["epcs"]):
            counts = Counter(value[self.name][epc] for value in values if epc in value[self.name])
            tallies.append(
                Tally(self.name_of(epc), [(self.in_words(number), counts[number]) for number in sorted(counts)])
            )
        return tallies

    def context(self, details: Json, fields: Fields) -> Json:
        names = {epc: f"{self.name}-{epc}" for epc in details["epcs"]}
        return {
            "rows": [_Row(self.catalogue.conditions[epc], name, first(fields, name)) for epc, name in names.items()]
        }


def _importance_scale() -> list[tuple[str, str]]:
    return [(str(number), glossary.gettext(words)) for number, words in wording.IMPORTANCE_SCALE.items()]


class Importance(_Rating):
    name = "importance"
    label = gettext_noop("Importance")
    template = "heart/ask_importance.html"
    read = whole_number_in(1, 5)

    def in_words(self, number: int) -> str:
        return _("%(number)s of 5 (%(words)s)") % {
            "number": number,
            "words": glossary.gettext(wording.IMPORTANCE_SCALE[number]).lower(),
        }

    def prompts(self, details: Json) -> list[Prompt]:
        return [
            Prompt(f"importance-{epc}", _("How important is “%s” here?") % self.name_of(epc), _importance_scale())
            for epc in details["epcs"]
        ]

    def context(self, details: Json, fields: Fields) -> Json:
        return super().context(details, fields) | {"scale": _importance_scale()}


class Apoa(_Rating):
    name = "apoa"
    label = gettext_noop("Share of full effect")
    template = "heart/ask_apoa.html"
    read = number_in(0, 1)

    def in_words(self, number: float) -> str:
        return _("%g of its full effect") % number

    def prompts(self, details: Json) -> list[Prompt]:
        question = _("How much of the full effect of “{}” applies here, from 0 (none) to 1 (all)?")
        return [Prompt(f"apoa-{epc}", question.format(self.name_of(epc))) for epc in details["epcs"]]

    def context(self, details: Json, fields: Fields) -> Json:
        return super().context(details, fields) | {
            "about_scale": glossary.gettext(wording.APOA_SCALE),
            "shortcuts": ["0", "0.05", *(f"{n / 10:g}" for n in range(1, 11))],
        }
