"""The fields of requests."""

from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from calculations.cream import CPCS
from elicitation.methods.cream.catalogue import RANGES
from elicitation.projects.api.base import Number


def _rating(cpc: str) -> list[dict[str, Any]]:
    share = {"type": "number", "minimum": 0, "maximum": 1}
    return [
        {"type": "string", "enum": list(CPCS[cpc])},
        {"type": "number", "minimum": 0, "maximum": 100},
        {"type": "object", "properties": dict.fromkeys(CPCS[cpc], share), "additionalProperties": False},
    ]


_CLEARED = {"type": "string", "nullable": True, "enum": [None]}


@extend_schema_field(
    {
        "type": "object",
        "properties": {cpc: {"anyOf": _rating(cpc)} for cpc in CPCS},
        "required": list(CPCS),
        "additionalProperties": False,
    },
    component_name="CreamRatings",
)
class AllRatings(serializers.DictField):
    """`calculations` checks the members, and names the one at fault."""


@extend_schema_field(
    {
        "type": "object",
        "properties": {cpc: {"anyOf": [*_rating(cpc), _CLEARED]} for cpc in CPCS},
        "additionalProperties": False,
    },
    component_name="CreamOwnRatings",
)
class SomeRatings(serializers.DictField):
    pass


def in_range(name: str, **options: Any) -> Number:
    low, high = RANGES[name]
    return Number(min_value=low, max_value=high, **options)
