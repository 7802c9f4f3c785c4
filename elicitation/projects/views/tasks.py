import copy
from collections import Counter
from itertools import pairwise
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.http import require_POST

from elicitation.projects import changes, codes, paging, registry, tree_edits
from elicitation.projects.forms import TaskForm
from elicitation.projects.models import Member
from elicitation.projects.pages import carried_out, confirmed, page, posted, project_page
from elicitation.projects.tree import Tree, lines


@project_page("tasks")
def task_tree(request: HttpRequest, member: Member) -> HttpResponse:
    tree = Tree(member.project)
    held = registry.answers_by_task(member.project)
    places = {task.pk: place for above in (None, *tree.tasks) for place, task in enumerate(tree.children(above), 1)}
    sizes = Counter(task.parent_id for task in tree.tasks)
    shown = paging.of_tasks(request, tree.tasks)
    rows = [
        {
            "task": task,
            "levels": codes.ancestors(task.code),
            "is_leaf": tree.is_leaf(task),
            "answers": held[task.pk],
            "is_first": places[task.pk] == 1,
            "is_last": places[task.pk] == sizes[task.parent_id],
        }
        for task in shown.page
    ]
    deleted = tree_edits.restorable(member.project) if member.can_edit else []
    return page(
        request,
        "projects/tasks.html",
        shown=shown,
        rows=rows,
        leaves=len(tree.leaves),
        has_gaps=any(task.key.rpartition(".")[2] != str(places[task.pk]) for task in tree.tasks),
        deleted=paging.of(request, deleted, "deleted"),
    )


@project_page("tasks", analysts_only=True)
def new_task(request: HttpRequest, member: Member) -> HttpResponse:
    form = TaskForm(Tree(member.project), posted(request), initial={"parent": request.GET.get("parent")})

    def add(values: dict[str, Any]) -> None:
        texts = {name: values[name] for name in tree_edits.TEXT_FIELDS}
        form.instance = tree_edits.add(member.project, member.user, values["parent"], texts, confirmed(request))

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
        with changes.changing(project):
            texts = {name: values[name] for name in tree_edits.TEXT_FIELDS}
            tree_edits.describe(task, member.user, texts, values["version"])
            if values["parent"] != task.parent_id:
                tree_edits.move(project, member.user, task_id, values["parent"], None, confirmed(request))

    if carried_out(form, save):
        return _back_to_tree(member, task_id)
    outdated = form.is_bound and str(form.data.get("version")) != str(initial["version"])
    if outdated:
        form.data = {**request.POST.dict(), "version": task.version}
    answers = tree_edits.answers_under(project)(task)
    return page(request, "projects/task_form.html", form=form, task=task, answers=answers, outdated=outdated)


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
        tree_edits.step(member.project, member.user, task_id, action, confirmed(request))
    return _back_to_tree(member, task_id)


@project_page("tasks")
@require_POST
def renumber(request: HttpRequest, member: Member) -> HttpResponse:
    changes.confirm(
        ["Codes will change. Answers stay with their tasks, but plans and worksheets that name codes do not follow."],
        confirmed(request),
    )
    tree_edits.renumber(member.project, member.user)
    return redirect("tasks", member.project_id)


def _back_to_tree(member: Member, task_id: int) -> HttpResponse:
    return redirect(paging.url_of_task("tasks", member.project, task_id))
