"""Every text that an expert can read, as all projects on the site have it in one language."""

from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Annotated, NamedTuple

import polib
from django.conf import settings
from django.utils import translation

from elicitation import locales
from elicitation.projects.models import Project
from elicitation.questionnaires import translations
from elicitation.questionnaires.glossary import catalogues
from elicitation.questionnaires.glossary.words import Term
from elicitation.questionnaires.languages import Language
from elicitation.typed import Typed, about

_SEVERAL = 5


class Pair(Typed):
    english: str
    text: Annotated[str, about("What experts read.")]
    translated: bool


class _Source(NamedTuple):
    term: Term
    plural: str


def others(project: Project, language: Language) -> list[Pair]:
    """Those outside the catalogues."""
    entries = (entry for each in catalogues.CATALOGUES.values() for entry in each.entries(project))
    texts = [text for entry in entries for text in entry.texts]
    listed = {term for each in texts for term in (each.term, Term(each.standard))}
    with translation.override(language.locale):
        return [
            pair
            for source in _sources(locales.SHIPPED)
            if source.term not in listed
            for pair in _pairs(source, language.code)
        ]


def of(term: Term, code: str) -> str:
    """In the active language, which has this code. Blank if there is no translation."""
    text = term.usual()
    # Spanish has “Vital” for “Vital”, and gettext gives that back just as it does a text that it lacks.
    return text if text != term.english or term in _translated(code, tuple(settings.LOCALE_PATHS)) else ""


def _pairs(source: _Source, code: str) -> Iterator[Pair]:
    term = source.term
    if not source.plural:
        yield Pair(term.english, term.usual(), bool(of(term, code)))
        return
    for english, count in ((term.english, 1), (source.plural, _SEVERAL)):
        forms = (term.english, source.plural, count)
        text = translation.npgettext(term.context, *forms) if term.context else translation.ngettext(*forms)
        yield Pair(english, text, text != english)


@cache
def _sources(folder: Path) -> list[_Source]:
    files = sorted(folder.glob("*/LC_MESSAGES/django.po"))[:1]  # they all have the same English
    entries = (each for file in files for each in polib.pofile(str(file)) if not each.obsolete)
    return [_Source(_term_of(each), each.msgid_plural) for each in entries]


@cache
def _translated(code: str, folders: tuple[Path, ...]) -> frozenset[Term]:
    files = [polib.pofile(str(file)) for file in [translations.shipped_for(code)] if file]
    own = [polib.mofile(str(file)) for folder in folders if (file := locales.compiled_in(Path(folder)).get(code))]
    entries = [*(entry for file in files for entry in file.translated_entries()), *(it for file in own for it in file)]
    return frozenset(map(_term_of, entries))


def _term_of(entry: polib.POEntry | polib.MOEntry) -> Term:
    return Term(entry.msgid, entry.msgctxt or "")
