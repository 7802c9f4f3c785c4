"""Who is asked what in a round, and keeping that in step with the study while the round is open."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass
from functools import cache
from typing import Any, NamedTuple

import msgspec
from django.db.models import QuerySet, TextField
from django.db.models.functions import Cast

from elicitation.projects import bulk, tree
from elicitation.projects.models import Project
from elicitation.questionnaires import basis, counted, registry
from elicitation.questionnaires.models import Answer, Expert, Questionnaire, Round, link_expiry
from elicitation.questionnaires.registry import Question

Plan = dict[Expert, list[Question]]
_FIRST_FEW = 20


def questions_by_expert(round: Round, only: Collection[int] | None = None) -> Plan:
    """The round need not be saved yet. Screened-out tasks, and experts with nothing to answer, are left out.

    `only` names tasks, in a stage that has `grounds`.
    """
    items = round.disputed
    if only is not None:
        items = list(only) if items is None else list(set(only).intersection(items))
    screened = tree.screened_out(round.project)
    questions = [each for each in round.definition.questions(round.project, items) if each.task_id not in screened]
    if round.task_ids is not None:
        chosen = set(round.task_ids)
        questions = [question for question in questions if question.task_id in chosen]
    plan = _shared_out(round, questions)
    return _still_lacking(round, plan, only) if round.scope == Round.Scope.MISSING else plan


def is_partly_answered(round: Round, plan: Plan) -> bool:
    """Where some is answered, the first few questions nearly always show it."""
    first = {expert: own[:_FIRST_FEW] for expert, own in plan.items()}
    task_ids = {question.task_id or 0 for own in first.values() for question in own}
    return _still_lacking(round, first, task_ids) != first or _still_lacking(round, plan, None) != plan


def _still_lacking(round: Round, plan: Plan, only: Collection[int] | None) -> Plan:
    """Without the questions that have a usable answer from outside this round."""
    kinds = registry.Kinds(round.project)
    earlier = _earlier(round, {question.kind for questions in plan.values() for question in questions}, only)

    def is_answered(expert_id: int, question: Question) -> bool:
        answer = earlier.get((expert_id, question.task_id, question.subject, question.kind))
        return answer is not None and (
            answer.abstained or kinds[question.kind].is_usable(question.details, answer.value)
        )

    lacking = {expert: [each for each in own if not is_answered(expert.id, each)] for expert, own in plan.items()}
    return {expert: own for expert, own in lacking.items() if own}


def _shared_out(round: Round, questions: list[Question]) -> Plan:
    assigned = _assigned(round.project)
    plan = {}
    for expert in round.project.experts.filter(excluded_because=""):
        if round.expert_ids is not None and expert.pk not in round.expert_ids:
            continue
        groups, tasks = {None, *expert.groups}, assigned.get(expert.pk)
        plan[expert] = [
            question
            for question in questions
            if question.group in groups
            and (question.expert_ids is None or expert.id in question.expert_ids)
            and (tasks is None or question.task_id is None or question.task_id in tasks)
        ]
    return {expert: own for expert, own in plan.items() if own}


def _assigned(project: Project) -> dict[int, set[int]]:
    """The ids of the tasks in each expert's branches. Whoever assesses the whole tree is left out."""
    tops = Expert.branches.through.objects.filter(expert__project=project).values_list("expert_id", "task_id")
    if not tops:
        return {}
    children = defaultdict(list)
    parents = dict(project.tasks.filter(deleted_at=None).values_list("pk", "parent_id"))
    for task_id, parent_id in parents.items():
        children[parent_id].append(task_id)

    @cache
    def branch(top: int) -> set[int]:
        return {top}.union(*map(branch, children[top]))

    assigned: dict[int, set[int]] = defaultdict(set)
    for expert_id, top in tops:
        assigned[expert_id] |= branch(top) if top in parents else set()
    return assigned


def _earlier(round: Round, kinds: set[str], only: Collection[int] | None) -> dict[counted.Topic, counted.Counted]:
    """The answers in force from outside this round, but for those that were given on other words."""
    some: dict[str, Any] = {} if only is None else {"task__in": only}
    latest = counted.latest(counted.history(round.project, kind__in=kinds, **some))
    answers = [answer for answer in latest if not round.pk or answer.round_id != round.pk]
    outdated = round.definition.outdated(round.project, answers) if answers else set()
    return {answer.topic: answer for answer in answers if answer.id not in outdated}


@dataclass(frozen=True)
class Update:
    changed: bool
    joined: set[int]  # ids of experts, as in the next
    reopened: set[int]  # they had submitted, and have more to answer


@dataclass(frozen=True)
class Replan:
    """What brings a round up to date. Working it out writes nothing, and takes longer than carrying it out."""

    plan: Plan
    now: basis.Basis | None
    before: basis.Basis | None = None
    only: set[int] | None = None  # the ids of the tasks that the plan covers; None: all


def replan(round: Round) -> Replan:
    now, before = basis.of(round), basis.stored(round)
    only = now.differing(before) if now else None
    return Replan({} if only == set() else questions_by_expert(round, only), now, before, only)


def bring_up_to_date(round: Round, step: Replan) -> Update:
    """Adds the questions that are now wanted and withdraws the others, keeping what was answered.

    A question whose details changed is a new question, so that no answer is ever read against other details than
    the expert saw. The caller holds the project's lock.
    """
    now, before = step.now, step.before
    if now and now == before:
        return Update(False, set(), set())
    update = _carry_out(round, step.plan, step.only)
    if now and before and step.only is not None and (update.changed or now.order != before.order):
        _renumber(round, now.order)
    if now:
        basis.store(round, now)
    return update


class _Row(NamedTuple):
    id: int
    question: str  # as JSON
    position: int
    withdrawn: bool


def _carry_out(round: Round, plan: Plan, only: Collection[int] | None) -> Update:
    """With `only`, a change leaves the positions right only within each task."""
    questionnaires = {each.expert_id: each for each in round.questionnaires.select_for_update()}
    existing = _rows_by_topic(round, only)
    joined = [expert.pk for expert in plan if expert.pk not in questionnaires]
    made = Questionnaire.objects.bulk_create(Questionnaire(round=round, expert_id=expert_id) for expert_id in joined)
    questionnaires |= {each.expert_id: each for each in made}
    Expert.objects.filter(pk__in=joined).update(link_expires_at=link_expiry())
    details_of, texts = cache(msgspec.json.decode), dict[int, str]()
    new, placed, given_more = [], [], set()
    for expert, questions in plan.items():
        expert_id, questionnaire_id = expert.pk, questionnaires[expert.pk].pk
        for position, question in enumerate(questions):
            topic = (expert_id, question.task_id, question.subject, question.kind)
            candidates = existing.get(topic, [])
            for row in candidates:
                if details_of(row.question) == question.details:
                    candidates.remove(row)
                    placed.append((position, row))
                    if row.withdrawn:
                        given_more.add(expert_id)
                    break
            else:
                given_more.add(expert_id)
                text = texts.get(id(question)) or texts.setdefault(id(question), bulk.as_json(question.details))
                new.append((*topic, questionnaire_id, text, position))
    unwanted = [(True, row.id) for rows in existing.values() for row in rows if not row.withdrawn]
    is_changed = bool(given_more or unwanted)
    bulk.insert(Answer, ("expert", "task", "subject", "kind", "questionnaire", "question", "position"), new)
    bulk.update(Answer, ["withdrawn"], [*unwanted, *((False, row.id) for _, row in placed if row.withdrawn)])
    if only is None or is_changed:
        bulk.update(Answer, ["position"], [(position, row.id) for position, row in placed if position != row.position])
    round.questionnaires.filter(expert_id__in=given_more).update(submitted_at=None)
    reopened = {expert_id for expert_id in given_more if questionnaires[expert_id].submitted_at}
    return Update(is_changed, set(joined), reopened)


def _answers_of(round: Round) -> QuerySet[Answer]:
    return Answer.objects.filter(questionnaire__round=round)


def _rows_by_topic(round: Round, only: Collection[int] | None) -> dict[counted.Topic, list[_Row]]:
    answers = _answers_of(round) if only is None else _answers_of(round).filter(task__in=only)
    own = ("pk", Cast("question", TextField()), "position", "withdrawn")
    found = defaultdict(list)
    for row in answers.values_list("expert_id", "task_id", "subject", "kind", *own):
        found[row[:4]].append(_Row._make(row[4:]))
    return found


def _renumber(round: Round, task_ids: list[int]) -> None:
    places = {task_id: place for place, task_id in enumerate(task_ids)}
    by_expert = defaultdict(list)
    asked = _answers_of(round).filter(withdrawn=False).order_by()
    for expert_id, task_id, position, pk in asked.values_list("expert_id", "task_id", "position", "pk"):
        by_expert[expert_id].append((places[task_id], position, pk))
    moved = [
        (wanted, pk)
        for rows in by_expert.values()
        for wanted, (_, position, pk) in enumerate(sorted(rows))
        if wanted != position
    ]
    bulk.update(Answer, ["position"], moved)


def blank_answer(question: Question, position: int) -> Answer:
    """For a preview."""
    return Answer(
        expert_id=0,
        task_id=question.task_id,
        subject=question.subject,
        kind=question.kind,
        question=question.details,
        position=position,
    )
