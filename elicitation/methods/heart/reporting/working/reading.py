from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from elicitation.methods.heart.catalogue import Catalogue
from elicitation.typed import Json


@dataclass(frozen=True)
class Sheet:
    """A task of a stored run, with the words for its conditions and people."""

    task: Json
    catalogue: Catalogue
    names: Mapping[int, str]

    @property
    def epcs(self) -> list[int]:
        return self.task["epcs"] or []

    @property
    def epc_headings(self) -> list[str]:
        return [f"EPC {epc}" for epc in self.epcs]

    def condition(self, epc: int | str) -> str:
        return f"{epc} {self.catalogue.conditions[int(epc)].full_name}"

    def person(self, expert_id: int | str | None) -> str:
        return "Analyst" if expert_id is None else self.names.get(int(expert_id), "Former expert")

    def people(self, expert_ids: Iterable[int | str]) -> str:
        return ", ".join(map(self.person, self.in_order(expert_ids)))

    def voters(self, votes: Mapping[str, Any], is_for: Callable[[Any], bool]) -> str:
        against = [expert for expert, vote in votes.items() if not is_for(vote)]
        if len(votes) > 1 and 3 * len(against) < len(votes):
            return f"All who voted except {self.people(against)}" if against else "All who voted"
        return self.people(votes.keys() - set(against))

    def in_order(self, items: Iterable[Any], expert_of: Callable[[Any], Any] = lambda each: each) -> list[Any]:
        """By name, with 9 before 10. The order of ids could give away who is behind a pseudonym."""
        return sorted(items, key=lambda each: (len(name := self.person(expert_of(each))) * name[-1].isdigit(), name))

    def across(self, by_epc: Mapping[str, Any] | None, show: Callable[[Any], str] = str) -> list[str]:
        return [show(by_epc[str(epc)]) if by_epc and str(epc) in by_epc else "–" for epc in self.epcs]
