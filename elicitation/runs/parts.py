"""The bulky parts of an analysis, which are read, calculated and stored only when they have changed."""

import hashlib
import json

from elicitation import VERSION, typed
from elicitation.projects.models import Project
from elicitation.runs import registry
from elicitation.runs.models import Part, Run
from elicitation.typed import Json


def wanted(project: Project) -> list[Part]:
    """Those of the last run that still hold, and unsaved ones with their inputs. The caller holds the lock."""
    # An imported part is only somebody's word for its results, so it never becomes current.
    stored = {part.digest: part for part in project.parts.filter(runs__imported=False).defer("inputs", "results")}
    parts = []
    for analysis in registry.analyses_of(project):
        for bulk in analysis.parts:
            if (fingerprint := bulk.fingerprint(project)) is not None:
                digest = digest_of([analysis.method, bulk.name, typed.dump(fingerprint)])
                new = Part(project=project, method=analysis.method, name=bulk.name, digest=digest)
                if digest not in stored:
                    new.inputs = typed.dump(bulk.snapshot(project))
                parts.append(stored.get(digest, new))
    return parts


def results_from(part: Part, seed: int) -> Json:
    bulk = next(each for each in registry.ANALYSES[part.method].parts if each.name == part.name)
    results = typed.stored(bulk.calculate(typed.load(bulk.inputs, part.inputs), seed))
    typed.load(bulk.results, results)  # what no page could read fails the run
    return results


def attach(run: Run, parts: list[Part]) -> None:
    for part in parts:
        if part.pk is None:
            part.save()
    run.parts.set(parts)


def digest_of(data: object) -> str:
    return hashlib.sha256(json.dumps([VERSION, data], sort_keys=True).encode()).hexdigest()
