"""What the Evidence page lists."""

from itertools import groupby
from operator import attrgetter
from typing import Any

from django.http import HttpRequest

from elicitation.methods.evidence.analysis import periods
from elicitation.methods.evidence.edits import seed_tasks, seeds
from elicitation.methods.evidence.models import Count, Seed
from elicitation.projects import paging
from elicitation.projects.models import Member
from elicitation.projects.tree import screened_out
from elicitation.questionnaires.steps import can_open_round


def context(request: HttpRequest, member: Member) -> dict[str, Any]:
    project = member.project
    candidates = seed_tasks.candidates(project)
    chosen = [each for each in candidates if each.is_seed]
    written = [(each, seeds.is_given_away(each)) for each in Seed.of(project)]
    removed = Count.objects.filter(project=project, removed=True, task__deleted_at=None).select_related("task")
    return _counts(request, member, candidates) | {
        "has_tasks": project.tasks.filter(deleted_at=None).exists(),
        "removed_counts": [{"number": each.number, "name": f"{each}, in {each.task}"} for each in removed],
        "seeds": written,
        "removed_seeds": Seed.objects.filter(project=project, removed=True),
        "seed_tasks": chosen,
        "could_be_seeds": sum(not (each.is_seed or each.obstacle) for each in candidates),
        "usable_seeds": len(written) + sum(not each.obstacle for each in chosen),
        "round": project.rounds.filter(method="evidence").order_by("pk").last(),
        "can_ask": can_open_round(member, "evidence"),
    }


def _counts(request: HttpRequest, member: Member, candidates: list[seed_tasks.Candidate]) -> dict[str, Any]:
    """Paged by count, as one task may have thousands."""
    project, by_id = member.project, {each.task.id: each for each in candidates}
    places = {task_id: place for place, task_id in enumerate(by_id)}
    stored = sorted((it for it in Count.of(project) if it.task_id in by_id), key=lambda it: places[it.task_id])
    shown, overlaps = paging.of_tasks(request, stored, lambda it: by_id[it.task_id].task), periods.overlapping(stored)
    groups = [
        (by_id[task_id], [(each, overlaps.get(each.number)) for each in own])
        for task_id, own in groupby(shown.page, attrgetter("task_id"))
    ]
    branches = set(project.tasks.filter(deleted_at=None).values_list("parent_id", flat=True))
    return {"shown": shown, "groups": groups, "branches": branches, "screened": screened_out(project)}
