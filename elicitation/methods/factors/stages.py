"""The rounds of a factor study: propose, shortlist, mark."""

from functools import partial
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext_noop

from elicitation.methods.factors import snapshot
from elicitation.methods.factors.models import Factor
from elicitation.projects.models import Project
from elicitation.questionnaires import counted
from elicitation.questionnaires.registry import Json, Question, Stage
from elicitation.runs import status


def _propose(project: Project, disputed: list[Any] | None) -> list[Question]:
    return [Question("propose")] if disputed is None else []


def _shortlist(project: Project, disputed: list[Any] | None) -> list[Question]:
    undecided = Factor.of(project).filter(decision=Factor.Decision.PANEL)
    return _about_each("shortlist", [vars(factor) for factor in undecided], disputed)


def _mark(project: Project, disputed: list[Any] | None) -> list[Question]:
    return _about_each("mark", snapshot.shortlisted(project), disputed)


def _about_each(kind: str, factors: list[Json], disputed: list[Any] | None) -> list[Question]:
    return [
        Question(kind, details=snapshot.asked(factor), subject=str(factor["number"]))
        for factor in factors
        if disputed is None or factor["number"] in disputed
    ]


def _disputed(key: str, project: Project) -> list[Any]:
    standing = status.standing(project)
    if standing.status not in ("current", "empty"):
        raise ValidationError({"scope": "The agreement is still being calculated. Try again in a moment."})
    results = standing.results_of("factors")
    return [factor["number"] for factor in results["factors"][key] if factor["disputed"]] if results else []


def _outdated(project: Project, answers: list[counted.Counted]) -> set[int]:
    return counted.on_other_wording(project, Factor.of(project), kind__in={answer.kind for answer in answers})


PROPOSE = Stage(
    name="propose",
    method="factors",
    label=gettext_noop("Propose factors"),
    purpose=gettext_noop("Name the things that affect how reliably people do this work."),
    questions=_propose,
    disputed=lambda project: [],
    nothing_to_ask="There is nobody to ask yet: this round needs experts.",
    review_url_name="factor-proposals",
)
SHORTLIST = Stage(
    name="shortlist",
    method="factors",
    label=gettext_noop("Shortlist factors"),
    purpose=gettext_noop("For each factor, say whether it is among those that matter most."),
    questions=_shortlist,
    disputed=partial(_disputed, "shortlist"),
    outdated=_outdated,
    nothing_to_ask=(
        "There is nothing to shortlist yet: this round needs experts, and factors that are left to their votes."
    ),
    review_url_name="factors",
    following="mark",
)
MARK = Stage(
    name="mark",
    method="factors",
    label=gettext_noop("Mark factors"),
    purpose=gettext_noop("Give each factor a mark from 1 to 10 for how much it affects reliability."),
    questions=_mark,
    disputed=partial(_disputed, "factors"),
    outdated=_outdated,
    nothing_to_ask="There is nothing to mark yet: this round needs experts, and factors on the shortlist.",
    review_url_name="factor-results",
)
STAGES = (PROPOSE, SHORTLIST, MARK)
