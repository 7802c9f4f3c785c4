"""Writes CSV that any spreadsheet opens and none runs."""

import csv
import io
from collections.abc import Iterable
from numbers import Number

from .characters import storable
from .guard import guard


def write_csv(header: Iterable[object], rows: Iterable[Iterable[object]]) -> bytes:
    """UTF-8 with the byte-order mark that Excel needs. None is a blank; True and False are yes and no."""
    out = io.StringIO()
    writer = csv.writer(out)
    writer.writerow(map(_field, header))
    writer.writerows(map(_field, row) for row in rows)
    return out.getvalue().encode("utf-8-sig")


def _field(value: object) -> str:
    if value is None:
        return ""
    if type(value) in (int, float):  # asking `Number` takes several times as long
        return str(value)
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, Number):
        return str(value)
    return guard(storable(str(value)))
