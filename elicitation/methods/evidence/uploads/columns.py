"""The columns of a table of counts, under the headings that people give them."""

import re

from elicitation.tables import IGNORE, Column, Grid

_OF = r"(?:(?:number|no\.?|n[o°º]|num|count|total|#) ?(?:of )?)?"
_ERRORS = r"(?:human )?(?:errors?|failures?|events?|incidents?|mistakes?)"
_DEMANDS = r"(?:demands?|opportunit(?:y|ies)(?: for error)?|trials?|attempts?|operations|observations|occasions)"
_SEEN = r"(?: (?:count|counted|observed|seen|recorded|reported|found))?"
_HEADINGS = {
    "errors": re.compile(rf"{_OF}(?:observed |recorded |reported )?{_ERRORS}{_SEEN}", re.I),
    "demands": re.compile(rf"{_OF}{_DEMANDS}{_SEEN}", re.I),
}
_NO_PLAIN_COUNT = re.compile(
    r"%|percent|\brate\b|\bper\b|/ ?(?:y|mo|w|d(?:ay)?\b|h|shift)|annual|average|thousand|million|000|\bmean\b", re.I
)


def _names(words: str) -> list[str]:
    return words.split(", ")


COLUMNS = (
    Column(
        "task",
        _names("task code, code, task id, task no, task number, task ref, step, step no, subtask, hta, hta ref"),
        required=True,
        or_else=["title"],
    ),
    Column(
        "title", _names("task title, task name, task description, step description, activity"), label="Task's title"
    ),
    Column(
        "errors",
        _names(
            "failures, events, incidents, mistakes, failed, k, count, errors/demands, errors in demands, "
            "failures/demands, failures/trials, errors/opportunities, k/n"
        ),
        required=True,
        dash_is_blank=True,
    ),
    Column(
        "demands",
        _names("opportunities, trials, attempts, observations, n, out of, times done, times performed, sample size"),
        dash_is_blank=True,
    ),
    Column(
        "period",
        _names("time period, observation period, reporting period, when, date, dates, year, years, quarter, month"),
        repeats=True,
    ),
    Column(
        "from",
        _names("start, start date, from date, date from, period from, period start, since"),
        label="Start of the period",
    ),
    Column("to", _names("end, end date, to date, date to, period to, period end, until"), label="End of the period"),
    Column(
        "source",
        _names("data source, source of data, source type, type of source, evidence, origin, how counted"),
        dash_is_blank=True,
    ),
    Column(
        "definition",
        _names(
            "what counted as an error, what counts as an error, what counted, error definition, definition of error, "
            "failure definition, error description, failure criterion, failure criteria, criterion, criteria"
        ),
        label="What counted as an error",
    ),
    Column(IGNORE, _names("notes, comments, remarks, rate, error rate, failure rate, hep")),
)


def recognise(heading: str) -> str | None:
    words = " ".join(heading.replace("_", " ").split())
    return next((role for role, pattern in _HEADINGS.items() if pattern.fullmatch(words)), None)


def settle(grid: Grid) -> None:
    """A heading is matched without its unit, and “Demands (per year)” is no count."""
    for column in grid.having("errors", "demands"):
        if _NO_PLAIN_COUNT.search(column.heading):
            column.ask(
                "The heading suggests a rate or a scale, but its numbers would be taken as totals for the period.",
                [IGNORE, column.role],
            )
