"""What an export is made from: today's run or an issued revision, as one member may see it."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Any

from django.db.models import Count, Exists, OuterRef, QuerySet
from django.shortcuts import get_object_or_404
from django.utils import timezone

from elicitation import typed
from elicitation.projects import changes, codes, transactions, tree_edits
from elicitation.projects.models import Member, Project
from elicitation.projects.registry import hidden_from
from elicitation.questionnaires import experts
from elicitation.questionnaires.glossary import readers
from elicitation.questionnaires.models import Answer, Round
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
    def as_of(self) -> date:
        """The day against which due dates are read, so that a revision says the same for ever."""
        return timezone.localdate(self.revision.issued_at if self.revision else None)

    @cached_property
    def readings(self) -> Mapping[str, Reading[Any, Any]]:
        return _Readings(self.member, self.context, self.run, self.as_of)

    @property
    def on_translations(self) -> str:
        return readers.note(typed.load(list[readers.Use], self.context.get("translated", [])), self.readings)

    def text(self, name: str) -> str:
        """One of the project's. An older revision lacks some."""
        return str(self.context.get(name, ""))


class _Readings(Mapping[str, Reading[Any, Any]]):
    """By method. Each is loaded when it is first asked for."""

    def __init__(self, member: Member, context: Json, run: Run, as_of: date) -> None:
        self._member, self._context, self._run, self._as_of = member, context, run, as_of
        self._methods = registry.visible_to(member, dict.fromkeys(run.methods))
        self._loaded: dict[str, Reading[Any, Any]] = {}

    def __iter__(self) -> Iterator[str]:
        return iter(self._methods)

    def __len__(self) -> int:
        return len(self._methods)

    def __contains__(self, method: object) -> bool:
        return method in self._methods

    def __getitem__(self, method: str) -> Reading[Any, Any]:
        if method not in self._methods:
            raise KeyError(method)
        if method not in self._loaded:
            self._loaded[method] = self._load(registry.ANALYSES[method])
        return self._loaded[method]

    @cached_property
    def _around(self) -> Json:
        return _around(self._member, self._context, self._as_of)

    def _load(self, analysis: registry.Analysis[Any, Any]) -> Reading[Any, Any]:
        with transactions.reading():
            # Asked for anew, as newer runs may have displaced it. This copy's text is dropped once it is read.
            if not (run := Run.objects.defer("inputs", "results").filter(pk=self._run.pk).first()):
                raise changes.Outdated(_NOT_CURRENT["pending"])
            return Reading(
                inputs=analysis.inputs_seen_by(self._member, run.inputs_for(analysis)),
                results=run.as_read_by(self._member, analysis, run.results_for(analysis)),
                labels=analysis.labels(self._member.project),
                **self._around,
            )


def _names(member: Member, context: Json) -> dict[int, str]:
    shown = "pseudonym" if experts.hides_names(member) else "name"
    return {expert["id"]: expert[shown] for expert in context["experts"]}


def _around(member: Member, context: Json, as_of: date) -> Json:
    """What a reading has beside the run."""
    return {
        "names": _names(member, context),
        "task_ids": {task["id"]: task["id_today"] for task in context["tree"]},
        "expert_numbers": {expert["id"]: expert["number"] for expert in context["experts"]},
        "tree": typed.load(list[TaskText], context["tree"]),
        "as_of": as_of,
    }


def current(member: Member) -> Edition:
    """Refuses out-of-date results: a file would not say so once it had been passed on."""
    with transactions.reading():
        standing = status.standing_for(member)
        if standing.status != "current" or standing.run is None:
            raise changes.Outdated(_NOT_CURRENT.get(standing.status, _NOT_CURRENT["empty"]))
        return Edition(member, context_of(member.project), standing.run)


def of_inputs(member: Member, analysis: registry.Analysis[Any, Any]) -> InputReading[Any]:
    """Today's inputs, which need no worker."""
    with transactions.reading():
        inputs = registry.whole_snapshot(analysis, member.project)
        return InputReading(
            inputs=analysis.inputs_seen_by(member, inputs),
            labels=analysis.labels(member.project),
            **_around(member, context_of(member.project), timezone.localdate()),
        )


def revisions_for(member: Member) -> QuerySet[Revision]:
    """Not those that hold only methods which the member may not see."""
    revisions = member.project.revisions.all()
    if member.can_edit:
        return revisions
    held = revisions.values_list("pk", "run__methods")
    return revisions.filter(pk__in=[pk for pk, methods in held if registry.visible_to(member, dict.fromkeys(methods))])


def of_revision(member: Member, revision: Revision) -> Edition:
    run = Run.objects.defer("inputs", "results").get(pk=revision.run_id)
    return Edition(member, revision.context, run, revision)


def chosen(member: Member, revision_id: int | None) -> Edition:
    if revision_id is None:
        return current(member)
    return of_revision(member, get_object_or_404(revisions_for(member), pk=revision_id))


def context_of(project: Project) -> Json:
    project.refresh_from_db()
    tasks = project.tasks.filter(deleted_at=None).values("id", "code", *tree_edits.FIELDS)
    return {
        **changes.values_of(project, ("name", "description", "caveat", *Project.TEXTS)),
        "tree": [task | {"id_today": task["id"]} for task in sorted(tasks, key=lambda task: codes.order(task["code"]))],
        "experts": [
            changes.values_of(
                expert, ("id", "number", "name", "pseudonym", "experience_years", "field", "excluded_because")
            )
            | {"education": expert.get_education_display(), "groups": expert.group_labels}
            for expert in project.experts.all()
        ],
        "translated": typed.dump(readers.uses(project)),
        "rounds": [
            {
                "name": str(round),
                "method": round.method,
                "opened": f"{round.opened_at:%Y-%m-%d}",
                "closed": round.closed_at and f"{round.closed_at:%Y-%m-%d}",
                **_turnout(round),
            }
            for round in project.rounds.all()
        ],
    }


def _turnout(round: Round) -> dict[str, int]:
    has_questions = Exists(Answer.objects.filter(questionnaire=OuterRef("pk"), withdrawn=False))
    return round.questionnaires.filter(has_questions).aggregate(asked=Count("pk"), submitted=Count("submitted_at"))
