"""The page on which an expert's phone waits between votes."""

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect

from elicitation.projects.pages import page, whole_number
from elicitation.questionnaires import reviewing, sharing
from elicitation.questionnaires.models import Expert
from elicitation.questionnaires.views.answering import expert_page
from elicitation.questionnaires.workshop.following import Seat


@expert_page
def room(request: HttpRequest, expert: Expert, token: str) -> HttpResponse:
    seat = Seat.of(expert, token)
    if request.headers.get("Accept") == "application/json":
        return JsonResponse({"changes": str(expert.project.change_count), **seat.signal})
    if seat.workshop is None:
        return redirect("expert-home", token)
    after = whole_number(request.GET.get("after", ""))
    is_catching_up = after is not None and all(each.pk != after for each in seat.asked)
    if to_answer := seat.awaited or (seat.missed if is_catching_up else []):
        is_back = after is not None and (after in to_answer or (bool(seat.awaited) and not is_catching_up))
        return redirect(seat.url_of(after if after in to_answer else to_answer[0]) + "?unfinished" * is_back)
    handed_in = [each.pk for each in seat.asked if each.counted == each.working_copy]
    rows = reviewing.page_of(expert.project, expert.answers.filter(pk__in=handed_in), {}) if handed_in else []
    shared = sharing.in_room(expert.project)
    return page(request, "questionnaires/workshop/waiting.html", seat=seat, token=token, rows=rows, room=shared)
