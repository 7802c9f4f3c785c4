"""Who is asked what in a round, and keeping that in step with the study while the round is open."""

from collections import defaultdict
from dataclasses import dataclass

from elicitation.projects.tree import Tree
from elicitation.questionnaires import counted, registry
from elicitation.questionnaires.models import Answer, Expert, Questionnaire, Round, link_expiry
from elicitation.questionnaires.registry import Question


def questions_by_expert(round: Round) -> dict[Expert, list[Question]]:
    """The round need not be saved yet. Experts with nothing to answer are left out."""
    project = round.project
    questions = [
        question
        for question in round.definition.questions(project, round.disputed)
        if round.task_ids is None or question.task_id in round.task_ids
    ]
    tree, kinds = Tree(project), registry.Kinds(project)
    earlier = _earlier(round, {question.kind for question in questions}) if round.scope == Round.Scope.MISSING else {}

    def is_answered(expert: Expert, question: Question) -> bool:
        answer = earlier.get((expert.pk, question.task_id, question.subject, question.kind))
        return answer is not None and (
            answer.abstained or kinds[question.kind].is_usable(question.details, answer.value)
        )

    plan = {}
    for expert in project.experts.filter(excluded_because="").prefetch_related("branches"):
        if round.expert_ids is not None and expert.pk not in round.expert_ids:
            continue
        branches = list(expert.branches.all())
        assigned = {task.pk for top in branches if top.pk in tree.by_id for task in tree.branch(top)}
        plan[expert] = [
            question
            for question in questions
            if question.group in (None, *expert.groups)
            and (question.expert_ids is None or expert.pk in question.expert_ids)
            and (not branches or question.task_id is None or question.task_id in assigned)
            and not is_answered(expert, question)
        ]
    return {expert: own for expert, own in plan.items() if own}


def _earlier(round: Round, kinds: set[str]) -> dict[counted.Topic, counted.Counted]:
    """The answers in force from outside this round, but for those that were given on other words."""
    latest = counted.latest(counted.history(round.project, kind__in=kinds))
    answers = [answer for answer in latest if not round.pk or answer.round_id != round.pk]
    outdated = round.definition.outdated(round.project, answers)
    return {answer.topic: answer for answer in answers if answer.id not in outdated}


@dataclass(frozen=True)
class Update:
    changed: bool
    joined: set[int]  # ids of experts, as in the next
    reopened: set[int]  # they had submitted, and have more to answer


def bring_up_to_date(round: Round) -> Update:
    """Adds the questions that are now wanted and withdraws the others, keeping what was answered.

    A question whose details changed is a new question, so that no answer is ever read against other details than
    the expert saw. The caller holds the project's lock.
    """
    plan = questions_by_expert(round)
    questionnaires = {each.expert_id: each for each in round.questionnaires.select_for_update()}
    existing = defaultdict(list)
    columns = ("expert", "task", "subject", "kind", "question", "position", "withdrawn")
    for answer in Answer.objects.filter(questionnaire__round=round).only(*columns):
        existing[answer.topic].append(answer)
    new, altered, given_more = [], [], set()
    joined = {expert.pk for expert in plan} - questionnaires.keys()
    for expert, questions in plan.items():
        if expert.pk not in questionnaires:
            questionnaires[expert.pk] = Questionnaire.objects.create(round=round, expert=expert)
            Expert.objects.filter(pk=expert.pk).update(link_expires_at=link_expiry())
        for position, question in enumerate(questions):
            candidates = existing[expert.pk, question.task_id, question.subject, question.kind]
            answer_row = next((each for each in candidates if each.question == question.details), None)
            if answer_row is None or answer_row.withdrawn:
                given_more.add(expert.pk)
            if answer_row is None:
                new.append(blank_answer(expert, question, position, questionnaires[expert.pk]))
                continue
            candidates.remove(answer_row)
            if (answer_row.position, answer_row.withdrawn) != (position, False):
                answer_row.position, answer_row.withdrawn = position, False
                altered.append(answer_row)
    unwanted = [answer for answers in existing.values() for answer in answers if not answer.withdrawn]
    for answer in unwanted:
        answer.withdrawn = True
    Answer.objects.bulk_create(new, batch_size=500)
    Answer.objects.bulk_update([*altered, *unwanted], ["position", "withdrawn"], batch_size=200)
    round.questionnaires.filter(expert_id__in=given_more).update(submitted_at=None)
    reopened = {expert_id for expert_id in given_more if questionnaires[expert_id].submitted_at}
    return Update(bool(given_more or unwanted), joined, reopened)


def blank_answer(
    expert: Expert | None, question: Question, position: int, questionnaire: Questionnaire | None
) -> Answer:
    return Answer(
        questionnaire=questionnaire,
        expert_id=expert.pk if expert else 0,
        task_id=question.task_id,
        subject=question.subject,
        kind=question.kind,
        question=question.details,
        position=position,
    )
