"""Writing many rows in a short transaction. `bulk_create` spends ten times as long in Python, under the lock."""

import json
from collections.abc import Iterable, Sequence
from itertools import chain, groupby
from typing import Any

from django.db import connection, models
from django.db.models.expressions import RawSQL
from psycopg2.extras import execute_batch, execute_values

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
    start = f'INSERT INTO "{model._meta.db_table}" ({columns})'
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            with connection.wrap_database_errors:
                execute_values(cursor.cursor, f"{start} VALUES %s", ((*row, *tail) for row in rows), page_size=2000)
            return
        # Many rows to a statement, with the shared values bound once, take half the time.
        width, values = len(own), list(chain.from_iterable(rows))
        step = width * max(1, (_MOST_VARIABLES - len(tail)) // width)
        pages = [tail + values[at : at + step] for at in range(0, len(values), step)]
        for length, alike in groupby(pages, len):
            listed = ", ".join([f"({', '.join(['%s'] * width)})"] * ((length - len(tail)) // width))
            cursor.executemany(f"{start} SELECT *{', %s' * len(tail)} FROM (VALUES {listed})", list(alike))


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
