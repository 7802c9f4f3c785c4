"""“The same as” in a workbook: a row whose drop-down lists the other questions that are alike."""

import json
import re
from collections import defaultdict
from collections.abc import Iterator

from django.utils import timezone
from django.utils.translation import gettext as _

from elicitation.projects import uploads
from elicitation.questionnaires import copies, drop_downs, offers, screens
from elicitation.questionnaires.models import Answer, Copying
from elicitation.questionnaires.registry import Fields, Kinds, Prompt
from elicitation.tables import Row

Rows = list[tuple[str, Row]]  # each with its field's name
_MOST_LISTED = 1000
_NOT_JUDGEMENTS = ("comment", copies.FIELD)


def drop_downs_for(kinds: Kinds, answers: list[Answer]) -> dict[int, list[str]]:
    """By answer, for those that have one alike above them. They share a list, or the file would grow as the square."""
    alike = defaultdict(list)
    for answer in answers:
        alike[answer.kind, json.dumps(kinds[answer.kind].likeness(answer.question), sort_keys=True)].append(answer)
    found: dict[int, list[str]] = {}
    for group in (each for each in alike.values() if len(each) > 1):
        options = [(f"Q{each.pk}", _named(kinds, each)) for each in group[:_MOST_LISTED]]
        labels = list(drop_downs.labels(Prompt(copies.FIELD, "", options)).values())
        found |= {each.pk: labels for each in group[1:]}
    return found


def question() -> str:
    return _("Is your answer the same as for another? Then choose that one, and leave the rows below empty.")


def _named(kinds: Kinds, answer: Answer) -> str:
    kind = kinds[answer.kind]
    return " ".join(dict.fromkeys([screens.name_of(kind, answer), screens.title_of(kind, answer)]))


class Reader:
    def __init__(self, rows_by_answer: dict[Answer, Rows]) -> None:
        self._rows, self._sources = rows_by_answer, dict[Answer, tuple[Answer, Row]]()
        by_name = {f"Q{answer.pk}": answer for answer in rows_by_answer}
        for answer, rows in rows_by_answer.items():
            for row in (row for name, row in rows if name == copies.FIELD and not row.blank("answer")):
                named = re.search(r"^\W*(Q\d+)\b", row.text("answer"))
                if named and (source := by_name.get(named[1])) and source.expert_id == answer.expert_id:
                    self._sources[answer] = source, row
                else:
                    row.fault("answer", "This names no question of this workbook. Pick from the cell's drop-down.")

    def in_order(self) -> Iterator[tuple[Answer, Rows]]:
        """Each after the one that it copies, and without the row that says so."""
        done = set[Answer]()
        for last in self._rows:
            chain, answer = dict[Answer, None](), last
            while answer not in done and answer not in chain:
                chain[answer] = None
                answer = self._sources[answer][0] if answer in self._sources else answer
            if answer in chain and answer in self._sources:
                self._sources.pop(answer)[1].fault("answer", "This leads back to itself. Answer one of them in full.")
            done.update(chain)
            for each in reversed(chain):
                yield each, [(name, row) for name, row in self._rows[each] if name != copies.FIELD]

    def filled_in(self, kinds: Kinds, answer: Answer, typed: Fields) -> Fields:
        """The typed fields, with those that are copied."""
        if answer not in self._sources:
            return typed
        source, row = self._sources[answer]
        copied = offers.fields_from(kinds[answer.kind], answer, source) if source.kind == answer.kind else {}
        if not copied:
            row.fault("answer", "That question has no finished answer that fits this one. Answer this one in full.")
        elif typed.keys() - _NOT_JUDGEMENTS:
            row.fault("answer", "This question is also answered in the rows below. Clear either this or those.")
        else:
            return {**typed, **copied}
        return {}

    def record(self, plan: uploads.Plan, saved: list[Answer]) -> None:
        """Before anything is submitted."""
        pairs = [(answer, self._sources[answer][0]) for answer in saved if answer in self._sources]
        rows = [Copying(answer=it, source=source, value=it.value, at=timezone.now()) for it, source in pairs]
        if rows:
            plan.then(Copying.objects.bulk_create, rows)
            plan.report.notes.append(f"Given as the same as another answer, and recorded as such: {len(rows):,}.")
