"""The expert's pages. They use no cookie: the link is the only authority, so there is no request to forge."""

from collections.abc import Callable
from contextlib import ExitStack, nullcontext
from functools import wraps
from typing import Any

from django.conf import settings
from django.core.exceptions import ValidationError
from django.db import OperationalError
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect
from django.template.loader import render_to_string
from django.template.response import TemplateResponse
from django.urls import reverse
from django.utils import timezone, translation
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.csrf import csrf_exempt

from elicitation.projects import limits, transactions
from elicitation.projects.changes import Outdated
from elicitation.projects.models import Task
from elicitation.projects.pages import page, whole_number
from elicitation.projects.work import threads
from elicitation.questionnaires import (
    answering,
    copies,
    held,
    kept_pages,
    links,
    offers,
    progress,
    queued,
    registry,
    reviewing,
    screens,
    script_words,
    sharing,
    switching,
)
from elicitation.questionnaires.glossary import marks, words
from elicitation.questionnaires.models import Answer, Expert, Questionnaire
from elicitation.questionnaires.registry import Fields, QuestionKind
from elicitation.questionnaires.sharing import Shared
from elicitation.questionnaires.welcome import first_page
from elicitation.questionnaires.workshop import votes
from elicitation.questionnaires.workshop.following import Seat

View = Callable[..., HttpResponse]
AS_COPY = "hra.as_copy"  # in a request's META: the page is for a device to keep
_READ_AT = "hra.read_at"  # likewise: a time before anything on the page was read


def expert_page(view: View) -> View:
    @csrf_exempt
    @never_cache
    @wraps(view)
    def translated(request: HttpRequest, token: str, **kwargs: Any) -> HttpResponse:
        line = threads.in_line() if _is_autosave(request) else nullcontext()
        if request.method == "GET" and "answer_id" in kwargs and AS_COPY not in request.META:
            line = threads.in_line_to_draw()
        with line, translation.override(settings.LANGUAGE_CODE), ExitStack() as until_rendered:
            response = guarded(request, token, until_rendered, **kwargs)
            return response.render() if isinstance(response, TemplateResponse) else response

    def guarded(request: HttpRequest, token: str, until_rendered: ExitStack, **kwargs: Any) -> HttpResponse:
        expert, overall = None, ""
        read_at = request.META.setdefault(_READ_AT, timezone.now())
        try:
            if request.method != "POST":  # the expert's own saves keep arriving while a page is drawn
                until_rendered.enter_context(transactions.reading())
            expert = links.expert_for(token)
            switching.follow(request, expert)
            until_rendered.enter_context(words.of(expert.project))
            # Before the page is read, so that it is never the newer one. A question's page goes by its own stamp.
            overall = "" if _is_autosave(request) or "answer_id" in kwargs else held.overall(expert)
            response = view(request, expert, token, **kwargs)
        except links.BadLink as bad:
            until_rendered.close()  # counting it is a write
            switching.follow_dead_link(request, None)
            meant = request.method == "GET" and links.mended(request.path)
            if meant and not meant.startswith(f"/q/{token}/"):
                return redirect(meant)
            response = _stopped(request, str(bad), bad.status, ended=True)
            if seconds := limits.BadLinks().seconds_to_wait(request):
                response = _stopped(request, str(limits.BadLinks.cause), 429, ended=True)
                response["Retry-After"] = seconds
        except links.DeadLink as dead:
            if not expert:
                switching.follow_dead_link(request, dead.expert)
            response = _stopped(request, str(dead), dead.status, ended=isinstance(dead, links.Ended))
        except answering.NotAsked as refusal:
            response = _stopped(request, refusal.messages[0], 410)
        except OperationalError as error:
            if not transactions.gave_up_waiting(error):
                raise
            response = _busy(request)
        if expert and isinstance(response, TemplateResponse):
            if not overall and response.status_code in (404, 410):  # it shows no question, and has no stamp to go by
                overall = held.overall(expert)
            shared = (response.context_data or {}).get("room") or Shared()
            frame = {
                "expert": expert,
                "project": expert.project,
                "home": reverse("expert-home", args=[token]),
                "storage_key": links.storage_key(expert),
                "script_words": shared.once(script_words.in_current_language),
                "held": overall,
                "edition": kept_pages.edition(),
                "kept_at": read_at if AS_COPY in request.META else None,
                "scripts": screens.scripts(),
            }
            response.context_data = frame | (response.context_data or {})
        response["HRA-Edition"] = kept_pages.edition()  # also tells our reply from a proxy's
        response["Referrer-Policy"] = "no-referrer"
        response["X-Robots-Tag"] = "noindex"
        return response

    return translated


@expert_page
def home(request: HttpRequest, expert: Expert, token: str) -> HttpResponse:
    questionnaires = progress.with_progress(expert.questionnaires.all())
    seat = Seat.of(expert, token)
    current = [
        {"questionnaire": each, "next": each.answers.filter(withdrawn=False, complete=False).first()}
        for each in questionnaires
        if each.round.is_open and not each.round.in_room
    ]
    closed = [each for each in reversed(questionnaires) if not each.round.is_open]
    return page(
        request,
        "questionnaires/home.html",
        token=token,
        closed=closed,
        seat=seat,
        **first_page.context(expert, current),
    )


@expert_page
def holdings(request: HttpRequest, expert: Expert, token: str) -> HttpResponse:
    """Lets an open page check what it calls saved. It changes nothing: the ids are posted as they can be many."""
    ids = list(filter(None, map(whole_number, request.POST.get("answers", "").split())))
    overall = "" if "only_these" in request.POST else held.overall(expert)
    return JsonResponse({"overall": overall, "answers": held.by_answer(expert, ids)})


@expert_page
def question(request: HttpRequest, expert: Expert, token: str, answer_id: int) -> HttpResponse:
    answer = next(iter(Answer.objects.select_related("questionnaire__round").filter(pk=answer_id).order_by()), None)
    if answer is None or answer.expert_id != expert.pk or answer.questionnaire is None:
        raise links.DeadLink(_("Your questionnaire has no such question."), 404)
    answer.expert, questionnaire = expert, answer.questionnaire
    if request.method != "POST":
        return _as_stored(request, token, questionnaire, answer)

    kind = registry.KINDS[answer.kind](expert.project)
    if request.POST.get("asked", "") not in ("", held.asked(answer, questionnaire.round)):
        raise answering.NotAsked(_("The analyst has changed or withdrawn this question."))
    fields: Fields = dict(request.POST.lists())
    fields = offers.taken_up(kind, answer, fields)
    origin = _origin(request, expert)
    trouble: dict[str, Any] = {}
    status = 200
    try:
        with copies.recording(kind, answer, fields):
            answering.save(answer, kind, answering.from_fields(kind, answer, fields), origin)
        if questionnaire.round.in_room and (request.POST.get("done") or request.POST.get("go") == "next"):
            answering.hand_in(answer, origin)
    except answering.NotAsked:
        raise
    except Outdated:
        status, trouble = 409, {"newer": [*screens.in_words(kind, answer), *filter(None, [answer.comment])]}
    except ValidationError as refusal:
        status, trouble = (
            400,
            {"errors": {name: " ".join(causes) for name, causes in refusal.message_dict.items()}},
        )
    if _is_autosave(request):
        advice = render_to_string(kind.advice_template, screens.feedback(kind, answer))
        lacks = "" if answer.complete else kind.lacks(answer.question, answer.value)
        stored = {"version": answer.version, "stamp": held.stamp(answer)}
        said = {"lacks": lacks, "advice": advice, "lines": screens.in_words(kind, answer)}
        return JsonResponse({**stored, **said, **trouble}, status=status)
    if trouble:
        # After a slip of the pen the page is still as old as it was, and must not gain the right to overwrite.
        as_old = {"version": origin.version, "stamp": origin.stamp} if status == 400 else {}
        response = _screen(request, token, questionnaire, answer, kind, fields, None, **as_old, **trouble)
        response.status_code = status
        return response
    return redirect(_neighbours(token, questionnaire, answer).get(request.POST.get("go", "") + "_url", request.path))


@expert_page
def review(request: HttpRequest, expert: Expert, token: str, round_id: int) -> HttpResponse:
    questionnaire = expert.questionnaires.select_related("round__project").filter(round_id=round_id).first()
    if questionnaire is None:
        raise links.DeadLink(_("You were not asked in this round."), 404)
    if questionnaire.round.in_room:
        return redirect("expert-room", token)
    if "shown" in request.POST and _is_autosave(request):
        return _submit_queued(request, questionnaire)
    refused = None
    if request.method == "POST":
        try:
            answering.submit(questionnaire, request.POST.get("seen", ""), "leave_unanswered" in request.POST)
            return redirect("expert-home", token)
        except ValidationError as refusal:
            refused = " ".join(refusal.messages)
    seen = held.fingerprint(questionnaire)  # before the answers are read, so that it is never the newer one
    listed = held.listed(questionnaire)  # likewise
    answers = questionnaire.answers.filter(withdrawn=False)
    unfinished = [each.id for each in listed if not each.complete]
    contradictory = reviewing.contradictory(expert.project, answers)
    pages = reviewing.page_of(expert.project, answers, request.GET)
    response = page(
        request,
        "questionnaires/review.html",
        token=token,
        questionnaire=questionnaire,
        round=questionnaire.round,
        pages=pages,
        unfinished=len(unfinished),
        first_unfinished=next(iter(unfinished), None),
        contradictory=len(contradictory),
        first_contradictory=reviewing.address_of(*contradictory[0], pages) if contradictory else "",
        seen=seen,
        listed=listed,
        refused=refused,
    )
    response.status_code = 409 if refused else 200
    return response


def _submit_queued(request: HttpRequest, questionnaire: Questionnaire) -> HttpResponse:
    pairs = (each.partition(":") for each in request.POST.get("shown", "").split())
    shown = {whole_number(answer_id) or 0: whole_number(stamp) or 0 for answer_id, _colon, stamp in pairs}
    left_out = [whole_number(each) or 0 for each in request.POST.get("left_out", "").split()]
    try:
        queued.submit(questionnaire, shown, left_out)
    except ValidationError as refusal:
        return JsonResponse({"submitted": False, "refused": " ".join(refusal.messages)}, status=409)
    return JsonResponse({"submitted": True})


def _as_stored(request: HttpRequest, token: str, questionnaire: Questionnaire, answer: Answer) -> HttpResponse:
    project = answer.expert.project
    room = sharing.in_room(project) if questionnaire.round.in_room else None
    if room and (answer.withdrawn or votes.is_fixed(answer, room)):
        return redirect("expert-room", token)
    answering.require_asked(answer, questionnaire.round)
    if room:
        answer.task = room.once(_task, answer.task_id)
    kind = (room or Shared()).once(registry.KINDS[answer.kind], project)
    return _screen(request, token, questionnaire, answer, kind, answering.to_fields(kind, answer), room)


def _task(task_id: int | None) -> Task | None:
    return Task.objects.get(pk=task_id) if task_id else None


def _screen(
    request: HttpRequest,
    token: str,
    questionnaire: Questionnaire,
    answer: Answer,
    kind: QuestionKind,
    fields: Fields,
    room: Shared | None,
    **extra: Any,
) -> HttpResponse:
    shared = room or Shared()
    wording = shared.once(marks.of_page, kind.project)  # before the words are read, so that it is never the newer one
    context = screens.question(kind, answer, fields, room) | _neighbours(token, questionnaire, answer)
    most_offers = offers.AT_FIRST if room and AS_COPY not in request.META else offers.MOST
    context |= {
        "room": room,
        "round": questionnaire.round,
        "version": answer.version,
        "stamp": held.stamp(answer),
        "wording_mark": marks.dated(wording, request.META[_READ_AT]),
        "asked_mark": held.asked(answer, questionnaire.round),
        **offers.on_screen(kind, answer, fields, None if request.GET.get("offers") == "all" else most_offers),
        "earlier": screens.earlier_rounds(kind, answer, questionnaire.round, shared),
    }
    if questionnaire.round.in_room:
        context["lacks"] = "" if answer.complete else kind.lacks(answer.question, answer.value)
        return TemplateResponse(request, "questionnaires/workshop/question.html", context | extra)
    return TemplateResponse(request, "questionnaires/question.html", context | extra)


def _neighbours(token: str, questionnaire: Questionnaire, answer: Answer) -> dict[str, Any]:
    if questionnaire.round.in_room:
        return Seat.of(answer.expert, token).around(answer, questionnaire.round_id)
    rows = dict(questionnaire.answers.filter(withdrawn=False).values_list("pk", "complete"))
    review = reverse("expert-review", args=[token, questionnaire.round_id])
    around = screens.place_among(list(rows), answer, reverse("expert-home", args=[token]), review)
    return around | {"answered": sum(rows.values()), "review_url": review + reviewing.query_for(around["place"] - 1)}


def _origin(request: HttpRequest, expert: Expert) -> answering.Origin:
    def whole(name: str) -> int:
        return whole_number(request.POST.get(name, ""), 9) or 0

    def page_id(name: str) -> str:
        text = request.POST.get(name, "")
        return text if text.isalnum() and len(text) <= 40 else ""

    stamp = (whole_number(text) or 0) if (text := request.POST.get("stamp")) else None
    wording = marks.found_in(request.POST.getlist("wording")) or marks.of_page(expert.project)
    source = whole("version"), page_id("writer"), whole("sequence"), page_id("after"), stamp
    return answering.Origin(*source, wording, marks.time_in(request.POST.get("wording", "")))


def _is_autosave(request: HttpRequest) -> bool:
    return request.headers.get("Accept") == "application/json"


def _stopped(request: HttpRequest, cause: str, status: int, ended: bool = False) -> HttpResponse:
    if _is_autosave(request):
        return JsonResponse({"stopped": cause} | ({"ended": True} if ended else {}), status=status)
    context = {"cause": cause, "unsaved": request.method == "POST", "ended": ended}
    return TemplateResponse(request, "questionnaires/stopped.html", context, status=status)


def _busy(request: HttpRequest) -> HttpResponse:
    """A script must not read this as `stopped`, or it would give up sending the answer."""
    response: HttpResponse
    if _is_autosave(request):
        response = JsonResponse({"detail": _("The server is busy")}, status=503)
    else:
        response = TemplateResponse(request, "questionnaires/busy.html", {"sent": request.POST.lists()}, status=503)
    response["Retry-After"] = "5"
    return response
