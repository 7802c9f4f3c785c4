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
        others = [each for each in plain if each is not column]
        stated = ((row, value) for row in grid.body[:_SAMPLE] if (value := column.number_at(row)) is not None)
        pairs = ((value, _known(each.number_at(row) for each in others)) for row, value in stated)
        return _follows(pairs, is_named=column not in plain)

    for column in kept:
        if _SUMMARY.fullmatch(column.name) or ((column not in plain or column is kept[-1]) and sums_up(column)):
            column.ask("The column sums up other columns, by the look of it.", [IGNORE, OTHER])


def settle_summary_rows(grid: Grid) -> None:
    left_out = set()
    suspects = {
        row
        for column in grid.columns
        if (labels := {text for text in column.distinct if _PERHAPS.search(text) or _SUMMARY.fullmatch(text)})
        for row, cell in column.cells.items()
        if cell.text in labels
    }
    for number in sorted(suspects.union(grid.body[-1:])):
        texts = [cell.text for _, cell in sorted(grid.header.sheet.rows[number].items())]
        place = next((place for place, text in enumerate(texts) if not readings(text)), len(texts))
        # Where columns have fixed roles, a label after a number is the title that goes with a code.
        if place >= len(texts) - 1 or (place and OTHER not in grid.roles):
            continue
        label = texts[place]
        is_named = bool(_PERHAPS.search(label))
        if not (is_named or number == grid.body[-1] or _SUMMARY.fullmatch(label)):
            continue
        if all(map(readings, texts[place + 1 :])) and (
            _SUMMARY.fullmatch(label) or _row_sums_up(grid, number, is_named)
        ):
            options = {"leave_out": "Leave the row out", "read": "It is data: read it"}
            text = f"The row {quoted(label)} sums up other rows, by the look of it. Should it be read?"
            if grid.source.ask(f"summary_{number}", text, options, row=number) != "read":
                left_out.add(number)
                grid.notes.append(f"Left out row {number}, {quoted(label)}.")
    if left_out:
        grid.keep_rows([number for number in grid.body if number not in left_out])


def _row_sums_up(grid: Grid, number: int, is_named: bool) -> bool:
    above = [row for row in grid.body if row < number]
    stated = ((each, value) for each in grid.having(OTHER)[:_SAMPLE] if (value := each.number_at(number)) is not None)
    return _follows(((value, _known(map(each.number_at, above))) for each, value in stated), is_named)


def _known(values: Iterable[float | None]) -> list[float]:
    return [each for each in values if each is not None]


def _follows(pairs: Iterable[tuple[float, Sequence[float]]], is_named: bool) -> bool:
    """Whether one statistic of its parts gives every value. With no name to go by, only a sum is proof enough."""
    fitting, count = list(_STATISTICS if is_named else _STATISTICS[:1]), 0
    for value, parts in pairs:
        if len(parts) < 2 or not (is_named or value > 1):
            return False
        slack = 1e-9 if not is_named else 0.5 if value.is_integer() else 0.051
        if not (fitting := [statistic for statistic in fitting if abs(statistic(parts) - value) <= slack]):
            return False
        count += 1
    return count >= (1 if is_named else 3)
