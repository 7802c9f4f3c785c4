"""A worker's part: snapshot, calculate, store."""

import logging
import uuid

from django.db.models import Max
from django.utils import timezone

from elicitation import VERSION
from elicitation.projects import changes
from elicitation.projects.models import Project
from elicitation.projects.registry import METHODS
from elicitation.runs import drawing, parts, registry, scheduling
from elicitation.runs.models import Figure, Part, Run, Schedule
from elicitation.runs.registry import Json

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
    analyses = [analysis for method, analysis in registry.ANALYSES.items() if method in inputs]
    results: Json = {}
    for analysis in sorted(analyses, key=lambda each: each.builds_on_others):
        own = inputs[analysis.method]
        if analysis.builds_on_others:
            # What it builds would show a private method's figures to viewers.
            public = [method for method in results if not METHODS[method].analysts_only]
            own = own | {"others": {each: {"inputs": inputs[each], "results": results[each]} for each in public}}
        results[analysis.method] = parts.as_stored(analysis.calculate(own, seed))
    return results


def _calculate(project: Project, token: uuid.UUID) -> None:
    # Under the lock, the snapshot shows no change half-way. The calculation itself holds nothing.
    with changes.locked(project):
        project.refresh_from_db()
        covers = Schedule.objects.get(project=project).wanted
        inputs = {analysis.method: analysis.snapshot(project) for analysis in registry.analyses_of(project)}
        bulky = parts.wanted(project)
    inputs = parts.as_stored(inputs)
    digest = parts.digest_of([inputs, *(part.digest for part in bulky)] if bulky else inputs)
    run, figures = None, []
    if digest != project.runs.filter(imported=False).values_list("digest", flat=True).first():
        results = results_from(inputs, SEED)
        for part in (each for each in bulky if each.pk is None):
            part.results = parts.results_from(part, SEED)
        figures = [
            Figure(method=method, name=name, svg=drawing.render(draw, "svg").decode())
            for method, own in results.items()
            for name, draw in registry.ANALYSES[method].figures(own).items()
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
