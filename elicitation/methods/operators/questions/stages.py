"""The rounds of an operator evaluation: weigh the indices in one of two ways, and grade the operators."""

from functools import partial

from django.db.models import Q
from django.utils.translation import gettext_noop

from elicitation.methods.operators import inputs
from elicitation.methods.operators.analysis import system
from elicitation.methods.operators.inputs import stale
from elicitation.methods.operators.models import Operator
from elicitation.methods.operators.results import Evaluation, Results
from elicitation.projects.models import Project
from elicitation.questionnaires.models import Expert
from elicitation.questionnaires.registry import Question, Stage
from elicitation.runs import status

_NOTHING_TO_WEIGH = "There is nothing to weigh yet: this round needs experts, and at least two indices."


def _weigh(kind: str, project: Project, disputed: list[int] | None) -> list[Question]:
    return [
        Question(kind, details={"index": group, "items": items}, subject=str(group))
        for group, items in system.groups(inputs.indices_of(project)).items()
        if disputed is None or group in disputed
    ]


def _grade(project: Project, disputed: list[int] | None) -> list[Question]:
    items = [each.number for each in system.graded(inputs.indices_of(project))]
    return [
        Question(
            "grade",
            details={"operator": operator.number, "items": items},
            subject=str(operator.number),
            expert_ids=[expert.pk for expert in operator.assessors.all()] or None,
        )
        for operator in Operator.of(project).filter(assessed=True).prefetch_related("assessors")
        if disputed is None or operator.number in disputed
    ]


def _asked_to_grade(expert: Expert) -> list[str]:
    theirs = Operator.of(expert.project).filter(Q(assessors=None) | Q(assessors=expert), assessed=True)
    return ["grade"] * theirs.exists()


def _evaluation(project: Project) -> Evaluation | None:
    results = status.settled(project, Results)
    return results.operator_evaluation if results else None


def _disputed_groups(project: Project) -> list[int]:
    study = _evaluation(project)
    return [each.index or system.TOP for each in study.groups if each.disputed] if study else []


def _disputed_operators(project: Project) -> list[int]:
    study = _evaluation(project)
    return [each.number for each in study.operators if each.disputed] if study else []


WEIGH_BY_AHP = Stage(
    name="weigh-ahp",
    method="operators",
    label=gettext_noop("Weigh the indices in pairs"),
    purpose=gettext_noop("For each pair, say which matters more for an operator's reliability, and by how much."),
    questions=partial(_weigh, "weigh-ahp"),
    asks=lambda expert: ["weigh-ahp"],
    disputed=_disputed_groups,
    outdated=stale.ids_among,
    nothing_to_ask=_NOTHING_TO_WEIGH,
    review_url_name="operator-weights",
    following="grade",
)
WEIGH_BY_BWM = Stage(
    name="weigh-bwm",
    method="operators",
    label=gettext_noop("Weigh the indices by best and worst"),
    purpose=gettext_noop(
        "Pick what matters most and least for an operator's reliability, then compare the rest with those two."
    ),
    questions=partial(_weigh, "weigh-bwm"),
    asks=lambda expert: ["weigh-bwm"],
    disputed=_disputed_groups,
    outdated=stale.ids_among,
    nothing_to_ask=_NOTHING_TO_WEIGH,
    review_url_name="operator-weights",
    following="grade",
)
GRADE = Stage(
    name="grade",
    method="operators",
    label=gettext_noop("Grade the operators"),
    purpose=gettext_noop("Grade each operator from what you have seen at work, to find who needs which training."),
    questions=_grade,
    asks=_asked_to_grade,
    disputed=_disputed_operators,
    outdated=stale.ids_among,
    nothing_to_ask="There is nobody to grade yet: this round needs experts, and operators who are to be assessed.",
    review_url_name="operator-evaluation",
)
STAGES = (WEIGH_BY_AHP, WEIGH_BY_BWM, GRADE)
