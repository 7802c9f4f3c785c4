"""Which words an expert read. A workbook, or a page kept for use with no signal, may be days old, so each says so."""

import re
from collections.abc import Iterable
from contextlib import AbstractContextManager
from dataclasses import dataclass
from datetime import UTC, datetime

from elicitation.projects.models import Project
from elicitation.questionnaires.glossary import words

_MARK = re.compile(r"read-([a-z0-9-]{0,20})-([0-9]{1,9})$")
_MADE = re.compile(r"\.([0-9a-f]{13})(?= )")  # microseconds since 1970
_DRAWN = re.compile(r"at-([0-9]{10}\.[0-9]{6})-")


@dataclass(frozen=True)
class Wording:
    language: str = ""  # blank for English
    rewordings: int = 0  # how many the project had made in that language

    def __str__(self) -> str:
        return f"read-{self.language}-{self.rewordings}"

    def in_force(self, project: Project) -> AbstractContextManager[None]:
        return words.of(project, self.rewordings)


def current(project: Project, language: str) -> Wording:
    return Wording(language, project.translations.filter(language=language).count()) if language else Wording()


def of_page(project: Project) -> Wording:
    return current(project, words.language_in_use())


def found_in(texts: Iterable[str]) -> Wording | None:
    found = next(filter(None, map(_MARK.search, texts)), None)
    return Wording(found[1], int(found[2])) if found else None


def dated(wording: Wording, read_at: datetime) -> str:
    """For a page. The study's own words are told apart by the time at which they were read."""
    return f"at-{read_at.timestamp():.6f}-{wording}"


def time_in(text: str) -> datetime | None:
    return datetime.fromtimestamp(float(found[1]), UTC) if (found := _DRAWN.match(text)) else None


def in_reference(made: datetime) -> str:
    """Likewise for a workbook, where it follows the name of each question."""
    return f".{round(made.timestamp() * 1e6):013x}"


def earliest_in(references: Iterable[str]) -> datetime | None:
    times = (int(found[1], 16) / 1e6 for found in map(_MADE.search, references) if found)
    return min((datetime.fromtimestamp(each, UTC) for each in times), default=None)


def undated(reference: str) -> str:
    return _MADE.sub("", reference, count=1)
