"""The evidence's sheets of the results workbook. Like the report, they name experts' scores by letter."""

from collections.abc import Iterator

from elicitation.methods.evidence.inputs import Inputs
from elicitation.methods.evidence.reporting import report
from elicitation.methods.evidence.results import Fit, Panel, Results, Task
from elicitation.runs import flags
from elicitation.runs.documents import Reading, Sheet
from elicitation.typed import fields_of

_Row = list[str | float | None]
_UPDATED = ["updated_hep", "updated_p05", "updated_p50", "updated_p95"]
_ESTIMATED = ["estimate_p05", "estimate_p50", "estimate_p95"]
_RANGE = ["p05", "p50", "p95"]


def sheets(reading: Reading[Inputs, Results]) -> list[Sheet]:
    results = reading.results
    found = [by_task(reading), _counts(results), _fits(results), *(_of_panel(results.panel) if results.panel else ())]
    return [sheet for sheet in found if sheet.rows]


def by_task(reading: Reading[Inputs, Results]) -> Sheet:
    """A row for each task and method, or one with no method for a task that has no judged HEP."""
    results = reading.results
    header = ["task", "title", "method", "judged_hep", "demands_to_learn", "errors", "demands", *_UPDATED, "conflict"]
    header += [*_ESTIMATED, "experts", "is_seed", "left_out_because", "flags"]
    rows = [_row(task, method, results) for task in results.tasks for method in task.judged or [""]]
    return Sheet("Evidence", header, rows, probabilities=["judged_hep", *_UPDATED, *_ESTIMATED])


def _row(task: Task, method: str, results: Results) -> _Row:
    judged, counted, pooled = task.judged.get(method), task.counted, task.pooled
    it = judged.updated if judged else None
    of_panel = results.panel.flags if results.panel and task.estimated else ()
    return [
        task.code,
        task.title,
        method,
        *((judged.hep, judged.demands_to_learn) if judged else [None] * 2),
        *((counted.errors, counted.demands) if counted else [None] * 2),
        *((it.mean, it.p05, it.p50, it.p95, it.conflict) if it else [None] * 5),
        *((pooled.p05, pooled.p50, pooled.p95) if pooled else [None] * 3),
        task.estimated.experts if task.estimated else None,
        task.is_seed,
        task.not_assessed_because,
        flags.as_text([*report.against(task, results), *of_panel]),
    ]


def _counts(results: Results) -> Sheet:
    rows: list[_Row] = [
        [f"C{each.number}", task.code, each.errors, each.demands, each.period, each.source, each.definition]
        for task in results.tasks
        for each in (task.counted.counts if task.counted else ())
    ]
    return Sheet("Evidence counts", ["count", "task", "errors", "demands", "period", "source", "definition"], rows)


def _fits(results: Results) -> Sheet:
    against = " ".join(f"{heading}: {' '.join(texts)}" for heading, texts in flags.grouped(results.flags))
    rows = [[*fields_of(each).values(), against] for each in results.fits]
    return Sheet("Evidence comparison", [*Fit.__struct_fields__, "flags"], rows)


def _of_panel(panel: Panel) -> Iterator[Sheet]:
    rows = [[it.letter, it.seeds, *it.bins, it.calibration, it.information, it.weight] for it in panel.experts]
    bins = ["below", "lower_half", "upper_half", "above"]
    yield Sheet("Evidence scores", ["expert", "seeds", *bins, "calibration", "information", "weight"], rows)
    ranges: list[_Row] = [
        [seed.name, seed.truth, who, each.p05, each.p50, each.p95]
        for seed in panel.seeds
        for who, each in zip([*(it.letter for it in panel.experts), "pool"], [*seed.ranges, seed.pooled], strict=True)
        if each
    ]
    yield Sheet("Evidence seeds", ["seed", "truth", "expert", *_RANGE], ranges, probabilities=["truth", *_RANGE])
