"""A sheet's rows as XML. XlsxWriter takes five times as long over a cell, and a large study has millions."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from xml.sax.saxutils import escape

from xlsxwriter.utility import xl_col_to_name

_LONGEST_TEXT = 32767  # that a cell holds
# What XML cannot carry is written as _x000B_, so text that looks like that must have its own underscore written so.
_CODED = re.compile("[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9a-fA-F]{4}_)")


@dataclass(frozen=True)
class Formula:
    text: str
    value: float  # shown by viewers that do not calculate


Cell = str | float | bool | Formula | None


def rows_as_xml(rows: Sequence[Sequence[Cell]], first: int, styles: Sequence[int], text_style: int) -> str:
    """`first` is the first row's number. The styles, one for each column, are places in the workbook's list."""
    columns = [(xl_col_to_name(column), style) for column, style in enumerate(styles)]
    texts: dict[str, str] = {}  # most recur
    xml = []
    for number, row in enumerate(rows, first):
        xml.append(f'<row r="{number}">')
        for cell, (letter, style) in zip(row, columns, strict=False):
            if cell is None or cell == "":
                continue
            if isinstance(cell, str | bool):
                text = cell if isinstance(cell, str) else "yes" if cell else "no"
                held = texts.get(text) or texts.setdefault(text, _as_text(text))
                xml.append(f'<c r="{letter}{number}" s="{text_style}" t="inlineStr">{held}</c>')
            elif isinstance(cell, Formula):
                held = f"<f>{escape(cell.text.removeprefix('='))}</f><v>{cell.value}</v>"
                xml.append(f'<c r="{letter}{number}" s="{style}">{held}</c>')
            elif math.isfinite(cell):
                xml.append(f'<c r="{letter}{number}" s="{style}"><v>{cell:.16G}</v></c>')
            else:
                raise ValueError(f"A workbook cannot hold {cell}.")
        xml.append("</row>")
    return "".join(xml)


def _as_text(text: str) -> str:
    coded = _CODED.sub(lambda found: f"_x{ord(found[0]):04X}_", text[:_LONGEST_TEXT])
    return f'<is><t xml:space="preserve">{escape(coded)}</t></is>'
