"""How long it takes to weigh and to grade, and a cook at home to try both on."""

from math import comb
from typing import TypeVar

from django.utils.translation import gettext as _

from elicitation.methods.operators.models import Index
from elicitation.methods.operators.questions.kinds import Grade, WeighByAhp, WeighByBwm
from elicitation.methods.operators.questions.kinds.base import IndexKind
from elicitation.projects.models import Project
from elicitation.questionnaires.best_worst import kind as best_worst
from elicitation.questionnaires.welcome.introductions import READING, Introduction, Practice

_Kind = TypeVar("_Kind", bound=IndexKind)
_GROUP = 4


def _of_a_cook(kind: _Kind) -> _Kind:
    words = [
        (_("Tasting"), _("Tastes each dish before serving it.")),
        (_("Measuring"), _("Weighs what goes into the pot.")),
        (_("Chopping"), _("Cuts vegetables evenly.")),
    ]
    kind.indices = {
        number: Index(number=number, name=name, description=description, parent=_GROUP)
        for number, (name, description) in enumerate(words, 1)
    } | {_GROUP: Index(number=_GROUP, name=_("Habits in the kitchen"))}
    return kind


def _by_pairs(project: Project) -> Practice:
    return Practice(
        _("Habits in the kitchen"),
        _("Here the operator is a cook at home, who should never spoil a meal."),
        _of_a_cook(WeighByAhp(project)),
        details={"index": _GROUP, "items": [1, 2]},
        value={"pairs": {"1-2": "2"}},
        reasons=[_("Tasting catches about twice as many mistakes as measuring prevents, so tap the 2 under tasting.")],
    )


def _by_best_and_worst(project: Project) -> Practice:
    return Practice(
        _("Habits in the kitchen"),
        _("Here the operator is a cook at home, who should never spoil a meal."),
        _of_a_cook(WeighByBwm(project)),
        details={"index": _GROUP, "items": [1, 2, 3]},
        value={"best": 1, "worst": 3, "best_to_others": {"2": 2, "3": 6}, "others_to_worst": {"2": 3}},
        reasons=[
            _(
                "Say tasting saves six meals for every three that measuring saves, and every one that chopping does. "
                "The answers then fit together, as 2 × 3 is 6. Yours need only fit roughly."
            )
        ],
        fields={"best": ["1"], "worst": ["3"]},
    )


def _grade(project: Project) -> Practice:
    return Practice(
        _("A friend who cooks"),
        _("You have often seen your friend cook, and they always taste the food. You have never seen them measure."),
        _of_a_cook(Grade(project)),
        details={"items": [1, 2]},
        value={"grades": {"1": 1, "2": 0}},
        reasons=[_("The best grade is 1. They may do their measuring before you arrive, so do not guess at that.")],
    )


INTRODUCTIONS = (
    Introduction(WeighByAhp.name, lambda details: READING + 10 * comb(len(details["items"]), 2), _by_pairs),
    Introduction(
        WeighByBwm.name, lambda details: READING + best_worst.seconds(len(details["items"]), True), _by_best_and_worst
    ),
    Introduction(Grade.name, lambda details: READING + 10 * len(details["items"]), _grade),
)
