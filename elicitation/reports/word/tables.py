"""Tables that stay within the page, and break no number."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import chain

from elicitation.reports.word import text
from elicitation.reports.word.styles import TEXT_WIDTH, Layout
from elicitation.runs.documents import Table

CELL_MARGIN = 70  # twentieths of a point, as are all widths here
_PADDING, _LETTER = 2 * CELL_MARGIN + 60, 95
_LONGEST_WORD, _LONGEST_NUMBER, _LONGEST_LINE = 16, 24, 60  # in letters; a longer word breaks
_FOR_NAMES = 2000  # what a wide table leaves for its first column
_MOST_KEPT_WHOLE = 3000  # letters of a table
_MOST_IN_WHOLE_ROW = 500  # letters of a cell: Word cuts off a row that is taller than the page and may not split
_RULES = "".join(f'<w:{side} w:val="single" w:sz="4" w:color="B8C1CA"/>' for side in ("top", "bottom", "insideH"))
_MARGINS = "".join(f'<w:{side} w:w="{CELL_MARGIN}" w:type="dxa"/>' for side in ("left", "right"))


def as_xml(table: Table, layout: Layout) -> str:
    return "".join(
        text.paragraph(part.caption, "Caption", "<w:keepNext/>") * bool(part.caption)
        + _table(part, widths, layout)
        + text.paragraph("", "Gap")
        for part, widths in laid_out(table)
    )


def laid_out(table: Table) -> list[tuple[Table, tuple[int, ...]]]:
    """With its columns' widths. One that is too wide comes in parts, which all have its first column."""
    columns = zip(table.header, *table.rows, *table.totals, strict=True)
    needs = [_needs(column, place < table.text_columns) for place, column in enumerate(columns)]
    least = [each for each, _ in needs]
    first = max(least[0], min(needs[0][1], _FOR_NAMES))
    count = math.ceil(sum(least[1:]) / (TEXT_WIDTH - first))
    if count <= 1 or len(needs) - table.text_columns < 2:
        return [(table, _widths(needs, table.text_columns))]
    groups = _groups(least, count, TEXT_WIDTH - first)
    found = []
    for number, places in enumerate(groups, 1):
        rows = [[row[place] for place in places] for row in (table.header, *table.rows, *table.totals)]
        part = replace(
            table,
            caption=f"{table.caption} (part {number} of {len(groups)})".strip(),
            header=rows[0],
            rows=rows[1 : len(table.rows) + 1],
            totals=rows[len(table.rows) + 1 :],
            text_columns=sum(place < table.text_columns for place in places),
        )
        found.append((part, _widths([needs[place] for place in places], part.text_columns)))
    return found


def _needs(column: Sequence[str], holds_text: bool) -> tuple[int, int]:
    """The width of its longest word, and that of its longest line. A heading may take several lines."""
    cells = "\n".join(column[1:])
    word = min(max(map(len, cells.split()), default=0), _LONGEST_WORD if holds_text else _LONGEST_NUMBER)
    word = max(word, min(max(map(len, column[0].split()), default=0), _LONGEST_WORD))
    line = min(max(map(len, cells.split("\n"))), _LONGEST_LINE) or len(column[0])
    line = max(line, len(column[0]) * 2 // 3)
    return _PADDING + _LETTER * word, _PADDING + _LETTER * max(word, line)


def _groups(least: list[int], count: int, room: int) -> list[list[int]]:
    """The places of each part's columns, shared out about evenly."""
    share, groups, used = sum(least[1:]) / count, [[0]], 0
    for place in range(1, len(least)):
        if used and (used >= share or used + least[place] > room):
            groups.append([0])
            used = 0
        groups[-1].append(place)
        used += least[place]
    return groups


def _widths(needs: list[tuple[int, int]], text_columns: int) -> tuple[int, ...]:
    least, wanted = sum(each for each, _ in needs), sum(each for _, each in needs)
    if wanted <= TEXT_WIDTH:
        return tuple([each * TEXT_WIDTH // wanted for _, each in needs])
    of_figures = sum(each for _, each in needs[text_columns:])
    if of_figures <= 0.4 * TEXT_WIDTH and of_figures + sum(low for low, _ in needs[:text_columns]) <= TEXT_WIDTH:
        needs = needs[:text_columns] + [(high, high) for _, high in needs[text_columns:]]  # a range keeps its line
        least = sum(each for each, _ in needs)
    if least <= TEXT_WIDTH:
        return tuple([low + (high - low) * (TEXT_WIDTH - least) // (wanted - least) for low, high in needs])
    of_text = sum(each for each, _ in needs[:text_columns])  # words may break, so that numbers need not
    left = TEXT_WIDTH - least + of_text
    return tuple([low * left // of_text if place < text_columns else low for place, (low, _) in enumerate(needs)])


def _table(table: Table, widths: tuple[int, ...], layout: Layout) -> str:
    cells = list(chain(table.header, *table.rows, *table.totals))
    is_short = len(table.rows) < layout.kept_whole_below and sum(map(len, cells)) < _MOST_KEPT_WHOLE
    styles = ["TableHeading", *["TableText"] * len(table.rows), *["TableHeading"] * len(table.totals)]
    kinds = [(style, at == 0, at == 0 or (is_short and at < len(styles) - 1)) for at, style in enumerate(styles)]
    if text.is_plain("".join(cells)) and max(map(len, cells)) <= _MOST_IN_WHOLE_ROW:
        # All at once, as a report can have millions.
        around = "".join(_around_plain_row(widths, table.text_columns, *kind) for kind in kinds)
        rows = around % tuple(text.marked_up("\0".join(cells)).split("\0"))
    else:
        given = zip((table.header, *table.rows, *table.totals), kinds, strict=True)
        rows = "".join(_row(row, widths, table.text_columns, *kind) for row, kind in given)
    return (
        f'<w:tbl><w:tblPr><w:tblW w:w="{TEXT_WIDTH}" w:type="dxa"/><w:tblBorders>{_RULES}</w:tblBorders>'
        f'<w:tblLayout w:type="fixed"/><w:tblCellMar>{_MARGINS}</w:tblCellMar></w:tblPr><w:tblGrid>'
        + "".join(f'<w:gridCol w:w="{width}"/>' for width in widths)
        + f"</w:tblGrid>{rows}</w:tbl>"
    )


@lru_cache(maxsize=1000)
def _around_plain_row(widths: tuple[int, ...], text_columns: int, style: str, is_header: bool, keeps_next: bool) -> str:
    return _row(["%s"] * len(widths), widths, text_columns, style, is_header, keeps_next)


def _row(
    cells: Sequence[str], widths: tuple[int, ...], text_columns: int, style: str, is_header: bool, keeps_next: bool
) -> str:
    shade = '<w:shd w:val="clear" w:fill="E8F0F6"/>' * is_header
    content = "".join(
        f'<w:tc><w:tcPr><w:tcW w:w="{width}" w:type="dxa"/>{shade}</w:tcPr>'
        f"{text.paragraph(cell, style, '<w:keepNext/>' * keeps_next, at_right=place >= text_columns)}</w:tc>"
        for place, (cell, width) in enumerate(zip(cells, widths, strict=True))
    )
    whole = "<w:cantSplit/>" * (max(map(len, cells)) <= _MOST_IN_WHOLE_ROW)
    return f"<w:tr><w:trPr>{whole}{'<w:tblHeader/>' * is_header}</w:trPr>{content}</w:tr>"
