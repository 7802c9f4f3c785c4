import copy
import hashlib
from typing import Any

from django.conf import settings
from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.template.loader import render_to_string
from django.utils import translation
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from elicitation.formatting import count_of
from elicitation.projects.models import Member
from elicitation.projects.pages import carried_out, page, posted, project_page, whole_number
from elicitation.projects.upload_pages import upload_page
from elicitation.projects.work import gate
from elicitation.questionnaires import (
    copies,
    experts,
    invitations,
    languages,
    links,
    offline,
    planning,
    progress,
    registry,
    reviewing,
    rounds,
    screens,
    visible,
)
from elicitation.questionnaires.forms import OpenRoundForm, RoundSettingsForm
from elicitation.questionnaires.glossary import readers, words
from elicitation.questionnaires.models import Questionnaire, Round, Welcome
from elicitation.questionnaires.workshop import votes


@project_page("rounds")
def round_list(request: HttpRequest, member: Member) -> HttpResponse:
    held = list(visible.rounds(member))
    questionnaires = list(progress.with_questions(Questionnaire.objects.filter(round__project=member.project)))

    def with_counts(round: Round) -> dict[str, Any]:
        own = [each for each in questionnaires if each.round_id == round.pk]
        return {"round": round, "experts": len(own), "submitted": sum(1 for each in own if each.submitted_at)}

    workshop = votes.running(member.project)
    busy = {round.method for round in held if round.is_open} | ({workshop.method} if workshop else set())
    stages = [
        {
            "stage": stage,
            "rounds": [with_counts(round) for round in held if round.stage == stage.name],
            "can_open": stage.method not in busy,
        }
        for stage in visible.stages(member)
    ]
    return page(
        request,
        "questionnaires/rounds.html",
        stages=stages,
        workshop=workshop,
        can_meet=bool(votes.stages_of(member.project)),
    )


@project_page("rounds", analysts_only=True)
def open_round(request: HttpRequest, member: Member, stage: str) -> HttpResponse:
    project, round = member.project, _draft(member, stage)
    plan = planning.questions_by_expert(round)
    is_repeat = round.number > 1 or planning.is_partly_answered(round, plan)
    task_ids = _ids(request, "task") or None
    initial = {
        "scope": request.GET.get("scope", Round.Scope.ALL),
        "expert_ids": _ids(request, "expert"),
        "share_earlier_answers": request.GET.get("scope") != Round.Scope.MISSING and not _ids(request, "expert"),
        "message": request.GET.get("message", ""),
    }
    form = OpenRoundForm(round, list(plan), is_repeat, posted(request), initial=initial)

    def open_it(options: dict[str, Any]) -> None:
        form.instance = rounds.open_round(project, member.user, stage, request, task_ids=task_ids, **options)

    if carried_out(form, open_it):
        return redirect("round", project.pk, form.instance.pk)
    return page(
        request,
        "questionnaires/open_round.html",
        form=form,
        round=round,
        plan=plan,
        welcome=Welcome.of(project),
        gaps=readers.gaps(project, plan, {question.kind for own in plan.values() for question in own}),
        still_open=project.rounds.filter(method=round.method, closed_at=None).first(),
        only_tasks=project.tasks.filter(pk__in=task_ids or []),
        mail_enabled=settings.MAIL_ENABLED,
    )


@project_page("rounds", analysts_only=True)
def preview(request: HttpRequest, member: Member, stage: str) -> HttpResponse:
    round = _draft(member, stage)
    questions = round.definition.questions(member.project, None)
    if not questions:
        messages.info(request, round.definition.nothing_to_ask)
        return redirect("rounds", member.project_id)
    place = min(max(next(iter(_ids(request, "screen")), 1), 1), len(questions))
    answer = planning.blank_answer(questions[place - 1], place)
    shown_in = languages.find(request.GET.get("language", "")) or languages.available()[languages.ENGLISH]
    with translation.override(shown_in.locale), words.of(member.project):
        context = screens.question(registry.KINDS[answer.kind](member.project), answer, {})
        screen = render_to_string("questionnaires/screen.html", context | {"round": round, "project": member.project})
    group = registry.GROUPS.get(questions[place - 1].group or "")
    return page(
        request,
        "questionnaires/preview.html",
        screen=screen,
        scripts=context["scripts"],
        shown_in=shown_in,
        choices=languages.available().values(),
        round=round,
        place=place,
        total=len(questions),
        group=group,
    )


@project_page("rounds")
@never_cache
def round_page(request: HttpRequest, member: Member, round_id: int) -> HttpResponse:
    round = get_object_or_404(visible.rounds(member), pk=round_id)
    form = RoundSettingsForm(posted(request), instance=copy.copy(round))
    if carried_out(form, lambda values: rounds.change(round, member.user, values)):
        return redirect("round", member.project_id, round_id)
    names, questionnaires = experts.names_for(member), progress.with_copies(round)
    outstanding = [each for each in questionnaires if each.submitted_at is None]
    shown = [
        (
            each.submitted_at,
            vars(each)["answered"],
            vars(each)["asked"],
            vars(each)["copied"],
            each.expert.last_mail and each.expert.last_mail.state,
        )
        for each in questionnaires
    ]
    marker = hashlib.sha256(repr([round.closed_at, shown]).encode()).hexdigest()[:16]
    if request.headers.get("X-Seen") == marker:
        return HttpResponse(status=204)
    rows = [
        {
            "questionnaire": each,
            "name": names[each.expert_id],
            "link": links.link_of(each.expert, request) if member.can_edit else None,
        }
        for each in questionnaires
    ]
    return page(
        request,
        "questionnaires/round.html",
        round=round,
        form=form,
        rows=sorted(rows, key=lambda row: str(row["name"])) if experts.hides_names(member) else rows,
        outstanding=len(outstanding),
        submitted=len(rows) - len(outstanding),
        marker=marker,
        uncounted=_on_uncounted(round) if member.can_edit and not round.is_open else "",
        mail_enabled=settings.MAIL_ENABLED,
        kept_back=visible.ONLY_FOR_ANALYSTS if round.definition.has_private_answers and not member.can_edit else "",
    )


@project_page("rounds")
@require_POST
def change_round(request: HttpRequest, member: Member, round_id: int) -> HttpResponse:
    round = get_object_or_404(visible.rounds(member), pk=round_id)
    action = request.POST.get("action")
    if action == "close":
        rounds.close(round, member.user, "count_unsubmitted" in request.POST)
        messages.success(request, f"“{round}” is closed. Here is what the panel gave.")
        if warning := _on_uncounted(round):
            messages.warning(request, warning)
        return redirect(round.definition.review_url_name, member.project_id)
    if action == "reopen":
        rounds.reopen(round, member.user)
    elif action == "mail":
        mailed, unreachable = invitations.send(round, member.user, _ids(request, "expert") or None, request)
        messages.success(request, f"Sending mail to {count_of(len(mailed), 'expert')}.")
        if unreachable:
            messages.error(request, f"No address or no working link: {', '.join(map(str, unreachable))}.")
    return redirect("round", member.project_id, round_id)


@project_page("rounds", analysts_only=True)
def expert_answers(request: HttpRequest, member: Member, round_id: int, expert_id: int) -> HttpResponse:
    questionnaire = get_object_or_404(
        Questionnaire, round__project=member.project, round_id=round_id, expert_id=expert_id
    )
    pages = reviewing.page_of(member.project, questionnaire.answers.exclude(withdrawn=True, version=0), request.GET)
    copied = copies.count_by_expert(round_id)[expert_id]
    return page(request, "questionnaires/expert_answers.html", questionnaire=questionnaire, pages=pages, copied=copied)


@project_page("rounds", analysts_only=True)
def workbook(request: HttpRequest, member: Member, round_id: int, expert_id: int) -> HttpResponse:
    gate.hand_over_if_large(member.project, "An expert's workbook")
    return offline.download(member.project, round_id, expert_id)


@project_page("rounds", analysts_only=True)
def upload_workbook(request: HttpRequest, member: Member) -> HttpResponse:
    return upload_page(request, member, offline.UPLOAD, "questionnaires/upload_workbook.html", "rounds")


def _on_uncounted(round: Round) -> str:
    if not (left := progress.uncounted(round)):
        return ""
    return (
        f"The results leave out {count_of(left, 'finished answer')} that nobody submitted. To count them, reopen "
        "the round and close it with “Also count the finished answers” ticked."
    )


def _draft(member: Member, stage: str) -> Round:
    if stage not in (each.name for each in registry.stages_of(member.project)):
        raise Http404("There is no such stage.")
    return rounds.draft(member.project, stage)


def _ids(request: HttpRequest, name: str) -> list[int]:
    texts = request.GET.getlist(name) + request.POST.getlist(name)
    return [number for number in map(whole_number, texts) if number is not None]
