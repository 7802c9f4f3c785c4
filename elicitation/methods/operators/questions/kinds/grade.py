"""An assessor grades one operator on every sub-index."""

from collections import Counter
from functools import cached_property

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop, ngettext

from elicitation.methods.operators.catalogue import GRADES
from elicitation.methods.operators.models import Index, Operator
from elicitation.methods.operators.questions.kinds.base import IndexKind
from elicitation.questionnaires.registry import Fields, Prompt, Tally
from elicitation.questionnaires.values import Faults, as_fields, each_field, first, whole_number_in
from elicitation.typed import Json


class Grade(IndexKind):
    """The details are the "operator" and the "items". The value is {"grades": {"10": 2}}, where 0 is "cannot say"."""

    name = "grade"
    label = gettext_noop("Grades")
    template = "operators/ask_grades.html"

    @cached_property
    def names(self) -> dict[int, str]:
        """Never pseudonyms: an assessor has to know whom they are grading."""
        return dict(Operator.objects.filter(project=self.project).values_list("number", "name"))

    def title(self, details: Json) -> str:
        return self.names[details["operator"]]

    def likeness(self, details: Json) -> object:
        return details["items"]

    def from_fields(self, details: Json, fields: Fields) -> Json:
        return {"grades": each_field(fields, "grades", details["items"])}

    def to_fields(self, details: Json, value: Json) -> dict[str, list[str]]:
        return as_fields("grades", value.get("grades", {}), details["items"])

    def clean(self, details: Json, value: Json) -> Json:
        faults = Faults(value, ["grades"])
        grades = faults.check_each("grades", whole_number_in(0, 5), value.get("grades"), details["items"])
        faults.raise_any()
        return {"grades": grades}

    def lacks(self, details: Json, value: Json) -> str:
        left = sum(str(number) not in value.get("grades", {}) for number in details["items"])
        text = ngettext("%(count)s grade still to give.", "%(count)s grades still to give.", left)
        return text % {"count": left} if left else ""

    def describe(self, details: Json, value: Json) -> list[str]:
        grades = sorted((int(number), grade) for number, grade in value.get("grades", {}).items())
        line, scale = _("%(index)s: %(grade)s"), _scale()
        return [line % {"index": self.name_of(number), "grade": scale[grade]} for number, grade in grades]

    def tally(self, details: Json, values: list[Json]) -> list[Tally]:
        counts = {n: Counter(filter(None, (each["grades"].get(str(n)) for each in values))) for n in details["items"]}
        return [
            Tally(self.name_of(number), [(_scale()[grade], own[grade]) for grade in sorted(own)])
            for number, own in counts.items()
            if own.total() > 1  # one alone would be one assessor's answer
        ]

    def prompts(self, details: Json) -> list[Prompt]:
        options = [(str(grade), words) for grade, words in _scale().items()]
        return [
            Prompt(f"grades-{number}", f"{self.name_of(number)}\n{self.indices[number].description}".strip(), options)
            for number in details["items"]
        ]

    def context(self, details: Json, fields: Fields) -> Json:
        groups: dict[int, list[tuple[Index, str, str]]] = {}
        for index in (self.indices[number] for number in details["items"]):
            name = f"grades-{index.number}"
            groups.setdefault(index.parent or index.number, []).append((index, name, first(fields, name)))
        return {
            "groups": [(self.indices[number], rows) for number, rows in groups.items()],
            "scale": [(str(grade), words) for grade, words in _scale().items()],
        }


def _scale() -> dict[int, str]:
    return {grade: str(words) for grade, words in GRADES.items()} | {0: _("Can't say")}
