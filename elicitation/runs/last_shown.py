"""The large results that this web process showed last. Its next page most likely shows them too, and loading is slow.

So requests share them, and nothing may alter the results that a page is given. The tests check that nothing does.
"""

from dataclasses import dataclass, field

from msgspec import Raw

from elicitation import typed
from elicitation.projects.work import gate
from elicitation.runs import packed

_KEPT_ABOVE = 2**18  # bytes, packed


@dataclass(frozen=True)
class Unpacked:
    stored: bytes
    texts: dict[str, Raw]  # by method, as is the next
    loaded: dict[str, object] = field(default_factory=dict)


_last: Unpacked | None = None


def unpacked(stored: bytes) -> Unpacked:
    """It goes by the stored bytes themselves, so it cannot be out of date."""
    global _last
    is_for_a_page = gate.current() is not None and not gate.is_in_job()
    if not is_for_a_page or len(stored) <= _KEPT_ABOVE:
        return Unpacked(stored, typed.members_of(packed.unpack(stored)))
    if (last := _last) is None or last.stored != stored:
        last = _last = None  # first, so that the process never holds two
        last = _last = Unpacked(stored, typed.members_of(packed.unpack(stored)))
    return last
