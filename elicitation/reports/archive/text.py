"""JSON too large to parse whole: kept in a temporary file, and taken a stretch at a time."""

import codecs
import json
import mmap
from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import chain
from tempfile import TemporaryFile

from msgspec import Raw

from elicitation import typed

STRETCH = 2**20  # bytes, which take about ten times as much memory once parsed
_DEEPEST = 10  # that a value is split, as each level reads it once more
_PADDING = b" "  # an empty file cannot be mapped


class Mapped:
    """Text that the system reads from disk as it is needed."""

    def __init__(self, pieces: Iterable[bytes]) -> None:
        with TemporaryFile() as file:
            file.writelines(pieces)
            file.write(_PADDING)
            file.flush()
            self._map = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)

    @cached_property
    def members(self) -> dict[str, Raw]:
        return typed.members_of(Raw(memoryview(self._map)))

    def pieces(self, start: int) -> Iterator[bytes]:
        end = len(self._map) - len(_PADDING)
        for place in range(start, end, STRETCH):
            yield self._map[place : min(place + STRETCH, end)]
            self.forget()

    def forget(self) -> None:
        """Gives back the memory of what has been read. It can still be read again."""
        if hasattr(mmap, "MADV_DONTNEED"):
            self._map.madvise(mmap.MADV_DONTNEED)


def as_utf_8(pieces: Iterator[bytes]) -> Iterator[bytes]:
    """Another tool may have saved the file with a byte-order mark, or as UTF-16."""
    first = next(pieces, b"")
    return (each.encode() for each in codecs.iterdecode(chain([first], pieces), json.detect_encoding(first)))


def stretches(items: Iterable[Raw]) -> Iterator[list[Raw]]:
    """Neighbours that fit in a stretch together. A larger item stands alone."""
    gathered: list[Raw] = []
    size = 0
    for item in items:
        if gathered and size + len(item) > STRETCH:
            yield gathered
            gathered, size = [], 0
        gathered.append(item)
        size += len(item)
    if gathered:
        yield gathered


def as_summed(text: Raw, depth: int = 0) -> Iterator[bytes]:
    """The one spelling of a value: sorted keys, and every number a float. So a tool may reformat the file."""
    opening = memoryview(text)[:1]
    if len(text) <= STRETCH or depth > _DEEPEST or opening not in (b"{", b"["):
        yield _respelt(bytes(text))
    elif opening == b"[":
        yield b"["
        yield from _items_as_summed(typed.decoded(list[Raw], text), depth + 1)
        yield b"]"
    else:
        yield b"{"
        for place, (name, member) in enumerate(sorted(typed.members_of(text).items())):
            yield b", " * bool(place) + json.dumps(name).encode() + b": "
            yield from as_summed(member, depth + 1)
        yield b"}"


def _items_as_summed(items: Iterable[Raw], depth: int) -> Iterator[bytes]:
    for place, stretch in enumerate(stretches(items)):
        yield b", " * bool(place)
        if len(stretch) == 1:
            yield from as_summed(stretch[0], depth)
        else:
            yield _respelt(b"[%b]" % b",".join(stretch))[1:-1]


def _respelt(text: bytes) -> bytes:
    return json.dumps(json.loads(text, parse_int=float), sort_keys=True, allow_nan=False, check_circular=False).encode()
