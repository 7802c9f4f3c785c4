"""Work that is the same for every phone in a room, done once until the project next changes."""

import threading
from collections.abc import Callable, Hashable, ValuesView
from contextlib import nullcontext
from functools import lru_cache
from typing import Any, TypeVar, TypeVarTuple

import msgspec
from django.utils.functional import Promise
from django.utils.safestring import SafeString
from django.utils.translation import get_language

from elicitation.projects.models import Project

_Found = TypeVar("_Found")
_Arguments = TypeVarTuple("_Arguments")
_MOST = 2000  # things kept for one project and language


class Shared:
    """Pages share what it gives, so nothing may alter that. A new one serves a page that shares with no other.

    An expert's saves do not count as changes, so nothing that is read from their working copies belongs here.
    """

    def __init__(self) -> None:
        self._found: dict[Hashable, Any] = {}
        self._finding = threading.RLock()  # the phones all ask at once, and one of them should do the work

    def once(self, find: Callable[[*_Arguments], _Found], *arguments: *_Arguments) -> _Found:
        """Rows among the arguments are told apart by their ids."""
        return self._kept((find, *arguments), lambda: find(*arguments))

    def by_value(self, name: Hashable, values: object, find: Callable[[], _Found]) -> _Found:
        """For what is made from `values` alone, so a page only ever gets what it would have made itself."""
        return self._kept((name, _encode(values)), find)

    def _kept(self, key: Hashable, find: Callable[[], _Found]) -> _Found:
        with nullcontext() if key in self._found else self._finding:
            found: _Found = self._found[key] if key in self._found else find()
            if len(self._found) < _MOST:
                self._found[key] = found
        return found


def in_room(project: Project) -> Shared:
    """In the active language. The project must have been read for this request, and outside any change."""
    return _of(project.pk, project.created_at, project.change_count, get_language())


@lru_cache(maxsize=16)
def _of(*version: object) -> Shared:
    return Shared()


def _plain(value: object) -> object:
    if isinstance(value, SafeString):
        return value.encode()  # never the key of a like text that has yet to be escaped
    if isinstance(value, Promise):
        return str(value)
    if isinstance(value, ValuesView):
        return list(value)
    raise TypeError(f"Pages can share only what is made from plain values, and not from a {type(value).__name__}.")


_encode = msgspec.msgpack.Encoder(enc_hook=_plain).encode
