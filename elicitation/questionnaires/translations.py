"""Gives Django the shipped translations straight from their .po files.

They are compiled in memory when a language is first used. So no installation needs gettext or a folder to write in,
and there is no compiled file to go stale.
"""

from gettext import GNUTranslations
from io import BytesIO
from pathlib import Path

import polib
from django.utils.translation import trans_real

from elicitation import locales


def compiled(po_file: Path) -> GNUTranslations:
    return GNUTranslations(BytesIO(polib.pofile(str(po_file)).to_binary()))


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
