"""What is wrong with a table, where, and how to cure it."""

from collections.abc import Iterable
from dataclasses import dataclass


@dataclass(frozen=True)
class Fault:
    message: str
    row: int | None = None  # as the user's spreadsheet numbers it
    column: str | None = None

    def __str__(self) -> str:
        parts = []
        if self.row is not None:
            parts.append(f"row {self.row}")
        if self.column is not None:
            parts.append(f"column {self.column}")
        place = ", ".join(parts)
        return f"{place[0].upper()}{place[1:]}: {self.message}" if place else self.message


@dataclass(frozen=True, kw_only=True)
class Question(Fault):
    """A doubt that could move a figure. Nothing is stored until the user has set `choice` to one of the options."""

    choice: str
    options: tuple[tuple[str, str], ...]  # each value with its words, the likeliest first


class TableError(Exception):
    """A table that cannot be used, with every fault that was found."""

    def __init__(self, faults: Iterable[Fault] | Fault | str) -> None:
        if isinstance(faults, str):
            faults = Fault(faults)
        self.faults: list[Fault] = [faults] if isinstance(faults, Fault) else list(faults)
        super().__init__(self.faults)

    @property
    def mistakes(self) -> list[Fault]:
        """The faults that no answer will cure."""
        return [fault for fault in self.faults if not isinstance(fault, Question)]

    def __str__(self) -> str:
        return "\n".join(map(str, self.faults))


def quoted(text: str, most: int = 40) -> str:
    """A user's text, short enough for one line of a message."""
    text = " ".join(text.split())
    return f"“{text[: most - 1]}…”" if len(text) > most else f"“{text}”"
