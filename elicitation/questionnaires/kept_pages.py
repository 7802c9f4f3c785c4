"""What a device keeps of an expert's pages for use with no signal, and the marks by which it tells what has changed."""

from typing import Any

from django.urls import reverse
from django.utils.translation import get_language

from elicitation.projects import static_files
from elicitation.questionnaires import held, reviewing
from elicitation.questionnaires.glossary import marks
from elicitation.questionnaires.models import Expert, Questionnaire
from elicitation.typed import Json


def edition() -> str:
    """Pages and static files of two editions are never mixed."""
    return f"{static_files.mark()}-{get_language()}"


def contents(expert: Expert, token: str) -> Json:
    """`pages` has each address with its mark. `revised` changes with whatever an analyst does, such as rewording."""
    home = reverse("expert-home", args=[token])
    asked = expert.questionnaires.filter(round__closed_at=None).select_related("round").order_by("round_id")
    pages, rounds = {reverse("expert-no-signal", args=[token]): ""}, []
    wording = marks.of_page(expert.project)
    for questionnaire in asked:
        answers, handed_in = held.listed_with_counted(questionnaire)
        if answers:
            review = reverse("expert-review", args=[token, questionnaire.round_id])
            rounds.append({"review": review, "answers": answers})
            pages |= _pages_of(questionnaire, answers, handed_in, home, review, wording)
    revised = expert.project.activity.exclude(username="").values_list("pk", flat=True).first()
    reviews = [each["review"] for each in rounds]
    pages |= {
        home: _mark(held.overall(expert), reviews, revised),
        reverse("expert-practice", args=[token]): _mark(reviews),
    }
    return {"edition": edition(), "revised": revised, "pages": pages, "rounds": rounds}


def _pages_of(
    questionnaire: Questionnaire,
    answers: list[held.Listed],
    handed_in: set[int],
    home: str,
    review: str,
    wording: marks.Wording,
) -> dict[str, str]:
    opened, ids = questionnaire.round.opened_at, [each.id for each in answers]
    # A round in a room grows all afternoon, and has no review. Its total is not worth fetching every page again.
    in_room = questionnaire.round.in_room
    whole = _mark(opened, wording, answers, questionnaire.submitted_at)
    first_places = () if in_room else range(0, len(ids), reviewing.A_PAGE)
    pages = {review + reviewing.query_for(place): whole for place in first_places}
    for place, answer in enumerate(answers):
        if in_room and answer.id in handed_in:
            continue
        around = ids[max(place - 1, 0) : place + 2]
        pages[f"{home}{answer.id}/"] = _mark(opened, wording, answer, place, around, in_room or len(ids))
    return pages


def _mark(*values: Any) -> str:
    return held.digest(*values)[:8]
