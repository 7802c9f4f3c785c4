"""What one screen of a questionnaire shows, for the expert and for the analyst's preview alike."""

from collections.abc import Iterable, Sequence
from typing import Any

from django.utils.translation import get_language_bidi
from django.utils.translation import gettext as _

from elicitation.projects import asked_failures, tree
from elicitation.projects.models import Project
from elicitation.projects.registry import FailureLine
from elicitation.questionnaires import answering, counted, registry
from elicitation.questionnaires.models import Answer, Round
from elicitation.questionnaires.registry import Fields, QuestionKind
from elicitation.typed import Json

# With fewer, the group's figures would give away one person's answer.
_FEWEST_OTHERS = 2
_FOLDING = "questionnaires/folding.js"


def question(kind: QuestionKind, answer: Answer, fields: Fields) -> dict[str, Any]:
    line = tree.lineage(answer.task) if answer.task else []
    return {
        "answer": answer,
        "kind": kind,
        "scripts": scripts(),
        "title": title_of(kind, answer),
        "ancestors": line[:-1],
        "scenario": tree.scenario_of(line),
        "plans": [task for task in line[-2:] if task.plan],
        "failures": failures_of(kind.project, [answer])[answer.pk],
        "abstained": bool(fields.get("abstained")),
        "comment": next(iter(fields.get("comment", ())), ""),
        "max_comment": answering.MAX_COMMENT,
        **feedback(kind, answer),
        **kind.context(answer.question, fields),
        **kind.recall(fields, _values_before(answer)),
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
    if answer.questionnaire_id is None:
        return []
    others = Answer.objects.filter(questionnaire_id=answer.questionnaire_id, kind=answer.kind, abstained=False)
    return others.filter(position__lt=answer.position).values_list("value", flat=True)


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


def earlier_rounds(kind: QuestionKind, answer: Answer, round: Round) -> dict[str, Any] | None:
    """For a repeat round: the expert's own earlier answer, and the group's without names."""
    topic: dict[str, Any] = {"task_id": answer.task_id, "subject": answer.subject, "kind": answer.kind}
    history = counted.history(round.project, expert__excluded_because="", **topic)
    before = counted.latest(each for each in history if each.round_id != round.pk or not round.pk)
    own = next((each for each in before if each.expert_id == answer.expert_id), None)
    judged = [each for each in before if not each.abstained]
    may_share = round.share_earlier_answers and kind.shares_earlier(round)
    shared = may_share and sum(each is not own for each in judged) >= _FEWEST_OTHERS
    if own is None and not shared:
        return None
    return {
        "own": own and ([_("I can't judge this.")] if own.abstained else kind.describe(answer.question, own.value)),
        "experts": len(judged),
        "tallies": kind.tally(answer.question, [each.value for each in judged]) if shared else [],
        "comments": sorted(each.comment for each in before if each.comment) if shared else [],
        "too_few": may_share and not shared,
    }
