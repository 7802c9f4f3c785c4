"""The analyst's judgement of a task, to and from the fields of its page."""

from typing import NamedTuple

from django.core.exceptions import ValidationError
from django.utils.html import format_html

from elicitation.formatting import figure
from elicitation.methods.heart.analysis.choices import Choices
from elicitation.methods.heart.catalogue import Catalogue, Condition
from elicitation.methods.heart.inputs.entry import EXTRA_PEOPLE, INACTIVITY
from elicitation.questionnaires.registry import Fields
from elicitation.questionnaires.values import each_field, first
from elicitation.typed import Json, fields_of

_SINGLE = ("gtt", "best", "worst", "recorded_hep", "hours", "extra_people", "reason")
# For each condition: the field, its label, and the keyboard that suits it.
_NUMBERS = (
    ("apoa", "APOA, 0 to 1", "decimal"),
    ("best_to_others", "Best over this, 1 to 9 times", "numeric"),
    ("others_to_worst", "This over worst, 1 to 9 times", "numeric"),
    ("importance", "Importance, 1 to 5", "numeric"),
    ("multipliers", "Own multiplier", "decimal"),
)
_COMPOUNDING = ((INACTIVITY, "hours", "Hours it lasts"), (EXTRA_PEOPLE, "extra_people", "Extra people"))
_BY_EPC = (*(name for name, *_ in _NUMBERS), "notes")

_LABELS = {
    "gtt": "Task type",
    "nominal": "Own nominal value",
    "nominals": "Own nominal value",
    "epcs": "Conditions",
    "recorded_hep": "Recorded HEP",
    **{name: label.partition(",")[0] for name, label, _ in _NUMBERS},
    **{name: label for _, name, label in _COMPOUNDING},
}


class Control(NamedTuple):
    name: str
    value: str
    error: str | None
    label: str = ""
    keyboard: str = "decimal"

    @property
    def attributes(self) -> str:
        fault = ' aria-invalid="true" aria-describedby="{0}-fault"' if self.error else ""
        return format_html('id="{0}" name="{0}"' + fault, self.name)


class Row(NamedTuple):
    condition: Condition
    ticked: bool
    votes: int | None
    is_split: bool
    numbers: list[Control]
    note: Control


def to_fields(choices: Choices) -> dict[str, list[str]]:
    entry, by_panel = choices.task.entry, choices.panel_conditions
    given = fields_of(entry)
    values: Json = {name: given[name] for name in _SINGLE} | {"nominal": entry.nominals.get(choices.gtt or "")}
    values |= {f"{name}-{epc}": value for name in _BY_EPC for epc, value in given[name].items()}
    return {name: [_text(value)] for name, value in values.items()} | {
        "epcs": list(map(str, choices.epcs or ())),
        "panel_epcs": list(map(str, by_panel.chosen if by_panel else ())),
        "nominal_of": [choices.gtt or ""],
        "decided": ["yes"] if entry.epcs is not None and (by_panel or not entry.epcs) else [],
    }


def from_fields(fields: Fields, choices: Choices) -> Json:
    """The argument of `entry.checked`. The ticks are an override only where they differ from the panel's."""
    ticked = list(fields.get("epcs", ()))
    given: Json = {name: first(fields, name) for name in _SINGLE} | {
        name: each_field(fields, name, ticked) for name in _BY_EPC
    }
    if first(fields, "decided") or set(ticked) != set(fields.get("panel_epcs", ())):
        given["epcs"] = ticked
    gtt = given["gtt"] or (choices.panel_type.gtt if choices.panel_type else "")
    nominal, shown_for = first(fields, "nominal"), first(fields, "nominal_of")
    # A value that was set for another type must not pass to the new one just by being left in its box.
    is_left_over = gtt != shown_for and nominal == _text(choices.task.entry.nominals.get(shown_for))
    if nominal and not is_left_over:
        if not gtt:
            raise ValidationError({"nominal": "A nominal value needs its task type. Choose one, or clear this."})
        given["nominals"] = {gtt: nominal}
    return given


def context(fields: Fields, errors: dict[str, str], choices: Choices, catalogue: Catalogue) -> Json:
    ticked = set(fields.get("epcs", ()))
    tally = choices.panel_conditions
    errors = {"nominal" if name.startswith("nominals") else name: cause for name, cause in errors.items()}

    def control(name: str, *looks: str) -> Control:
        return Control(name, first(fields, name), errors.get(name), *looks)

    rows = [
        Row(
            condition,
            ticked=str(epc) in ticked,
            votes=tally.counts.get(epc) if tally else None,
            is_split=tally is not None and epc in tally.undecided,
            numbers=[control(f"{name}-{epc}", label, keyboard) for name, label, keyboard in _NUMBERS]
            + [control(name, label) for own, name, label in _COMPOUNDING if own == epc],
            note=control(f"notes-{epc}"),
        )
        for epc, condition in catalogue.conditions.items()
    ]
    return {
        "controls": {name: control(name) for name in (*_SINGLE, "nominal", "nominal_of", "decided", "epcs")},
        "panel_epcs": fields.get("panel_epcs", ()),
        "type_options": [
            ("", f"The panel's choice ({choices.panel_type.gtt})" if choices.panel_type else "Not given"),
            *((code, f"{code} ({figure(each.nominal)}): {each.full_name}") for code, each in catalogue.types.items()),
        ],
        "anchor_options": [
            ("", "From the ratings or comparisons"),
            *(
                (str(epc), f"{epc} {each.full_name}")
                for epc, each in sorted(catalogue.conditions.items(), key=lambda item: str(item[0]) not in ticked)
            ),
        ],
        "leading_rows": [row for row in rows if row.ticked or row.votes],
        "other_rows": [row for row in rows if not (row.ticked or row.votes)],
    }


def label_of(field: str) -> str:
    """For a fault that is shown away from its field."""
    name, _, epc = field.partition("-")
    return _LABELS.get(name, name.capitalize()) + f" (EPC {epc})" * epc.isdecimal()


def _text(value: object) -> str:
    return "" if value is None else f"{value:.15g}" if isinstance(value, float) else str(value)
