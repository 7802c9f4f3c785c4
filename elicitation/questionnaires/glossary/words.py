"""Translating a catalogue's text, in the project's own words where it has any.

The functions bear Django's names, by which `makemessages` finds their texts. What they give is never marked as safe.
"""

from collections.abc import Callable, Container, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from functools import cache, partial

from django.conf import settings
from django.utils import translation
from django.utils.functional import Promise

from elicitation.projects.models import Project

_own: ContextVar[Callable[[str], Mapping["Term", str]] | None] = ContextVar("own_translations", default=None)


@dataclass(frozen=True)
class Term(Promise):
    """A text in English, which reads as its translation wherever it is shown."""

    english: str
    context: str = ""  # tells two senses of one word apart

    def __str__(self) -> str:
        own, language = _own.get(), language_in_use()
        return (own and language and own(language).get(self)) or self.usual()

    def __mod__(self, values: object) -> str:
        return str(self) % values

    def usual(self) -> str:
        """In the active language, as every project on the site has it."""
        return translation.pgettext(self.context, self.english) if self.context else translation.gettext(self.english)


def gettext(english: str) -> str:
    return str(Term(english))


def gettext_lazy(english: str) -> Term:
    return Term(english)


def pgettext_lazy(context: str, english: str) -> Term:
    return Term(english, context)


def as_worded(text: str, shipped: Container[str]) -> Term:
    """For a text that a project can change. Its own must not take the translation of a like word in another sense."""
    return Term(text) if text in shipped else Term(text, "own")


def language_in_use() -> str:
    """Blank for English."""
    active = translation.get_language()
    return "" if active in (None, settings.LANGUAGE_CODE, "en") else active


@contextmanager
def of(project: Project, rewordings: int | None = None) -> Iterator[None]:
    """Puts the project's translations in force. They are read once a term is shown in another language."""
    marker = _own.set(cache(partial(own, project, rewordings=rewordings)))
    try:
        yield
    finally:
        _own.reset(marker)


def own(project: Project, language: str, rewordings: int | None = None) -> dict[Term, str]:
    """As they are, or as they were after so many `rewordings`. A blank one was put back."""
    rows = project.translations.filter(language=language).values_list("english", "context", "text")
    return {Term(english, context): text for english, context, text in rows[:rewordings]}
