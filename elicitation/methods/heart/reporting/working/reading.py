from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import TypeVar

from elicitation.methods.heart.catalogue import Catalogue
from elicitation.methods.heart.results.task import Task

T = TypeVar("T")


@dataclass(frozen=True)
class TaskReading:
    """A task of a stored run, with the words for its conditions and people."""

    task: Task
    catalogue: Catalogue
    names: Mapping[int, str]

    @property
    def epcs(self) -> list[int]:
        return self.task.epcs or []

    @property
    def epc_headings(self) -> list[str]:
        return [f"EPC {epc}" for epc in self.epcs]

    def condition(self, epc: int) -> str:
        return f"{epc} {self.catalogue.conditions[epc].full_name}"

    def person(self, expert_id: int | None) -> str:
        return "Analyst" if expert_id is None else self.names.get(expert_id, "Former expert")

    def people(self, expert_ids: Iterable[int]) -> str:
        return ", ".join(map(self.person, sorted(expert_ids, key=self.by_name)))

    def voters(self, is_for: Mapping[int, bool]) -> str:
        against = [expert for expert, vote in is_for.items() if not vote]
        if len(is_for) > 1 and 3 * len(against) < len(is_for):
            return f"All who voted except {self.people(against)}" if against else "All who voted"
        return self.people(is_for.keys() - set(against))

    def by_name(self, expert_id: int | None) -> tuple[int, str]:
        """Sorts 9 before 10. The order of ids could give away who is behind a pseudonym."""
        name = self.person(expert_id)
        return len(name) * name[-1].isdigit(), name

    def across(self, by_epc: Mapping[int, T] | None, show: Callable[[T], str] = str) -> list[str]:
        return [show(by_epc[epc]) if by_epc and epc in by_epc else "–" for epc in self.epcs]
