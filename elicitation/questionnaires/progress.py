"""Who has done how much."""

from django.db.models import Count, Exists, Max, OuterRef, Q, QuerySet, TextField
from django.db.models.functions import Cast
from msgspec.json import decode

from elicitation.questionnaires.models import Answer, Questionnaire, Round

_ASKED = Q(answers__withdrawn=False)


def with_progress(questionnaires: QuerySet[Questionnaire]) -> QuerySet[Questionnaire]:
    """Adds `asked`, `answered`, `counting` and `last_saved_at`, and leaves out those with nothing to answer."""
    return (
        questionnaires.annotate(
            asked=Count("answers", filter=_ASKED),
            answered=Count("answers", filter=_ASKED & Q(answers__complete=True)),
            counting=Count("answers", filter=_ASKED & Q(answers__counted__isnull=False)),
            last_saved_at=Max("answers__saved_at"),
        )
        .filter(asked__gt=0)
        .select_related("expert__last_mail", "round")
        .order_by("round_id", "expert_id")
    )


def with_questions(questionnaires: QuerySet[Questionnaire]) -> QuerySet[Questionnaire]:
    """The same ones as `with_progress`, with nothing counted."""
    return questionnaires.filter(Exists(Answer.objects.filter(questionnaire=OuterRef("pk"), withdrawn=False)))


def awaited(round: Round) -> QuerySet[Questionnaire]:
    return with_questions(round.questionnaires.filter(submitted_at=None))


def of_round(round: Round) -> list[Questionnaire]:
    return list(with_progress(round.questionnaires.all()))


def uncounted(round: Round) -> int:
    """How many finished answers are in no result, because they were never submitted as they now stand."""
    finished = Answer.objects.filter(
        questionnaire__round=round, questionnaire__submitted_at=None, complete=True, withdrawn=False
    )
    rows = finished.order_by().values_list(
        Cast("value", TextField()), "abstained", "comment", Cast("counted", TextField())
    )
    return sum(
        copy is None or decode(copy) != {"value": decode(value), "abstained": abstained, "comment": comment}
        for value, abstained, comment, copy in rows
    )
