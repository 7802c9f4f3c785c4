"""Taking the part of the snapshot that the fuzzy evaluation reads."""

from msgspec import UNSET

from elicitation.methods.operators import inputs, models
from elicitation.methods.operators.analysis import system
from elicitation.methods.operators.inputs import (
    ANSWER_KINDS,
    WEIGHING_KINDS,
    Excluded,
    Judgements,
    Operator,
    Rating,
    Weighing,
    answers,
    stale,
)
from elicitation.projects.models import Project
from elicitation.questionnaires import counted
from elicitation.typed import load


def take(project: Project) -> Judgements:
    indices, every = inputs.indices_of(project), inputs.indices_of(project, with_removed=True)
    removed = system.names(every).keys() - system.names(indices).keys()
    history = counted.history(project, kind__in=ANSWER_KINDS, expert__excluded_because="")
    ratings, excluded = answers.ratings(history, removed), _excluded(project)
    withdrawn = answers.withdrawn(history, removed)
    graded = {*ratings, *excluded.answers.ratings, *withdrawn.ratings}
    return Judgements(
        indices=indices,
        only_consistent=models.Options.of(project).only_consistent,
        weighings=answers.weighings(history),
        operators=[
            Operator(number, ratings.get(number, []) + [Rating(None, load(dict[int, int], own))] * bool(own))
            for number, assessed, own in _operators(project)
            if assessed or own or number in graded
        ],
        excluded=excluded,
        withdrawn=withdrawn,
        with_removed=every if removed else None,
        reworded=stale.for_snapshot(project, history) or UNSET,
    )


def for_preview(project: Project) -> tuple[Judgements, dict[int, str]] | None:
    """With the operators' labels."""
    return (take(project), inputs.labels(project)) if inputs.has_evaluation(project) else None


def fingerprint(project: Project) -> object:
    if not inputs.has_evaluation(project):
        return None
    # An answer's time moves whenever the copy that counts does.
    times = inputs.counting(project).order_by("pk").values_list("pk", "counted_at")
    return {
        "indices": inputs.indices_of(project),
        "only_consistent": models.Options.of(project).only_consistent,
        "answers": [(pk, str(at)) for pk, at in times],
        "operators": _operators(project),
        "excluded": _excluded(project),
        "translations": project.translations.count(),
    }


def weighings(project: Project) -> list[Weighing]:
    """Each expert's latest comparisons of each group, by whichever questionnaire."""
    return answers.weighings(counted.history(project, kind__in=WEIGHING_KINDS, expert__excluded_because=""))


def _excluded(project: Project) -> Excluded:
    if not (experts := list(project.experts.exclude(excluded_because=""))):
        return Excluded()
    history = answers.never_withdrawn(counted.history(project, kind__in=ANSWER_KINDS, expert__in=experts))
    found = Excluded(answers.weighings(history), answers.ratings(history))
    return found if found.weighings or found.ratings else Excluded()


def _operators(project: Project) -> list[tuple[int, bool, dict[str, int]]]:
    return list(models.Operator.of(project).values_list("number", "assessed", "grades"))
