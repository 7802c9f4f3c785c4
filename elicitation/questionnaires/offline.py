"""An expert's questionnaire as a workbook, and its way back. Each row's reference names its question and field."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import asdict, replace
from functools import partial
from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import Sum
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.utils import timezone, translation
from django.utils.crypto import salted_hmac
from django.utils.translation import gettext as _

from elicitation.formatting import count_of, listed
from elicitation.projects import asked_failures, downloads, rewordings, tree, uploads
from elicitation.projects.models import Project, Task
from elicitation.projects.registry import FailureLine
from elicitation.questionnaires import (
    answering,
    copies,
    drop_downs,
    held,
    languages,
    registry,
    screens,
    workbook_copies,
    workbook_layout,
)
from elicitation.questionnaires.glossary import doubts, marks
from elicitation.questionnaires.glossary.marks import Wording
from elicitation.questionnaires.models import Answer, Questionnaire
from elicitation.questionnaires.registry import Prompt, QuestionKind
from elicitation.tables import Choice, Row, Source, Table, TableError, read_table, write_workbook
from elicitation.tables.names import name_key
from elicitation.tables.source import short_digest
from elicitation.typed import Json, known

_SHOWN = "shown-"
_ABSTAINED = "abstained"


def download(project: Project, round_id: int, expert_id: int) -> HttpResponse:
    made = marks.in_reference(timezone.now())  # before the words are read, so that it is never the newer one
    questionnaire = get_object_or_404(Questionnaire, round__project=project, round_id=round_id, expert_id=expert_id)
    answers = list(questionnaire.answers.filter(withdrawn=False).select_related("task", "expert"))
    questions = partial(_questions, project, answers, screens.failures_of(project, answers), made)
    sheets = workbook_layout.in_english(workbook_layout.guide(questionnaire), *questions())
    if (language := languages.of(questionnaire.expert)).code != languages.ENGLISH:
        wording = marks.current(project, language.code)
        with translation.override(language.locale), wording.in_force(project):
            sheets = workbook_layout.translated(workbook_layout.guide(questionnaire), *questions(wording), sheets)
    whose = questionnaire.expert.name, str(questionnaire.round)
    return downloads.attachment(write_workbook(sheets), "questionnaire.xlsx", *whose)


def _questions(
    project: Project,
    answers: list[Answer],
    failures: dict[int, list[FailureLine]],
    made: str,
    wording: Wording | None = None,
) -> tuple[list[list[str]], list[Choice]]:
    kinds = registry.Kinds(project)
    rows: list[list[str]] = []
    choices, alike = [], workbook_copies.drop_downs_for(kinds, answers)
    for answer in answers:
        kind = kinds[answer.kind]
        saved = answering.to_fields(kind, answer)
        prompts = _prompts(kind, answer)
        # A saved list may be longer than the rows that are offered for one.
        prompts[-2:-2] = [
            prompt
            for name, prompt in {each.field: each for each in prompts}.items()
            for _more in range(len(saved.get(name, ())) - sum(each.field == name for each in prompts))
        ]
        scenario = tree.scenario_of(tree.lineage(answer.task)) if answer.task else {}
        if rows:
            rows.append([])
        rows.append(
            [
                f"{answer.task.code if answer.task else ''} {screens.title_of(kind, answer)}".strip(),
                " ".join(scenario.values()),
                *(("", f"{_name_of(answer)} {wording}") if wording else ()),
            ]
        )
        rows += _rows_of(answer, failures[answer.pk])
        if answer.pk in alike:
            choices.append(Choice(2, alike[answer.pk], len(rows)))
            rows.append(["", workbook_copies.question(), "", f"{_name_of(answer)}{made} {copies.FIELD}"])
        for prompt in prompts:
            value = saved[prompt.field].pop(0) if saved.get(prompt.field) else ""
            if labels := drop_downs.labels(prompt):
                choices.append(Choice(2, list(labels.values()), len(rows)))
            rows.append(["", str(prompt.text), labels.get(value, value), f"{_name_of(answer)}{made} {prompt.field}"])
    return rows, choices


def _rows_of(answer: Answer, failures: list[FailureLine]) -> list[list[str]]:
    """Their references tell, when the workbook comes back, which words the expert saw."""
    lead = _("You are judging this failure:") if len(failures) == 1 else _("You are judging any one of these failures:")
    return [
        ["" if place else lead, text, "", f"{_name_of(answer)} {mark}"]
        for place, (mark, text) in enumerate(_marked(failures).items())
    ]


def _marked(failures: list[FailureLine]) -> dict[str, str]:
    texts = (asked_failures.in_words(each.description, each.consequence) for each in failures)
    return {_SHOWN + short_digest(name_key(text)): text for text in texts}


def _on_other_failures(project: Project, rows_by_answer: dict[Answer, list[tuple[str, Row]]]) -> list[str]:
    """A workbook may be out for days, and one from before version 0.8 does not say when it was made."""
    failures = screens.failures_of(project, list(rows_by_answer))
    codes = dict.fromkeys(
        answer.task.code
        for answer, rows in rows_by_answer.items()
        if answer.task
        and {name for name, _row in rows if name.startswith(_SHOWN)} != _marked(failures[answer.pk]).keys()
    )
    return [
        f"What can go wrong in {listed(codes)} has changed since this workbook was made. Its answers will count as "
        "judgements of the present failures. If the change matters, send a fresh workbook instead."
    ] * bool(codes)


def _on_reworded_tasks(project: Project, saved: list[Answer]) -> list[str]:
    if not (wordings := rewordings.History(project, Task)):
        return []
    tasks = tree.Tree(project)
    dated = ((tasks.by_id.get(each.task_id or 0), each.read_at) for each in saved)
    codes = dict.fromkeys(it.code for it, made in dated if it and made and wordings.task_differs(tasks, it, made))
    return [
        f"The wording of {listed(codes)} has changed since this workbook was made. Its answers there will count, and "
        "be flagged as out of date."
    ] * bool(codes)


def _fill(plan: uploads.Plan) -> None:
    table, report, kinds = plan.read(_read), plan.report, registry.Kinds(plan.project)
    rows_by_answer = _rows_by_answer(plan, table.rows)
    translated = {code: registry.Kinds(plan.project) for code in languages.available() if code != languages.ENGLISH}
    wording = marks.found_in(row.text("reference") for row in table.rows) or Wording()
    saved, filled_in, same_as = list[Answer](), set[int](), workbook_copies.Reader(rows_by_answer)
    for answer, rows in same_as.in_order():
        kind = kinds[answer.kind]
        if answer.withdrawn:
            if any(not row.blank("answer") for _name, row in rows_by_answer[answer]):
                report.notes.append(
                    f"The answer on “{answer.task or screens.title_of(kind, answer)}” is left out: that question "
                    "has changed or is no longer asked."
                )
            continue
        typed = _fields(_prompts(kind, answer), partial(_translated_prompts, translated, wording, answer), rows)
        if fields := dict(same_as.filled_in(kinds, answer, typed)):
            filled_in.add(answer.questionnaire_id or 0)
            made = marks.earliest_in(row.text("reference") for _name, row in rows_by_answer[answer])
            try:
                saved += [answer] * _take(plan, answer, kind, fields, asdict(wording) | {"read_at": made})
            except ValidationError as refusal:
                by_field = refusal.message_dict if hasattr(refusal, "error_dict") else {"": refusal.messages}
                for name, causes in by_field.items():
                    at = next((row for field, row in rows if field == name), rows_by_answer[answer][0][1])
                    at.fault("answer", " ".join(causes))
    table.raise_faults()
    if not rows_by_answer:
        raise TableError("This file has no questions. Upload the workbook that the round's page gave.")
    same_as.record(plan, saved)
    report.consequences += _on_other_failures(plan.project, {each: rows_by_answer[each] for each in saved})
    report.consequences += doubts.on_workbook(plan.project, wording, {each.kind for each in saved})
    report.add("Save", "answer", [_in_words(kinds[each.kind], each) for each in saved])
    for questionnaire in Questionnaire.objects.filter(pk__in=filled_in):
        own = {each.pk: each.complete for each in saved if each.questionnaire_id == questionnaire.pk}
        if own or not questionnaire.submitted_at:
            plan.update(questionnaire, submitted_at=None)
            if saved:
                plan.log("uploaded the workbook of", questionnaire.expert)
            _submit(plan, questionnaire, own)
    versions = _versions(filled_in)
    plan.conditions.append(lambda: _lock(filled_in) and _versions(filled_in) == versions)
    report.notes += [*_on_reworded_tasks(plan.project, saved), *table.remarks]


UPLOAD = uploads.Kind("workbook", _fill)


def _read(source: Source) -> Table:
    return read_table(source, workbook_layout.COLUMNS, recognise=workbook_layout.role_of)


def _take(plan: uploads.Plan, answer: Answer, kind: QuestionKind, fields: Json, words_read: Json) -> bool:
    """As `answering.save`. Tells whether the answer changes."""
    given = answering.from_fields(kind, answer, fields) | {"value": kind.from_prompts(answer.question, fields)}
    new = answering.checked(kind, answer.question, given)
    if new == answer.working_copy | {"value": answer.value or kind.clean(answer.question, {})}:
        return False
    answering.require_asked(answer, known(answer.questionnaire).round)
    if answer.complete or answer.version > 0:
        text = f"This replaces what {answer.expert} had saved for “{answer.task or kind.label}”."
        plan.report.consequences.append(text)
    complete = new["abstained"] or not kind.lacks(answer.question, new["value"])
    saved_at = max(timezone.now(), answer.saved_at + held.TICK) if answer.saved_at else timezone.now()
    new |= words_read
    plan.update(answer, **new, complete=complete, version=answer.version + 1, saved_at=saved_at, writer="", sequence=0)
    return True


def _in_words(kind: QuestionKind, answer: Answer) -> str:
    return f"{answer.expert} on {screens.title_of(kind, answer)}: {'; '.join(screens.in_words(kind, answer))}"


def _lock(questionnaire_ids: set[int]) -> bool:
    """Waits for a save that is under way, and keeps out the next."""
    found = Questionnaire.objects.select_for_update().filter(pk__in=questionnaire_ids)
    return len(found) == len(questionnaire_ids)


def _versions(questionnaire_ids: set[int]) -> int | None:
    """Every save raises this."""
    total: int | None = Answer.objects.filter(questionnaire__in=questionnaire_ids).aggregate(n=Sum("version"))["n"]
    return total


def _submit(plan: uploads.Plan, questionnaire: Questionnaire, now_complete: dict[int, bool]) -> None:
    """Also where the workbook only repeats what was saved in the browser, which does not count until now."""
    complete = dict(questionnaire.answers.filter(withdrawn=False).values_list("pk", "complete")) | now_complete
    if not questionnaire.round.is_open:
        plan.report.notes.append(f"{questionnaire.expert} had not submitted when the round closed. Reopen it first.")
    elif unfinished := list(complete.values()).count(False):
        plan.report.notes.append(
            f"{count_of(unfinished, 'question')} unfinished, so nothing is submitted for {questionnaire.expert} yet."
        )
    else:
        plan.then(partial(answering.submit, questionnaire, user=plan.user))
        plan.report.add("Submit", "questionnaire", [str(questionnaire)])


def _prompts(kind: QuestionKind, answer: Answer) -> list[Prompt]:
    # Translators: a word that the expert picks from a drop-down.
    yes = _("yes")
    abstain = Prompt(_ABSTAINED, _("Choose “%(yes)s” if you cannot judge this.") % {"yes": yes}, [("yes", yes)])
    return [*kind.prompts(answer.question), abstain, Prompt("comment", _("Comment (optional)"))]


def _translated_prompts(
    kinds_by_language: dict[str, registry.Kinds], wording: Wording, answer: Answer
) -> Iterator[Prompt]:
    for code, kinds in kinds_by_language.items():
        with translation.override(code), wording.in_force(kinds.project):
            prompts = _prompts(kinds[answer.kind], answer)
            worded = [replace(each, options=[(v, str(words)) for v, words in each.options]) for each in prompts]
        yield from worded


def _name_of(answer: Answer) -> str:
    """Signed, so that a mistyped reference or another site's cannot land on some other question."""
    return _signed(answer, answer.expert.number)  # after a restore, the same ids may be another person's


def _signed(answer: Answer, *more: int) -> str:
    """Workbooks from before version 0.3 were signed with nothing more."""
    return f"Q{answer.pk}-{salted_hmac('workbook', str((answer.pk, answer.topic, *more))).hexdigest()[:6]}"


def _answers_named(plan: uploads.Plan, names: set[str]) -> dict[str, Answer]:
    ids = {name: int(found[1]) for name in names if (found := re.fullmatch(r"Q(\d{1,17})-\w+", name))}
    asked = Answer.objects.filter(expert__project=plan.project).exclude(questionnaire=None)
    if plan.is_locked:
        _lock({each.questionnaire_id or 0 for each in asked.only("questionnaire").in_bulk(ids.values()).values()})
    by_id = asked.select_related("task").prefetch_related("expert", "questionnaire__round").in_bulk(ids.values())
    return {
        name: answer
        for name, pk in ids.items()
        if (answer := by_id.get(pk)) and name in (_name_of(answer), _signed(answer))
    }


def _rows_by_answer(plan: uploads.Plan, rows: list[Row]) -> dict[Answer, list[tuple[str, Row]]]:
    references = [marks.undated(row.text("reference")).partition(" ") for row in rows]
    named = _answers_named(plan, {parts[0] for parts in references})
    found: dict[Answer, list[tuple[str, Row]]] = defaultdict(list)
    for row, (name, _space, field) in zip(rows, references, strict=True):
        if answer := named.get(name):
            found[answer].append((field, row))
        elif not row.blank("answer"):
            row.fault(
                "reference", "This answer's reference is missing, or is not of this project. Use a fresh workbook."
            )
    return found


def _fields(
    prompts: list[Prompt], translated: Callable[[], Iterable[Prompt]], rows: list[tuple[str, Row]]
) -> dict[str, Any]:
    by_field, reader = {prompt.field: prompt for prompt in prompts}, drop_downs.Reader(prompts, translated)
    fields: dict[str, list[str]] = defaultdict(list)
    for name, row in rows:
        if not (text := row.text("answer")):
            continue
        if name.startswith(_SHOWN):
            row.fault("answer", "This row only names a failure. Move what is typed here to the comment.")
        elif name not in by_field:
            row.fault("reference", "This reference has been changed. Use a fresh workbook.")
        elif not by_field[name].options:
            fields[name].append(text)
        elif value := reader.value_of(by_field[name], text):
            fields[name].append(value)
        elif name == _ABSTAINED:
            fields[name] += ["yes"] if row.yes_no("answer") else []
        else:
            row.fault("answer", f"“{text[:40]}” is not one of the choices. Pick from the cell's drop-down.")
        if len(set(fields[name])) > 1 and sum(prompt.field == name for prompt in prompts) == 1:
            row.fault("answer", "This question is answered twice, differently. Delete one of the rows.")
    return {name: values for name, values in fields.items() if values}
