"""One person's best-worst comparisons of items that go by numbers from 1."""

from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass, replace
from typing import Any, Self

from django.utils.translation import gettext as _

from calculations import consistency

VECTORS = ("best_to_others", "others_to_worst")
# The field at fault, its item if it has one, and the cause.
Cause = tuple[str, int | None, str]


@dataclass(frozen=True)
class Comparisons:
    best: int | None
    worst: int | None
    best_to_others: dict[int, int]
    others_to_worst: dict[int, int]
    guessed: bool = False  # the anchors were not marked, and more than one pair fitted

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> Self:
        first, second = ({int(item): each for item, each in data.get(name, {}).items()} for name in VECTORS)
        return cls(data.get("best"), data.get("worst"), first, second, data.get("guessed", False))

    def as_json(self) -> dict[str, Any]:
        vectors = {name: {str(item): each for item, each in sorted(getattr(self, name).items())} for name in VECTORS}
        return {"best": self.best, "worst": self.worst, **vectors} | ({"guessed": True} if self.guessed else {})

    @property
    def items(self) -> list[int]:
        return sorted({*self.best_to_others, *self.others_to_worst, *filter(None, (self.best, self.worst))})

    def covers(self, items: Collection[int]) -> bool:
        return set(self.best_to_others) == set(self.others_to_worst) == set(items)

    def made(self) -> Iterator[tuple[int, int, int]]:
        """Each comparison that was made: what matters more, what less, and by how much."""
        best, worst = self.best or 0, self.worst or 0
        yield from ((best, item, number) for item, number in sorted(self.best_to_others.items()) if item != best)
        yield from (
            (item, worst, number) for item, number in sorted(self.others_to_worst.items()) if item not in (best, worst)
        )

    def problem(self) -> tuple[list[int], list[int], int, int]:
        """The arguments of `calculations.bwm`, in the order of `items`. Only for a whole set."""
        items = self.items
        first, second = ([getattr(self, name)[item] for item in items] for name in VECTORS)
        return first, second, items.index(self.best or 0), items.index(self.worst or 0)

    def check(self) -> consistency.Consistency:
        return consistency.check(*self.problem())

    def with_implied(self, name_of: Callable[[int], str]) -> tuple[Self, list[Cause]]:
        """Adds what the anchors imply: each compares with itself as 1, and best over worst is in both lists."""
        best, worst = self.best, self.worst
        first, second = dict(self.best_to_others), dict(self.others_to_worst)
        causes: list[Cause] = []
        if best is not None and first.setdefault(best, 1) != 1:
            cause = _("%(item)s is the best, so compared with itself it must be 1, not %(number)s.")
            causes.append((VECTORS[0], best, cause % {"item": name_of(best), "number": first[best]}))
        if worst is not None and second.setdefault(worst, 1) != 1:
            cause = _("%(item)s is the worst, so compared with itself it must be 1, not %(number)s.")
            causes.append((VECTORS[1], worst, cause % {"item": name_of(worst), "number": second[worst]}))
        if best is not None and worst is not None and (span := first.get(worst) or second.get(best)):
            first[worst] = span
            if second.setdefault(best, span) != span:
                cause = _(
                    "Best over worst (%(best)s over %(worst)s) is given as both %(one)s and %(other)s. "
                    "Make the two agree."
                ) % {"best": name_of(best), "worst": name_of(worst), "one": second[best], "other": span}
                causes.append(("best_to_others", worst, cause))
        return replace(self, best_to_others=first, others_to_worst=second), causes
