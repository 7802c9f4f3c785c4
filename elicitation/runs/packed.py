"""JSON that is stored compressed. A large run is then written in a moment, and read straight into its types."""

import gc
import zlib
from typing import Any

import msgspec
from django.db import models
from django.db.models import ExpressionWrapper, F, QuerySet

_LARGE = 2 * 2**20  # bytes, packed


class Packed(bytes):
    """A value for a `PackedField` that is ready to store, so that the work can be done outside any lock."""


class PackedField(models.JSONField):
    """Its value is that of a JSONField, but a query cannot look inside it."""

    def get_internal_type(self) -> str:
        return "BinaryField"

    def from_db_value(self, value: Any, expression: Any, connection: Any) -> Any:
        return None if value is None else msgspec.json.decode(zlib.decompress(value))

    def get_db_prep_value(self, value: Any, connection: Any, prepared: bool = False) -> Any:
        return connection.Database.Binary(bytes(pack(value)))


def pack(value: object) -> Packed:
    """Any part of the value may be a `msgspec.Raw`."""
    return value if isinstance(value, Packed) else Packed(zlib.compress(msgspec.json.encode(value), 1))


def json_of(row: QuerySet[Any], name: str) -> bytes:
    """The field of the one row, not parsed."""
    stored = row.values_list(ExpressionWrapper(F(name), models.BinaryField()), flat=True).get()
    if len(stored) > _LARGE:
        gc.collect()  # Django leaves a request's objects in cycles, so the runs of earlier pages would pile up
    return zlib.decompress(stored)


def as_json(value: object) -> bytes:
    return zlib.decompress(value) if isinstance(value, Packed) else msgspec.json.encode(value)
