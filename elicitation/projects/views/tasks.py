import copy
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import pairwise
from typing import Any

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.http import require_POST

from elicitation.projects import changes, codes, kept_forms, outliner, paging, tree_edits
from elicitation.projects.forms import TaskForm
from elicitation.projects.models import Member
from elicitation.projects.pages import carried_out, confirmed, page, posted, project_page
from elicitation.projects.tree import Tree, demands, lines, screened_out


@project_page("tasks")
def task_tree(request: HttpRequest, member: Member) -> HttpResponse:
    project, tree = member.project, Tree(member.project)
    state = outliner.state_of(project, tree)
    facts = {row["id"]: row for row in state["rows"]}
    shown = paging.of_tasks(request, tree.tasks)
    rows = []
    for task in shown.page:
        siblings = tree.children(tree.parent(task))
        ends = {"is_first": task == siblings[0], "is_last": task == siblings[-1]}
        rows.append(
            facts[task.pk] | ends | {"task": task, "levels": codes.ancestors(task.code), "is_leaf": tree.is_leaf(task)}
        )
    deleted = paging.of(request, state["deleted"] if member.can_edit else [], "deleted")
    for_script = {"account": kept_forms.mark_of(member.user), "most_levels": codes.MAX_DEPTH}
    return page(request, "projects/tasks.html", shown=shown, rows=rows, state=state, deleted=deleted, **for_script)


@project_page("tasks")
@require_POST
def take_edits(request: HttpRequest, member: Member) -> HttpResponse:
    """For the page's script. The reply has the tree as it then stands."""
    if request.POST.get("account", "") not in ("", kept_forms.mark_of(member.user)):
        raise PermissionDenied("These changes were made by another account.")
    try:
        edits = outliner.read(request.POST.get("edits", ""))
    except ValueError as error:
        return JsonResponse({"detail": str(error)}, status=400)
    return JsonResponse(outliner.carry_out(member.project, member.user, edits))


@contextmanager
def _showing_warnings(request: HttpRequest) -> Iterator[None]:
    with changes.gathering_warnings() as warnings:
        yield
    for warning in warnings:
        messages.warning(request, warning)


@project_page("tasks", analysts_only=True)
def new_task(request: HttpRequest, member: Member) -> HttpResponse:
    form = TaskForm(Tree(member.project), posted(request), initial={"parent": request.GET.get("parent")})

    def add(values: dict[str, Any]) -> None:
        form.instance = tree_edits.add(member.project, member.user, values["parent"], form.values(), confirmed(request))

    if not carried_out(form, add):
        return page(request, "projects/task_form.html", form=form)
    messages.success(request, f"Added “{form.instance}”.")
    if "another" in request.POST:
        return redirect(f"{request.path}?parent={form.instance.parent_id or ''}")
    return _back_to_tree(member, form.instance.pk)


@project_page("tasks", analysts_only=True)
def edit_task(request: HttpRequest, member: Member, task_id: int) -> HttpResponse:
    project, tree = member.project, Tree(member.project)
    task = tree.get(task_id)
    initial = {"parent": task.parent_id, "version": task.version}
    form = TaskForm(tree, posted(request), instance=copy.copy(task), initial=initial)

    def save(values: dict[str, Any]) -> None:
        with _showing_warnings(request), changes.changing(project):
            tree_edits.describe(task, member.user, form.values(), values["version"])
            if values["parent"] != task.parent_id:
                tree_edits.move(project, member.user, task_id, values["parent"], None, confirmed(request))

    if carried_out(form, save):
        return _back_to_tree(member, task_id)
    outdated = form.is_bound and str(form.data.get("version")) != str(initial["version"])
    if outdated:
        form.data = {**request.POST.dict(), "version": task.version}
    answers = tree_edits.answers_under(project)(task)
    above = task.parent_id or 0
    inherited = {"reason": screened_out(project).get(above), "demands": demands(project).get(above)}
    context = {"task": task, "answers": answers, "outdated": outdated, "inherited": inherited}
    return page(request, "projects/task_form.html", form=form, **context)


@project_page("tasks")
@require_POST
def change_task(request: HttpRequest, member: Member, task_id: int) -> HttpResponse:
    action = request.POST.get("action", "")
    if action == "delete":
        neighbour = next((each.id for each, after in pairwise(lines(member.project)) if after.id == task_id), task_id)
        tree_edits.delete(member.project, member.user, task_id, confirmed(request))
        messages.success(request, "Deleted. You can restore it at the foot of this page.")
        return redirect(paging.url_of_page("tasks", member.project, neighbour))
    if action == "restore":
        tree_edits.restore(get_object_or_404(member.project.tasks, pk=task_id), member.user, confirmed(request))
    else:
        with _showing_warnings(request):
            tree_edits.step(member.project, member.user, task_id, action, confirmed(request))
    return _back_to_tree(member, task_id)


@project_page("tasks")
@require_POST
def renumber(request: HttpRequest, member: Member) -> HttpResponse:
    changes.confirm([tree_edits.ON_RENUMBERING], confirmed(request))
    tree_edits.renumber(member.project, member.user)
    return redirect("tasks", member.project_id)


def _back_to_tree(member: Member, task_id: int) -> HttpResponse:
    return redirect(paging.url_of_task("tasks", member.project, task_id))
