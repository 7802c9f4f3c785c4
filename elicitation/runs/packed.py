"""JSON that is stored compressed. A large run is then written in a moment, and read straight into its types."""

import gc
from typing import Any

import msgspec
import zstandard
from django.db import models
from django.db.models import ExpressionWrapper, F, QuerySet

_LARGE = 2**20  # bytes, packed


class Packed(bytes):
    """A value for a `PackedField` that is ready to store, so that the work can be done outside any lock."""


class PackedField(models.JSONField):
    """Its value is that of a JSONField, but a query cannot look inside it."""

    def get_internal_type(self) -> str:
        return "BinaryField"

    def from_db_value(self, value: Any, expression: Any, connection: Any) -> Any:
        return None if value is None else msgspec.json.decode(zstandard.decompress(value))

    def get_db_prep_value(self, value: Any, connection: Any, prepared: bool = False) -> Any:
        return connection.Database.Binary(bytes(pack(value)))


def pack(value: object) -> Packed:
    """Any part of the value may be a `msgspec.Raw`."""
    return value if isinstance(value, Packed) else Packed(_compressed(msgspec.json.encode(value)))


def _compressed(text: bytes) -> bytes:
    return zstandard.ZstdCompressor(level=1, write_checksum=True).compress(text)


def json_of(row: QuerySet[Any], name: str) -> bytes:
    """The field of the one row, not parsed."""
    return unpack(as_stored(row, name))


def as_stored(row: QuerySet[Any], name: str) -> bytes:
    return bytes(row.values_list(ExpressionWrapper(F(name), models.BinaryField()), flat=True).get())


def unpack(stored: bytes) -> bytes:
    if len(stored) > _LARGE:
        gc.collect()  # Django leaves a request's objects in cycles, so the runs of earlier pages would pile up
    return zstandard.decompress(stored)


def as_json(value: object) -> bytes:
    return zstandard.decompress(value) if isinstance(value, Packed) else msgspec.json.encode(value)
