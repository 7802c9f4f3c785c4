"""How a project's results stand."""

from collections.abc import Collection
from dataclasses import dataclass, field
from datetime import timedelta
from typing import Annotated, Any, Literal, cast

from django.core.exceptions import ValidationError
from django.utils import timezone

from elicitation.projects import mail
from elicitation.projects.models import Member, Project
from elicitation.projects.registry import hidden_from
from elicitation.projects.work import queue
from elicitation.questionnaires.glossary import readers
from elicitation.questionnaires.models import Round
from elicitation.runs import registry, scheduling
from elicitation.runs.models import Run, Schedule
from elicitation.runs.registry import Results
from elicitation.typed import about

STALLED_AFTER = timedelta(seconds=30)
Status = Annotated[Literal["empty", "pending", "current", "failed"], about("Use only `current` figures.")]
Provisional = Annotated[bool, about("A round is still open.")]


@dataclass(frozen=True)
class Standing:
    status: Status
    run: Run | None  # the latest; out of date unless the status is current
    open_rounds: list[Round]
    error: str
    stalled: bool
    _loaded: dict[str, object] = field(default_factory=dict, repr=False, compare=False)

    @property
    def provisional(self) -> bool:
        return bool(self.open_rounds)

    @property
    def marker(self) -> str:
        """Changes whenever a page that shows the results should be drawn again."""
        parts = [
            self.status,
            self.run.pk if self.run else 0,
            int(self.stalled),
            *(each.pk for each in self.open_rounds),
        ]
        return "-".join(map(str, parts))

    def results(self, shape: type[Results]) -> Results | None:
        """Those of the method whose results have this type, with what checks found against them."""
        analysis = registry.analysis_with(shape)
        results = self.results_for(analysis)
        return None if self.run is None or results is None else self.run.as_checked(analysis, results)

    def read_by(self, member: Member, analysis: registry.Analysis[Any, Results]) -> Results | None:
        """For showing: see `Run.as_read_by`."""
        results = self.results_for(analysis)
        return None if self.run is None or results is None else self.run.as_read_by(member, analysis, results)

    def has_results_of(self, analysis: registry.Analysis[Any, Any]) -> bool:
        return self.run is not None and self.status != "empty" and analysis.method in self.run.methods

    def results_for(self, analysis: registry.Analysis[Any, Results]) -> Results | None:
        if self.run is None or not self.has_results_of(analysis):
            return None
        if analysis.method not in self._loaded:
            self._loaded[analysis.method] = self.run.results_for(analysis)
        return cast(Results, self._loaded[analysis.method])


def standing_for(member: Member) -> Standing:
    """As if the project had only the methods that this member may see."""
    return standing(member.project, hidden_from(member))


def on_translations(member: Member, method: str | None = None) -> str:
    """Of one method's answers, or of all that this member may see."""
    methods = [each.method for each in registry.analyses_for(member) if method in (None, each.method)]
    return readers.note(readers.uses(member.project), methods)


def settled(project: Project, shape: type[Results]) -> Results | None:
    """For a round on what is disputed, which must not go by figures that are about to change."""
    found = standing(project)
    if found.status not in ("current", "empty"):
        raise ValidationError({"scope": "The agreement is still being calculated. Try again in a moment."})
    return found.results(shape)


def is_queue_stalled() -> bool:
    """Whether any work on the site has waited too long for a worker to take it up."""
    since = timezone.now() - STALLED_AFTER
    overdue = scheduling.claimable().filter(due_since__lt=since).exclude(seen_at__gt=since)
    return overdue.exists() or queue.is_stalled(STALLED_AFTER) or mail.is_stalled(STALLED_AFTER)


def standing(project: Project, hidden: Collection[str] = ()) -> Standing:
    # The schedule is read first: a run that lands in between then shows as pending, never an old run as current.
    schedule = Schedule.objects.filter(project=project).first() or Schedule()
    run = _latest_run(project)
    now = timezone.now()
    analyses = (each for each in registry.analyses_of(project) if each.method not in hidden)
    status: Status = "empty" if all(each.is_empty(project) for each in analyses) else status_of(schedule)
    error = ""
    if status == "failed":
        error = schedule.error or "The worker stopped during the calculation."
        if set(hidden) & set(project.methods):
            error = "Only analysts see the cause, as it may quote what they alone may see."
    unattended_since = max(filter(None, (schedule.due_since or now, schedule.seen_at)))
    stalled = status == "pending" and not _is_claimed(schedule) and now - unattended_since > STALLED_AFTER
    return Standing(status, run, list(project.rounds.filter(closed_at=None).exclude(method__in=hidden)), error, stalled)


def status_of(schedule: Schedule) -> Status:
    """Of a project that is not empty."""
    if schedule.due_since is None:
        return "current"
    return "failed" if schedule.attempts >= scheduling.MAX_ATTEMPTS and not _is_claimed(schedule) else "pending"


def _is_claimed(schedule: Schedule) -> bool:
    return schedule.claimed_until is not None and schedule.claimed_until > timezone.now()


def _latest_run(project: Project) -> Run | None:
    """While it stays the latest, the same object: every method's checklist asks, and a large run is slow to unpack."""
    run = project.runs.filter(imported=False).defer("inputs", "results").first()
    held: Run | None = vars(project).get("_latest_run")
    if not (run and held and (held.pk, held.erasures) == (run.pk, run.erasures)):
        held = vars(project)["_latest_run"] = run
    return held
