"""The results as one flat table, a row a task."""

from elicitation.methods.heart.inputs import Inputs
from elicitation.methods.heart.results import LeftOut, Results
from elicitation.methods.heart.results.heps import Hep
from elicitation.methods.heart.results.task import Task
from elicitation.methods.heart.wording import METHOD_NAMES
from elicitation.runs import flags
from elicitation.runs.documents import Reading, Sheet

Cell = str | float | None
_WORDS = {True: "yes", False: "no", None: None}
_FIGURES = ("hep", "uncapped_hep", "p05", "p95", "source")
HEADER = [
    *("task", "title", "gtt", "nominal", "epcs", "rank"),
    *(f"{method}_{figure}" for method in METHOD_NAMES for figure in _FIGURES),
    *("ratio", "apoa_sum", "model", "consistent", "flags"),
    *(f"{method}_mean" for method in METHOD_NAMES),
    "round_open",
]


def sheet(reading: Reading[Inputs, Results]) -> Sheet:
    probabilities = [name for name in HEADER if name.endswith(("hep", "p05", "p95", "mean"))]
    return Sheet("Results", HEADER, rows(reading.results), probabilities)


def rows(results: Results) -> list[list[Cell]]:
    every = [*map(_row, results.tasks), *map(_screened_row, results.screened_out)]
    return [[*row, _WORDS[results.summary.provisional]] for row in every]


def _screened_row(task: LeftOut) -> list[Cell]:
    given = {"task": task.code, "title": task.title, "flags": f"Screened out: {task.because}"}
    return [given.get(name) for name in HEADER[:-1]]


def _row(task: Task) -> list[Cell]:
    traditional, weighed = task.heart, task.heart_bwm
    return [
        *(task.code, task.title, task.gtt, task.nominal, " ".join(map(str, task.epcs or ())), task.rank),
        *_figures(traditional),
        *_figures(weighed),
        task.ratio,
        traditional.apoa_sum if traditional else None,
        *((weighed.model, _WORDS[weighed.consistent]) if weighed else (None, None)),
        flags.as_text(task.flags),
        *(each.interval.mean if each and each.interval else None for each in (traditional, weighed)),
    ]


def _figures(result: Hep | None) -> list[Cell]:
    if not result:
        return [None] * len(_FIGURES)
    ends = (result.interval.p05, result.interval.p95) if result.interval else (None, None)
    return [result.hep, result.uncapped_hep, *ends, result.source]
