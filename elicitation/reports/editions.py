"""What an export is made from: today's run or an issued revision, as one member may see it."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404

from elicitation import typed
from elicitation.projects import changes, tree_edits
from elicitation.projects.models import Member, Project
from elicitation.projects.registry import hidden_from
from elicitation.projects.tree import Tree
from elicitation.questionnaires import experts, progress
from elicitation.reports.models import Revision
from elicitation.runs import registry, status
from elicitation.runs.documents import InputReading, Reading, TaskText
from elicitation.runs.models import Run
from elicitation.typed import Json

_NOT_CURRENT = {
    "empty": "There are no results yet.",
    "pending": "The results are being recalculated. Try again in a moment.",
    "failed": "The latest calculation failed, so there are no current results.",
}


@dataclass(frozen=True)
class Edition:
    member: Member
    context: Json
    run: Run
    revision: Revision | None = None

    @property
    def names(self) -> dict[int, str]:
        return _names(self.member, self.context)

    @property
    def rounds(self) -> list[Json]:
        return [each for each in self.context["rounds"] if each["method"] not in hidden_from(self.member)]

    @cached_property
    def readings(self) -> dict[str, Reading[Any, Any]]:
        return {
            method: Reading(
                inputs=self.run.inputs_for(analysis),
                results=self.run.results_for(analysis),
                **_around(self.member, self.context, analysis),
            )
            for method, analysis in registry.visible_to(self.member, registry.ANALYSES).items()
            if method in self.run.methods
        }


def _names(member: Member, context: Json) -> dict[int, str]:
    shown = "pseudonym" if experts.hides_names(member) else "name"
    return {expert["id"]: expert[shown] for expert in context["experts"]}


def _around(member: Member, context: Json, analysis: registry.Analysis[Any, Any]) -> Json:
    """What a reading has beside the run."""
    return {
        "names": _names(member, context),
        "task_ids": {task["id"]: task["id_today"] for task in context["tree"]},
        "expert_numbers": {expert["id"]: expert["number"] for expert in context["experts"]},
        "tree": typed.load(list[TaskText], context["tree"]),
        "labels": analysis.labels(member.project),
    }


def current(member: Member) -> Edition:
    """Refuses out-of-date results: a file would not say so once it had been passed on."""
    with changes.locked(member.project):
        standing = status.standing_for(member, with_results=False)
        if standing.status != "current" or standing.run is None:
            raise changes.Outdated(_NOT_CURRENT.get(standing.status, _NOT_CURRENT["empty"]))
        return Edition(member, context_of(member.project), Run.objects.get(pk=standing.run.pk))


def of_inputs(member: Member, analysis: registry.Analysis[Any, Any]) -> InputReading[Any]:
    """Today's inputs, which need no worker."""
    with changes.locked(member.project):
        inputs = registry.whole_snapshot(analysis, member.project)
        return InputReading(inputs=inputs, **_around(member, context_of(member.project), analysis))


def revisions_for(member: Member) -> QuerySet[Revision]:
    """Not those that hold only methods which the member may not see."""
    revisions = member.project.revisions.all()
    if member.can_edit:
        return revisions
    held = revisions.values_list("pk", "run__methods")
    return revisions.filter(pk__in=[pk for pk, methods in held if registry.visible_to(member, dict.fromkeys(methods))])


def of_revision(member: Member, revision: Revision) -> Edition:
    return Edition(member, revision.context, revision.run, revision)


def chosen(member: Member, revision_id: int | None) -> Edition:
    if revision_id is None:
        return current(member)
    return of_revision(member, get_object_or_404(revisions_for(member), pk=revision_id))


def context_of(project: Project) -> Json:
    project.refresh_from_db()
    return {
        **changes.values_of(project, ("name", "description", "caveat")),
        "tree": [
            changes.values_of(task, ("id", "code", *tree_edits.TEXT_FIELDS)) | {"id_today": task.pk}
            for task in Tree(project).tasks
        ],
        "experts": [
            changes.values_of(
                expert, ("id", "number", "name", "pseudonym", "experience_years", "field", "excluded_because")
            )
            | {"education": expert.get_education_display(), "groups": expert.group_labels}
            for expert in project.experts.all()
        ],
        "rounds": [
            {
                "name": str(round),
                "method": round.method,
                "opened": f"{round.opened_at:%Y-%m-%d}",
                "closed": round.closed_at and f"{round.closed_at:%Y-%m-%d}",
                "asked": len(questionnaires := progress.of_round(round)),
                "submitted": sum(1 for each in questionnaires if each.submitted_at),
            }
            for round in project.rounds.all()
        ],
    }
