"""Typed values, and their way to and from the JSON that runs store and the API gives."""

import json
import re
from typing import TYPE_CHECKING, Any, TypeVar

import msgspec
import numpy as np
from msgspec.structs import asdict as fields_of

if TYPE_CHECKING:
    from dataclasses import replace  # mypy checks the fields' names only under this name
else:
    from msgspec.structs import replace

__all__ = [
    "Json",
    "Typed",
    "about",
    "decoded",
    "dump",
    "encoded",
    "fields_of",
    "known",
    "load",
    "members_of",
    "replace",
    "stored",
    "taken_from",
]

Json = dict[str, Any]  # where the shape is not ours to fix: a template's context, a posted answer, a stored row
T = TypeVar("T")
_NOT_FINITE = re.compile(rb"\xcb[\x7f\xff][\xf0\xf8]\x00{6}")  # in MessagePack


class Typed(msgspec.Struct, gc=False):
    """A field that a released version did not store needs a default, so that its runs still load.

    It must never come to hold itself: the cycle collector passes it by, which halves the time to load a large run.

    A docstring, and `about` on a field, become their descriptions in the API's schema.
    """


def about(description: str) -> msgspec.Meta:
    return msgspec.Meta(description=description)


def load(shape: type[T], data: object) -> T:
    """Raises a ValueError that names the place where the data has another shape."""
    return msgspec.convert(data, shape, str_keys=True)


def taken_from(shape: type[T], source: object) -> T:
    """From the attributes of the same names, as of a model's row or of what `calculations` gives."""
    return msgspec.convert(source, shape, str_keys=True, from_attributes=True)


def dump(value: object) -> Any:
    return msgspec.to_builtins(value, str_keys=True, enc_hook=_plain)


def stored(value: object) -> Json:
    """As the database will give it back. A NaN fails here instead of reaching a page."""
    return dict(json.loads(json.dumps(dump(value), allow_nan=False)))


def encoded(value: object) -> bytes:
    """`stored` as text, many times sooner."""
    # msgspec would write a NaN as null, which reads as "no figure".
    if _NOT_FINITE.search(msgspec.msgpack.encode(value, enc_hook=_plain)):
        json.dumps(dump(value), allow_nan=False)
    return msgspec.json.encode(value, enc_hook=_plain)


def decoded(shape: type[T], text: bytes | msgspec.Raw) -> T:
    """`load` from text."""
    return msgspec.json.decode(text, type=shape)


def members_of(text: bytes | msgspec.Raw) -> dict[str, msgspec.Raw]:
    """An object's values, each still as text."""
    return msgspec.json.decode(text, type=dict[str, msgspec.Raw])


def known(value: T | None) -> T:
    """For a field that cannot be None here. No stand-in is safe for a missing figure."""
    if value is None:
        raise ValueError("A figure that the results should hold is missing.")
    return value


def _plain(value: object) -> object:
    if isinstance(value, np.generic | np.ndarray):
        return value.tolist()
    raise TypeError(f"A run cannot hold {type(value).__name__}.")
