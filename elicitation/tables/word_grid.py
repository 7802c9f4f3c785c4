"""From the grid of a Word table to the columns that a reader sees.

A border that was dragged in one row adds a sliver to the grid, and every other row then spans it. Taken
literally, that would put a value beside its heading and not under it.
"""

from collections import defaultdict
from collections.abc import Collection, Sequence


def columns_of_borders(rows: Collection[tuple[int, ...]], widths: Sequence[int]) -> dict[int, int]:
    """The column, from 1, that starts at each grid line. Neighbouring lines are one unless a row has both."""
    rows_at: dict[int, set[int]] = defaultdict(set)
    for index, borders in enumerate(rows):
        for border in borders:
            rows_at[border].add(index)
    lines = sorted(rows_at)
    groups = {line: [line] for line in lines}
    for gap in sorted(range(1, len(lines)), key=lambda gap: sum(widths[lines[gap - 1] : lines[gap]])):
        left, right = groups[lines[gap - 1]], groups[lines[gap]]
        if rows_at[left[0]].isdisjoint(rows_at[right[0]]):
            rows_at[left[0]] |= rows_at[right[0]]
            left += right
            groups.update(dict.fromkeys(right, left))
    firsts = {first: column for column, first in enumerate(sorted({group[0] for group in groups.values()}), 1)}
    return {line: firsts[group[0]] for line, group in groups.items()}
