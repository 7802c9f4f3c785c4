"""Gives Django the shipped translations straight from their .po files.

They are compiled in memory when a language is first used. So no installation needs gettext or a folder to write in,
and there is no compiled file to go stale.
"""

import re
from gettext import GNUTranslations
from io import BytesIO
from pathlib import Path

import polib
from django.utils.translation import trans_real

from elicitation import locales

_LEFTWARD = "\u0590-\u08ff"
_STARTS_IN_LATIN = re.compile(rf"[^{_LEFTWARD}\u200f]*[A-Za-z{{].*[{_LEFTWARD}]", re.DOTALL)


def compiled(po_file: Path) -> GNUTranslations:
    catalogue = polib.pofile(str(po_file))
    for entry in catalogue:
        entry.msgstr = _in_its_direction(entry.msgstr)
        entry.msgstr_plural = {form: _in_its_direction(text) for form, text in entry.msgstr_plural.items()}
    return GNUTranslations(BytesIO(catalogue.to_binary()))


def _in_its_direction(text: str) -> str:
    """Text is laid out by its first letter. Were that an English name's, a Persian “A over B” would run backwards."""
    return f"\u200f{text}" if _STARTS_IN_LATIN.match(text) else text


def shipped_for(code: str) -> Path | None:
    """A site's own es-mx has its gaps filled from es, but its Traditional Chinese not from Simplified."""
    files = locales.shipped()
    if locales.nearest(code, ["zh-hans", "zh-hant"]) == "zh-hant":
        return None
    return files.get(locales.nearest(code, files) or "")


class _WithShipped(trans_real.DjangoTranslation):
    def _add_local_translations(self) -> None:
        if file := shipped_for(self.language()):
            self.merge(compiled(file))
        super()._add_local_translations()  # type: ignore[misc]  # the site's own come last, and so win


def install() -> None:
    """Django has no setting for where a catalogue comes from, other than a folder of .mo files."""
    trans_real.DjangoTranslation = _WithShipped  # type: ignore[misc]
