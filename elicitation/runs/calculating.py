"""A worker's part: snapshot, calculate, store."""

import hashlib
import logging
import time
import uuid
from collections.abc import Mapping
from typing import Any

from django.db.models import Max
from django.utils import timezone
from msgspec import Raw

from elicitation import VERSION, typed
from elicitation.projects import changes, transactions
from elicitation.projects.models import Project
from elicitation.projects.registry import METHODS
from elicitation.projects.work import lanes, queue
from elicitation.runs import drawing, packed, parts, registry, scheduling
from elicitation.runs.models import Figure, Part, Run, Schedule
from elicitation.typed import Json

logger = logging.getLogger(__name__)

# One seed for every run, so that a figure moves only when an input does.
SEED = 1986
_RUNS_KEPT = 5


def calculate_if_due(project_id: int, in_worker: bool = False) -> None:
    while token := scheduling.claim(project_id):
        _attempt(project_id, token, in_worker)


def calculate_in_turn(project_id: int) -> None:
    """In a worker. A large project gets one run, if a lane is free, and then makes way for whoever has waited."""
    due = scheduling.claimable().filter(pk=project_id)
    if (schedule := due.select_related("project").first()) is None:
        return
    is_large = scheduling.is_large(schedule)
    with lanes.entering(f"project-{project_id}", is_large) as has_lane:
        if not has_lane:
            due.update(seen_at=timezone.now())
            return
        if token := scheduling.claim(project_id):
            _attempt(project_id, token, in_worker=True)
    if is_large:
        queue.nudge_waiting()
        scheduling.nudge_overdue()
    elif due.exists():
        scheduling.nudge(project_id)


def _attempt(project_id: int, token: uuid.UUID, in_worker: bool) -> None:
    try:
        with scheduling.holding(token, in_worker):
            _calculate(Project.with_deleted.get(pk=project_id), token)
    except Exception as error:
        logger.exception("The calculation for project %s failed", project_id)
        cause = f"{type(error).__name__}: {error}"[:500]
        Schedule.objects.filter(claim=token).update(claim=None, claimed_until=None, error=cause)


def results_from(inputs: Json, seed: int) -> Json:
    """Takes and gives what a run stores, by method. It calculates everything afresh."""
    texts, _ = _results_from(typed.members_of(typed.encoded(inputs)), seed, None)
    return {method: typed.decoded(Json, text) for method, text in texts.items()}


def _results_from(inputs: Mapping[str, Raw], seed: int, earlier: Run | None) -> tuple[dict[str, Raw], dict[str, Any]]:
    """By method: the results as text, and in their type if they had to be calculated."""
    analyses = [analysis for method, analysis in registry.ANALYSES.items() if method in inputs]
    texts: dict[str, Raw] = {}
    fresh: dict[str, Any] = {}
    for analysis in sorted(analyses, key=lambda each: isinstance(each.calculate, registry.AfterOthers)):
        method, calculate = analysis.method, analysis.calculate
        last = earlier if earlier and method in earlier.methods else None
        if last and last.own_inputs[method] == inputs[method] and not isinstance(calculate, registry.AfterOthers):
            texts[method] = last.own_results[method]
            continue
        own = typed.decoded(analysis.inputs, inputs[method])
        if isinstance(calculate, registry.AfterOthers):
            public = {
                name: fresh[name] if name in fresh else registry.ANALYSES[name].from_text(text)
                for name, text in texts.items()
                if not METHODS[name].analysts_only  # what is built on a private method would show it to viewers
            }
            text = analysis.as_text(calculate.calculate(own, seed, public))
        elif last and analysis.recalculate:
            text = analysis.as_text(analysis.recalculate(own, seed, _as_calculated(last, analysis)))
        else:
            text = analysis.as_text(calculate(own, seed))
        fresh[method] = analysis.from_text(text)  # what no page could read fails the run
        del own, text
        texts[method] = analysis.as_text(fresh[method])  # so that a reply can pass it on unread
    return texts, fresh


def _as_calculated(run: Run, analysis: registry.Analysis[Any, Any]) -> tuple[Any, Any]:
    inputs = typed.decoded(analysis.inputs, run.own_inputs[analysis.method])
    results = analysis.from_text(run.own_results.pop(analysis.method))
    run.own_results.update({method: text.copy() for method, text in run.own_results.items()})  # frees its text
    return inputs, results


def _calculate(project: Project, token: uuid.UUID) -> None:
    started = time.process_time()
    with transactions.reading():
        project.refresh_from_db()
        before = Schedule.objects.get(project=project)
        inputs = typed.encoded({each.method: each.snapshot(project) for each in registry.analyses_of(project)})
        bulky = parts.wanted(project)
        in_use = [each.method for each in registry.analyses_of(project) if not each.is_empty(project)]
        last = project.runs.filter(imported=False).defer("inputs", "results").first()
    digest = hashlib.sha256(b" ".join([VERSION.encode(), inputs, *(each.digest.encode() for each in bulky)]))
    run, figures, gists = None, list[Figure](), Json()
    if last is None or last.digest != digest.hexdigest():
        # A second attempt builds on nothing, in case the last run is what made the first one fail.
        is_alike = last and (last.program_version, last.seed) == (VERSION, SEED) and before.attempts <= 1
        run, figures, gists = _new_run(project, inputs, last if is_alike else None)
        run.digest = digest.hexdigest()
        for part in (each for each in bulky if each.pk is None):
            part.results = parts.results_from(part, SEED)
    with changes.locked(project, counts=False):
        schedule = Schedule.objects.select_for_update().filter(claim=token).first()
        if schedule is None:
            return  # its time is up, or another worker took over, whose run may be newer
        if run:
            _store(run, figures, bulky)
            schedule.seconds = time.process_time() - started
        schedule.finished, schedule.claim, schedule.claimed_until = before.wanted, None, None
        schedule.attempts, schedule.error = 0, ""
        schedule.gists = {method: (schedule.gists | gists).get(method) for method in in_use}
        schedule.due_since = timezone.now() if schedule.wanted > before.wanted else None
        schedule.save()


def _new_run(project: Project, inputs: bytes, earlier: Run | None) -> tuple[Run, list[Figure], Json]:
    texts, fresh = _results_from(typed.members_of(inputs), SEED, earlier)
    figures = [
        Figure(method=method, name=name, svg=drawing.render(draw, "svg").decode())
        for method, results in fresh.items()
        for name, draw in registry.ANALYSES[method].figures(results).items()
    ]
    gists = {
        method: typed.stored(gist(results))
        for method, results in fresh.items()
        if (gist := registry.ANALYSES[method].gist)
    }
    kept = texts.keys() - fresh.keys()
    fresh.clear()  # before packing needs its own memory
    if earlier:
        unchanged = earlier.figures.filter(method__in=kept).order_by("pk")
        figures += [Figure(**values) for values in unchanged.values("method", "name", "svg")]
    stored = {"inputs": packed.pack(Raw(inputs)), "results": packed.pack(texts)}
    return Run(project=project, methods=list(texts), seed=SEED, program_version=VERSION, **stored), figures, gists


def _store(run: Run, figures: list[Figure], bulky: list[Part]) -> None:
    runs = run.project.runs
    run.number = (runs.aggregate(last=Max("number"))["last"] or 0) + 1
    run.save()
    parts.attach(run, bulky)
    for figure in figures:
        figure.run = run
    Figure.objects.bulk_create(figures)
    runs.filter(number__lte=run.number - _RUNS_KEPT, kept=False).only("pk").delete()
    run.project.parts.filter(runs=None).only("pk").delete()
