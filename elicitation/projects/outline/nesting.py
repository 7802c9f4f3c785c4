"""The levels of a list that has lost its indentation, as one pasted from Word has. Only its marks still tell."""

from collections.abc import Sequence
from dataclasses import dataclass

from .marks import DISC, RING, SQUARE, Mark

_WORD_BULLETS = (DISC, RING, SQUARE)  # from the top level down
_DEEPEST = 20


@dataclass
class _List:
    kind: str
    count: int = 0


class Nesting:
    """For lines at one indentation. A new kind of mark opens a level, and a known kind returns to its own."""

    def __init__(self) -> None:
        self._open: list[_List] = []
        self.in_doubt = False  # of the latest line

    @property
    def depth(self) -> int:
        """Bullets and letters stand under the plain or coded line before them; numbers stand beside it."""
        return len(self._open) - (bool(self._open) and "1" in self._open[0].kind)

    def plain(self) -> None:
        self._open, self.in_doubt = [], False

    def bullet(self, kind: str) -> None:
        same_or_lower = _WORD_BULLETS[_WORD_BULLETS.index(kind) :] if kind in _WORD_BULLETS else (kind,)
        self.in_doubt = False
        self._put(next((at for at, each in enumerate(self._open) if each.kind in same_or_lower), None), kind, 0)

    def continued_by(self, mark: Mark) -> bool:
        return bool(self._continued(mark.readings))

    def counted(self, mark: Mark, following: Mark | None) -> int:
        """Gives its count in its list."""
        readings = mark.readings
        if len(readings) > 1 and following:  # “i.” before “ii.” is no letter, even after “h.”
            readings = tuple(each for each in readings if (each[0], each[1] + 1) in following.readings) or readings
        continued = self._continued(readings)
        self.in_doubt = len(continued) > 1
        if continued:
            at, kind, count = continued[-1]
            self._put(at, kind, count)
            return count
        kind, count = min(readings, key=lambda each: (each[1] != 1, -self._place_of(each[0]), each[1]))
        at = self._place_of(kind)
        # Word's levels go 1. a. i. and then round again.
        goes_round = count == 1 and at >= 0 and len(self._open) - at == 3
        self.in_doubt = goes_round and at == 0
        self._put(None if at < 0 or goes_round else at, kind, count)
        return count

    def _continued(self, readings: Sequence[tuple[str, int]]) -> list[tuple[int, str, int]]:
        following = ((at, each.kind, each.count + 1) for at, each in enumerate(self._open))
        return [(at, kind, count) for at, kind, count in following if (kind, count) in readings]

    def _place_of(self, kind: str) -> int:
        return max((at for at, each in enumerate(self._open) if each.kind == kind), default=-1)

    def _put(self, at: int | None, kind: str, count: int) -> None:
        self._open[min(len(self._open), _DEEPEST) if at is None else at :] = [_List(kind, count)]
