"""Writing many rows in a short transaction. `bulk_create` spends ten times as long in Python, under the lock."""

import io
import json
from collections.abc import Iterable, Sequence
from datetime import date
from itertools import chain, groupby
from typing import Any

from django.db import connection, models
from django.db.models.expressions import RawSQL
from psycopg2.extras import Json, execute_batch

Row = Sequence[int | float | str | bool | None]  # as the database takes them: ids for keys, and `as_json` for JSON
_MOST_VARIABLES = 999  # of a statement, in the oldest SQLite that Django supports
_ENCODER = json.JSONEncoder(allow_nan=False)


def as_json(value: object) -> str:
    return _ENCODER.encode(value)


def insert(model: type[models.Model], names: Sequence[str], rows: Iterable[Row], **shared: Any) -> None:
    """In order. The fields that `names` leaves out have the `shared` values, or their defaults, in every row."""
    own: list[Any] = [model._meta.get_field(name) for name in names]
    rest = [each for each in model._meta.concrete_fields if each not in own and each is not model._meta.auto_field]
    sample = model(**shared)
    tail = [each.get_db_prep_save(each.pre_save(sample, True), connection) for each in rest]
    columns = ", ".join(f'"{each.column}"' for each in (*own, *rest))
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            with connection.wrap_database_errors:
                cursor.cursor.copy_expert(
                    f'COPY "{model._meta.db_table}" ({columns}) FROM STDIN', _for_copy(rows, tail)
                )
            return
        start = f'INSERT INTO "{model._meta.db_table}" ({columns})'
        # Many rows to a statement, with the shared values bound once, take half the time.
        width, values = len(own), list(chain.from_iterable(rows))
        step = width * max(1, (_MOST_VARIABLES - len(tail)) // width)
        pages = [tail + values[at : at + step] for at in range(0, len(values), step)]
        for length, alike in groupby(pages, len):
            listed = ", ".join([f"({', '.join(['%s'] * width)})"] * ((length - len(tail)) // width))
            cursor.executemany(f"{start} SELECT *{', %s' * len(tail)} FROM (VALUES {listed})", list(alike))


def _for_copy(rows: Iterable[Row], tail: list[Any]) -> io.BytesIO:
    """PostgreSQL takes COPY's text in half the time of an INSERT."""
    ending = "".join(f"\t{_as_copied(each)}" for each in tail) + "\n"
    return io.BytesIO("".join("\t".join(map(_as_copied, row)) + ending for row in rows).encode())


def _as_copied(value: Any) -> str:
    if isinstance(value, str):
        return value.replace("\\", "\\\\").replace("\n", "\\n").replace("\r", "\\r").replace("\t", "\\t")
    if isinstance(value, int | float | date):
        return str(value)
    if value is None:
        return "\\N"
    # What is left is how Django hands JSON and bytes to psycopg2.
    return _as_copied(value.dumps(value.adapted) if isinstance(value, Json) else f"\\x{value.adapted.hex()}")


def set_all(model: type[models.Model], ids: Sequence[int], **values: Any) -> None:
    """Gives those rows the same values, in one statement however many they are."""
    if connection.vendor == "postgresql":
        among = RawSQL("SELECT unnest(%s)", [list(ids)])
    else:
        among = RawSQL("SELECT value FROM json_each(%s)", [as_json(sorted(ids))])
    if ids:
        model._base_manager.filter(pk__in=among).update(**values)


def update(model: type[models.Model], names: Sequence[str], rows: Iterable[Row]) -> None:
    """Each row has the new values of those fields, and then its primary key."""
    meta: Any = model._meta
    changed = ", ".join(f'"{meta.get_field(name).column}" = %s' for name in names)
    sql = f'UPDATE "{meta.db_table}" SET {changed} WHERE "{meta.pk.column}" = %s'
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            with connection.wrap_database_errors:
                execute_batch(cursor.cursor, sql, rows, page_size=2000)
        else:
            cursor.executemany(sql, list(rows))
