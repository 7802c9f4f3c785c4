"""The languages that this site has, and which of them an expert gets."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from gettext import GNUTranslations
from pathlib import Path

from django.conf import settings
from django.conf.locale import LANG_INFO
from django.http import HttpRequest
from django.utils.translation import get_language, pgettext
from django.utils.translation import gettext as _
from django.utils.translation.trans_real import parse_accept_lang_header

from elicitation import locales
from elicitation.questionnaires import translations
from elicitation.questionnaires.models import Expert

ENGLISH = "en"


@dataclass(frozen=True)
class Language:
    code: str  # as stored, and as `translation.override` takes it: en, es, fa, zh-hans
    name: str  # in English
    own_name: str
    model_translated: bool = False  # some of what an expert reads is the shipped translation
    site_translated: bool = False  # the site has a catalogue of its own

    def __str__(self) -> str:
        return self.name if self.own_name == self.name else f"{self.name} ({self.own_name})"

    @property
    def caveat(self) -> str:
        """What every page, mail and workbook in this language says of itself."""
        if not self.model_translated:
            return ""
        if self.site_translated:
            # Translators: the model is an AI language model.
            return _("Partly translated by an AI model, and not reviewed.")
        # Translators: the model is an AI language model. This stands on every page, so keep it short.
        return _("Translated by an AI model, and not reviewed.")

    @property
    def right_to_left(self) -> bool:
        return self.code.partition("-")[0] in settings.LANGUAGES_BIDI

    @property
    def locale(self) -> str:
        """The code to activate. English is the site's own variety, so that dates are as on every other page."""
        return settings.LANGUAGE_CODE if self.code == ENGLISH else self.code


def available() -> dict[str, Language]:
    """By code, English first. Like the catalogues, it is read once: a new one needs a restart."""
    return _available(tuple(map(Path, settings.LOCALE_PATHS)), locales.SHIPPED)


def find(tag: str) -> Language | None:
    """The language that serves a tag such as fa-IR, if the site has one."""
    return available().get(locales.nearest(tag, available()) or "") if tag else None


def described(code: str) -> Language:
    """Also one that this site lacks, as an archive from another may name it."""
    return available().get(code) or Language(code, *_names(code))


def of(expert: Expert | None, request: HttpRequest | None = None) -> Language:
    """The expert's own choice, or else the analyst's, the browser's, the site's. Mail and workbooks have no browser."""
    set_for_them = expert and (find(expert.chosen_language) or find(expert.language))
    usual = find(settings.EXPERT_LANGUAGE) or available()[ENGLISH]
    return set_for_them or (request and _of_browser(request, usual)) or usual


def for_expert(request: HttpRequest, expert: Expert | None = None) -> str:
    return of(expert, request).locale


def active() -> Language:
    return find(get_language()) or available()[ENGLISH]


def with_commas(items: Iterable[object]) -> str:
    return pgettext("between the items of a list", ", ").join(map(str, items))


def with_semicolons(items: Iterable[object]) -> str:
    return pgettext("between items that may hold commas", "; ").join(map(str, items))


def _of_browser(request: HttpRequest, usual: Language) -> Language | None:
    """Django's own middleware would take any language that Django has, and set English text right to left."""
    for tag, weight in parse_accept_lang_header(request.headers.get("Accept-Language", "")):
        # Many phones are set to English by default, so it wins only where the site has no other language of its own.
        if weight and (language := find(tag)) and (language.code != ENGLISH or usual.code == ENGLISH):
            return language
    return None


@cache
def _available(folders: tuple[Path, ...], shipped_in: Path) -> dict[str, Language]:
    own = {code: file for folder in reversed(folders) for code, file in locales.compiled_in(folder).items()}
    found = {ENGLISH: Language(ENGLISH, "English", "English")}
    for code in sorted({*locales.shipped(), *own} - {ENGLISH, settings.LANGUAGE_CODE}):
        shipped = translations.shipped_for(code)
        by_model = shipped is not None and (code not in own or _leaves_gaps(own[code], shipped))
        found[code] = Language(code, *_names(code), model_translated=by_model, site_translated=code in own)
    return found


def _leaves_gaps(own: Path, shipped: Path) -> bool:
    def messages(catalogue: GNUTranslations) -> set[str]:
        return {key[0] if isinstance(key, tuple) else key for key in vars(catalogue)["_catalog"]}

    with own.open("rb") as file:
        return bool(messages(translations.compiled(shipped)) - messages(GNUTranslations(file)))


def _names(code: str) -> tuple[str, str]:
    known = LANG_INFO.get(code, {})
    if "name" not in known:
        base = LANG_INFO.get(next(iter(known.get("fallback", ())), code.partition("-")[0]), {})
        return (f"{base['name']}, {code}", f"{base['name_local']}, {code}") if "name" in base else (code, code)
    return known["name"], known["name_local"][:1].upper() + known["name_local"][1:]
