"""Rewording the translation of an entry for one project, and putting it back."""

import re
from collections.abc import Mapping

from django.core.exceptions import ValidationError
from django.http import Http404

from elicitation.formatting import listed
from elicitation.projects import changes, rewordings
from elicitation.projects.listed import one_line
from elicitation.projects.models import Project, User
from elicitation.questionnaires import languages
from elicitation.questionnaires.glossary import catalogues
from elicitation.questionnaires.glossary.catalogues import Catalogue, Entry
from elicitation.questionnaires.glossary.sheet import Item, Line, Sheet
from elicitation.questionnaires.languages import Language
from elicitation.questionnaires.models import Answer, Translation
from elicitation.tables.names import name_key

_PLACEHOLDER = re.compile(r"%\(\w+\)s")


def translated_into() -> list[Language]:
    return [each for each in languages.available().values() if each.code != languages.ENGLISH]


def language_named(code: str) -> Language:
    if found := next((each for each in translated_into() if each.code == code), None):
        return found
    raise Http404("This site has no such translation.")


def find(project: Project, key: str) -> tuple[Catalogue, Entry]:
    for catalogue in catalogues.of(project):
        for entry in catalogue.entries(project):
            if entry.key == key:
                return catalogue, entry
    raise Http404("The project's catalogues have no such entry.")


def reword(
    project: Project, user: User, language: Language, key: str, texts: Mapping[str, str], version: str | None = None
) -> None:
    """`texts` are by part. A blank one is put back, and one left out stays. `version` is the one that the user saw."""
    with changes.changing(project):
        (catalogue, entry), sheet = find(project, key), Sheet(project, language)
        item = sheet.item(entry)
        if unknown := texts.keys() - {each.part for each in item.lines}:
            cause = f"There is no such part. Use: {', '.join(each.part for each in item.lines)}."
            raise ValidationError({min(unknown)[:50]: cause})
        given = [(line, one_line(texts[line.part])) for line in item.lines if line.part in texts]
        wanted = [(line, "" if text == one_line(line.usual) else text) for line, text in given]
        if not (new := [(line, text) for line, text in wanted if text != line.text * (line.state == "own")]):
            return
        if version not in (None, item.version):
            raise changes.Outdated("Somebody changed this entry, or its translation, after you loaded it.")
        if faults := {line.part: fault for line, text in new if text and (fault := _fault(line, text))}:
            raise ValidationError(faults)
        terms = {each.part: each.term for each in entry.texts}
        for line, text in new:
            place = {"entry": key, "part": line.part, "english": line.english, "context": terms[line.part].context}
            Translation.objects.create(project=project, language=language.code, text=text, **place)
        sheet = Sheet(project, language)
        _require_distinct(sheet, catalogue, entry, {line.part for line, _ in new})
        _log(project, user, language, item, sheet.item(entry))
    if any(line.is_translated for line, _ in new) and (warning := on_answers(project, language, catalogue)):
        changes.warn(warning)


def put_back(project: Project, user: User, language: Language, key: str, version: str | None = None) -> None:
    reword(project, user, language, key, {each.part: "" for each in find(project, key)[1].texts}, version)


def on_answers(project: Project, language: Language, catalogue: Catalogue) -> str:
    given = Answer.objects.filter(expert__project=project, kind__in=catalogue.kinds, language=language.code)
    return (
        f"Experts have answered in {language.name}. If you reword what they read, their answers that rest on this "
        "entry are flagged until they are given again."
    ) * given.exists()


def _fault(line: Line, text: str) -> str:
    if len(text) > Translation.LONGEST:
        return f"Use at most {Translation.LONGEST:,} characters. This has {len(text):,}."
    if not name_key(text):
        return "This has nothing that an expert could see."
    needed = set(_PLACEHOLDER.findall(line.english))
    if needed and (set(_PLACEHOLDER.findall(text)) != needed or "%" in _PLACEHOLDER.sub("", text)):
        return f"Keep {listed(sorted(needed))}, where names and numbers are put in, and use % nowhere else."
    return ""


def _require_distinct(sheet: Sheet, catalogue: Catalogue, entry: Entry, changed: set[str]) -> None:
    """An expert could not tell two choices apart, and a tally would add them up."""
    choices = [
        (each, line, text.among)
        for each in catalogue.entries(sheet.project)
        for text, line in zip(each.texts, sheet.item(each).lines, strict=True)
        if text.among
    ]
    faults = {
        line.part: f"This is also the translation of “{other.english}”. Experts could not tell the two apart."
        for own, line, among in choices
        if own.key == entry.key and line.part in changed
        for _, other, others_among in choices
        if among == others_among and other.english != line.english and name_key(other.text) == name_key(line.text)
    }
    if faults:
        raise ValidationError(faults)


def _log(project: Project, user: User, language: Language, old: Item, new: Item) -> None:
    # An open round of what is missing looks for this verb, to ask again.
    action = f"{rewordings.VERB} the {language.name} of {new.label}"[:150]
    before, after = ({line.label: line.text for line in item.lines} for item in (old, new))
    changes.log(
        project,
        user,
        action + ", dropping the project's own words" * (not new.is_reworded),
        before=before if before != after else None,
        after=after,
    )
