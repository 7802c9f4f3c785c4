"""A project's catalogues in one language, as experts read them."""

import hashlib
import unicodedata
from collections.abc import Collection, Iterator
from typing import Annotated, Literal

from django.utils import translation

from elicitation.projects.models import Project
from elicitation.questionnaires.glossary import catalogues, usual_texts, words
from elicitation.questionnaires.glossary.catalogues import Entry, Text
from elicitation.questionnaires.languages import Language
from elicitation.typed import Typed, about, encoded

State = Literal["usual", "own", "untranslated", "outdated", "as_typed"]
_STATES = (
    "`usual`: the site's translation. `own`: this project's. `untranslated`: there is none. `outdated`: there is one "
    "of other English, which is not used. `as_typed`: the project wrote it in another script than English."
)


class Former(Typed):
    english: str
    text: str


class Line(Typed):
    part: str
    label: str
    english: str
    text: Annotated[str, about("What experts read.")]
    state: Annotated[State, about(_STATES)]
    usual: Annotated[str, about("The site's translation. Blank if it has none.")]
    former: Annotated[Former | None, about("The translation of the English as it was worded before.")]

    @property
    def is_gap(self) -> bool:
        return self.state in ("untranslated", "outdated")

    @property
    def is_translated(self) -> bool:
        return self.state in ("usual", "own")


class Item(Typed):
    key: str
    label: str
    version: Annotated[str, about("Changes with the entry's English and with its translation.")]
    lines: list[Line]

    @property
    def heading(self) -> str:
        return self.label[0].upper() + self.label[1:]

    @property
    def has_gaps(self) -> bool:
        return any(each.is_gap for each in self.lines)

    @property
    def is_reworded(self) -> bool:
        return any(each.state == "own" for each in self.lines)


class Section(Typed):
    title: str
    entries: list[Item]


class Sheet:
    def __init__(self, project: Project, language: Language) -> None:
        self.project, self.language = project, language
        self._own = words.own(project, language.code)
        rows = project.translations.filter(language=language.code).values_list("entry", "part", "english", "text")
        self._last = {(entry, part): Former(english, text) for entry, part, english, text in rows}

    def sections(self, kinds: Collection[str] | None = None) -> Iterator[Section]:
        """Of the project's methods, or only of these kinds of question."""
        for catalogue in catalogues.of(self.project):
            is_wanted = kinds is None or any(kind in kinds for kind in catalogue.kinds)
            if is_wanted and (items := list(map(self.item, catalogue.entries(self.project)))):
                yield Section(catalogue.title, items)

    def gaps(self, kinds: Collection[str] | None = None) -> list[Item]:
        return [item for section in self.sections(kinds) for item in section.entries if item.has_gaps]

    def item(self, entry: Entry) -> Item:
        with translation.override(self.language.locale):
            lines = [self._line(entry, text) for text in entry.texts]
        version = hashlib.sha256(encoded([(each.english, each.text, each.state) for each in lines])).hexdigest()[:16]
        return Item(entry.key, entry.label, version, lines)

    def _line(self, entry: Entry, text: Text) -> Line:
        english, own = text.term.english, self._own.get(text.term)
        usual = usual_texts.of(text.term, self.language.code)
        former = None if own or usual else self._former(entry, text)
        state: State
        if own or usual:
            state = "own" if own else "usual"
        else:
            state = "as_typed" if _is_in_another_script(english) else "outdated" if former else "untranslated"
        return Line(text.part, text.label, english, own or usual or english, state, usual, former)

    def _former(self, entry: Entry, text: Text) -> Former | None:
        if (last := self._last.get((entry.key, text.part))) and last.text:
            return last
        usual = text.standard and usual_texts.of(words.Term(text.standard), self.language.code)
        return Former(text.standard, usual) if usual else None


def _is_in_another_script(text: str) -> bool:
    latin = [unicodedata.name(char, "").startswith("LATIN") for char in text if char.isalpha()]
    return 2 * sum(latin) <= len(latin)
