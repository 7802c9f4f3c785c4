"""The analyst's changes to factors and scores."""

from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import Q

from elicitation.formatting import count_of
from elicitation.methods.factors.models import Assessment, Factor
from elicitation.methods.factors.questions import kinds
from elicitation.projects import changes, listed
from elicitation.projects.models import Project, User
from elicitation.questionnaires.models import Answer
from elicitation.questionnaires.values import Faults, number_in


def add_factor(project: Project, user: User, values: dict[str, Any]) -> Factor:
    _require_reason(values.get("decision", Factor.Decision.PANEL), values.get("reason", ""))
    return listed.add(Factor, project, user, values)


def change_factor(factor: Factor, user: User, values: dict[str, Any], confirmed: bool) -> None:
    values = dict(values)
    with changes.changing(factor.project):
        listed.reload(factor, values.pop("version", None))
        _require_reason(values.get("decision", factor.decision), values.get("reason", factor.reason))
        name, description = factor.name, factor.description
        listed.change(factor, user, values)
        is_reworded = (listed.key(name), listed.key(description)) != (
            listed.key(factor.name),
            listed.key(factor.description),
        )
        if is_reworded and (given := _given_on(factor)):
            consequences = [
                f"“{name}” already has {given}, given under the old wording. They will count for the new "
                f"wording, “{factor}”.",
                "If the meaning changes, do not go on: remove this factor and add a new one instead.",
            ]
            if factor.project.rounds.filter(stage__in=kinds.ABOUT_A_FACTOR, closed_at=None).exists():
                consequences.append("Experts who are asked about it in the open round will be asked again.")
            changes.confirm_rewording(consequences, confirmed)


def remove_factor(factor: Factor, user: User, confirmed: bool) -> None:
    with changes.changing(factor.project):
        if not factor.removed and (given := _given_on(factor)):
            consequence = (
                f"“{factor}” has {given}. They are kept, but will not count unless you restore the factor. The "
                "weights will be worked out without it."
            )
            changes.confirm([consequence], confirmed)
        listed.set_removed(factor, user, True)


def add_assessment(project: Project, user: User, values: dict[str, Any]) -> Assessment:
    with changes.changing(project):
        return listed.add(
            Assessment, project, user, values | {"scores": _scores(project, {}, values.get("scores", {}))}
        )


def change_assessment(assessment: Assessment, user: User, values: dict[str, Any]) -> None:
    """Scores that are not given stay; one given as None is cleared."""
    values = dict(values)
    with changes.changing(assessment.project):
        listed.reload(assessment, values.pop("version", None))
        scores = _scores(assessment.project, assessment.scores, values.get("scores", {}))
        listed.change(assessment, user, values | {"scores": scores})


def _require_reason(decision: str, reason: str) -> None:
    if decision != Factor.Decision.PANEL and not reason.strip():
        raise ValidationError({"reason": "Say why you decide this in the panel's place."})


def _given_on(factor: Factor) -> str:
    """The answers and scores that hang on a factor, in words. Drafts are among them."""
    asked = Answer.objects.filter(
        expert__project=factor.project, kind__in=kinds.ABOUT_A_FACTOR, subject=str(factor.number)
    )
    counts = {
        "answer": asked.filter(Q(version__gt=0) | Q(counted__isnull=False)).count(),
        "score": sum(str(factor.number) in each.scores for each in Assessment.of(factor.project)),
    }
    return " and ".join(count_of(count, noun) for noun, count in counts.items() if count)


def _scores(project: Project, stored: dict[str, float], given: dict[str, Any]) -> dict[str, float]:
    faults = Faults({}, ())
    numbers = Factor.objects.filter(project=project).values_list("number", flat=True)
    scores = faults.check_each("scores", number_in(0, 1), given, numbers)
    faults.raise_any()
    return {number: score for number, score in stored.items() if number not in given} | scores
