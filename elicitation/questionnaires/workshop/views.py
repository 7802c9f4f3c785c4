"""The analyst's page of a workshop. It is projected, so it names no expert and holds no expert's link."""

from typing import Any, NamedTuple

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.template.loader import render_to_string
from django.utils import translation
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from elicitation.projects import tree
from elicitation.projects.changes import Outdated
from elicitation.projects.models import Member, Project
from elicitation.projects.pages import carried_out, confirmed, page, posted, project_page, url_of, whole_number
from elicitation.questionnaires import held, languages, progress, reach, registry, screens
from elicitation.questionnaires.glossary import readers, words
from elicitation.questionnaires.models import Vote, Workshop
from elicitation.questionnaires.workshop import hosting, spread, votes
from elicitation.questionnaires.workshop.forms import DecisionForm
from elicitation.typed import Json


class _Choice(NamedTuple):
    task: tree.Line
    stage: str  # the label of the last one that the room has voted on


@project_page("rounds", analysts_only=True)
@never_cache
def projected(request: HttpRequest, member: Member) -> HttpResponse:
    project = member.project
    workshop = votes.running(project)
    vote = votes.current(workshop) if workshop else None
    turnout = spread.turnout(vote) if vote else None
    phase = held.digest(workshop and workshop.pk, vote and (vote.turn, bool(vote.revealed_at), vote.decided_at))
    if request.headers.get("X-Phase", phase) != phase:
        return HttpResponse(status=204, headers={"HX-Refresh": "true"})  # a colleague has moved the workshop on
    if workshop is None:
        return _before_the_start(request, project)

    in_room = vote.round.definition.in_room if vote and vote.revealed_at else None
    outcome = in_room.outcome(vote.task) if vote and in_room else {}
    marker = held.digest(turnout, outcome.get("marker"), project.change_count)
    if request.headers.get("X-Seen") == marker:
        return HttpResponse(status=204)

    context: Json = {"workshop": workshop, "vote": vote, "phase": phase, "marker": marker}
    context["is_poll"] = "X-Seen" in request.headers
    if vote and turnout:
        following = hosting.stage_after(project, vote) if in_room else None
        context |= {"turnout": turnout, "following": following, "outcome": None if following else outcome}
        context["for_the_room"] = _for_the_room(workshop, vote, turnout)
        if in_room and not context["is_poll"]:
            context["form"] = form = DecisionForm(vote, turnout.mark, posted(request))
            if carried_out(form, lambda values: _decide(request, member, values)):
                return redirect("workshop", project.pk)
    if request.method == "POST" and "form" not in context:
        raise Outdated(f"The workshop has moved on, so this was not recorded: {request.POST.get('reason', '')}")
    return page(request, "questionnaires/workshop/projected.html", **context, **_whereabouts(request, workshop, vote))


@project_page("rounds")
@require_POST
def change(request: HttpRequest, member: Member) -> HttpResponse:
    project, user, action = member.project, member.user, request.POST.get("action")
    language = found.code if (found := languages.find(request.POST.get("language", ""))) else ""
    if action == "start":
        hosting.start(project, user, language)
    elif action == "language":
        hosting.set_language(project, user, language)
    elif action == "put":
        hosting.put(project, user, _id(request, "task"), request.POST.get("stage"))
    elif action == "reveal":
        hosting.reveal(project, user, _id(request, "vote"))
    elif action == "repeat":
        hosting.repeat(project, user, _id(request, "vote"))
    elif action == "end":
        hosting.end(project, user, confirmed(request))
        return redirect("workshop-ended", project.pk)
    return redirect("workshop", project.pk)


@project_page("rounds", analysts_only=True)
def ended(request: HttpRequest, member: Member) -> HttpResponse:
    project = member.project
    if votes.running(project) or not (workshop := project.workshops.order_by("pk").last()):
        return redirect("workshop", project.pk)
    taken = workshop.votes.select_related("round", "task")
    return page(
        request,
        "questionnaires/workshop/ended.html",
        workshop=workshop,
        tasks=len({vote.task_id for vote in taken}),
        decided=[vote for vote in taken if vote.decided_at],
        uncounted=[round for round in {vote.round: None for vote in taken} if progress.uncounted(round)],
        left_open=hosting.stage_left_open(project),
    )


def _before_the_start(request: HttpRequest, project: Project) -> HttpResponse:
    if request.method == "POST":
        messages.error(request, f"The workshop has ended, so this was not recorded: {request.POST.get('reason', '')}")
    grouped = [each.groups for each in project.experts.filter(excluded_because="")]
    return page(
        request,
        "questionnaires/workshop/start.html",
        obstacle=hosting.obstacle(project),
        ungrouped=grouped.count([]),
        gaps=readers.gaps(
            project,
            project.experts.filter(excluded_because=""),
            registry.kinds_of({each.method for each in votes.stages_of(project)}),
        ),
        reach=reach.check(request),
        languages=languages.available().values(),
        room_language=languages.of(None),
        last_url=url_of("workshop-ended", project) if project.workshops.exists() else "",
    )


def _decide(request: HttpRequest, member: Member, values: Json) -> None:
    hosting.decide(member.project, member.user, _id(request, "vote"), values.pop("reason"), values)


def _for_the_room(workshop: Workshop, vote: Vote, turnout: spread.Turnout) -> str:
    """The part that the experts read, in their language."""
    language = _language(workshop)
    with translation.override(language.locale), words.of(workshop.project):
        context = {
            "vote": vote,
            "turnout": turnout,
            "language": language,
            **screens.about_task(workshop.project, vote.task),
            "spreads": spread.of(vote, registry.Kinds(workshop.project)) if vote.revealed_at else None,
        }
        return render_to_string("questionnaires/workshop/for_the_room.html", context)


def _whereabouts(request: HttpRequest, workshop: Workshop, vote: Vote | None) -> dict[str, Any]:
    """Where the room has been, and where it can go."""
    voted, stages = votes.latest(workshop), votes.stages_of(workshop.project)
    here = votes.latest_on(workshop, vote.task_id) if vote else {}
    choices = [
        _Choice(task, next((each.label for each in reversed(stages) if (task.id, each.name) in voted), ""))
        for task in tree.assessed_lines(workshop.project)
    ]
    place = next((place for place, each in enumerate(choices) if vote and each.task.id == vote.task_id), 0)
    untouched = [each.task for each in (*choices[place:], *choices[:place]) if not each.stage]
    lacking = {vote_id for _, vote_id in votes.missed(workshop)} - {vote and vote.pk}
    came_late = votes.late(workshop)
    late = [(each, came_late[each.pk]) for each in votes.open_in(workshop).filter(pk__in=came_late)]
    same_question = votes.open_in(workshop).filter(task=vote.task_id, round__stage=vote.round.stage) if vote else ()
    return {
        "choices": choices,
        "begun": len(choices) - len(untouched),
        "next_task": next(iter(untouched), None),
        "stages": [(each, here.get(each.name)) for each in stages] if vote else [],
        "decided": next((each for each in reversed(list(same_question)) if each.decided_at), None),
        "late_here": [(each, count) for each, count in late if vote and each.task_id == vote.task_id],
        "late_elsewhere": [each for each, _ in late if vote and each.task_id != vote.task_id],
        "lacking": list(votes.open_in(workshop).filter(pk__in=lacking)),
        "reach": None if "X-Seen" in request.headers else reach.check(request),
        "languages": languages.available().values(),
        "room_language": _language(workshop),  # base.html sets `language` to the page's own
    }


def _language(workshop: Workshop) -> languages.Language:
    return languages.find(workshop.language) or languages.of(None)


def _id(request: HttpRequest, name: str) -> int:
    return whole_number(request.POST.get(name, "")) or 0
