"""Files that users hand in: what one would change, and storing it whole with the choices that it was read by."""

import gc
import hashlib
import io
from collections.abc import Callable, Hashable, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import timedelta
from functools import partial
from itertools import accumulate
from typing import TypeVar, cast

from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import UploadedFile
from django.utils import timezone

from elicitation.formatting import count_of
from elicitation.projects import changes, lifecycle, previews, progress, registry, transactions
from elicitation.projects.models import Project, RememberedLayout, Upload, User
from elicitation.projects.previews import Move
from elicitation.projects.work import gate
from elicitation.projects.writes import Writes
from elicitation.tables import MAX_BYTES, Source

_MOST_REMEMBERED = 20
_MOST_FACTS = 12
_MOST_SHOWN, _MOST_FACTS_SHOWN = 500, 2000
_LARGE = 2_000_000  # bytes
_MOST_PLANS = 4  # outside the lock
T = TypeVar("T")


@dataclass
class Understood:
    """One thing that a file speaks of, such as a task, and what it says of it in the field's words."""

    name: str
    facts: list[str]
    # By label, the method and key of each of its headline figures. A preview fills `figures` from these.
    figure_keys: Mapping[str, tuple[str, Hashable]] = field(default_factory=dict)
    figures: dict[str, Move] = field(default_factory=dict)

    @property
    def rank(self) -> tuple[int, float]:
        return min((move.rank for move in self.figures.values()), default=previews.STILL)


@dataclass
class Report:
    """What an upload changes: headings with their items, consequences to confirm, and notes."""

    changes: list[tuple[str, list[str]]] = field(default_factory=list)
    consequences: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)  # where the file's own figures differ from ours
    understood: list[Understood] = field(default_factory=list)
    moves: list[Move] = field(default_factory=list)  # of the figures that are not among those
    choices: Mapping[str, str] = field(default_factory=dict)

    def add(self, verb: str, noun: str, items: list[str]) -> None:
        if items:
            self.changes.append((f"{verb} {count_of(len(items), noun)}", items))

    def understand(self, name: str, facts: Iterable[str], **figure_keys: tuple[str, Hashable]) -> None:
        """For a row of many like cells, of which the first few show how all were read."""
        every = list(facts)
        rest = [f"and {len(every) - _MOST_FACTS:,} more"] * (len(every) > _MOST_FACTS)
        self.understood.append(Understood(name, every[:_MOST_FACTS] + rest, figure_keys))

    @property
    def first_understood(self) -> list[Understood]:
        """As many as a page can show."""
        before = accumulate((len(each.facts) for each in self.understood), initial=0)
        pairs = zip(self.understood[:_MOST_SHOWN], before, strict=False)
        return [each for each, facts in pairs if facts < _MOST_FACTS_SHOWN]

    @property
    def fingerprint(self) -> str:
        """A page sends it back, to show that its user saw this reading and these consequences."""
        understood = sorted((each.name, each.facts) for each in self.understood)
        return hashlib.sha256(repr((self.consequences, sorted(self.choices.items()), understood)).encode()).hexdigest()[
            :20
        ]


class Plan(Writes):
    """What an upload will write, with its report. It is made outside any lock, and anew if the project changes."""

    def __init__(self, project: Project, user: User, reading: "_Reading", is_locked: bool) -> None:
        super().__init__(project, user)
        self.report, self.is_locked, self._reading = Report(), is_locked, reading

    def read(self, reader: Callable[..., T], *basis: object) -> T:
        """Gives `reader(source, *basis)`, which touches no database. Later plans share it, so leave it as it is."""
        reading = self._reading
        if reading.basis != basis:
            if self.is_locked:
                raise changes.Outdated("Nothing was stored, as the project is being edited. Upload the file again.")
            if reading.basis is not None:
                reading.outcome = None
                reading.source.start_again()
            if len(reading.source.content) > _LARGE:
                gc.collect()  # the cells of an earlier reading, such as this file's preview, are held in cycles
            progress.report("Reading the file")
            reading.basis, reading.outcome = basis, reader(reading.source, *basis)
        progress.report("Comparing it with the project")
        return cast(T, reading.outcome)

    def switch_on(self, method: str, *, says_so: bool = True) -> None:
        """For an upload that brings a method's data to a project that may not use it yet."""
        self.project.refresh_from_db(fields=["methods"])
        if method not in self.project.methods:
            self.report.add("Switch on", "method", [registry.METHODS[method].long_name] * says_so)
            self.first(lifecycle.use_method, self.project, self.user, method)


@dataclass
class _Reading:
    source: Source
    basis: tuple[object, ...] | None = None  # what it took from the project
    outcome: object = None


class _Overtaken(Exception):
    """The project has changed since the plan was made."""


@dataclass(frozen=True)
class Kind:
    name: str  # stored with the choices that a project remembers
    fill: Callable[[Plan], None]  # it writes nothing itself, and the frame has its consequences confirmed
    method: str = ""  # whose figures its preview gives, moved or not

    def source(self, project: Project, content: bytes | str, choices: Mapping[str, str], name: str = "") -> Source:
        """A large file, or any for a large project, sends the whole request to a worker from here."""
        file = io.BytesIO(content.encode() if isinstance(content, str) else content)
        gate.before_reading(file, f"Upload of {name}" if name else "An upload", project)
        remembered = project.layouts.filter(kind=self.name).order_by("-pk").values_list("digest", "choices")
        return Source(content, name, dict(choices), list(remembered))

    def preview(self, project: Project, user: User, source: Source) -> Report:
        """Stores nothing. Gives the figures before and after, with the largest changes first."""

        def rehearse(write: Callable[[], None]) -> previews.Preview:
            progress.report("Working out what would change")
            return previews.of_change(project, write, self.method)

        report, preview = self._carry_out(project, user, source, lambda report: None, rehearse)
        figures = preview.figures
        for each in report.understood:
            each.figures = {label: figures[key] for label, key in each.figure_keys.items() if key in figures}
        report.understood.sort(key=lambda each: each.rank)
        shown = {key for each in report.understood for key in each.figure_keys.values()}
        report.moves = previews.moved(move for key, move in figures.items() if key not in shown)
        return report

    def apply(
        self,
        project: Project,
        user: User,
        source: Source,
        accept: Callable[[Report], None],
        claim: Callable[[], None] = lambda: None,
    ) -> Report:
        """Stores all of it, or nothing if `accept` or `claim` raises.

        `accept` is given each plan's report, and writes nothing. `claim` is called in the transaction that stores it.
        """

        def store(write: Callable[[], None]) -> None:
            progress.report("Storing it")
            with changes.changing(project):
                claim()
                write()
                self._remember(project, source)

        return self._carry_out(project, user, source, accept, store)[0]

    def store(self, project: Project, user: User, source: Source) -> Report:
        """With nobody to confirm it, as for an example."""
        return self.apply(project, user, source, lambda report: None)

    def forget(self, project: Project, digest: str) -> None:
        project.layouts.filter(kind=self.name, digest=digest).delete()

    def _carry_out(
        self,
        project: Project,
        user: User,
        source: Source,
        accept: Callable[[Report], None],
        under_lock: Callable[[Callable[[], None]], T],
    ) -> tuple[Report, T]:
        reading, made = _Reading(source), list[Plan]()

        def planned(is_locked: bool) -> Plan:
            plan = Plan(project, user, reading, is_locked)
            with changes.gathering_warnings() as warnings:
                self.fill(plan)
            for text in warnings:
                plan.then(changes.warn, text)
            source.require_answers()
            plan.report.choices = source.in_force
            accept(plan.report)
            plan.prepare()
            return plan

        def write_unless_overtaken(count: int) -> None:
            if changes.has_changed_since(project, count) or not all(holds() for holds in made[0].conditions):
                raise _Overtaken
            made[0].make()

        def plan_and_write() -> None:
            made.append(planned(is_locked=True))
            made[0].make()

        for _ in range(_MOST_PLANS):
            with transactions.reading():
                count = changes.count_so_far(project)
                made.append(planned(is_locked=False))
            if changes.count_so_far(project) == count:
                with suppress(_Overtaken):
                    outcome = under_lock(partial(write_unless_overtaken, count))
                    break
            made.pop().drop()
        else:
            # Experts keep submitting. The file is read already, so only the comparison is made while they wait.
            outcome = under_lock(plan_and_write)
        made[0].drop()
        reading.outcome = None
        return made[0].report, outcome

    def _remember(self, project: Project, source: Source) -> None:
        if source.grid is None or not source.choices:
            return
        own, digest = project.layouts.filter(kind=self.name), source.grid.header.digest
        self.forget(project, digest)
        if choices := source.worth_remembering:
            RememberedLayout.objects.create(project=project, kind=self.name, digest=digest, choices=choices)
        own.filter(pk__in=list(own.order_by("-pk").values_list("pk", flat=True)[_MOST_REMEMBERED:])).delete()


def content_of(file: UploadedFile) -> bytes:
    if (file.size or 0) > MAX_BYTES:
        raise ValidationError(
            {"file": "The file is larger than 20 MB. Remove pictures and unused sheets, or split it."}
        )
    return bytes(file.read())


def discard_old() -> None:
    old = Upload.objects.filter(created_at__lt=timezone.now() - timedelta(days=1))
    if old.exists():
        old.delete()
