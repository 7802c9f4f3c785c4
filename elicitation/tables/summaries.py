"""Finds the serial numbers, totals and means that would pass for one more row or expert."""

import re
import statistics
from collections.abc import Callable, Iterable, Sequence
from itertools import groupby

from .columns import IGNORE, OTHER
from .faults import quoted
from .grid import FileColumn, Grid
from .numerals import readings

_SURE = (
    r"(?:grand |sub-?)?totals?|sum|mean|average|avg|median|st(?:d|andard)?\.? ?dev(?:iation)?|variance"
    r"|summe|gesamt|mittelwert|somme|moyenne|suma|promedio|итого|среднее|合计|总计|平均值?"
)
_SUMMARY = re.compile(rf"(?:{_SURE})[.:]?", re.I)
# These may also be a name, or part of one, so the numbers must bear them out.
_PERHAPS = re.compile(
    rf"\b(?:{_SURE}|m(?:in|ax)(?:imum)?|lowest|highest|range|mode|sd|overall|consensus|spread|all)\b", re.I
)
_SERIAL = re.compile(r"(?:s[rl]?|ser(?:ial)?|seq|item|row|line|index)[ ./]*(?:n[or]?|number|#)?\.?|n[°º]|№|序号", re.I)
_STATISTICS: tuple[Callable[[Sequence[float]], float], ...] = (
    sum,
    statistics.fmean,
    statistics.median,
    min,
    max,
    statistics.pstdev,
    statistics.stdev,
    lambda values: max(values) - min(values),
)
_SAMPLE = 50


def settle_serial_columns(grid: Grid) -> None:
    key = next(iter(grid.having(*grid.header.vocabulary.required)), None)
    for column in grid.unknown:
        is_left, is_named = bool(key and column.at < key.at), bool(_SERIAL.fullmatch(column.name))
        if not (is_left or is_named):
            continue
        steps = [value for value, _ in groupby(column.numbers.values())]
        counts_up = bool(steps) and steps[0] <= 1 and steps == [steps[0] + step for step in range(len(steps))]
        if counts_up and len(column.numbers) == len(column.texts) and (is_named or len(steps) > 1):
            column.guess(IGNORE)
        elif is_left and is_named:
            column.ask("This looks like a serial number.", [IGNORE, OTHER])


def settle_summary_columns(grid: Grid) -> None:
    kept = grid.having(OTHER)
    plain = [column for column in kept if not _PERHAPS.search(column.name)]

    def sums_up(column: FileColumn) -> bool:
        rows = list(column.numbers)[:_SAMPLE]
        parts = [[each.numbers[row] for each in plain if each is not column and row in each.numbers] for row in rows]
        return _follows([column.numbers[row] for row in rows], parts, is_named=column not in plain)

    for column in kept:
        if _SUMMARY.fullmatch(column.name) or ((column not in plain or column is kept[-1]) and sums_up(column)):
            column.ask("The column sums up other columns, by the look of it.", [IGNORE, OTHER])


def settle_summary_rows(grid: Grid) -> None:
    left_out = set()
    for number in grid.body:
        texts = [cell.text for _, cell in sorted(grid.header.sheet.rows[number].items())]
        place = next((place for place, text in enumerate(texts) if not readings(text)), len(texts))
        # Where columns have fixed roles, a label after a number is the title that goes with a code.
        if place >= len(texts) - 1 or (place and OTHER not in grid.roles) or not all(map(readings, texts[place + 1 :])):
            continue
        label = texts[place]
        is_named = bool(_PERHAPS.search(label))
        if _SUMMARY.fullmatch(label) or (
            (is_named or number == grid.body[-1]) and _row_sums_up(grid, number, is_named)
        ):
            options = {"leave_out": "Leave the row out", "read": "It is data: read it"}
            text = f"The row {quoted(label)} sums up other rows, by the look of it. Should it be read?"
            if grid.source.ask(f"summary_{number}", text, options, row=number) != "read":
                left_out.add(number)
                grid.notes.append(f"Left out row {number}, {quoted(label)}.")
    if left_out:
        grid.keep_rows([number for number in grid.body if number not in left_out])


def _row_sums_up(grid: Grid, number: int, is_named: bool) -> bool:
    columns = [column for column in grid.having(OTHER)[:_SAMPLE] if number in column.numbers]
    parts = [[value for row, value in column.numbers.items() if row < number] for column in columns]
    return _follows([column.numbers[number] for column in columns], parts, is_named)


def _follows(values: Sequence[float], parts: Iterable[Sequence[float]], is_named: bool) -> bool:
    """Whether one statistic of the parts gives every value. With no name to go by, only a sum is proof enough."""
    pairs = list(zip(values, parts, strict=True))
    if len(pairs) < (1 if is_named else 3) or any(len(own) < 2 for _, own in pairs):
        return False
    if not is_named:
        return all(value > 1 and abs(sum(own) - value) < 1e-9 for value, own in pairs)
    return any(
        all(abs(statistic(own) - value) <= (0.5 if value.is_integer() else 0.051) for value, own in pairs)
        for statistic in _STATISTICS
    )
