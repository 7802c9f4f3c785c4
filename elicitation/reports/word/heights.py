"""How many pages a brief takes, erring on the long side, as no layout program is at hand."""

import unicodedata
from collections.abc import Iterable, Iterator
from functools import lru_cache

from elicitation.reports.word import tables
from elicitation.reports.word.styles import BRIEF, OF_PARAGRAPHS, QUOTE_INDENT, TEXT_HEIGHT, TEXT_WIDTH
from elicitation.runs.documents import Block, Paragraph, Section, Table

_WIDTH, _HEIGHT = TEXT_WIDTH / 20, TEXT_HEIGHT / 20  # in points, as are all lengths here
_FILLED = 0.92  # of A4's height, so that it also fits when set to US Letter, which leaves 93%
_WIDER = 1.06  # than Calibri, and again for bold
_RULE = 0.5
# In ems: Calibri's widest of each lot.
_LETTERS = {
    letter: width
    for letters, width in (
        (" ijl.,:;'’I", 0.26),
        ("frt()-!/J", 0.35),
        ("cszxvyk“”L", 0.46),
        ("abdeghnopqu0123456789EFSTYZ–×", 0.53),
        ("ABCDGHKNOPQRUVX", 0.67),
        ("mw%…", 0.8),
    )
    for letter in letters
}
# A height that no page break may part, and that of what a new page must repeat above it.
_Piece = tuple[float, float]


def pages(title: str, subtitle: str, sections: Iterable[Section]) -> float:
    """With the share of the last one that is used."""
    room = _HEIGHT * _FILLED
    full, used = 0, _height(title, "Title") + _height(subtitle, "Subtitle") + 6  # with the title's rule
    heading = 0.0  # with all else that stays with the next piece
    for section in sections:
        heading += _height(section.title, f"Heading {section.level}") if section.title else 0
        for height, repeated in (piece for block in section.blocks for piece in _pieces(block)):
            if section.stays_with_next:
                heading += height
                continue
            if used + heading + height > room:
                full, used = full + 1, repeated
            used, heading = used + heading + height, 0
            while used > room:
                full, used = full + 1, used - room
    return full + used / room


def _pieces(block: Block) -> Iterator[_Piece]:
    if isinstance(block, Paragraph):
        style = OF_PARAGRAPHS[block.style]
        for line in block.lines:
            height, one = _height(line, style, _WIDTH - QUOTE_INDENT * (style == "Quote")), BRIEF.looks[style].line
            between = max(int(height / one) - 4, 0)  # two lines stay together at either end
            ends = [((height - between * one) / 2, 0.0)]
            yield from [*ends, *[(one, 0.0)] * between, *ends] if between else [(height, 0.0)]
    elif isinstance(block, Table):
        for part, widths in tables.laid_out(block):
            yield from _rows(part, [(width - 2 * tables.CELL_MARGIN) / 20 for width in widths])
    else:
        yield BRIEF.tallest_picture * 1.05 + 6 + _height(block.caption, "Note"), 0


def _rows(table: Table, widths: list[float]) -> Iterator[_Piece]:
    def height(row: Iterable[str], style: str) -> float:
        return max(_height(cell, style, width) for cell, width in zip(row, widths, strict=True)) + _RULE

    header = height(table.header, "Table Heading")
    rows = [*(height(row, "Table Text") for row in table.rows), *(height(row, "Table Heading") for row in table.totals)]
    together = len(rows) if len(table.rows) < BRIEF.kept_whole_below else 1
    yield (_height(table.caption, "Caption") if table.caption else 0) + header + sum(rows[:together]), 0
    yield from ((row, header) for row in rows[together:])
    yield BRIEF.looks["Gap"].line, 0


@lru_cache(maxsize=2000)
def _height(text: str, style: str, width: float = _WIDTH) -> float:
    look = BRIEF.looks[style]
    ems = width / (look.size * _WIDER ** (1 + look.bold))
    return look.before + look.after + look.line * sum(_lines(line, ems) for line in text.split("\n"))


def _lines(text: str, room: float) -> int:
    count, used = 1, 0.0
    for word in text.split(" "):
        widths = list(map(_width, word))
        if used and used + sum(widths) > room:
            count, used = count + 1, 0
        for width in widths:
            if used + width > room:
                count, used = count + 1, 0
            used += width
        used += _LETTERS[" "]
    return count


@lru_cache(maxsize=5000)
def _width(letter: str) -> float:
    if letter in _LETTERS:
        return _LETTERS[letter]
    if unicodedata.category(letter) in ("Mn", "Cf"):
        return 0
    if letter == "\t":
        return 4
    if letter.islower() or "\u0590" <= letter < "\u0b80" or "\u0e00" <= letter < "\u0f00":  # Hebrew to Odia, and Thai
        return 0.75
    return 1 if letter.isascii() or letter.isupper() or "\u2e80" <= letter < "\ud7b0" else 1.3
