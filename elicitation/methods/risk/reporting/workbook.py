"""The sheets of the results workbook."""

from elicitation.methods.risk import wording
from elicitation.methods.risk.inputs import Inputs
from elicitation.methods.risk.reporting import actions
from elicitation.methods.risk.results import Likelihood, Results
from elicitation.methods.risk.uploads.sheets import of_failures
from elicitation.runs import flags
from elicitation.runs.documents import Reading, Sheet

_FIGURES = ("hep", "low", "high", "errors_per_year")


def sheets(reading: Reading[Inputs, Results]) -> list[Sheet]:
    doubts = [[heading, text] for heading, texts in flags.grouped(reading.results.flags) for text in texts]
    has_any = reading.results.failures or reading.inputs.proposals
    found = [ranking(reading), of_failures(reading), Sheet("Risk flags", ["flag", "why"], doubts)] if has_any else []
    return [sheet for sheet in (*found, actions.sheet(reading)) if sheet.rows]


def ranking(reading: Reading[Inputs, Results]) -> Sheet:
    results = reading.results
    failures = results.by_number
    figures = [f"{method}_{figure}" for method in results.methods for figure in _FIGURES]
    header = ["risk_rank", "task", "title", "severity", "worst_failure", "guard", "demands_per_year", *figures, "flags"]
    rows = [
        [
            task.rank or "unranked",
            task.code,
            task.title,
            task.severity,
            worst.name if worst else None,
            wording.GUARDS[worst.guard_on(reading.as_of)] if worst else None,
            task.demands_per_year,
            *(cell for method in results.methods for cell in _figures(task.by(method))),
            flags.as_text(task.flags),
        ]
        for task in results.tasks
        for worst in [failures[task.failures[0]] if task.failures else None]
    ]
    return Sheet("Risk", header, rows, figures)


def _figures(given: Likelihood | None) -> list[float | None]:
    return [given.hep, *(given.interval or (None, None)), given.errors_per_year] if given else [None] * len(_FIGURES)
