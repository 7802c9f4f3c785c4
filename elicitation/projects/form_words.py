"""A kept form in the words of its page, which `form_words.js` sends. Without them, its fields' names must do."""

import json
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from django.forms.utils import pretty_name

from elicitation.projects import restores

FIELD = "form_in_words"
_BOOKKEEPING = (
    "version",
    "was",
    "seen",
    "held",
    "placed",
    "previewed",
    "run",
    "nominal_of",
    "panel_epcs",
    "disagreement",
    restores.FIELD,
)
Entered = list[tuple[str, list[str]]]  # labels with their values


@dataclass(frozen=True)
class Described:
    project: str = ""
    heading: str = ""
    button: str = ""
    entered: Entered = field(default_factory=list)


def describe(form: Mapping[str, Any]) -> Described:
    values = _by_name(form["fields"])
    unlabelled = [(pretty_name(name), own) for name, own in values.items() if _is_entered(name)]
    try:
        sent = json.loads(form.get("words", ""))
        labelled = [
            (
                str(line["label"] or pretty_name(line["name"])),
                list(map(str, line.get("choices") or values[line["name"]])),
            )
            for line in sent["lines"]
        ]
        return Described(str(sent["project"]), str(sent["heading"]), str(sent["button"]), labelled or unlabelled)
    except (ValueError, TypeError, KeyError, AttributeError, RecursionError):
        return Described(entered=unlabelled)


def _by_name(fields: Iterable[tuple[str, str]]) -> dict[str, list[str]]:
    values: dict[str, list[str]] = {}
    for name, value in fields:
        if value:
            values.setdefault(name, []).append(value)
    return values


def _is_entered(name: str) -> bool:
    return name not in _BOOKKEEPING and not name.endswith("_FORMS")
