"""The answers of experts who read a translation that has since been reworded."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from typing import Any

from django.db.models import Count
from django.utils import translation

from elicitation.projects.models import Project
from elicitation.questionnaires import counted, languages
from elicitation.questionnaires.glossary import catalogues, usual_texts, words
from elicitation.questionnaires.glossary.catalogues import Catalogue, Entry
from elicitation.questionnaires.glossary.marks import Wording
from elicitation.questionnaires.models import Answer
from elicitation.tables.names import name_key


def by_answer(project: Project, kinds: Collection[str], **filters: Any) -> dict[int, list[Entry]]:
    """By id, the entries that each rests on and that were translated otherwise when it was given."""
    found: dict[int, list[Entry]] = defaultdict(list)
    for wording in _earlier(project):
        read: dict[str, Any] = filters | {
            "counted_language": wording.language,
            "counted_rewordings": wording.rewordings,
        }
        for catalogue, entries in reworded_since(project, wording, kinds):
            used = catalogue.used and catalogue.used(project)
            read["kind__in"] = set(kinds).intersection(catalogue.kinds)
            given = counted.history(project, **read)
            for answer in (each for each in given if not each.abstained):
                keys = used(answer) if used else None
                found[answer.id] += [each for each in entries if keys is None or each.key in keys]
    return {pk: entries for pk, entries in found.items() if entries}


def reworded_since(
    project: Project, wording: Wording, kinds: Collection[str]
) -> Iterator[tuple[Catalogue, list[Entry]]]:
    """Of the catalogues that these kinds of question show."""
    code = wording.language
    then, now = words.own(project, code, wording.rewordings), words.own(project, code)

    def differs(term: words.Term) -> bool:
        if then.get(term, "") == now.get(term, ""):
            return False
        with translation.override(code):
            usual = usual_texts.of(term, code)
        old, new = then.get(term) or usual, now.get(term) or usual or term.english
        # Whoever had no translation read the English itself, and has no cause for doubt.
        return bool(old) and name_key(old) != name_key(new)

    shown = (each for each in catalogues.CATALOGUES.values() if set(kinds).intersection(each.kinds))
    for catalogue in shown if then != now else ():
        if entries := [each for each in catalogue.entries(project) if any(differs(it.term) for it in each.texts)]:
            yield catalogue, entries


def on_workbook(project: Project, wording: Wording, kinds: Collection[str]) -> list[str]:
    return [
        f"The {languages.described(wording.language).name} has been reworded since this workbook was made. Answers "
        "that rest on those words will be flagged. To avoid that, send a fresh workbook instead."
    ] * any(reworded_since(project, wording, kinds))


def _earlier(project: Project) -> Iterable[Wording]:
    """The wordings that answers were given in, other than today's."""
    for language, count in project.translations.order_by("language").values_list("language").annotate(Count("pk")):
        given = Answer.objects.filter(expert__project=project, counted_language=language, counted_rewordings__lt=count)
        for rewordings in given.order_by("counted_rewordings").values_list("counted_rewordings", flat=True).distinct():
            yield Wording(language, rewordings)
