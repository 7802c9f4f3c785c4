import copy

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.http import require_POST

from elicitation.projects import examples, form_words, invitations, kept_forms, lifecycle, members, registry, summaries
from elicitation.projects.changes import NeedsConfirmation
from elicitation.projects.forms import MemberForm, NewProjectForm, ProjectForm
from elicitation.projects.models import Member, Role
from elicitation.projects.pages import carried_out, confirmed, page, posted, project_page, user_of, whole_number

_MOST_VALUES, _FIRST_VALUES = 200, 20  # the list of activity shows only the first of an entry that has more


@login_required
def project_list(request: HttpRequest) -> HttpResponse:
    user = user_of(request)
    memberships = user.memberships.filter(project__deleted_at=None).select_related("project").order_by("-project_id")
    unsent = [(key, form_words.describe(form)) for key, form in kept_forms.waiting_for(user).items()]
    deleted = lifecycle.deleted_projects(user)
    columns = [each for each in summaries.columns(list(memberships)) if each.by_project]
    return page(request, "projects/list.html", memberships=memberships, columns=columns, deleted=deleted, unsent=unsent)


@login_required
def new_project(request: HttpRequest) -> HttpResponse:
    form = NewProjectForm(posted(request))
    if form.is_valid():
        return redirect("project", lifecycle.create(user_of(request), **form.cleaned_data).pk)
    return page(request, "projects/new.html", form=form)


@login_required
@require_POST
def add_examples(request: HttpRequest) -> HttpResponse:
    examples.give(user_of(request))
    return redirect("projects")


@login_required
@require_POST
def restore_project(request: HttpRequest, project_id: int) -> HttpResponse:
    user = user_of(request)
    lifecycle.restore(get_object_or_404(lifecycle.deleted_projects(user), pk=project_id), user)
    return redirect("project", project_id)


@login_required
@require_POST
def purge_project(request: HttpRequest, project_id: int) -> HttpResponse:
    project = get_object_or_404(lifecycle.deleted_projects(user_of(request)), pk=project_id)
    try:
        lifecycle.purge(project, confirmed(request))
    except NeedsConfirmation as need:
        return page(request, "projects/confirm.html", consequences=need.consequences, back="/", frame="base.html")
    messages.success(request, f"“{project.name}” is purged.")
    return redirect("projects")


@project_page("project")
def overview(request: HttpRequest, member: Member) -> HttpResponse:
    methods = registry.methods_for(member)
    if not member.can_edit:
        return redirect("results", member.project_id) if methods else page(request, "projects/analysts_only.html")
    checklists = []
    for method in methods:
        steps = method.checklist(member.project)
        next_step = next((step for step in steps if not step.done), steps[-1])
        checklists.append({"method": method, "steps": steps, "next": next_step})
    latest = member.project.activity.defer("before", "after")[:6]
    return page(request, "projects/overview.html", checklists=checklists, activity=latest)


@project_page("project-settings", analysts_only=True)
def project_settings(request: HttpRequest, member: Member) -> HttpResponse:
    project, user = member.project, member.user
    form = ProjectForm(posted(request, "save"), instance=copy.copy(project))
    member_form = MemberForm(posted(request, "add_member"))

    def bring_in(values: dict[str, str]) -> None:
        name, role = values["username"], values["role"]
        (invitations.invite if "@" in name else members.add)(project, user, name, role)

    if carried_out(form, lambda values: lifecycle.change(project, user, values)) or carried_out(member_form, bring_in):
        messages.success(request, "Saved.")
        return redirect("project-settings", project.pk)
    return page(
        request,
        "projects/settings.html",
        form=form,
        member_form=member_form,
        members=project.members.select_related("user"),
        invitations=[
            (each, invitations.link_of(each, member, request)) for each in project.invitations.select_related("mail")
        ],
    )


@project_page("project-settings")
@require_POST
def change_member(request: HttpRequest, member: Member, member_id: int) -> HttpResponse:
    other = get_object_or_404(member.project.members, pk=member_id)
    notes = []
    if (role := request.POST.get("role")) in Role.values:
        notes = members.change_role(other, member.user, str(role))
    elif "remove" in request.POST:
        notes = members.remove(other, member.user)
    for note in notes if other.user != member.user else ():
        messages.warning(request, note)
    return redirect("projects") if other.user == member.user else redirect("project-settings", member.project_id)


@project_page("project-settings")
@require_POST
def withdraw_invitation(request: HttpRequest, member: Member, invitation_id: int) -> HttpResponse:
    invitations.withdraw(get_object_or_404(member.project.invitations, pk=invitation_id), member.user)
    return redirect("project-settings", member.project_id)


@project_page("project-settings")
@require_POST
def delete_project(request: HttpRequest, member: Member) -> HttpResponse:
    lifecycle.delete(member.project, member.user, confirmed(request))
    messages.success(request, f"Deleted “{member.project.name}”. You can restore it at the foot of this page.")
    return redirect("projects")


@project_page("project", analysts_only=True)
def activity(request: HttpRequest, member: Member) -> HttpResponse:
    """`?entry=` shows one entry, with all its values."""
    only, entries = whole_number(request.GET.get("entry", "")), member.project.activity.all()
    pages = Paginator(entries.filter(pk=only) if only else entries, 50).get_page(request.GET.get("page"))
    every = [(each, list((each.after or {}).items())) for each in pages]
    rows = [(each, values if only or len(values) <= _MOST_VALUES else values[:_FIRST_VALUES]) for each, values in every]
    return page(request, "projects/activity.html", activity=pages, rows=rows, only=only)
