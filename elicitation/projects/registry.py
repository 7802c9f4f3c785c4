"""What the apps above this one add to a project at start-up, so that this one need not know them."""

import math
from collections import Counter
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Generic, NamedTuple, TypeVar

from django.db import models
from django.db.models import Q

from elicitation.projects.models import Member, Project, User

NewIds = dict[str, dict[int, int]]  # by the model's label, such as "projects.task"
Tables = dict[str, list[dict[str, Any]]]  # an archive's rows, by the same labels
Snapshot = TypeVar("Snapshot")
Shape = TypeVar("Shape")


@dataclass(frozen=True)
class Tab:
    label: str
    url_name: str
    order: int
    analysts_only: bool = False
    # What a method has under this tab: labels, by the names of their pages.
    parts_of: Callable[["Method"], Mapping[str, str]] = lambda method: {}
    # Whether, from a method's other pages, the tab opens on that method's part.
    stays_with: Callable[["Method", Member], bool] = lambda method, member: True


@dataclass(frozen=True)
class Step:
    """One line of a study's checklist. The first that is not done is the next step."""

    name: str
    done: bool
    detail: str
    action: str
    url: str


class FailureLine(NamedTuple):
    """What can go wrong in a task, for whatever names it."""

    number: int
    description: str
    consequence: str
    severity: int | None


# By task id, the worst first. It takes the ids of the tasks that are wanted, or None for all.
Failures = Callable[[Project, Collection[int] | None], dict[int, list[FailureLine]]]


@dataclass(frozen=True)
class Method:
    name: str
    title: str  # for the navigation
    label: str  # what it is called and what it gives, as "Name: purpose"
    results_page: str
    pages: Mapping[str, str]  # where its inputs are entered: labels, by the names of the pages
    checklist: Callable[[Project], list[Step]]
    # Its results are about people. The frame then hides its pages, rounds, answers, results and exports from viewers;
    # its own routes must say `analysts_only` themselves.
    analysts_only: bool = False
    # Gives a project the method's defaults, whenever it may have been switched on.
    start: Callable[[Project], None] = lambda project: None
    failures: Failures | None = None
    why_it_stays_on: Callable[[Project], str] = lambda project: ""  # blank if it can be switched off

    @property
    def long_name(self) -> str:
        return self.label.partition(":")[0]


@dataclass(frozen=True)
class Archived:
    """A model whose rows go into a project's archive.

    Keys to other archived models are renumbered on import. Ids inside JSON are not, so JSON should refer to things
    by a code or number of the project's own.
    """

    model: type[models.Model]
    project_lookup: str = "project"
    secret_fields: tuple[str, ...] = ()  # left out, and made anew on import
    only: Q = field(default_factory=Q)
    # Renumbers ids that a row keeps outside its keys. It gets the unsaved row, and the new ids by model and old id.
    relink: Callable[[Any, NewIds], None] | None = None
    after: tuple[str, ...] = ()  # the labels whose new ids `relink` needs, or "*" for all


@dataclass(frozen=True)
class Reshaped:
    """Small tables whose models have changed since a release, and which keep their released form in an archive."""

    labels: tuple[str, ...]  # both functions get all of these, empty if need be, and give what takes their place
    on_export: Callable[[Tables], Tables]
    on_import: Callable[[Tables], Tables]


@dataclass(frozen=True)
class Headline:
    """One of a method's main figures."""

    name: str
    value: float | None  # uncapped; None: no result
    cap: float = math.inf  # the most that is reported


@dataclass(frozen=True)
class Previewed(Generic[Snapshot]):
    """How a method tells what a change would do, without waiting for a whole run."""

    snapshot: Callable[[Project], Snapshot]
    headlines: Callable[[Snapshot], Mapping[Any, Headline]]  # by keys of its own; touches no database
    # The headlines of two snapshots, less those that are sure to be the same in both.
    differing: Callable[[Snapshot, Snapshot], Sequence[Mapping[Any, Headline]]] | None = None


@dataclass(frozen=True)
class Summary(Generic[Shape]):
    """A column of the list of projects, and a key of each project's `summary` in REST."""

    key: str
    heading: str
    template: str  # of a cell; it gets `summary` and `project`
    shape: type[Shape]
    # By project id, for one user's memberships. It loads no run, and makes no more queries for many than for one.
    of: Callable[[Sequence[Member]], dict[int, Shape]]
    absent: str = ""  # the cell of a project that it leaves out. If it leaves out all, the page has no such column


ARCHIVED: list[Archived] = []
SUMMARIES: list[Summary[Any]] = []
RESHAPED: list[Reshaped] = []
PREVIEWED: dict[str, Previewed[Any]] = {}  # by method
# Each gives rows of a project, and how many of them make it a large one.
LARGE_ABOVE: list[tuple[Callable[[Project], models.QuerySet[Any]], int]] = []
TABS: list[Tab] = []
METHODS: dict[str, Method] = {}
EXAMPLES: list[Callable[[User], Project]] = []
# Each counts the answers that it holds in a project, by task id.
ANSWER_COUNTERS: list[Callable[[Project], Counter[int]]] = []
# Each says what else would follow if the tasks with these ids were deleted.
DELETION_WARNINGS: list[Callable[[list[int]], list[str]]] = []
# Each says what follows when the task with this name has moved: out of these branches, and into those, by their ids.
MOVE_WARNINGS: list[Callable[[str, set[int], set[int]], list[str]]] = []
EXPERT_ANSWER_CHECKS: list[Callable[[Project], bool]] = []
OPEN_ROUND_CHECKS: list[Callable[[Project], bool]] = []
# Each counts, for the tasks with these ids, the experts' answers that are given with a task's failures in view.
FAILURE_JUDGEMENT_COUNTERS: list[Callable[[Project, Collection[int]], Counter[int]]] = []


def way_to_project(model: Any) -> str:
    """A lookup: its own key to the project, or else that of the row that it belongs to. Empty if there is none."""
    keys = [field for field in model._meta.concrete_fields if isinstance(field, models.ForeignKey)]
    if any(key.name == "project" for key in keys):
        return "project"
    owner = next((key for key in keys if not key.null), None)
    return f"{owner.name}__{way}" if owner and (way := way_to_project(owner.related_model)) else ""


def methods_of(project: Project) -> list[Method]:
    return [method for name, method in METHODS.items() if name in project.methods]


def hidden_from(member: Member) -> list[str]:
    """The methods of which this member may see nothing, whether or not they are switched on today."""
    return [] if member.can_edit else [name for name, method in METHODS.items() if method.analysts_only]


def methods_for(member: Member) -> list[Method]:
    return [method for method in methods_of(member.project) if method.name not in hidden_from(member)]


def failures_by_task(project: Project, only: Collection[int] | None = None) -> dict[int, list[FailureLine]]:
    """None while the method that keeps them is switched off."""
    return next((each.failures(project, only) for each in methods_of(project) if each.failures), {})


def answers_by_task(project: Project) -> Counter[int]:
    return sum((count(project) for count in ANSWER_COUNTERS), Counter())


def judgements_of_failures(project: Project, task_ids: Collection[int]) -> Counter[int]:
    return sum((count(project, task_ids) for count in FAILURE_JUDGEMENT_COUNTERS), Counter())


def is_being_asked(project: Project) -> bool:
    """A device may then hold answers that the site has not heard of."""
    return any(check(project) for check in OPEN_ROUND_CHECKS)


def has_expert_answers(project: Project) -> bool:
    return any(check(project) for check in EXPERT_ANSWER_CHECKS)
