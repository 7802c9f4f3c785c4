"""Results laid out as text and tables, in no format yet, so that a page and a report cannot differ."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Generic, TypeVar

from django.utils import timezone

from elicitation.tables import Formula as Formula
from elicitation.tables import Sheet as Sheet
from elicitation.typed import Typed

Inputs = TypeVar("Inputs", covariant=True)
Results = TypeVar("Results", covariant=True)


@dataclass(frozen=True)
class Paragraph:
    text: str
    style: str = ""  # "formula", "note", "quote", or "detail" for small print that is not muted
    kind = "paragraph"

    @property
    def lines(self) -> list[str]:
        return [line for line in self.text.splitlines() if line.strip()]


@dataclass(frozen=True)
class Table:
    caption: str
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    totals: Sequence[Sequence[str]] = ()  # rows that sum up the others
    text_columns: int = 1  # those that follow hold figures
    stacks: bool = False  # on a phone, where its main figures would otherwise be out of sight
    kind = "table"

    @property
    def is_prose(self) -> bool:
        """Whether it has sentences beside its first column, which a phone's width would squeeze."""
        return any(len(str(cell)) > 30 for row in self.rows for cell in row[1 : self.text_columns])


@dataclass(frozen=True)
class Bar:
    label: str
    inner: Sequence[float]  # low and high
    outer: Sequence[float]


@dataclass(frozen=True)
class Tornado:
    """Ranges of probabilities around one value, on a log scale."""

    caption: str
    series: str  # names the colour
    centre: float
    inner_label: str
    outer_label: str
    bars: Sequence[Bar]
    picture: str = ""  # the name of the same chart among the run's figures
    kind = "tornado"

    @property
    def ends(self) -> tuple[float, float]:
        return min(bar.outer[0] for bar in self.bars) / 1.03, max(bar.outer[1] for bar in self.bars) * 1.03


@dataclass(frozen=True)
class Picture:
    name: str  # of one of the run's figures
    caption: str
    kind = "picture"


Block = Paragraph | Table | Tornado | Picture


@dataclass
class Section:
    title: str
    blocks: list[Block] = field(default_factory=list)
    series: str = ""
    level: int = 1  # of its heading in a report
    appendix: bool = False  # in a report, it follows the panel and the task tree
    on_new_page: bool = False
    stays_with_next: bool = False  # for a few paragraphs, which then share a page with the next section

    def say(self, text: str, style: str = "") -> None:
        self.blocks.append(Paragraph(text, style))


class TaskText(Typed):
    """A task of the tree, as it was worded when a run was issued."""

    id: int
    code: str
    title: str
    plan: str
    setting: str
    workload: str
    people: str
    demands_per_year: float | None = None  # its own, as is the next
    screened_out_because: str = ""


@dataclass(frozen=True, kw_only=True)
class InputReading(Generic[Inputs]):
    """One method's snapshot, as one reader may see it."""

    inputs: Inputs
    names: Mapping[int, str]  # of the experts, by their ids in the run
    # To match one revision with another: each task's id today, and each expert's number, by their ids in the run.
    task_ids: Mapping[int, int] = field(default_factory=dict)
    expert_numbers: Mapping[int, int] = field(default_factory=dict)
    tree: Sequence[TaskText] = ()
    labels: Mapping[int, str] = field(default_factory=dict)  # as the method's `Analysis.labels` gives them
    as_of: date = field(default_factory=timezone.localdate)  # the day against which due dates are read


@dataclass(frozen=True, kw_only=True)
class Reading(InputReading[Inputs], Generic[Inputs, Results]):
    """One method's part of a stored run."""

    results: Results
