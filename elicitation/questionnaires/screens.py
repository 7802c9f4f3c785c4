"""What one screen of a questionnaire shows, for the expert and for the analyst's preview alike."""

from collections.abc import Iterable, Sequence
from functools import partial
from typing import Any

from django.utils.translation import get_language_bidi
from django.utils.translation import gettext as _

from elicitation.projects import asked_failures, tree
from elicitation.projects.models import Project, Task
from elicitation.projects.registry import FailureLine
from elicitation.questionnaires import answering, counted, registry
from elicitation.questionnaires.models import Answer, Round
from elicitation.questionnaires.registry import Fields, QuestionKind
from elicitation.questionnaires.sharing import Shared
from elicitation.typed import Json

# With fewer, the group's figures would give away one person's answer.
_FEWEST_OTHERS = 2
_FOLDING = "questionnaires/folding.js"


def question(kind: QuestionKind, answer: Answer, fields: Fields, shared: Shared | None = None) -> dict[str, Any]:
    once = shared.once if shared else Shared().once
    draft = partial(kind.context, answer.question, fields)
    asked = shared.by_value(kind, [answer.question, fields], draft) if shared else draft()
    asked = asked | kind.recall(fields, _values_before(answer))
    return {
        "answer": answer,
        "kind": kind,
        "scripts": scripts(),
        "title": title_of(kind, answer),
        **once(about_task, kind.project, answer.task, kind.judges_failures),
        "abstained": bool(fields.get("abstained")),
        "comment": next(iter(fields.get("comment", ())), ""),
        "max_comment": answering.MAX_COMMENT,
        **feedback(kind, answer),
        "of_kind": asked,
        **asked,
    }


def about_task(project: Project, task: Task | None, with_failures: bool = True) -> dict[str, Any]:
    line = tree.lineage(task) if task else []
    return {
        "ancestors": line[:-1] if any(each.title for each in line[:-1]) else [],  # the task's code has their codes
        "scenario": tree.scenario_of(line),
        "plans": [each for each in line[-2:] if each.plan],
        "failures": asked_failures.of(project, {task.pk}).get(task.pk, []) if task and with_failures else [],
    }


def scripts() -> list[str]:
    """Every kind's, since with no signal the next screen is put into the page that is open."""
    return [*sorted({each.script for each in registry.KINDS.values() if each.script}), _FOLDING]


def failures_of(project: Project, answers: Sequence[Answer]) -> dict[int, list[FailureLine]]:
    """Those that each answer is a judgement of, by its id."""
    judged = {each.pk: each.task_id or 0 for each in answers if registry.KINDS[each.kind].judges_failures}
    by_task = asked_failures.of(project, set(judged.values()))
    return {each.pk: by_task.get(judged.get(each.pk, 0), []) for each in answers}


def _values_before(answer: Answer) -> Iterable[Json]:
    """Fetched only if the kind looks at them."""
    if answer.questionnaire_id is not None:
        others = Answer.objects.filter(questionnaire_id=answer.questionnaire_id, kind=answer.kind, abstained=False)
        yield from others.filter(position__lt=answer.position).values_list("value", flat=True)


def title_of(kind: QuestionKind, answer: Answer) -> str:
    if answer.task is None:
        return kind.title(answer.question)
    return answer.task.title or _("Task %(code)s") % {"code": answer.task.code}


def name_of(kind: QuestionKind, answer: Answer) -> str:
    """The shortest by which an expert knows it."""
    if answer.task is None or answer.subject:
        return kind.title(answer.question)
    # After Persian letters, 3-2-1 would read 1-2-3.
    code = f"\N{LEFT-TO-RIGHT ISOLATE}{answer.task.code}\N{POP DIRECTIONAL ISOLATE}"
    return _("Task %(code)s") % {"code": code if get_language_bidi() else answer.task.code}


def feedback(kind: QuestionKind, answer: Answer) -> dict[str, Any]:
    return {} if answer.abstained else kind.feedback(answer.question, answer.value)


def advice(kind: QuestionKind, answer: Answer) -> list[str]:
    return [] if answer.abstained else kind.advice(answer.question, answer.value)


def summary(kind: QuestionKind, answer: Answer) -> dict[str, Any]:
    return {
        "answer": answer,
        "title": title_of(kind, answer),
        "label": _(kind.label),
        "lines": in_words(kind, answer),
        "lacks": "" if answer.complete else kind.lacks(answer.question, answer.value),
        "advice": advice(kind, answer),
        "counts_instead": _submitted_instead(kind, answer),
    }


def _submitted_instead(kind: QuestionKind, answer: Answer) -> list[str]:
    copy = answer.counted
    if not copy or answer.replaced or (copy["value"], copy["abstained"]) == (answer.value, answer.abstained):
        return []
    return [_("I can't judge this.")] if copy["abstained"] else kind.describe(answer.question, copy["value"])


def in_words(kind: QuestionKind, answer: Answer) -> list[str]:
    return [_("I can't judge this.")] if answer.abstained else kind.describe(answer.question, answer.value)


def earlier_rounds(kind: QuestionKind, answer: Answer, round: Round, shared: Shared) -> dict[str, Any] | None:
    """For a repeat round: the expert's own earlier answer, and the group's without names."""
    history = shared.once(_history, kind.project, answer.task_id, answer.subject, answer.kind)
    before = counted.latest(each for each in history if each.round_id != round.pk or not round.pk)
    own = next((each for each in before if each.expert_id == answer.expert_id), None)
    judged = [each for each in before if not each.abstained]
    may_share = round.share_earlier_answers and kind.shares_earlier(round)
    is_shown = may_share and sum(each is not own for each in judged) >= _FEWEST_OTHERS
    if own is None and not is_shown:
        return None
    return {
        "own": own and ([_("I can't judge this.")] if own.abstained else kind.describe(answer.question, own.value)),
        "experts": len(judged),
        "tallies": kind.tally(answer.question, [each.value for each in judged]) if is_shown else [],
        "comments": sorted(each.comment for each in before if each.comment) if is_shown else [],
        "too_few": may_share and not is_shown,
    }


def _history(project: Project, task_id: int | None, subject: str, kind: str) -> list[counted.Counted]:
    return counted.history(project, expert__excluded_because="", task_id=task_id, subject=subject, kind=kind)


def place_among(ids: list[int], answer: Answer, home: str, at_the_end: str) -> dict[str, Any]:
    """Of an answer among those that are asked with it."""
    place = ids.index(answer.pk) if answer.pk in ids else 0
    return {
        "place": place + 1,
        "total": len(ids),
        "previous_url": f"{home}{ids[place - 1]}/" if place else home,
        "next_url": f"{home}{ids[place + 1]}/" if place + 1 < len(ids) else at_the_end,
    }
