"""Reads several sheets, or several tables of a document, as one."""

from collections import Counter

from elicitation.formatting import listed

from . import limits
from .cells import Cell
from .columns import SHEET_NAME, heading_key
from .faults import quoted
from .header import Header
from .sheets import Sheet


def joined(headers: list[Header], notes: list[str]) -> Header:
    """Columns are matched by their headings. One more says which sheet each row is from."""
    first = headers[0]
    whole = Sheet(first.sheet.name, rows={n: dict(cells) for n, cells in first.sheet.rows.items() if n <= first.row})
    places = {key: at for at, key in _keys(first, headers).items()}
    origins, starts = {}, []
    for header in headers:
        sheet, shift, moved = header.sheet, max(whole.rows) - header.row, {}
        for at, key in _keys(header, headers).items():
            moved[at] = places.setdefault(key, max(places.values()) + 1)
            if moved[at] not in first.headings and at in header.headings:
                whole.rows[first.row][moved[at]] = Cell(header.headings[at])
        if len(places) > limits.MAX_COLUMNS:
            raise limits.too_many_columns()
        for number in (number for number in sheet.rows if number > header.row):
            whole.rows[number + shift] = {moved[at]: cell for at, cell in sheet.rows[number].items()}
            origins[number + shift] = Cell(sheet.name)
        whole.hidden_rows |= {number + shift for number in sheet.hidden_rows if number > header.row}
        whole.hidden_columns |= {moved[at] for at in sheet.hidden_columns & moved.keys()}
        whole.notes += [f"{sheet.name}: {note}" for note in sheet.notes]
        whole.prose += sheet.prose
        starts.append(f"{quoted(sheet.name)} from row {header.row + shift + 1}")
    last = max(places.values()) + 1
    for number, cell in (dict.fromkeys((first.top, first.row), Cell(SHEET_NAME)) | origins).items():
        whole.rows[number][last] = cell
    notes.append(f"Read several sheets as one, and numbered their rows on: {listed(starts)}.")
    return Header(whole, first.vocabulary, first.top, first.row)


def _keys(header: Header, headers: list[Header]) -> dict[int, tuple[str, int]]:
    """A documented role is one column under any of its headings."""
    used = {at for number, cells in header.sheet.rows.items() if number >= header.top for at in cells}
    single = {role for role in header.names.values() if not header.vocabulary.roles[role].repeats}
    roles = {_bearer(role, header, headers): f"role:{role}" for role in single}
    seen, keys = Counter[str](), {}
    for at in sorted(used):
        name = roles.get(at) or heading_key(header.headings.get(at, ""))
        seen[name] += 1
        keys[at] = name, seen[name]
    return keys


def _bearer(role: str, header: Header, headers: list[Header]) -> int | None:
    """Of “Task no” and “Task” on one sheet, the one that is most like the only such column of another."""
    if len(own := _columns(role, header)) == 1:
        return own[0]
    lone = next(((each, found[0]) for each in headers if len(found := _columns(role, each)) == 1), None)
    if lone is None:
        return None
    texts, heading = _texts(*lone), heading_key(lone[0].headings[lone[1]])
    return max(own, key=lambda at: (len(_texts(header, at) & texts), heading_key(header.headings[at]) == heading))


def _columns(role: str, header: Header) -> list[int]:
    return [at for at, name in header.names.items() if name == role]


def _texts(header: Header, at: int) -> set[str]:
    return {cells[at].text for number, cells in header.sheet.rows.items() if number > header.row and at in cells}
