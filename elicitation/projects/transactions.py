"""Transactions that hold nobody up. SQLite has one write lock for the whole site, and neither of these takes it."""

import re
import sqlite3
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, nullcontext
from functools import partial
from typing import Any

from django.apps import apps
from django.db import OperationalError, connection, transaction

from elicitation.projects import registry

_WRITES = re.compile(r'\s*(?:INSERT(?: OR \w+)? INTO|UPDATE|DELETE FROM) "(\w+)"')
_REFERENCE = re.compile(r' REFERENCES "\w+" \("\w+"\)(?: DEFERRABLE INITIALLY DEFERRED)?')
_LONGEST_NAP = 0.1  # of a writer who waits for SQLite's lock


@contextmanager
def reading() -> Iterator[None]:
    """Every query sees the database as the first one did, so no change shows half-way. Nothing may be written."""
    is_nested = connection.in_atomic_block
    with nullcontext() if is_nested else _without_write_lock(), connection.execute_wrapper(_refuse_writes):
        if connection.vendor == "postgresql" and not is_nested:
            connection.cursor().execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
        yield


@contextmanager
def rehearsing(project_id: int | None) -> Iterator[None]:
    """Whatever is written to this project, or with None to a new one, is taken back at the end.

    On SQLite the writes go to private copies of the project's rows: temporary tables, which hide the real ones.
    """
    with _without_write_lock(), ExitStack() as stack:
        if connection.vendor == "sqlite":
            stack.enter_context(connection.execute_wrapper(partial(_on_copies, project_id)))
        yield
        transaction.set_rollback(True)


def let_others_write() -> None:
    """Between the transactions of a long job. SQLite keeps no queue, so one writer could starve the rest."""
    if connection.vendor == "sqlite" and not connection.in_atomic_block:
        time.sleep(_LONGEST_NAP * 1.1)


def gave_up_waiting(error: Exception) -> bool:
    """Whether a write timed out on SQLite's lock, as on a starved machine. A later try may get it."""
    code = getattr(error.__cause__, "sqlite_errorcode", 0)
    return isinstance(error, OperationalError) and code == sqlite3.SQLITE_BUSY


@contextmanager
def _without_write_lock() -> Iterator[None]:
    database: Any = connection
    database.ensure_connection()
    usual = getattr(database, "transaction_mode", None)
    with ExitStack() as stack:
        database.transaction_mode = "DEFERRED"
        try:
            stack.enter_context(transaction.atomic())
        finally:
            database.transaction_mode = usual
        yield


def _refuse_writes(execute: Callable[..., Any], sql: str, *arguments: Any) -> Any:
    """SQLite would allow one, and fail only when somebody else had written meanwhile."""
    if _WRITES.match(sql):
        raise RuntimeError("Nothing may be written while reading.")
    return execute(sql, *arguments)


def _on_copies(project_id: int | None, execute: Callable[..., Any], sql: str, *arguments: Any) -> Any:
    if written := _WRITES.match(sql):
        raw: sqlite3.Connection = connection.connection
        # Asked every time, as an inner transaction that fails takes its copies with it.
        if not raw.execute("SELECT 1 FROM sqlite_temp_master WHERE name = ?", [written[1]]).fetchall():
            _copy(raw, written[1], project_id)
    return execute(sql, *arguments)


def _copy(raw: sqlite3.Connection, table: str, project_id: int | None) -> None:
    definition, *indexes = raw.execute(
        "SELECT sql FROM sqlite_master WHERE tbl_name = ? AND sql IS NOT NULL ORDER BY type = 'index'", [table]
    ).fetchall()
    raw.execute(_REFERENCE.sub("", definition[0]).replace("CREATE TABLE", "CREATE TEMP TABLE", 1))
    raw.execute(f'INSERT INTO temp."{table}" SELECT * FROM main."{table}" WHERE {_own_rows(table, project_id)}')
    for (index,) in indexes:
        raw.execute(index.replace("INDEX ", "INDEX temp.", 1))
    if "AUTOINCREMENT" in definition[0]:
        # A new row must not take an id to which another project's rows point.
        raw.execute("DELETE FROM temp.sqlite_sequence WHERE name = ?", [table])
        raw.execute("INSERT INTO temp.sqlite_sequence SELECT * FROM main.sqlite_sequence WHERE name = ?", [table])


def _own_rows(table: str, project_id: int | None) -> str:
    """A condition in SQL, which follows the table's keys to the project. It is true if they lead to none."""
    model: Any = next((each for each in apps.get_models(True) if each._meta.db_table == table), None)
    if not (way := model and registry.way_to_project(model)):
        return "1"
    key = model._meta.get_field(way.partition("__")[0])
    if way == "project":
        return f'"{key.column}" = {int(project_id or 0)}'
    above = key.related_model._meta
    owners = f'SELECT "{above.pk.column}" FROM "{above.db_table}" WHERE {_own_rows(above.db_table, project_id)}'
    return f'"{key.column}" IN ({owners})'
