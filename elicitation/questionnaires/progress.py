"""Who has done how much."""

from typing import Any

from django.db.models import Count, Exists, Max, OuterRef, Q, QuerySet, TextField
from django.db.models.functions import Cast
from msgspec.json import decode

from elicitation.questionnaires import copies
from elicitation.questionnaires.models import Answer, Questionnaire, Round

_ASKED = Q(withdrawn=False)


def with_progress(questionnaires: QuerySet[Questionnaire]) -> list[Any]:
    """Adds `asked`, `answered`, `counting` and `last_saved_at`, and leaves out those with nothing to answer."""
    # Apart from the questionnaires, or the database sorts all the answers with their experts' columns.
    answers = Answer.objects.filter(questionnaire__in=questionnaires.order_by().values("pk")).order_by()
    counts = answers.values("questionnaire").annotate(
        asked=Count("pk", filter=_ASKED),
        answered=Count("pk", filter=_ASKED & Q(complete=True)),
        counting=Count("pk", filter=_ASKED & Q(counted__isnull=False)),
        last_saved_at=Max("saved_at"),
    )
    by_id = {row["questionnaire"]: row for row in counts if row["asked"]}
    every = questionnaires.select_related("expert__last_mail", "round").order_by("round_id", "expert_id")
    found = [each for each in every if each.pk in by_id]
    for each in found:
        vars(each).update({name: count for name, count in by_id[each.pk].items() if name != "questionnaire"})
    return found


def with_questions(questionnaires: QuerySet[Questionnaire]) -> QuerySet[Questionnaire]:
    """The same ones as `with_progress`, with nothing counted."""
    return questionnaires.filter(Exists(Answer.objects.filter(questionnaire=OuterRef("pk"), withdrawn=False)))


def awaited(round: Round) -> QuerySet[Questionnaire]:
    return with_questions(round.questionnaires.filter(submitted_at=None))


def of_round(round: Round) -> list[Questionnaire]:
    return with_progress(round.questionnaires.all())


def with_copies(round: Round) -> list[Questionnaire]:
    """As `of_round`, and adds `copied`."""
    found, copied = of_round(round), copies.count_by_expert(round.pk)
    for each in found:
        vars(each)["copied"] = copied[each.expert_id]
    return found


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
