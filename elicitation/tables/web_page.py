"""Reads the tables of a web page, which is what many systems export under the name .xls."""

import re
from dataclasses import dataclass, field
from html.parser import HTMLParser

from . import limits
from .cells import BLANK
from .rich_text import PLAIN, Dropped, Font, Run, read_runs
from .sheets import Budget, Sheet
from .spans import Span, holder_of, place

_LINES = {"br", "p", "div", "li", "ul", "ol", "hr", "blockquote", "pre", "dt", "dd", *(f"h{n}" for n in range(1, 7))}
_EMPTY = {"br", "hr", "img", "input", "col", "meta", "link", "wbr", "area", "base"}
_UNSEEN = frozenset(("script", "style", "title", "template", "rt", "xml"))
_SPACE = re.compile(r"[ \t\r\n\f]+")
_RULE = re.compile(r"\.([\w-]{1,100})\s*\{([^{}]*)\}")
_STRUCK = re.compile(r"line-through")
_RAISED = re.compile(r"vertical-align\s*:\s*super")
_HIDDEN = re.compile(r"display\s*:\s*none")
_DEEPEST = 200


@dataclass(frozen=True, slots=True)
class _Element:
    tag: str
    struck: bool = False
    shift: int = 0
    hidden: bool = False
    unseen: bool = False


@dataclass
class _Table:
    sheet: Sheet
    spans: list[Span] = field(default_factory=list)
    dropped: Dropped = field(default_factory=Dropped)
    taken_until: dict[int, int] = field(default_factory=dict)  # the last row that a cell above covers, by column
    group_start: int = 0  # of the spans in the open thead or tbody
    row: int = 0
    in_row: bool = False
    column: int = 1
    columns_declared: int = 0
    runs: list[Run] | None = None  # of the open cell
    inner_table: str = ""

    def open_row(self) -> None:
        self.close_cell()
        self.row, self.column, self.in_row = self.row + 1, 1, True
        if self.row > limits.MAX_LINES:
            raise limits.too_many_rows()

    def open_cell(self, across: int, down: int) -> None:
        self.close_cell()
        if not self.in_row:
            self.open_row()
        while self.taken_until.get(self.column, 0) >= self.row:
            self.sheet.budget.spend(1)
            self.column += 1
        if self.column + across > limits.MAX_COLUMNS + 1:
            raise limits.too_many_columns()
        self.sheet.budget.spend(across)
        span = Span(self.row, self.column, self.row + down - 1, self.column + across - 1, BLANK)
        self.spans.append(span)
        self.taken_until.update(dict.fromkeys(range(span.left, span.right + 1), span.bottom))
        self.column, self.runs, self.inner_table = span.right + 1, [], ""

    def close_cell(self) -> None:
        if self.runs is None:
            return
        span = self.spans[-1]
        if self.inner_table:
            span.cell = holder_of(self.inner_table)
        else:
            reading = read_runs(self.runs, PLAIN)
            self.dropped.add(span.top, span.left, reading)
            span.cell = reading.cell
        self.runs = None

    def close_group(self) -> None:
        """No cell reaches beyond its group of rows."""
        self.close_cell()
        for span in self.spans[self.group_start :]:
            span.bottom = min(span.bottom, self.row)
        self.group_start, self.taken_until, self.in_row = len(self.spans), {}, False

    def add(self, text: str, look: _Element) -> None:
        if self.runs is None:
            return
        last = self.runs[-1].text if self.runs else "\n"
        if text == "\n":
            if last.endswith("\n"):
                return
            self.runs[-1] = self.runs[-1]._replace(text=last.rstrip(" "))
        elif last.endswith((" ", "\n")):
            text = text.lstrip(" ")
        if text:
            self.runs.append(Run(text, Font(look.struck, look.shift)))


def read_web_page(text: str) -> list[Sheet]:
    reader = _Reader()
    reader.feed(text)
    reader.close()
    while reader.tables:
        reader.close_table()
    return reader.sheets


class _Reader(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.sheets: list[Sheet] = []
        self.tables: list[_Table] = []
        self._budget = Budget()
        self._open = [_Element("")]
        self._classes: dict[str, str] = {}  # Excel strikes a cell through by its class

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        attributes = {name: value or "" for name, value in attrs}
        if tag in ("td", "th", "tr"):  # their end tags are optional
            self._close(("td", "th", "tr") if tag == "tr" else ("td", "th"))
        elif tag in ("p", "li") and self._open[-1].tag == tag:
            self._open.pop()
        classes = (self._classes.get(name, "") for name in attributes.get("class", "").split()[:20])
        style = ";".join((*classes, attributes.get("style", ""))).lower()
        hidden = "hidden" in attributes or bool(_HIDDEN.search(style))
        outer = self._open[-1]
        element = _Element(
            tag,
            struck=outer.struck or tag in ("s", "del", "strike") or bool(_STRUCK.search(style)),
            shift=1 if tag == "sup" or _RAISED.search(style) else -1 if tag == "sub" else outer.shift,
            hidden=outer.hidden or (hidden and tag not in ("table", "tr", "td", "th")),
            unseen=outer.unseen or tag in _UNSEEN,
        )
        if tag not in _EMPTY:
            self._open.append(element)
            if len(self._open) > _DEEPEST:
                raise ValueError("elements are nested too deeply")
        if tag == "table":
            if len(self.sheets) == limits.MAX_SHEETS:
                raise limits.over(f"{limits.MAX_SHEETS} tables")
            self.sheets.append(Sheet(f"Table {len(self.sheets) + 1}", hidden or outer.hidden, self._budget))
            self.tables.append(_Table(self.sheets[-1]))
        elif self.tables:
            self._start_in_table(self.tables[-1], tag, attributes, hidden)

    def _start_in_table(self, table: _Table, tag: str, attributes: dict[str, str], hidden: bool) -> None:
        if tag == "tr":
            table.open_row()
            if hidden:
                table.sheet.hidden_rows.add(table.row)
        elif tag in ("td", "th"):
            down = _count(attributes.get("rowspan", "")) or limits.MAX_LINES  # 0 reaches to the end
            table.open_cell(_count(attributes.get("colspan", "")) or 1, down)
            if hidden:
                table.sheet.hidden_columns.add(table.spans[-1].left)
        elif tag == "col":
            first = table.columns_declared + 1
            table.columns_declared = min(first - 1 + _count(attributes.get("span", "")), limits.MAX_COLUMNS)
            if hidden:
                table.sheet.hidden_columns.update(range(first, table.columns_declared + 1))
        elif tag in ("thead", "tbody", "tfoot"):
            table.close_group()
        elif tag in _LINES:
            table.add("\n", _Element(""))

    def handle_endtag(self, tag: str) -> None:
        self._close((tag,))
        if not self.tables:
            return
        table = self.tables[-1]
        if tag == "table":
            self.close_table()
        elif tag in ("td", "th", "tr"):
            table.close_cell()
            table.in_row &= tag != "tr"
        elif tag in ("thead", "tbody", "tfoot"):
            table.close_group()
        elif tag in _LINES:
            table.add("\n", _Element(""))

    def handle_data(self, data: str) -> None:
        look = self._open[-1]
        if look.tag == "style":
            self._classes.update((name, rule[:2000]) for name, rule in _RULE.findall(data))
        if look.unseen or not self.tables:
            return
        table = self.tables[-1]
        if not look.hidden:
            table.add(_SPACE.sub(" ", data), look)
        elif data.strip() and (note := "Hidden text was left out.") not in table.sheet.notes:
            table.sheet.notes.append(note)

    def close_table(self) -> None:
        table = self.tables.pop()
        table.close_group()
        place(table.sheet, table.spans)
        table.sheet.notes += table.dropped.notes()
        if self.tables and table.sheet.rows:
            self.tables[-1].inner_table = table.sheet.name

    def _close(self, tags: tuple[str, ...]) -> None:
        """With all that was left open inside it, but never beyond the table that is being read."""
        for depth in range(len(self._open) - 1, 0, -1):
            tag = self._open[depth].tag
            if tag in tags:
                del self._open[depth:]
                if len(tags) == 1:
                    return
            if tag == "table":
                return


def _count(text: str) -> int:
    digits = re.match(r"\s*(\d{1,7})", text)
    return int(digits[1]) if digits else 1
