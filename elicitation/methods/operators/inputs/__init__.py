"""The snapshot: everything that the calculations read. Operators go by their numbers only."""

from typing import Annotated, ClassVar, Literal

from django.db.models import QuerySet
from msgspec import UNSET, UnsetType, field

from elicitation.methods.operators import models
from elicitation.projects.models import Project
from elicitation.questionnaires.best_worst.comparisons import Comparisons
from elicitation.questionnaires.models import Answer
from elicitation.typed import Typed, about, load

WEIGHING_KINDS = ("weigh-ahp", "weigh-bwm")
ANSWER_KINDS = (*WEIGHING_KINDS, "grade")
WEIGHTS = "weights"  # stands beside the operators' numbers in `reworded`

Method = Literal["ahp", "bwm"]
Labels = Literal["record", "evaluation", "both"]
Value = int | float | str | None


class Named(Typed):
    number: int
    name: str


class SubIndex(Named):
    description: str


class Index(SubIndex):
    sub_indices: list[SubIndex]


class Pairs(Typed):
    pairs: Annotated[dict[str, str], about('Under "2-5", how much more index 2 matters than 5: "3", or "1/3".')]


class BestWorst(Typed, omit_defaults=True):
    best: int | None
    worst: int | None
    best_to_others: dict[int, int]
    others_to_worst: dict[int, int]
    guessed: bool = False

    @property
    def comparisons(self) -> Comparisons:
        return Comparisons(self.best, self.worst, self.best_to_others, self.others_to_worst, self.guessed)


class _Weighing(Typed, tag_field="method"):
    group: Annotated[int, about("The index whose sub-indices were compared, or 0 for the indices themselves.")]
    expert: int


class ByAhp(_Weighing, tag="ahp"):
    method: ClassVar[Method] = "ahp"
    value: Pairs


class ByBwm(_Weighing, tag="bwm"):
    method: ClassVar[Method] = "bwm"
    value: BestWorst


Weighing = ByAhp | ByBwm


class Rating(Typed):
    expert: Annotated[int | None, about("Null: the analyst.")]
    grades: Annotated[dict[int, int], about("By sub-index number. 1 is strongly reliable, and 0 is “can't say”.")]


class Operator(Typed):
    number: int
    ratings: list[Rating]


class Answers(Typed):
    """These only tell whether leaving them out made a figure look better."""

    weighings: list[Weighing] = []
    ratings: Annotated[dict[int, list[Rating]], about("By operator number.")] = {}


class Excluded(Typed):
    """The answers of the excluded experts. It has no fields where there are none."""

    weighings: list[Weighing] | UnsetType = UNSET
    ratings: Annotated[dict[int, list[Rating]], about("By operator number.")] | UnsetType = UNSET

    @property
    def answers(self) -> Answers:
        return Answers(self.weighings or [], self.ratings or {})


class Judgements(Typed):
    """What the fuzzy evaluation reads."""

    indices: list[Index]
    only_consistent: bool
    weighings: Annotated[list[Weighing], about("Each expert's latest comparisons of each group.")]
    operators: list[Operator]
    excluded: Excluded = field(default_factory=Excluded)
    withdrawn: Answers = field(default_factory=Answers)
    with_removed: Annotated[list[Index] | None, about("Every index there has been, if any was removed.")] = None
    reworded: Annotated[
        dict[str, list[int]] | UnsetType,
        about("Indices that have other words than when they were judged: by operator number, or under `weights`."),
    ] = UNSET


class Indicator(Named):
    reverse: Annotated[bool, about("More is worse.")]
    words: Annotated[list[str], about("None: it holds numbers.")]
    order: Annotated[list[str], about("Of the words, from worst to best.")]


class Entry(Typed):
    """One of `models.Record.rows`."""

    grade: int | None
    unsafe_acts: int | None
    values: list[Value]

    def of_indicators(self, numbers: list[int]) -> list[Value]:
        return [self.values[number - 1] if number <= len(self.values) else None for number in numbers]


class Row(Typed, omit_defaults=True):
    number: Annotated[int, about("The operator's.")]
    grade: int | None
    unsafe_acts: int | None
    values: Annotated[list[Value], about("In the order of `indicators`.")]
    removed: Annotated[list[Value], about("In the order of `removed_indicators`.")] = []


class Record(Typed):
    """What the components and the network read."""

    labels: Labels
    variance: float
    components: int | None
    clip: float | None
    indicators: list[Indicator]
    record: list[Row]
    evaluation: Annotated[Judgements | None, about("Null unless the network learns its grades.")]
    removed_indicators: list[Indicator] = []


class Inputs(Typed, omit_defaults=True):
    operator_evaluation: Judgements | None = None
    operator_network: Record | None = None


def take(project: Project) -> Inputs:
    """Both fields are bulky parts, which `judgements` and `record` take."""
    return Inputs()


def is_empty(project: Project) -> bool:
    return not (models.Record.of(project).size or has_evaluation(project))


def has_evaluation(project: Project) -> bool:
    return counting(project).exists() or models.Operator.of(project).exclude(grades={}).exists()


def counting(project: Project) -> QuerySet[Answer]:
    given = Answer.objects.filter(expert__project=project, kind__in=ANSWER_KINDS)
    return given.filter(counted__isnull=False, replaced=False, expert__excluded_because="")


def indices_of(project: Project, with_removed: bool = False) -> list[Index]:
    return as_indices(list(models.Index.objects.filter(project=project) if with_removed else models.Index.of(project)))


def as_indices(every: list[models.Index]) -> list[Index]:
    def below(parent: int) -> list[SubIndex]:
        return [SubIndex(each.number, each.name, each.description) for each in every if each.parent == parent]

    return [Index(each.number, each.name, each.description, below(each.number)) for each in every if not each.parent]


def entries_of(record: models.Record) -> dict[int, Entry]:
    return load(dict[int, Entry], record.rows)


def labels(project: Project) -> dict[int, str]:
    """What results and files call each operator, by number."""
    hidden = models.Options.of(project).pseudonyms
    people = models.Operator.objects.filter(project=project).values_list("number", "name")
    return {number: models.pseudonym(number) if hidden else name for number, name in people}
