"""What a column's cells look like, as evidence of its role."""

import re
from collections.abc import Callable

from elicitation.methods.heart.uploads import cells
from elicitation.methods.heart.uploads.naming import Naming
from elicitation.tables import FileColumn, normalise_code

_CODE = re.compile(r"[^\W\d]{0,4}[-. ]?\d+[^\W\d]{0,2}(?: ?[.,-] ?\w{1,4})*\.?|[A-Z]")
CODE_AND_TITLE = re.compile(r"(\d+(?:[.-]\d+)*)(?:[.:)]\s*|\s+(?:[-–:]\s+)?)([^\W\d].{2,})", re.S)
_TICK = re.compile(r"[x✓✔☑☒☐√•ynj01]|yes|no|true|false", re.I)
PROSE = re.compile("reason|justif|rationale|recommend|remed|mitigat|reduc|comment|remark|evidence|action|basis", re.I)
_SAMPLE = 200


def mostly(column: FileColumn, fits: Callable[[str], object]) -> bool:
    texts = list(dict.fromkeys(column.texts.values()))[:_SAMPLE]
    return 2 * sum(1 for text in texts if fits(text)) > len(texts)


def is_code(text: str) -> bool:
    return bool(_CODE.fullmatch(normalise_code(text)))


def are_codes(column: FileColumn) -> bool:
    """Sections' names may outnumber the codes, but they stand on rows of their own."""
    rows = column.grid.header.sheet.rows
    texts = [text for row, text in column.texts.items() if len(rows[row]) > 1][:_SAMPLE] or list(column.texts.values())
    return 2 * sum(map(is_code, texts)) > len(texts)


def are_titles(column: FileColumn) -> bool:
    """Single words may be meant as codes."""
    return mostly(column, lambda text: " " in text and not (_CODE.fullmatch(text) or CODE_AND_TITLE.fullmatch(text)))


def counts_rows(column: FileColumn) -> bool:
    return len(column.grid.body) > 1 and list(column.numbers.values()) == list(range(1, len(column.grid.body) + 1))


def are_numbers(column: FileColumn) -> bool:
    return mostly(column, lambda text: re.fullmatch(r"[\d\s.,;/%x×*eE^+-]+", text) and re.search(r"\d", text))


def are_proportions(column: FileColumn) -> bool:
    def fits(text: str) -> bool:
        values = [cells.number(each) for each in re.split(r"[\n;/]|, ", text)]
        return all(value is not None and 0 <= value <= 1 for value in values)

    return mostly(column, fits)


def are_ticks(column: FileColumn) -> bool:
    return bool(column.texts) and all(_TICK.fullmatch(text) for text in set(column.texts.values()))


def have_times_signs(column: FileColumn) -> bool:
    return mostly(column, lambda text: cells.without_times_sign(text) != text)


def have_apoas(column: FileColumn) -> bool:
    """As “Shortage of time (0.4)” has."""
    return mostly(column, lambda text: 0 < (cells.number(cells.condition(text).aside) or 0) < 1)


def are_words(column: FileColumn) -> bool:
    return mostly(column, lambda text: (cell := cells.condition(text)).number is None and len(cell.words) > 4)


def are_types(column: FileColumn, naming: Naming) -> bool:
    return mostly(column, naming.sure_type)


def are_condition_names(column: FileColumn, naming: Naming) -> bool:
    return mostly(column, naming.conditions.all_in)


def are_conditions(column: FileColumn, naming: Naming) -> bool:
    """By number or by name, alone or in lists."""

    def fits(text: str) -> bool:
        return naming.sure_condition(re.split("[\n;,]", text)[0]) in naming.catalogue.conditions

    return mostly(column, fits)
