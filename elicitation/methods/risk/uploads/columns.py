"""The columns of a failure table, under the headings that SHERPA sheets and HSE-style forms give them."""

import re
from collections.abc import Collection

from elicitation.methods.risk import catalogue
from elicitation.tables import IGNORE, Column, FileColumn, Grid
from elicitation.tables.names import name_key

CODE = re.compile(r"([ACRISV]) ?-?0?(\d\d?)\b", re.I)  # of a guideword
NUMBER = re.compile(r"F ?-?(\d{1,9})", re.I)  # of a failure
_TASK_CODE = re.compile(r"\w{0,3}\d+(?:[.,-]\w+)*\.?")
_A_SEVERITY = re.compile(r"\b(?:sever|sev\b|critical|harm|impact|serious)", re.I)
_STARTS = {
    "consequence": re.compile(r"(?:potential |possible |likely |worst[- ]case )?consequences? (?:if|of)\b", re.I),
    "recovery": re.compile(r"(?:potential|opportunit\w+|chances?) (?:to|for|of) recover|how .*\bnoticed", re.I),
}


def _names(words: str) -> list[str]:
    return words.split(", ")


COLUMNS = (
    Column(
        "task",
        _names(
            "task code, code, task id, task no, task number, task ref, step, step no, step number, task step, "
            "task step no, subtask, hta, hta ref, hta step"
        ),
        required=True,
        or_else=["title"],
    ),
    Column(
        "title",
        _names("task title, task name, task description, step description, task step description, activity"),
        label="Task's title",
    ),
    Column(
        "number",
        _names("no, #, id, ref, failure number, failure no, failure id, failure ref"),
        label="Failure's number",
        moves_figures=False,
    ),
    Column(
        "guideword",
        _names("guidewords, error mode, error type, error code, failure mode, failure type"),
        dash_is_blank=True,
    ),
    Column("guideword_list", ["taxonomy"], label="List of guidewords", dash_is_blank=True),
    Column(
        "description",
        _names(
            "what goes wrong, what can go wrong, what could go wrong, failure, failures, failure description, error, "
            "errors, error description, description of error, human error, human failure, human failures, "
            "likely human failures, potential error, potential failure, potential human failure"
        ),
        required=True,
        label="What goes wrong",
    ),
    Column("consequence", _names("consequences, potential consequence, potential consequences, effect, effects")),
    Column(
        "severity",
        _names("severity rating, severity level, consequence severity, criticality, sev"),
        dash_is_blank=True,
        heading_gives_scale=False,
    ),
    Column("severity_in_words", label="Severity in words", dash_is_blank=True),
    Column(
        "recovery",
        _names("error recovery, recovery potential, detection, detection and recovery"),
        label="How it is noticed and put right",
    ),
    Column(
        "influences",
        _names(
            "what makes it likelier, pif, pifs, psf, psfs, influencing factors, performance influencing factors, "
            "performance shaping factors"
        ),
        label="What makes it likelier",
    ),
    Column(
        "controls",
        _names(
            "control, controls in place, existing controls, current controls, control measures, "
            "existing control measures, safeguards, existing safeguards, barriers"
        ),
        label="Controls in place",
    ),
    Column(
        "control_level",
        _names("level of control, strongest control, control type, kind of control, hierarchy of controls"),
        label="Strongest control",
        dash_is_blank=True,
    ),
    # Measures that are only advised are not controls in place.
    Column(IGNORE, _names("actions, screened_out_because, recommendations, remedial strategy, notes, comments")),
)


def recognise(heading: str) -> str | None:
    return next((role for role, start in _STARTS.items() if start.match(heading)), None)


def settle(grid: Grid, severities: Collection[str]) -> None:
    """Headings such as “Failure mode”, “Description” and “No.” mean one thing here and another there."""
    for column in grid.having("description"):
        if _mostly(column, NUMBER):
            column.guess("number")
    for column in grid.having("number"):
        if column.texts and not any(map(NUMBER.fullmatch, column.texts.values())):
            is_code = _mostly(column, _TASK_CODE) and any(re.search("[.-].", each) for each in column.texts.values())
            has_codes = any(_mostly(each, _TASK_CODE) for each in grid.having("task"))
            column.guess("task" if is_code and not has_codes else IGNORE)
    if len(tasks := grid.having("task")) == 2 and not grid.having("title"):
        for column in [each for each in tasks if not _mostly(each, _TASK_CODE)][:1]:
            column.guess("title")
    if len(described := grid.having("description")) == 2 and not grid.having("title"):
        for column in [each for each in described[:1] if name_key(each.heading) == "description"]:
            column.guess("title")
    if not grid.having("description"):
        for column in [each for each in grid.having("guideword") if not _mostly(each, CODE)][-1:]:
            column.guess("description")
    if not grid.having("severity"):
        for column in (*grid.unknown, *grid.having("consequence", "severity_in_words")):
            if _may_hold_severities(column, severities):
                column.ask("No column is headed “severity”, and this may hold it.", ["severity", column.role])


def _mostly(column: FileColumn, pattern: re.Pattern[str]) -> bool:
    return 2 * sum(bool(pattern.fullmatch(text)) for text in column.texts.values()) > len(column.texts)


def _may_hold_severities(column: FileColumn, severities: Collection[str]) -> bool:
    words, texts = set(map(name_key, (*severities, *catalogue.SEVERITIES))), set(map(name_key, column.texts.values()))
    is_serial = len(column.texts) > 1 and list(column.numbers.values()) == list(range(1, len(column.texts) + 1))
    fits = texts <= words or (texts <= set("12345") and not is_serial)
    return bool(texts) and (fits or bool(column.is_unknown and _A_SEVERITY.search(column.heading)))
