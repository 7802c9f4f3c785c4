"""Taking the part of the snapshot that the components and the network read."""

from elicitation.methods.operators import inputs, models
from elicitation.methods.operators.inputs import Record, Row, judgements
from elicitation.projects import changes
from elicitation.projects.models import Project
from elicitation.typed import load


def take(project: Project) -> Record:
    found = load(Record, _settings(project) | {"record": [], "evaluation": None})
    in_use, removed = ([each.number for each in some] for some in (found.indicators, found.removed_indicators))
    entries = inputs.entries_of(models.Record.of(project))
    found.record = [
        Row(number, entry.grade, entry.unsafe_acts, entry.of_indicators(in_use), entry.of_indicators(removed))
        for number in models.Operator.of(project).values_list("number", flat=True)
        if (entry := entries.get(number))
    ]
    if found.labels != "record":
        found.evaluation = judgements.take(project)
    return found


def fingerprint(project: Project) -> object:
    record = models.Record.of(project)
    if not record.size:
        return None
    settings, removed = _settings(project), models.Operator.objects.filter(project=project, removed=True)
    return settings | {
        "record": record.digest,
        "removed": list(removed.values_list("number", flat=True)),
        "evaluation": settings["labels"] != "record" and judgements.fingerprint(project),
    }


def _settings(project: Project) -> dict[str, object]:
    every = models.Indicator.objects.filter(project=project).values("number", "name", "reverse", "words", "order")
    options = models.Options.of(project)
    return {
        "labels": str(options.labels),
        **changes.values_of(options, ("variance", "components", "clip")),
        "indicators": list(every.filter(removed=False)),
        "removed_indicators": list(every.filter(removed=True)),
    }
