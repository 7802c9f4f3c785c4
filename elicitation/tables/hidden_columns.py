"""Hidden columns, which a file gives as ranges that often run to the sheet's far edge."""

from .sheets import Sheet

WIDEST = 16_384


class HiddenColumns:
    def __init__(self) -> None:
        self._hidden = bytearray(WIDEST + 1)

    def mark(self, first: int, last: int, hidden: bool) -> None:
        first, last = max(first, 1), min(last, WIDEST)
        if first <= last:
            self._hidden[first : last + 1] = bytes([hidden]) * (last + 1 - first)

    def within(self, sheet: Sheet) -> set[int]:
        """Those up to the last column that holds anything."""
        if 1 not in self._hidden:
            return set()
        last = max((max(cells, default=0) for cells in sheet.rows.values()), default=0)
        return {column for column, hidden in enumerate(self._hidden[: last + 1]) if hidden}
