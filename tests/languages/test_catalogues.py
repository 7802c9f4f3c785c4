import ast
import shutil

import polib
import pytest
from django.utils import translation

from elicitation import locales
from elicitation.questionnaires import translations
from hra_site import extraction

HEADER = (
    'msgid ""\nmsgstr "Content-Type: text/plain; charset=UTF-8\\nPlural-Forms: nplurals=2; plural=(n != 1);\\n"\n\n'
)
TASKS = 'msgid "One task"\nmsgid_plural "%(n)s tasks"\n'


@pytest.mark.parametrize("code", ["es", "fa", "zh-hans"])
def test_a_shipped_translation_is_complete(code, template):
    """`hra update_translations` brings the files in line with the source."""
    assert "\n".join(extraction.faults(locales.shipped()[code], template)) == ""


@pytest.mark.parametrize(
    ("entry", "fault"),
    [
        ('msgid "Hi %(name)s"\nmsgstr "%(name)s, hola"', None),
        ('msgid "Hi"\nmsgstr " "', "untranslated"),
        ('#, fuzzy\nmsgid "Hi"\nmsgstr "Hola"', "fuzzy"),
        ('msgid "Close the valve"\nmsgstr "Close the valve"', "left in English"),
        ('msgid "Hi %(name)s"\nmsgstr "Hola %(nombre)s"', "wrong placeholders or markup"),
        ('msgid "Hi %(name)s"\nmsgstr "Hola %(name)s, 5%"', "wrong placeholders or markup"),
        ('msgid "%s has %g"\nmsgstr "%g de %s"', "wrong placeholders or markup"),
        ('msgid "{count} left"\nmsgstr "Quedan {cuenta}"', "wrong placeholders or markup"),
        ('msgid "<b>Hi</b>"\nmsgstr "<b>Hola"', "wrong placeholders or markup"),
        (TASKS + 'msgstr[0] "Una"\nmsgstr[1] "%(n)s tareas"', None),
        (TASKS + 'msgstr[0] "Una"\nmsgstr[1] "Tareas"', "wrong placeholders or markup"),
        (TASKS + 'msgstr[0] "%(n)s tareas"', "wrong number of plural forms"),
    ],
)
def test_what_the_check_finds(entry, fault, tmp_path):
    (file := tmp_path / "django.po").write_text(HEADER + entry, encoding="utf-8")
    found = [each.partition(":")[0] for each in extraction.faults(file, polib.pofile(str(file)))]
    assert found == [fault] * bool(fault)


def test_no_message_hides_in_an_f_string_where_xgettext_does_not_look():
    hidden = [
        f"{file}:{call.lineno}"
        for file in locales.SHIPPED.parent.rglob("*.py")
        if "gettext" in (source := file.read_text(encoding="utf-8"))
        for text in ast.walk(ast.parse(source))
        if isinstance(text, ast.JoinedStr)
        for call in ast.walk(text)
        if isinstance(call, ast.Call) and call.args and isinstance(call.args[0], ast.Constant)
        if ast.unparse(call.func).endswith(("_", "gettext", "gettext_lazy"))
    ]
    assert hidden == []


def test_updating_keeps_translations_drops_the_unused_and_then_changes_nothing(template, tmp_path):
    entries = 'msgid "Xyzzy"\nmsgstr "Nada"\n\nmsgid "Next"\nmsgstr "Siguiente"\n'
    (file := tmp_path / "django.po").write_text(HEADER + entries, encoding="utf-8")
    assert {"no longer used: Xyzzy", "missing: Back"} < set(extraction.faults(file, template))
    extraction.update(file, template)
    once = file.read_bytes()
    extraction.update(file, template)
    catalogue = polib.pofile(str(file))
    assert file.read_bytes() == once and b"Xyzzy" not in once and catalogue.find("Next").msgstr == "Siguiente"
    assert {line for entry in catalogue for _, line in entry.occurrences} == {""}


def test_a_stale_compiled_file_beside_a_shipped_one_is_not_read(tmp_path, monkeypatch, fresh_catalogues):
    monkeypatch.setattr(locales, "SHIPPED", shutil.copytree(locales.SHIPPED, tmp_path / "locale"))
    file = locales.shipped()["es"]
    catalogue = polib.pofile(str(file))
    catalogue.save_as_mofile(str(file.with_suffix(".mo")))
    catalogue.find("Submit my answers").msgstr = "Entregar"
    catalogue.save()
    with translation.override("es"):
        assert translation.gettext("Submit my answers") == "Entregar"


@pytest.mark.parametrize("is_whole", [False, True])
def test_a_sites_own_words_win_and_only_the_rest_is_called_a_models(
    is_whole, api, settings, tmp_path, fresh_catalogues
):
    own = polib.pofile(str(locales.shipped()["es"]))
    own.find("Skip to the content").msgstr = "Al grano"
    own[:] = own if is_whole else [own.find("Skip to the content")]
    (folder := tmp_path / "es/LC_MESSAGES").mkdir(parents=True)
    own.save_as_mofile(str(folder / "django.mo"))
    settings.LOCALE_PATHS = [tmp_path]
    expert = api.expert("A", language="es")
    page = expert.client.get(expert.home).text
    assert (
        "Al grano" in page
        and "Skip to the content" not in page
        and "Hello" not in page
        and ("by-model" in page) != is_whole
    )


def test_a_persian_sentence_that_starts_with_an_english_name_still_runs_leftwards(tmp_path):
    texts = {"a": "«%(more)s» مهم‌تر است", "b": "پرسش %(n)s", "c": "%(n)s más"}
    entries = "".join(f'msgid "{english}"\nmsgstr "{text}"\n\n' for english, text in texts.items())
    (file := tmp_path / "django.po").write_text(HEADER + entries, encoding="utf-8")
    assert [translations.compiled(file).gettext(each)[0] for each in "abc"] == ["\u200f", "پ", "%"]
