"""The answers of experts who read a translation that has since been reworded."""

from collections import defaultdict
from collections.abc import Collection
from datetime import datetime
from typing import Any

from django.utils import translation

from elicitation.projects.models import Project
from elicitation.questionnaires import counted
from elicitation.questionnaires.glossary import catalogues, usual_texts
from elicitation.questionnaires.glossary.catalogues import Entry
from elicitation.questionnaires.glossary.words import Term
from elicitation.tables.names import name_key

History = dict[Term, list[tuple[datetime, str]]]  # each wording and when it was set, oldest first


def by_answer(project: Project, kinds: Collection[str], **filters: Any) -> dict[int, list[Entry]]:
    """By id, the entries that each rests on and that were translated otherwise when it was given."""
    histories: dict[str, History] = defaultdict(lambda: defaultdict(list))
    for row in project.translations.all():
        histories[row.language][Term(row.english, row.context)].append((row.at, row.text))
    found = defaultdict(list)
    for catalogue in catalogues.CATALOGUES.values() if histories else ():
        if not (shown_in := set(kinds).intersection(catalogue.kinds)):
            continue
        entries = list(catalogue.entries(project))
        for language, history in histories.items():
            if not (touched := [each for each in entries if any(text.term in history for text in each.texts)]):
                continue
            chosen = filters | {"kind__in": shown_in, "counted_language": language}
            times = counted.times_given(project, **chosen)
            used = catalogue.used and catalogue.used(project)
            with translation.override(language):
                spans = [(entry, _otherwise(entry, language, history)) for entry in touched]
            for answer in (each for each in counted.history(project, **chosen) if not each.abstained):
                at = times.get(answer.id)
                other = [entry for entry, own in spans if at and any(_is_within(at, *span) for span in own)]
                keys = used(answer) if used and other else None
                found[answer.id] += [entry for entry in other if keys is None or entry.key in keys]
    return {pk: entries for pk, entries in found.items() if entries}


def _otherwise(entry: Entry, language: str, history: History) -> list[tuple[datetime | None, datetime]]:
    """From when until when it read otherwise than now. Whoever read the English itself has no cause for doubt."""
    spans = []
    for term in (text.term for text in entry.texts if text.term in history):
        times = [at for at, _ in history[term]]
        usual = usual_texts.of(term, language)
        *earlier, now = (name_key(text or usual) for text in ("", *(text for _, text in history[term])))
        for start, end, text in zip([None, *times], times, earlier, strict=False):
            if text and text != (now or name_key(term.english)):
                spans.append((start, end))
    return spans


def _is_within(at: datetime, start: datetime | None, end: datetime) -> bool:
    return at < end and (start is None or start <= at)
