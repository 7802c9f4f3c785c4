"""Files that users hand in: what one would change, and storing it whole with the choices that it was read by."""

import hashlib
import io
from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import dataclass, field
from datetime import timedelta

from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import UploadedFile
from django.utils import timezone

from elicitation.formatting import count_of
from elicitation.projects import changes, lifecycle, previews, registry
from elicitation.projects.models import Project, RememberedLayout, Upload, User
from elicitation.projects.previews import Move
from elicitation.projects.work import gate
from elicitation.tables import MAX_BYTES, Source

_MOST_REMEMBERED = 20
_MOST_FACTS = 12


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
    def fingerprint(self) -> str:
        """A page sends it back, to show that its user saw this reading and these consequences."""
        understood = sorted((each.name, each.facts) for each in self.understood)
        return hashlib.sha256(repr((self.consequences, sorted(self.choices.items()), understood)).encode()).hexdigest()[
            :20
        ]


@dataclass(frozen=True)
class Kind:
    name: str  # stored with the choices that a project remembers
    store: Callable[[Project, User, Source], Report]  # the frame has its consequences confirmed
    method: str = ""  # whose figures its preview gives, moved or not

    def source(self, project: Project, content: bytes | str, choices: Mapping[str, str], name: str = "") -> Source:
        """A large file, or any for a large project, sends the whole request to a worker from here."""
        file = io.BytesIO(content.encode() if isinstance(content, str) else content)
        gate.before_reading(file, f"Upload of {name}" if name else "An upload", project)
        remembered = project.layouts.filter(kind=self.name).order_by("-pk").values_list("digest", "choices")
        return Source(content, name, dict(choices), list(remembered))

    def preview(self, project: Project, user: User, source: Source) -> Report:
        """Stores nothing. Gives the figures before and after, with the largest changes first."""
        reports = []
        preview = previews.of_change(project, lambda: reports.append(self._stored(project, user, source)), self.method)
        report, figures = reports[0], preview.figures
        for each in report.understood:
            each.figures = {label: figures[key] for label, key in each.figure_keys.items() if key in figures}
        report.understood.sort(key=lambda each: each.rank)
        shown = {key for each in report.understood for key in each.figure_keys.values()}
        report.moves = previews.moved(move for key, move in figures.items() if key not in shown)
        return report

    def apply(self, project: Project, user: User, source: Source, accept: Callable[[Report], None]) -> Report:
        """Stores all of it, or nothing if `accept` raises."""
        with changes.changing(project):
            report = self._stored(project, user, source)
            accept(report)
            self._remember(project, source)
        return report

    def forget(self, project: Project, digest: str) -> None:
        project.layouts.filter(kind=self.name, digest=digest).delete()

    def _stored(self, project: Project, user: User, source: Source) -> Report:
        report = self.store(project, user, source)
        source.require_answers()
        report.choices = source.in_force
        return report

    def _remember(self, project: Project, source: Source) -> None:
        if source.grid is None or not source.choices:
            return
        own, digest = project.layouts.filter(kind=self.name), source.grid.header.digest
        self.forget(project, digest)
        if choices := source.worth_remembering:
            RememberedLayout.objects.create(project=project, kind=self.name, digest=digest, choices=choices)
        own.filter(pk__in=list(own.order_by("-pk").values_list("pk", flat=True)[_MOST_REMEMBERED:])).delete()


def switch_on(project: Project, user: User, method: str, report: Report) -> None:
    """For an upload that brings a method's data to a project that may not use it yet."""
    project.refresh_from_db(fields=["methods"])
    report.add("Switch on", "method", [] if method in project.methods else [registry.METHODS[method].long_name])
    lifecycle.use_method(project, user, method)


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
