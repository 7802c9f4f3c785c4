"""The results as one flat table, a row a task."""

from typing import Any

from elicitation.runs import flags
from elicitation.runs.documents import Reading, Sheet
from elicitation.typed import Json

_METHODS = ("heart", "heart_bwm")
_WORDS = {True: "yes", False: "no", None: None}
_FIGURES = ("hep", "uncapped_hep", "p05", "p95", "source")
HEADER = [
    *("task", "title", "gtt", "nominal", "epcs", "rank"),
    *(f"{method}_{figure}" for method in _METHODS for figure in _FIGURES),
    *("ratio", "apoa_sum", "model", "consistent", "flags"),
    *(f"{method}_mean" for method in _METHODS),
    "round_open",
]


def sheet(reading: Reading) -> Sheet:
    probabilities = [name for name in HEADER if name.endswith(("hep", "p05", "p95", "mean"))]
    return Sheet("Results", HEADER, rows(reading.results), probabilities)


def rows(results: Json) -> list[list[Any]]:
    return [[*_row(task), _WORDS[results["summary"]["provisional"]]] for task in results["tasks"]]


def _row(task: Json) -> list[Any]:
    traditional, weighed = ((task[method] or {}) for method in _METHODS)
    return [
        *(
            task["code"],
            task["title"],
            task["gtt"],
            task["nominal"],
            " ".join(map(str, task["epcs"] or ())),
            task["rank"],
        ),
        *(
            (result | (result.get("interval") or {})).get(figure)
            for result in (traditional, weighed)
            for figure in _FIGURES
        ),
        task["ratio"],
        traditional.get("apoa_sum"),
        weighed.get("model"),
        _WORDS[weighed.get("consistent")],
        flags.as_text(task["flags"]),
        *((result.get("interval") or {}).get("mean") for result in (traditional, weighed)),
    ]
