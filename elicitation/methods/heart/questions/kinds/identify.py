"""Which type of task is it, and which conditions apply?"""

from collections import Counter
from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from elicitation.methods.heart.catalogue import Condition, narrowing
from elicitation.methods.heart.questions.kinds.base import HeartKind
from elicitation.questionnaires import languages
from elicitation.questionnaires.glossary import words as glossary
from elicitation.questionnaires.registry import Fields, Prompt, Tally
from elicitation.questionnaires.values import Faults, first, one_of
from elicitation.typed import Json

_NONE = "none"
_CONDITION_ROWS = 10
_MOST_RECALLED = 10


class _Group(NamedTuple):
    name: str
    conditions: list[tuple[Condition, bool]]  # and whether each is ticked
    is_open: bool
    ticked: str  # in words, for when the group is closed


class Identify(HeartKind):
    """The value is {"gtt": "D", "epcs": [3, 15]}. An empty list says that none applies; null is no answer yet."""

    name = "identify"
    label = gettext_noop("Type and conditions")
    template = "heart/ask_identify.html"

    @cached_property
    def held_back(self) -> set[int]:
        return set(narrowing.in_force(self.project).held_back)

    def from_fields(self, details: Json, fields: Fields) -> Json:
        ticked = list(fields.get("epcs", ()))
        return {"gtt": first(fields, "gtt"), "epcs": [] if ticked == [_NONE] else ticked or None}

    def to_fields(self, details: Json, value: Json) -> dict[str, list[str]]:
        epcs = value.get("epcs")
        fields = {
            "gtt": [value["gtt"]] if value.get("gtt") else [],
            "epcs": [_NONE] if epcs == [] else list(map(str, epcs or ())),
        }
        return {name: chosen for name, chosen in fields.items() if chosen}

    def clean(self, details: Json, value: Json) -> Json:
        faults = Faults(value, ("gtt", "epcs"))
        gtt = faults.check("gtt", one_of(self.untranslated.types, "a task type"), value.get("gtt"))
        epcs = value.get("epcs")
        if isinstance(epcs, list) and _NONE in epcs:
            faults.by_field["epcs"] = _("You ticked both some conditions and “None of these”. Untick one or the other.")
        elif epcs is not None:
            epcs = sorted(set(faults.check_list("epcs", one_of(self.untranslated.conditions, "a condition"), epcs)))
        faults.raise_any()
        return {"gtt": gtt, "epcs": epcs}

    def lacks(self, details: Json, value: Json) -> str:
        if value.get("gtt") is None:
            return _("Choose a type of task.")
        return _("Tick the conditions that apply, or “None of these”.") if value.get("epcs") is None else ""

    def describe(self, details: Json, value: Json) -> list[str]:
        lines = [_("Type: %s") % self.catalogue.types[value["gtt"]].name] if value.get("gtt") else []
        if value.get("epcs") is not None:
            names = languages.with_semicolons(map(self.name_of, value["epcs"]))
            lines.append(_("Conditions: %s") % (names or _("none")))
        return lines

    def tally(self, details: Json, values: list[Json]) -> list[Tally]:
        types = Counter(self.catalogue.types[value["gtt"]].name for value in values if value["gtt"])
        conditions = Counter(self.name_of(epc) for value in values for epc in value["epcs"] or ())
        return [Tally(_("Type of task"), _by_count(types)), Tally(_("Conditions"), _by_count(conditions))]

    def prompts(self, details: Json) -> list[Prompt]:
        on_offer_first = sorted(self.catalogue.conditions.values(), key=lambda each: each.number in self.held_back)
        conditions = [
            (_NONE, _("None applies")),
            *((str(each.number), each.name) for each in on_offer_first),
        ]
        return [
            Prompt(
                "gtt",
                _("Which description fits this task best?"),
                [(code, each.name) for code, each in self.catalogue.types.items()],
            ),
            Prompt("epcs", _("What makes a mistake more likely here? One condition a row."), conditions),
            *[Prompt("epcs", _("Another condition, if any"), conditions)] * (_CONDITION_ROWS - 1),
        ]

    def context(self, details: Json, fields: Fields) -> Json:
        return {
            "types": self.catalogue.types.values(),
            "gtt": first(fields, "gtt"),
            "groups": self._groups(fields, set()),
            "ticked": set(fields.get("epcs", ())),
        }

    def recall(self, fields: Fields, values_before: Iterable[Json]) -> Json:
        """The same few conditions recur through a job, so the expert's own come first, with no group to open."""
        used = Counter(epc for value in values_before for epc in value.get("epcs") or ())
        return {"groups": self._groups(fields, {epc for epc, _count in used.most_common(_MOST_RECALLED)})}

    def _groups(self, fields: Fields, recalled: set[int]) -> list[_Group]:
        def group(name: str, conditions: Iterable[Condition], is_open: bool) -> _Group:
            rows = [(each, str(each.number) in fields.get("epcs", ())) for each in conditions]
            return _Group(name, rows, is_open, "".join(f"{each.name}. " for each, is_ticked in rows if is_ticked))

        own = [each for each in self.catalogue.conditions.values() if each.number in recalled]
        themes = [(name, [it for it in some if it.number not in recalled]) for name, some in self.catalogue.grouped()]
        groups = [group(_("You chose these for other tasks"), own, True)]
        if self.held_back:
            rest = [each for _name, some in themes for each in some]
            groups += [
                group(_("Picked for this study"), (it for it in rest if it.number not in self.held_back), True),
                group(_("All the other conditions"), (it for it in rest if it.number in self.held_back), False),
            ]
        else:
            groups += [group(glossary.gettext(name), some, False) for name, some in themes]
        return [each for each in groups if each.conditions]


def _by_count(counts: Counter[str]) -> list[tuple[str, int]]:
    """Ties in alphabetical order, as the order of arrival could hint at who said what."""
    return sorted(counts.items(), key=lambda item: (-item[1], item[0]))
