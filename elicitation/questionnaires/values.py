"""Checks that the kinds of question share."""

import re
from collections.abc import Callable, Collection, Iterable, Mapping
from contextlib import suppress
from typing import Any, TypeVar

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from elicitation.questionnaires.registry import Fields
from elicitation.tables import parse_number
from elicitation.typed import Json

T = TypeVar("T")
# Persian also writes its decimal mark as a slash. Only after a zero can it not be a fraction's.
_PERSIAN_POINT = re.compile(r"^(\s*[۰٠])/")


class Faults:
    """Collects every fault of an answer under its field's name."""

    def __init__(self, value: Json, keys: Collection[str]) -> None:
        self.by_field = {key: f"This question takes only: {', '.join(keys)}." for key in value if key not in keys}

    def check(self, name: str, read: Callable[[Any], T], raw: Any) -> T | None:
        if raw is None or raw == "":
            return None
        try:
            return read(raw)
        except ValueError as error:
            self.by_field[name] = str(error)
            return None

    def check_each(self, prefix: str, read: Callable[[Any], T], raw: Any, asked: Iterable[Any]) -> dict[str, T]:
        """A mapping from each asked item to its score, whose fields are called `prefix-item`."""
        if not isinstance(raw or {}, Mapping):
            self.by_field[prefix] = "Give an object with an entry for each item."
            return {}
        items = [str(item) for item in asked]
        for item in set(raw or {}) - set(items):
            self.by_field[f"{prefix}-{item}"] = f"{item} is not asked about here."
        scores = {item: self.check(f"{prefix}-{item}", read, (raw or {}).get(item)) for item in items}
        return {item: score for item, score in scores.items() if score is not None}

    def check_list(self, name: str, read: Callable[[Any], T], raw: Any) -> list[T]:
        if not isinstance(raw or [], list):
            self.by_field[name] = "Give a list."
            return []
        return [item for each in raw or [] if (item := self.check(name, read, each)) is not None]

    def raise_any(self) -> None:
        if self.by_field:
            raise ValidationError(self.by_field)


def number_in(low: float, high: float) -> Callable[[Any], float]:
    def read(raw: Any) -> float:
        number = raw
        if isinstance(raw, str):
            with suppress(ValueError):
                number = parse_number(_PERSIAN_POINT.sub(r"\1.", raw))
        if isinstance(number, bool) or not isinstance(number, int | float) or not low <= number <= high:
            raise ValueError(_("%(given).30s is not a number from %(low)g to %(high)g.") % _range(raw, low, high))
        return float(number)

    return read


def whole_number_in(low: int, high: int) -> Callable[[Any], int]:
    def read(raw: Any) -> int:
        number = number_in(low, high)(raw)
        if not number.is_integer():
            raise ValueError(_("%(given).30s is not a whole number from %(low)g to %(high)g.") % _range(raw, low, high))
        return int(number)

    return read


def _range(given: Any, low: float, high: float) -> dict[str, Any]:
    return {"given": given, "low": low, "high": high}


def one_of(options: Iterable[T], what: str) -> Callable[[Any], T]:
    by_text = {str(option): option for option in options}

    def read(raw: Any) -> T:
        if str(raw) not in by_text:
            raise ValueError(f"{str(raw)[:30]} is not {what}.")
        return by_text[str(raw)]

    return read


def text_up_to(length: int) -> Callable[[Any], str]:
    def read(raw: Any) -> str:
        if not isinstance(raw, str) or "\x00" in raw:
            raise ValueError(_("Give plain text."))
        text = raw.replace("\r\n", "\n").strip()
        if len(text) > length:
            raise ValueError(
                _("Keep this to %(most)s characters; it has %(length)s.")
                % {"most": f"{length:,}", "length": f"{len(text):,}"}
            )
        return text

    return read


def first(fields: Fields, name: str) -> str:
    return next(iter(fields.get(name, ())), "").strip()


def each_field(fields: Fields, prefix: str, items: Iterable[Any]) -> dict[str, str]:
    return {str(item): first(fields, f"{prefix}-{item}") for item in items}


def as_fields(prefix: str, scores: Mapping[str, Any], items: Iterable[Any]) -> dict[str, list[str]]:
    return {f"{prefix}-{item}": [f"{scores[str(item)]:.15g}"] for item in items if str(item) in scores}
