import io
import json
import shlex
import sys
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError, CommandParser

from elicitation.formatting import scientific
from elicitation.methods.heart import wording
from elicitation.methods.heart.reporting import results_table
from elicitation.methods.heart.results import Results
from elicitation.methods.heart.results.heps import Hep
from elicitation.methods.heart.uploads import standalone
from elicitation.tables import MAX_BYTES, Question, Source, TableError, checked_choices, write_csv
from elicitation.typed import dump


class Command(BaseCommand):
    help = "Assesses a worksheet, with no server or database."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("worksheet", help="a CSV file or workbook, or - for standard input")
        parser.add_argument("--format", choices=["table", "csv", "json"], default="table")
        parser.add_argument("--model", choices=["linear", "ratio"], default="linear", help="the BWM model")
        parser.add_argument(
            "--choose",
            action="append",
            default=[],
            metavar="NAME=VALUE",
            help="how to read the file, such as sheet=Tasks, heading_row=3, code_page=cp1251, turned=yes or "
            "column:F=ignore; may be repeated",
        )

    def handle(self, *args: Any, **options: Any) -> None:
        name = options["worksheet"]
        for stream in (sys.stdout, sys.stderr):
            if isinstance(stream, io.TextIOWrapper):  # a terminal may lack a letter; a file must not lose it
                stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="backslashreplace")
        try:
            with sys.stdin.buffer if name == "-" else Path(name).open("rb") as file:
                source = Source(file.read(MAX_BYTES + 1), choices=_choices(options["choose"]))
            results, warnings, notes = standalone.assess(source, options["model"])
        except OSError as error:
            raise CommandError(f"Cannot read {name}: {error.strerror}.", returncode=2) from error
        except TableError as error:
            raise CommandError(f"{name} cannot be used.\n{_with_options(error)}", returncode=2) from error
        for warning in warnings:
            self.stderr.write(f"Warning: {warning}", style_func=str)
        for note in notes:
            self.stderr.write(f"Note: {note}", style_func=str)
        if options["format"] == "json":
            self.stdout.write(json.dumps({"status": "current", **dump(results)}, indent=2, allow_nan=False))
        elif options["format"] == "csv":
            self.stdout.write(
                write_csv(results_table.HEADER, results_table.rows(results)).decode("utf-8-sig"), ending=""
            )
        else:
            self.stdout.write(_as_table(results))


def _choices(given: list[str]) -> dict[str, str]:
    if lone := [each for each in given if "=" not in each]:
        raise CommandError(f"--choose {lone[0]} needs a value: write NAME=VALUE.", returncode=2)
    try:
        return checked_choices(dict(each.split("=", 1) for each in given))
    except ValueError as error:
        raise CommandError(str(error), returncode=2) from error


def _with_options(error: TableError) -> str:
    lines = []
    for fault in error.faults:
        lines.append(str(fault))
        if isinstance(fault, Question):
            lines += [f"  --choose {shlex.quote(f'{fault.choice}={value}')}  {label}" for value, label in fault.options]
    return "\n".join(lines)


def _as_table(results: Results) -> str:
    methods = [method for method, is_used in results.summary.uses.items() if is_used]
    rows = [["Task", "Type", *(wording.METHOD_NAMES[method] for method in methods), "Title"]]
    rows += [
        [task.code, task.gtt or "–", *(_hep(task.heps.get(method)) for method in methods), task.title]
        for task in results.tasks
    ]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
    remarks = [f"{task.code}: {flag.text}" for task in results.tasks for flag in task.flags]
    if "heart_bwm" in methods:
        remarks.insert(0, f"HEART-BWM uses the {results.model} model.")
    return "\n".join([*lines, *([""] if remarks else []), *remarks])


def _hep(result: Hep | None) -> str:
    return scientific(result.hep if result else None) + (
        " (recorded)" if result and result.source == "recorded" else ""
    )
