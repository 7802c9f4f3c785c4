import copy
from collections import Counter
from collections.abc import Callable
from functools import partial
from statistics import mean
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from elicitation.formatting import count_of, plain
from elicitation.projects import changes, previews
from elicitation.projects.models import Member
from elicitation.projects.pages import carried_out, confirmed, page, posted, project_page
from elicitation.projects.upload_pages import upload_page
from elicitation.questionnaires import erasure, expert_list, experts, invitations, links, registry, rounds, split
from elicitation.questionnaires.forms import ExclusionForm, ExpertForm
from elicitation.questionnaires.models import Expert
from elicitation.tables.source import short_digest


@project_page("experts")
@never_cache
def panel(request: HttpRequest, member: Member) -> HttpResponse:
    names, hidden = experts.names_for(member), experts.hides_names(member)
    people = list(member.project.experts.select_related("last_mail").prefetch_related("branches"))
    rows = [
        {
            "expert": expert,
            "name": names[expert.pk],
            "link": links.link_of(expert, request) if member.can_edit else None,
        }
        for expert in sorted(people, key=lambda expert: expert.number if hidden else expert.pk)
    ]
    groups = registry.groups_of(member.project)
    make_up = [
        _make_up(group.label, members)
        for group in groups
        if not hidden and (members := [e for e in people if group.name in e.groups and not e.excluded_because])
    ]
    copied = [expert for expert in people if expert.link_known_to and member.can_edit]
    shown = {"copied": copied, "copied_by": sorted({expert.link_known_to for expert in copied})}
    return page(
        request, "questionnaires/experts.html", rows=rows, hidden=hidden, groups=groups, make_up=make_up, **shown
    )


@project_page("experts")
@require_POST
def copied_links(request: HttpRequest, member: Member) -> HttpResponse:
    if "renew" in request.POST:
        renewed = invitations.renew_copied_links(member.project, member.user)
        messages.success(request, f"Renewed {count_of(len(renewed), 'link')}. The old ones no longer work.")
    elif "keep" in request.POST:
        links.keep_copied(member.project, member.user)
    return redirect("experts", member.project_id)


@project_page("experts", analysts_only=True)
def new_expert(request: HttpRequest, member: Member) -> HttpResponse:
    form = ExpertForm(member.project, posted(request))
    if carried_out(form, lambda values: experts.add(member.project, member.user, values)):
        messages.success(request, f"Added {form.cleaned_data['name']}.")
        return redirect("new-expert" if "another" in request.POST else "experts", member.project_id)
    return page(request, "questionnaires/expert_form.html", form=form)


@project_page("experts", analysts_only=True)
def edit_expert(request: HttpRequest, member: Member, expert_id: int) -> HttpResponse:
    expert = get_object_or_404(member.project.experts, pk=expert_id)
    form = ExpertForm(member.project, posted(request), instance=copy.copy(expert))
    stored = changes.values_of(expert, (*experts.PROFILE_FIELDS, "groups"))
    was = short_digest(repr(stored), repr(sorted(form.initial["branches"])))

    def save(values: dict[str, Any]) -> None:
        if request.POST.get("was", was) != was:
            raise changes.Outdated(f"Someone else changed this expert, to {plain(stored)}. Save again to replace that.")
        _change(request, member, expert, values)

    if carried_out(form, save):
        return redirect("experts", member.project_id)
    return page(request, "questionnaires/expert_form.html", form=form, expert=expert, was=was)


@project_page("experts", analysts_only=True)
def exclude(request: HttpRequest, member: Member, expert_id: int) -> HttpResponse:
    expert = get_object_or_404(member.project.experts, pk=expert_id)
    form = ExclusionForm(posted(request, "exclude"), initial={"excluded_because": expert.excluded_because})
    save = partial(_change, request, member, expert)
    if posted(request, "include"):
        save({"excluded_because": ""})
    elif not carried_out(form, save):
        turned = {"excluded_because": "" if expert.excluded_because else "?"}
        preview = previews.of_change(member.project, partial(experts.change, copy.copy(expert), member.user, turned))
        return page(request, "questionnaires/exclude.html", form=form, expert=expert, preview=preview)
    messages.success(
        request, f"The answers of {expert} {'no longer count' if expert.excluded_because else 'count again'}."
    )
    return redirect("experts", member.project_id)


@project_page("experts")
@require_POST
def change_expert(request: HttpRequest, member: Member, expert_id: int) -> HttpResponse:
    expert = get_object_or_404(member.project.experts, pk=expert_id)
    if request.POST.get("action") == "erase":
        return _erase(request, member, expert)
    actions: dict[str, tuple[Callable[..., None], str]] = {
        "revoke": (links.revoke, f"The link of {expert} no longer works."),
        "renew": (links.renew, f"{expert} has a new link. Any earlier one no longer works."),
        "remove": (experts.remove, f"Removed {expert}."),
    }
    if request.POST.get("action") == "remove":  # a method can go with the last of its group
        _show_first(request, member, expert, lambda: experts.remove(copy.copy(expert), member.user))
    if action := actions.get(request.POST.get("action", "")):
        action[0](expert, member.user)
        messages.success(request, action[1])
    return redirect("experts", member.project_id)


@project_page("experts")
@require_POST
def split_panel(request: HttpRequest, member: Member) -> HttpResponse:
    split.split(member.project, member.user, confirmed=confirmed(request))
    messages.success(request, "The panel is split at random into two matched groups.")
    return redirect("experts", member.project_id)


@project_page("experts", analysts_only=True)
def upload_experts(request: HttpRequest, member: Member) -> HttpResponse:
    return upload_page(request, member, expert_list.UPLOAD, "questionnaires/upload_experts.html", "experts")


@project_page("experts")
def template(request: HttpRequest, member: Member) -> HttpResponse:
    return expert_list.template()


def _change(request: HttpRequest, member: Member, expert: Expert, values: dict[str, Any]) -> None:
    _show_first(request, member, expert, lambda: experts.change(copy.copy(expert), member.user, values))
    key = expert.link_key
    experts.change(expert, member.user, values)
    if expert.link_key != key:
        messages.warning(
            request, f"{expert} has a new link, as their address has changed. The old one no longer works."
        )


def _show_first(request: HttpRequest, member: Member, expert: Expert, change: Callable[[], None]) -> None:
    if not confirmed(request):
        changes.confirm(rounds.on_closing(rounds.closed_by(member.project, change), expert), confirmed=False)
    previews.require_seen(member.project, request.POST, change)


def _erase(request: HttpRequest, member: Member, expert: Expert) -> HttpResponse:
    if confirmed(request):
        erasure.erase(expert, member.user, "remove_comments" in request.POST)
        messages.success(request, f"Erased their personal data. They now appear as {expert.pseudonym}.")
        return redirect("experts", member.project_id)
    return page(
        request,
        "questionnaires/erase.html",
        expert=expert,
        consequences=erasure.consequences(expert),
        comments=erasure.comments_of(expert).count(),
        mentions=erasure.mentions_after(expert, member.user),
    )


def _make_up(label: str, people: list[Expert]) -> dict[str, Any]:
    years = [expert.experience_years for expert in people if expert.experience_years is not None]
    return {
        "label": label,
        "size": len(people),
        "experience": mean(years) if years else None,
        "education": Counter(expert.get_education_display() for expert in people if expert.education).most_common(),
        "fields": Counter(expert.field for expert in people if expert.field).most_common(),
    }
