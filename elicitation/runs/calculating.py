"""A worker's part: snapshot, calculate, store."""

import logging
import uuid

from django.db.models import Max
from django.utils import timezone

from elicitation import VERSION, typed
from elicitation.projects import changes
from elicitation.projects.models import Project
from elicitation.projects.registry import METHODS
from elicitation.runs import drawing, parts, registry, scheduling
from elicitation.runs.models import Figure, Part, Run, Schedule
from elicitation.typed import Json

logger = logging.getLogger(__name__)

# One seed for every run, so that a figure moves only when an input does.
SEED = 1986
_RUNS_KEPT = 5


def calculate_if_due(project_id: int, in_worker: bool = False) -> None:
    while token := scheduling.claim(project_id):
        try:
            with scheduling.holding(token, in_worker):
                _calculate(Project.with_deleted.get(pk=project_id), token)
        except Exception as error:
            logger.exception("The calculation for project %s failed", project_id)
            cause = f"{type(error).__name__}: {error}"[:500]
            Schedule.objects.filter(claim=token).update(claim=None, claimed_until=None, error=cause)


def results_from(inputs: Json, seed: int) -> Json:
    """Takes and gives what a run stores, by method."""
    analyses = [analysis for method, analysis in registry.ANALYSES.items() if method in inputs]
    stored: Json = {}
    public: dict[str, object] = {}
    for analysis in sorted(analyses, key=lambda each: isinstance(each.calculate, registry.AfterOthers)):
        own = typed.load(analysis.inputs, inputs[analysis.method])
        if isinstance(analysis.calculate, registry.AfterOthers):
            results = analysis.calculate.calculate(own, seed, dict(public))
        else:
            results = analysis.calculate(own, seed)
        stored[analysis.method] = typed.stored(analysis.as_json(results))
        results = analysis.from_json(stored[analysis.method])  # what no page could read fails the run
        # What is built on a private method would show its figures to viewers.
        if not METHODS[analysis.method].analysts_only:
            public[analysis.method] = results
    return stored


def _calculate(project: Project, token: uuid.UUID) -> None:
    # Under the lock, the snapshot shows no change half-way. The calculation itself holds nothing.
    with changes.locked(project):
        project.refresh_from_db()
        covers = Schedule.objects.get(project=project).wanted
        inputs = {analysis.method: analysis.snapshot(project) for analysis in registry.analyses_of(project)}
        bulky = parts.wanted(project)
    inputs = typed.stored(inputs)
    digest = parts.digest_of([inputs, *(part.digest for part in bulky)] if bulky else inputs)
    run, figures = None, []
    if digest != project.runs.filter(imported=False).values_list("digest", flat=True).first():
        results = results_from(inputs, SEED)
        for part in (each for each in bulky if each.pk is None):
            part.results = parts.results_from(part, SEED)
        figures = [
            Figure(method=analysis.method, name=name, svg=drawing.render(draw, "svg").decode())
            for analysis in map(registry.ANALYSES.__getitem__, results)
            for name, draw in analysis.figures(analysis.from_json(results[analysis.method])).items()
        ]
        run = Run(project=project, inputs=inputs, digest=digest, results=results, seed=SEED, program_version=VERSION)
    with changes.locked(project):
        schedule = Schedule.objects.select_for_update().filter(claim=token).first()
        if schedule is None:
            return  # its time is up, or another worker took over, whose run may be newer
        if run:
            _store(run, figures, bulky)
        schedule.finished, schedule.claim, schedule.claimed_until = covers, None, None
        schedule.attempts, schedule.error = 0, ""
        schedule.due_since = timezone.now() if schedule.wanted > covers else None
        schedule.save()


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
