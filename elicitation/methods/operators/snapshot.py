"""Everything that the calculations read, as plain data. Operators go by their numbers only."""

from typing import Any

from django.db.models import QuerySet

from elicitation.methods.operators import answers, index_system, stale
from elicitation.methods.operators.analysis import system
from elicitation.methods.operators.models import Indicator, Operator, Options, Record, pseudonym
from elicitation.projects import changes
from elicitation.projects.models import Project
from elicitation.questionnaires import counted
from elicitation.questionnaires.models import Answer
from elicitation.typed import Json

EVALUATION, NETWORK = "operator_evaluation", "operator_network"
WEIGHING_KINDS = ("weigh-ahp", "weigh-bwm")
_KINDS = (*WEIGHING_KINDS, "grade")
_INCLUDED: Json = {"expert__excluded_because": ""}


def of_evaluation(project: Project) -> Json:
    settings, every = _settings(project), index_system.of(project, with_removed=True)
    removed = set(map(str, system.names(every).keys() - system.names(settings["indices"]).keys()))
    history = counted.history(project, kind__in=_KINDS, **_INCLUDED)
    ratings, excluded = answers.ratings(history, removed), _excluded(project)
    withdrawn = answers.withdrawn(history, removed)
    graded = {*ratings, *excluded.get("ratings", ()), *withdrawn["ratings"]}
    operators = [
        {"number": number, "ratings": ratings.get(str(number), []) + [{"expert": None, "grades": own}] * bool(own)}
        for number, assessed, own in _operators(project)
        if assessed or own or str(number) in graded
    ]
    if reworded := stale.for_snapshot(project, history):
        settings["reworded"] = reworded
    return settings | {
        "weighings": answers.weighings(history),
        "operators": operators,
        # These only tell whether leaving something out made a figure look better.
        "excluded": excluded,
        "withdrawn": withdrawn,
        "with_removed": every if removed else None,
    }


def weighings(project: Project) -> list[Json]:
    """Each expert's latest comparisons of each group, by whichever questionnaire."""
    return answers.weighings(counted.history(project, kind__in=WEIGHING_KINDS, **_INCLUDED))


def evaluation_fingerprint(project: Project) -> Json | None:
    if not has_evaluation(project):
        return None
    # An answer's time moves whenever the copy that counts does.
    times = [[pk, str(at)] for pk, at in _counting(project).order_by("pk").values_list("pk", "counted_at")]
    return _settings(project) | {"answers": times, "operators": _operators(project), "excluded": _excluded(project)}


def of_network(project: Project) -> Json:
    settings, rows = _network_settings(project), Record.of(project).rows
    removed = settings["removed_indicators"]
    record = [
        {"number": number, "grade": row["grade"], "unsafe_acts": row["unsafe_acts"]}
        | {"values": _values(row, settings["indicators"])}
        | ({"removed": _values(row, removed)} if removed else {})
        for number in Operator.of(project).values_list("number", flat=True)
        if (row := rows.get(str(number)))
    ]
    uses_evaluation = settings["labels"] != Options.Labels.RECORD
    return settings | {"record": record, "evaluation": of_evaluation(project) if uses_evaluation else None}


def network_fingerprint(project: Project) -> Json | None:
    record = Record.of(project)
    if not record.size:
        return None
    settings = _network_settings(project)
    return settings | {
        "record": record.digest,
        "removed": list(Operator.objects.filter(project=project, removed=True).values_list("number", flat=True)),
        "evaluation": settings["labels"] != Options.Labels.RECORD and evaluation_fingerprint(project),
    }


def has_evaluation(project: Project) -> bool:
    return _counting(project).exists() or Operator.of(project).exclude(grades={}).exists()


def is_empty(project: Project) -> bool:
    return not (Record.of(project).size or has_evaluation(project))


def labels(project: Project) -> dict[str, str]:
    """What results and files call each operator, by number."""
    hidden = Options.of(project).pseudonyms
    people = Operator.objects.filter(project=project).values_list("number", "name")
    return {str(number): pseudonym(number) if hidden else name for number, name in people}


def _excluded(project: Project) -> Json:
    if not (experts := list(project.experts.exclude(excluded_because=""))):
        return {}
    history = answers.never_withdrawn(counted.history(project, kind__in=_KINDS, expert__in=experts))
    found = {"weighings": answers.weighings(history), "ratings": answers.ratings(history)}
    return found if any(found.values()) else {}


def _counting(project: Project) -> QuerySet[Answer]:
    given = Answer.objects.filter(expert__project=project, kind__in=_KINDS)
    return given.filter(counted__isnull=False, replaced=False, expert__excluded_because="")


def _operators(project: Project) -> list[tuple[int, bool, dict[str, int]]]:
    return list(Operator.of(project).values_list("number", "assessed", "grades"))


def _settings(project: Project) -> Json:
    return {"indices": index_system.of(project), "only_consistent": Options.of(project).only_consistent}


def _network_settings(project: Project) -> Json:
    every = Indicator.objects.filter(project=project).values("number", "name", "reverse", "words", "order")
    options = changes.values_of(Options.of(project), ("labels", "variance", "components", "clip"))
    return options | {
        "indicators": list(every.filter(removed=False)),
        "removed_indicators": list(every.filter(removed=True)),
    }


def _values(row: Json, indicators: list[Json]) -> list[Any]:
    values = row["values"]
    return [values[each["number"] - 1] if each["number"] <= len(values) else None for each in indicators]
