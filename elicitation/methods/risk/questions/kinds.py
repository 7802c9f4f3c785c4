"""The question that finds failures: what could go wrong here, and how bad would it be?"""

from collections import Counter
from collections.abc import Mapping
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from elicitation.methods.risk import catalogue
from elicitation.methods.risk.models.failures import MAX_TEXT
from elicitation.projects import asked_failures, listed
from elicitation.questionnaires.glossary import words as glossary
from elicitation.questionnaires.registry import Fields, Prompt, QuestionKind, Tally
from elicitation.questionnaires.values import Faults, first, text_up_to, whole_number_in
from elicitation.tables import tidy
from elicitation.typed import Json

CANNOT_SAY = "unknown"
_MOST_FAILURES = 6  # from one expert on one task; a workbook has rows for as many
_PLACES = range(1, _MOST_FAILURES + 1)
_PARTS = ("description", "consequence", "severity")


class Foresee(QuestionKind):
    """The value is {"failures": [{"description": …, "consequence": …, "severity": 4}, …], "nothing": false}.

    The details hold the words for the `severities`, so that no answer is read against another scale.
    """

    name = "foresee"
    label = gettext_noop("What could go wrong")
    template = "risk/ask_foresee.html"
    script = "risk/foresee.js"
    judges_failures = False  # else merging one expert's answer would put everyone's out of date

    def from_fields(self, details: Json, fields: Fields) -> Json:
        failures = [{part: first(fields, f"{part}-{place}") for part in _PARTS} for place in _PLACES]
        return {"failures": failures, "nothing": bool(first(fields, "nothing"))}

    def to_fields(self, details: Json, value: Json) -> dict[str, list[str]]:
        return {
            f"{part}-{place}": [str(failure[part])]
            for place, failure in enumerate(value.get("failures", ()), 1)
            for part in _PARTS
            if failure[part]
        } | ({"nothing": ["none"]} if value.get("nothing") else {})

    def clean(self, details: Json, value: Json) -> Json:
        faults = Faults(value, ["failures", "nothing"])
        given = faults.check_list("failures", _as_failure, value.get("failures"))
        if len(given) > _MOST_FAILURES:
            faults.by_field["failures"] = f"Name at most {_MOST_FAILURES} failures."
        failures = [
            {
                **{
                    part: tidy(faults.check(f"{part}-{place}", text_up_to(MAX_TEXT), each.get(part)) or "")
                    for part in ("description", "consequence")
                },
                "severity": faults.check(f"severity-{place}", _as_severity, each.get("severity")),
            }
            for place, each in zip(_PLACES, given, strict=False)
        ]
        nothing = faults.check("nothing", _as_truth, value.get("nothing"))
        faults.raise_any()
        return {"failures": [each for each in failures if any(each.values())], "nothing": bool(nothing)}

    def lacks(self, details: Json, value: Json) -> str:
        if not (failures := value.get("failures")):
            return "" if value.get("nothing") else _("Name a failure, or say that you see none.")
        if value.get("nothing"):
            return _("You have named a failure, and also said that you see none. Take one of these back.")
        if not all(each["description"] for each in failures):
            return _("Say what goes wrong in each failure.")
        return "" if all(each["severity"] for each in failures) else _("Say how bad each failure would be.")

    def describe(self, details: Json, value: Json) -> list[str]:
        scale = _scale(details)
        return [
            asked_failures.in_words(each["description"], each["consequence"])
            + (f" ({scale[str(each['severity'])]})" if each["severity"] else "")
            for each in value.get("failures", ())
        ] + [_nothing()] * bool(value.get("nothing"))

    def tally(self, details: Json, values: list[Json]) -> list[Tally]:
        # Sorted, as the order of arrival could hint at who said what.
        said = [{listed.key(line): line for line in self.describe(details, value)} for value in values]
        spelling = dict(sorted(pair for own in said for pair in own.items()))
        counts = Counter(spelling[key] for key in sorted(key for own in said for key in own))
        return [Tally(_("What could go wrong"), counts.most_common())]

    def prompts(self, details: Json) -> list[Prompt]:
        options = [(value, words.removeprefix(f"{value} ")) for value, words in _scale(details).items()]
        # Translators: a word that the expert picks from a drop-down, to say that there is no failure.
        none = _("none")
        first_one, another = _("Failure {}: what goes wrong?"), _("Failure {} (if any): what goes wrong?")
        follows, how_bad = _("Failure {}: what follows?"), _("Failure {}: how bad would it be?")
        return [
            Prompt(
                "nothing",
                _("Choose “%(none)s” if you see nothing that could go wrong.") % {"none": none},
                [("none", none)],
            ),
            *(
                prompt
                for place in _PLACES
                for prompt in (
                    Prompt(f"description-{place}", (another if place > 1 else first_one).format(place)),
                    Prompt(f"consequence-{place}", follows.format(place)),
                    Prompt(f"severity-{place}", how_bad.format(place), options),
                )
            ),
        ]

    def context(self, details: Json, fields: Fields) -> Json:
        typed = [{part: first(fields, f"{part}-{place}") for part in _PARTS} for place in _PLACES]
        last = max((place for place, each in enumerate(typed, 1) if any(each.values())), default=1)
        return {
            "slots": [
                each | {"place": place, "is_open": place <= last, "names": {part: f"{part}-{place}" for part in _PARTS}}
                for place, each in enumerate(typed, 1)
            ],
            "scale": _scale(details),
            "sees_nothing": bool(first(fields, "nothing")),
            "max_text": MAX_TEXT,
        }


def _scale(details: Json) -> dict[str, str]:
    """By the form's value."""
    words = (glossary.as_worded(each, catalogue.SEVERITIES) for each in details["severities"])
    return {str(number): f"{number} {each}" for number, each in enumerate(words, 1)} | {CANNOT_SAY: _("Cannot say")}


def _nothing() -> str:
    return _("I see nothing that could go wrong")


def _as_failure(raw: Any) -> Mapping[str, Any]:
    if not isinstance(raw, Mapping) or raw.keys() - _PARTS:
        raise ValueError(f"Give each failure as an object with only: {', '.join(_PARTS)}.")
    return raw


def _as_severity(raw: Any) -> int | str:
    return CANNOT_SAY if raw == CANNOT_SAY else whole_number_in(1, len(catalogue.SEVERITIES))(raw)


def _as_truth(raw: Any) -> bool:
    if not isinstance(raw, bool):
        raise ValueError("Give true or false.")
    return raw
