"""Takes the marked messages from the source, and holds a shipped translation against them. It needs GNU gettext."""

import re
import shutil
import subprocess
from collections import Counter
from collections.abc import Iterator
from contextlib import chdir
from pathlib import Path
from tempfile import TemporaryDirectory

import polib
from django.core.management import call_command
from django.test import override_settings

_ROOT = Path(__file__).resolve().parent.parent
_SOURCE = ("elicitation", "hra_site", "templates")
_NAMED = re.compile(r"%\(\w+\)[-#+.\d]*[a-z]|\{\w+\}|<[^<>]+>|&\w+;")
_IN_ORDER = re.compile(r"%%|%[-#+.\d]*[sdgfr]|\{\}")


def template() -> polib.POFile:
    """From a copy, as makemessages writes beside each template that it reads."""
    with TemporaryDirectory() as folder, chdir(folder), override_settings(LOCALE_PATHS=[Path(folder, "out")]):
        for name in (name for name in _SOURCE if (_ROOT / name).is_dir()):
            shutil.copytree(_ROOT / name, name, ignore=shutil.ignore_patterns("__pycache__", "locale", "static"))
        call_command("makemessages", locale=["en"], add_location="file", keep_pot=True, verbosity=0)
        return polib.pofile(str(Path(folder, "out", "django.pot")))


def update(file: Path, template: polib.POFile) -> None:
    """In the order of the source, with no line numbers. A reworded message keeps its old translation, as fuzzy."""
    with TemporaryDirectory() as folder:
        template.save(pot := str(Path(folder, "django.pot")))
        merged = _run("msgmerge", "--quiet", "--previous", "--add-location=file", str(file), pot)
    text = _run("msgattrib", "--no-obsolete", "--no-wrap", "--add-location=file", given=merged)
    file.write_bytes(re.sub(rb'(?m)^"POT-Creation-Date: .*\n', b"", text))


def faults(file: Path, template: polib.POFile) -> Iterator[str]:
    catalogue = polib.pofile(str(file))
    forms = re.search(r"nplurals=(\d+); *plural=.", catalogue.metadata.get("Plural-Forms", ""))
    if not forms:
        yield "The header gives no Plural-Forms."
        return
    entries = {(each.msgctxt, each.msgid, each.msgid_plural): each for each in catalogue if not each.obsolete}
    for wanted in template:
        entry = entries.pop((wanted.msgctxt, wanted.msgid, wanted.msgid_plural), None)
        if fault := "missing" if entry is None else _fault_of(entry, int(forms[1])):
            yield f"{fault}: {wanted.msgid}"
    for entry in (*entries.values(), *catalogue.obsolete_entries()):
        yield f"no longer used: {entry.msgid}"


def _fault_of(entry: polib.POEntry, forms: int) -> str:
    texts = list(entry.msgstr_plural.values()) if entry.msgid_plural else [entry.msgstr]
    if entry.fuzzy:
        return "fuzzy"
    if not texts or not all(text.strip() for text in texts):
        return "untranslated"
    if entry.msgid_plural and sorted(entry.msgstr_plural) != list(range(forms)):
        return "wrong number of plural forms"
    english = entry.msgid_plural or entry.msgid
    # The singular may do without its number, where the English does.
    is_singular_right = len(texts) > 1 and _kept(texts[0]) == _kept(entry.msgid)
    if any(_kept(text) != _kept(english) for text in texts[is_singular_right:]):
        return "wrong placeholders or markup"
    is_sentence = len(re.findall("[a-z]{2,}", _NAMED.sub("", english))) > 2
    return "left in English" if is_sentence and english in texts else ""


def _kept(text: str) -> tuple[Counter[str], list[str], list[str]]:
    """What is filled in by name, what by position, and any stray sign that would break the filling."""
    rest = _NAMED.sub("", text)
    return Counter(_NAMED.findall(text)), _IN_ORDER.findall(rest), re.findall("[%{}<>]", _IN_ORDER.sub("", rest))


def _run(*command: str, given: bytes | None = None) -> bytes:
    return subprocess.run(command, input=given, stdout=subprocess.PIPE, check=True).stdout
