"""What a method tells the questionnaire engine: its groups of experts, its stages and its kinds of question."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, ClassVar

from django import forms
from django.apps import apps

from elicitation.projects.models import Project, Task, User
from elicitation.typed import Json

if TYPE_CHECKING:
    from elicitation.questionnaires.counted import Counted
    from elicitation.questionnaires.models import Expert, Round

Fields = Mapping[str, Sequence[str]]  # a form's controls by name, as a browser sends them


@dataclass(frozen=True)
class Group:
    name: str
    label: str
    method: str
    synonyms: tuple[str, ...] = ()


@dataclass(frozen=True)
class Question:
    kind: str
    task_id: int | None = None
    details: Json = field(default_factory=dict)  # `title` names a question that is not about a task
    group: str | None = None  # None: every expert
    subject: str = ""
    expert_ids: Collection[int] | None = None  # None: every expert


@dataclass(frozen=True)
class Grounds:
    """All that a stage's questions rest on, but for the tree and the panel, as values that can be written as JSON."""

    kinds: Collection[str]  # those that it may ask
    common: object = None
    by_task: Sequence[Mapping[int, object]] = ()


@dataclass(frozen=True)
class InRoom:
    """What a workshop needs of a stage that asks of each task in turn. Nothing that it gives may name an expert."""

    # Takes the task and the stage's name. The fields show what is in force, and the workshop adds one for the reason.
    decision_fields: Callable[[Task, str], dict[str, forms.Field]]
    # Also takes the user, those fields' values and the reason. It stores the decision, and gives it in words.
    decide: Callable[[Task, str, User, Json, str], str]
    # The task's figures, as the context of `outcome_template`. Its `marker` changes whenever they do.
    outcome: Callable[[Task], Json]
    outcome_template: str


@dataclass(frozen=True)
class Stage:
    name: str
    method: str
    label: str
    purpose: str  # addressed to the expert
    # Takes the items in dispute, or None for all.
    questions: Callable[[Project, list[Any] | None], list[Question]]
    disputed: Callable[[Project], list[Any]]
    nothing_to_ask: str
    review_url_name: str
    following: str | None = None
    disputes_tasks: bool = False  # the items in dispute are task ids
    # The ids of those of this stage's answers that were given on other words than are asked now.
    outdated: Callable[[Project, list["Counted"]], set[int]] = field(default=lambda project, answers: set())
    # For a stage that disputes tasks and asks of each lowest-level one in turn: it is then replanned task by task.
    grounds: Callable[[Project], Grounds] | None = None
    in_room: InRoom | None = None  # for a stage with `grounds` that a workshop can hold
    # The kinds that this expert can expect in it, before its questions can be known.
    asks: Callable[["Expert"], list[str]] = field(default=lambda expert: [])

    @property
    def has_private_answers(self) -> bool:
        return any(KINDS[name].analysts_only for name in kinds_of([self.method]))


@dataclass(frozen=True)
class Tally:
    """How a panel answered one point, with no names."""

    heading: str
    counts: list[tuple[str, int]]


@dataclass(frozen=True)
class Prompt:
    """One row of a questionnaire's workbook. Several rows may fill one form field that takes a list."""

    field: str
    text: str
    options: Sequence[tuple[str, str]] = ()  # the form's value and its words, for a drop-down; none for free entry
    former_options: Sequence[tuple[str, str]] = ()  # as a released workbook words them


class QuestionKind:
    """How one kind of question is shown, read and checked. `details` is the question's, `value` an answer's."""

    name: ClassVar[str]
    label: ClassVar[str]
    template: ClassVar[str]
    script: ClassVar[str] = ""
    advice_template: ClassVar[str] = "questionnaires/advice.html"  # shows `feedback` after every save
    judges_failures: ClassVar[bool] = True  # whether it is asked with its task's failures in view
    analysts_only: ClassVar[bool] = False  # its answers judge the expert, so viewers get none

    def __init__(self, project: Project) -> None:
        self.project = project

    def title(self, details: Json) -> str:
        """Of a question that is not about a task."""
        return str(details.get("title", self.label))

    def likeness(self, details: Json) -> object:
        """What two questions must share, as JSON, for the answer to one to be offered for the other."""
        return details

    def from_fields(self, details: Json, fields: Fields) -> Json:
        raise NotImplementedError

    def to_fields(self, details: Json, value: Json) -> dict[str, list[str]]:
        """Leaves out whatever does not belong to this question, as `value` may answer an earlier one."""
        raise NotImplementedError

    def clean(self, details: Json, value: Json) -> Json:
        """Returns the value to store, finished or not, or raises a ValidationError by field name."""
        raise NotImplementedError

    def lacks(self, details: Json, value: Json) -> str:
        """What keeps the value from being a whole answer to this question; empty if nothing."""
        raise NotImplementedError

    def is_usable(self, details: Json, value: Json) -> bool:
        """Whether an earlier answer still serves, so that the question need not be asked again."""
        return not self.lacks(details, value)

    def describe(self, details: Json, value: Json) -> list[str]:
        raise NotImplementedError

    def advice(self, details: Json, value: Json) -> list[str]:
        """Contradictions within the answer. They never stop it being saved."""
        return []

    def has_advice(self, details: Json, value: Json) -> bool:
        return bool(self.advice(details, value))

    def feedback(self, details: Json, value: Json) -> Json:
        return {"advice": self.advice(details, value)}

    def shares_earlier(self, round: "Round") -> bool:
        """Whether this round may show the panel's earlier answers and comments, if the analyst wishes it."""
        return True

    def tally(self, details: Json, values: list[Json]) -> list[Tally]:
        return []

    def prompts(self, details: Json) -> list[Prompt]:
        """The question as rows of a workbook, for an expert with no connection."""
        raise NotImplementedError

    def from_prompts(self, details: Json, fields: Fields) -> Json:
        return self.from_fields(details, fields)

    def recall(self, fields: Fields, values_before: Iterable[Json]) -> Json:
        """Changes to the context, from what this expert answered on the screens before."""
        return {}

    def context(self, details: Json, fields: Fields) -> Json:
        raise NotImplementedError


GROUPS: dict[str, Group] = {}
STAGES: dict[str, Stage] = {}
KINDS: dict[str, type[QuestionKind]] = {}


class Kinds(dict[str, QuestionKind]):
    """The kinds of question, each made once for a project so that it can keep what it looks up."""

    def __init__(self, project: Project) -> None:
        self.project = project

    def __missing__(self, name: str) -> QuestionKind:
        return self.setdefault(name, KINDS[name](self.project))


def stages_of(project: Project) -> list[Stage]:
    return [stage for stage in STAGES.values() if stage.method in project.methods]


def groups_of(project: Project) -> list[Group]:
    return [group for group in GROUPS.values() if group.method in project.methods]


def kinds_of(methods: Collection[str]) -> list[str]:
    """A kind belongs to the method whose app defines it, so that a private method cannot forget to claim one."""
    apps_by_kind = {name: apps.get_containing_app_config(kind.__module__) for name, kind in KINDS.items()}
    return [name for name, app in apps_by_kind.items() if app and app.label in methods]
