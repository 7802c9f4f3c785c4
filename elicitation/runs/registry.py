"""What a method tells the run task: its two types, how one leads to the other, and what is made of them."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Generic, TypeVar

from msgspec import Raw

from elicitation import typed
from elicitation.projects.models import Member, Project
from elicitation.projects.registry import METHODS, hidden_from
from elicitation.runs.briefs import Brief, Room
from elicitation.runs.documents import InputReading, Reading, Section, Sheet
from elicitation.runs.drawing import Draw
from elicitation.runs.flags import Flag
from elicitation.typed import Json, Typed

Inputs = TypeVar("Inputs")
Results = TypeVar("Results")
T = TypeVar("T")


@dataclass(frozen=True)
class Probability:
    key: str  # names it within its method, for as long as the project lasts; holds no database id
    label: str
    value: float | None  # None: no result yet
    interval: tuple[float, float] | None = None
    task_id: int | None = None  # set on the method's one main figure for a task
    flags: Sequence[Flag] = ()
    # What it estimates, if another figure may estimate the same: `failure_of_task`, or a name of its own.
    failure: str = ""
    lapsed: bool = False  # it has no value although numbers were given for it, so it may have had a higher one
    screened_out_because: str = ""  # why it has no value, if its task is screened out


@dataclass(frozen=True)
class TaskHeps:
    """One way of giving tasks a HEP, for the boxes of the task diagram."""

    name: str  # names its colour
    label: str  # of about six letters
    long_label: str
    figures: Sequence[Probability]  # those with a `task_id` are drawn
    task_page: str = ""  # the name of the page that has a task's working


@dataclass(frozen=True)
class Severities:
    words: Sequence[str]  # for 1 to 5
    by_task: Mapping[int, Sequence[int | None]]  # of each failure, by its task's id
    flags: Mapping[int, Sequence[Flag]] = field(default_factory=dict)


def failure_of_task(task_id: int) -> str:
    return f"task-{task_id}"


@dataclass(frozen=True)
class Bulk(Generic[Inputs, Results]):
    """A part of an analysis that is too large to read, calculate and store for every run.

    Runs share it until its fingerprint changes. It is the field of its name in the method's inputs and results.
    """

    name: str
    inputs: type[Inputs]
    results: type[Results]
    fingerprint: Callable[[Project], object]  # cheap, and changes whenever the snapshot would; None: no such part
    snapshot: Callable[[Project], Inputs]
    calculate: Callable[[Inputs, int], Results]


@dataclass(frozen=True)
class AfterOthers(Generic[Inputs, Results]):
    """A calculation that runs last, and also gets the other methods' results, by method."""

    calculate: Callable[[Inputs, int, Mapping[str, object]], Results]


@dataclass(frozen=True)
class Check(Generic[Results]):
    """What a method finds of the other methods' HEPs. It changes none of them."""

    flags: Callable[[Results], Mapping[int, Sequence[Flag]]]  # by task id; they go wherever its HEPs are built on
    template: str  # of a card beside the HEPs, which gets `shown`
    shown: Callable[[Results, int | None], Json | None]  # for one task or the whole study; None: no card


@dataclass(frozen=True)
class ForViewers(Generic[Inputs, Results]):
    """For a method of which only a part is about people. Each gives a copy without what analysts alone may see."""

    inputs: Callable[[Inputs], Inputs]
    results: Callable[[Results], Results]


@dataclass(frozen=True)
class TableExport(Generic[T]):
    name: str
    description: str
    sheet: Callable[[T], Sheet]


def _none_offered(results: object) -> list[Probability]:
    return []


@dataclass(frozen=True, kw_only=True)
class Analysis(Generic[Inputs, Results]):
    method: str = ""  # `declare` fills it in
    inputs: type[Inputs]
    results: type[Results]
    # The results stand under this key, in a run and in the results route. With none, their fields stand at the top.
    key: str = ""
    snapshot: Callable[[Project], Inputs]  # everything that the calculation reads
    calculate: Callable[[Inputs, int], Results] | AfterOthers[Inputs, Results]  # with a seed; touches no database
    # Gives exactly what `calculate` would, sooner. It also gets the last run's inputs and results, and may use them up.
    recalculate: Callable[[Inputs, int, tuple[Inputs, Results]], Results] | None = None
    is_empty: Callable[[Project], bool]
    leads: Callable[[Project], bool] = lambda project: False  # whether Results opens on it, before any other
    # The reply's fields before the first run, if there is no `key`. Its return type goes into the schema.
    blank: Callable[[Project], Typed] | None = None
    parts: Sequence[Bulk[Any, Any]] = ()
    # Loads what release 1 stored, with what has been added since. It may alter its argument, and changes no figure.
    from_release_1: Callable[[Json], Results] | None = None
    probabilities: Callable[[Results], list[Probability]] = _none_offered  # what other methods may build on
    # A little of the results, which `gists.of` gives without loading a run. It is made with each calculation.
    gist: Callable[[Results], Typed] | None = None
    # For the task diagram. Without `task_heps` it takes the `probabilities`. Severities need no run.
    severity_flags: Callable[[Results], Mapping[int, Sequence[Flag]]] | None = None  # by task id
    task_heps: Callable[[Results], list[TaskHeps]] | None = None
    severities: Callable[[Inputs], Severities] | None = None
    check: Check[Results] | None = None
    # A copy with what later methods' checks found, by task id. Readers get that copy; a run stores the original.
    take_flags: Callable[[Results, Mapping[int, Sequence[Flag]]], Results] | None = None
    for_viewers: ForViewers[Inputs, Results] | None = None

    brief: Callable[[Reading[Inputs, Results], Room], Brief]  # its share of brief.docx, and of the report's summary
    report: Callable[[Reading[Inputs, Results]], Iterable[Section]]  # its appendices come last
    workbook: Callable[[Reading[Inputs, Results]], list[Sheet]]
    # What moved between an earlier and a later revision, and which inputs moved it.
    differences: Callable[[Reading[Inputs, Results], Reading[Inputs, Results]], list[Section]]
    figures: Callable[[Results], Mapping[str, Draw]] = lambda results: {}  # drawn with every run
    more_figures: Callable[[Results], Mapping[str, Draw]] = lambda results: {}  # drawn when someone asks
    tables: Sequence[TableExport[Reading[Inputs, Results]]] = ()  # each is NAME.csv
    # These need not wait for a run, and are NAME.xlsx too.
    input_tables: Sequence[TableExport[InputReading[Inputs]]] = ()
    # Today's names of the people whom its runs know only by a number, for `Reading.labels`.
    labels: Callable[[Project], Mapping[int, str]] = lambda project: {}

    @property
    def offers_probabilities(self) -> bool:
        """If not, its results need not be loaded to look for any."""
        return self.probabilities is not _none_offered

    def heps(self, results: Results) -> list[TaskHeps]:
        """Each way in which it gives, or once gave, any task a HEP."""
        if self.task_heps:
            found = self.task_heps(results)
        else:
            method = METHODS[self.method]
            found = [TaskHeps(self.method, method.title, method.long_name, self.probabilities(results))]
        return [
            way
            for way in found
            if any(each.task_id is not None and (each.value is not None or each.lapsed) for each in way.figures)
        ]

    def hides_part_from(self, member: Member) -> bool:
        return self.for_viewers is not None and not member.can_edit

    def inputs_seen_by(self, member: Member, inputs: Inputs) -> Inputs:
        return self.for_viewers.inputs(inputs) if self.for_viewers and not member.can_edit else inputs

    def as_json(self, results: Results | None) -> Json:
        return dict(typed.dump({self.key: results} if self.key else results))

    def from_json(self, stored: Json, of_release_1: bool = False) -> Results:
        own = stored[self.key] if self.key else stored
        if of_release_1 and self.from_release_1:
            return self.from_release_1(typed.dump(own))
        return typed.load(self.results, own)

    def as_text(self, results: Results) -> Raw:
        return Raw(typed.encoded({self.key: results} if self.key else results))

    def from_text(self, stored: Raw) -> Results:
        return typed.decoded(self.results, typed.members_of(stored)[self.key] if self.key else stored)

    def blank_reply(self, project: Project) -> Json:
        return dict(typed.dump(self.blank(project))) if self.blank else self.as_json(None)


ANALYSES: dict[str, Analysis[Any, Any]] = {}


def analysis_with(results: type[Results]) -> Analysis[Any, Results]:
    return next(each for each in ANALYSES.values() if each.results is results)


def analyses_of(project: Project) -> list[Analysis[Any, Any]]:
    return [analysis for name, analysis in ANALYSES.items() if name in project.methods]


def analyses_for(member: Member) -> list[Analysis[Any, Any]]:
    return [analysis for analysis in analyses_of(member.project) if analysis.method not in hidden_from(member)]


def visible_to(member: Member, by_method: Mapping[str, T]) -> dict[str, T]:
    """The parts of a run's inputs or results that this member may see."""
    hidden = hidden_from(member)
    return {method: by_method[method] for method in ANALYSES if method in by_method and method not in hidden}


def checks() -> list[Analysis[Any, Any]]:
    """The methods that doubt others' HEPs. Viewers see the flags, so none is for analysts only."""
    return [each for each in ANALYSES.values() if each.check and not METHODS[each.method].analysts_only]


def against_heps(results: Mapping[str, object]) -> dict[int, list[Flag]]:
    """What the methods with these results have found against each task's HEPs, by its id."""
    found: dict[int, list[Flag]] = {}
    for method, own in results.items():
        if check := ANALYSES[method].check:
            for task_id, flags in check.flags(own).items():
                found.setdefault(task_id, []).extend(flags)
    return found


def whole_snapshot(analysis: Analysis[Inputs, Any], project: Project) -> Inputs:
    """With its bulky parts, and checked against its type."""
    bulky = {bulk.name: bulk.snapshot(project) for bulk in analysis.parts if bulk.fingerprint(project) is not None}
    return typed.load(analysis.inputs, typed.dump(analysis.snapshot(project)) | typed.dump(bulky))
