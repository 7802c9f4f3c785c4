"""Which figures a change would move or lose, worked out before it is made."""

import hashlib
import math
from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from elicitation.formatting import count_of, figure, rounded
from elicitation.projects import changes, registry, transactions
from elicitation.projects.models import Project
from elicitation.projects.registry import Headline
from elicitation.projects.work import gate

STILL = (3, 0.0)  # the rank of a figure that does not move


@dataclass(frozen=True)
class Move:
    method: str
    name: str
    before: float | None
    after: float | None  # None: lost
    factor: float | None  # before any cap at 1

    @property
    def has_moved(self) -> bool:
        return self.before != self.after if self.factor is None else not math.isclose(self.factor, 1, rel_tol=1e-9)

    @property
    def rank(self) -> tuple[int, float]:
        """Those that are lost first, then the largest moves, then new figures from the highest down."""
        if not self.has_moved:
            return STILL
        if self.before is None:
            return 2, -(self.after or 0)
        return int(self.after is not None), -abs(math.log(self.factor or 1e9))

    @property
    def in_words(self) -> str:
        if not self.has_moved:
            return "No change"
        if self.factor is None:
            return "Lost" if self.after is None else "New" if self.before is None else "From or to zero"
        times = max(self.factor, 1 / self.factor)
        size = f"{rounded(times)} times" if times >= 2 else f"{figure(100 * abs(self.factor - 1), 2)}%"
        is_capped = not math.isclose((self.before or 0) * self.factor, self.after or 0)
        return f"{size} {'higher' if self.factor > 1 else 'lower'}" + " before the cap" * is_capped


Figures = dict[tuple[str, Hashable], Move]  # by method, and its own key


@dataclass(frozen=True)
class Preview:
    figures: Figures

    @cached_property
    def moves(self) -> list[Move]:
        return moved(self.figures.values())

    @property
    def summary(self) -> str:
        lost = sum(1 for each in self.moves if each.after is None)
        parts = [
            f"{count_of(count, 'figure')} will {verb}"
            for count, verb in ((len(self.moves) - lost, "move"), (lost, "be lost"))
            if count
        ]
        return f"{', and '.join(parts) or 'No figure will move'}."

    @property
    def mark(self) -> str:
        """A page sends it back, to show that its user saw these moves and no others."""
        return hashlib.sha256(repr(self.moves).encode()).hexdigest()[:16]

    def require_seen(self, posted: Mapping[str, Any]) -> None:
        if self.moves and posted.get("seen") != self.mark:
            raise NeedsToBeSeen(self)


class NeedsToBeSeen(changes.NeedsConfirmation):
    def __init__(self, preview: Preview) -> None:
        super().__init__([preview.summary])
        self.preview = preview


def of_change(
    project: Project,
    change: Callable[[], object],
    always: str = "",
    previewed: Mapping[str, registry.Previewed[Any]] = registry.PREVIEWED,
) -> Preview:
    """Makes the change and takes it back. Give it objects of its own, as it may alter them.

    The figures of the method `always` are worked out even if its inputs stay the same. For a large project, a
    preview of every method sends the whole request to a worker.
    """

    def snapshots() -> dict[str, Any]:
        return {name: each.snapshot(project) for name, each in previewed.items() if name in project.methods}

    if previewed is registry.PREVIEWED:
        gate.hand_over_if_large(project, "Working out what would change")
    methods = list(project.methods)
    with transactions.reading():
        count, before = changes.count_so_far(project), snapshots()
    try:
        with changes.changing(project, dry_run=True):
            if changes.has_changed_since(project, count):
                before = snapshots()
            change()
            after = snapshots()
    finally:
        project.methods = methods  # the change may have switched one on
    # Outside the lock, so that no expert's save waits for it.
    figures: Figures = {}
    for name in (name for name in after if name == always or before.get(name) != after[name]):
        method = previewed[name]
        if method.differing and name in before and name != always:
            was, now = method.differing(before[name], after[name])
        else:
            was, now = method.headlines(before[name]) if name in before else {}, method.headlines(after[name])
        figures |= _compared(name, was, now)
    return Preview(figures)


def moved(figures: Iterable[Move]) -> list[Move]:
    return sorted((each for each in figures if each.has_moved), key=lambda each: each.rank)


def require_seen(project: Project, posted: Mapping[str, Any], change: Callable[[], object]) -> None:
    """Stops a page's change, to show it first, unless the page showed what it does now."""
    of_change(project, change).require_seen(posted)


def _compared(method: str, before: Mapping[Any, Headline], after: Mapping[Any, Headline]) -> Figures:
    found: Figures = {}
    for key, either in {**before, **after}.items():
        was, now = (side[key].value if key in side else None for side in (before, after))
        if was is not None or now is not None:
            shown = [each if each is None else min(each, either.cap) for each in (was, now)]
            found[method, key] = Move(method, either.name, shown[0], shown[1], now / was if was and now else None)
    return found
