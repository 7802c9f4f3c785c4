"""Which translation an expert's workbook was in. It may be out for days, so it carries a mark that says so."""

import re
from collections.abc import Iterable
from contextlib import AbstractContextManager
from dataclasses import dataclass

from elicitation.projects.models import Project
from elicitation.questionnaires import languages
from elicitation.questionnaires.glossary import catalogues, words

_MARK = re.compile(r"read-([a-z0-9-]{2,20})-(\d{1,9})")


@dataclass(frozen=True)
class Wording:
    language: str = ""  # blank for English
    changes: int = 0  # how many the project had made to that translation

    def __str__(self) -> str:
        return f"read-{self.language}-{self.changes}"

    def in_force(self, project: Project) -> AbstractContextManager[None]:
        return words.of(project, self.changes)


def current(project: Project, language: str) -> Wording:
    return Wording(language, project.translations.filter(language=language).count())


def marked_in(references: Iterable[str]) -> Wording:
    found = next(filter(None, map(_MARK.search, references)), None)
    return Wording(found[1], int(found[2])) if found else Wording()


def on_rewording(project: Project, wording: Wording, kinds: set[str]) -> list[str]:
    """Its answers date from the upload, so nothing else would tell."""
    then, now = words.own(project, wording.language, wording.changes), words.own(project, wording.language)
    shown = (each for each in catalogues.of(project) if then != now and kinds.intersection(each.kinds))
    terms = (text.term for each in shown for entry in each.entries(project) for text in entry.texts)
    return [
        f"The {languages.described(wording.language).name} has been reworded since this workbook was made. Its answers "
        "will count as given on the present words. If the change matters, send a fresh workbook instead."
    ] * any(then.get(term, "") != now.get(term, "") for term in terms)
