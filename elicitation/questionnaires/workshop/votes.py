"""How a workshop's votes stand."""

from collections import Counter
from typing import NamedTuple

from django.db.models import F, Q, QuerySet
from django.utils import timezone

from elicitation.projects.models import Project
from elicitation.questionnaires import registry
from elicitation.questionnaires.models import Answer, Expert, Questionnaire, Vote, Workshop
from elicitation.questionnaires.sharing import Shared


def stages_of(project: Project) -> list[registry.Stage]:
    """Those that a workshop takes a task through, in order."""
    stages = [stage for stage in registry.stages_of(project) if stage.in_room]
    return [stage for stage in stages if stage.method == stages[0].method]


def running(project: Project) -> Workshop | None:
    return project.workshops.filter(ended_at=None, method__in=project.methods).first()


def open_in(workshop: Workshop) -> QuerySet[Vote]:
    return workshop.votes.filter(round__in_room=True, task__deleted_at=None).select_related("round", "task")


def current(workshop: Workshop) -> Vote | None:
    return open_in(workshop).order_by("-turn").first()


class Held(NamedTuple):
    vote_id: int
    round_id: int


def latest(workshop: Workshop) -> dict[tuple[int, str], Held]:
    """By task id and stage."""
    rows = open_in(workshop).values_list("task_id", "round__stage", "pk", "round_id")
    return {(task_id, stage): Held(pk, round_id) for task_id, stage, pk, round_id in rows}


def latest_on(workshop: Workshop, task_id: int) -> dict[str, Vote]:
    """By stage."""
    return {vote.round.stage: vote for vote in open_in(workshop).filter(task=task_id)}


def answers_of(vote: Vote) -> QuerySet[Answer]:
    return Answer.objects.filter(questionnaire__round=vote.round_id, task=vote.task_id, withdrawn=False)


def is_awaited(answer: Answer, vote: Vote) -> bool:
    """Until the reveal, a change has to be handed in too."""
    return answer.counted is None or (vote.revealed_at is None and answer.counted != answer.working_copy)


def is_fixed(answer: Answer, shared: Shared | None = None) -> bool:
    """A first answer stays as the room saw it, and a straggler must not displace its expert's later vote."""
    round_id = answer.questionnaire.round_id if answer.questionnaire else 0
    if answer.counted:
        return Vote.objects.filter(round=round_id, task=answer.task_id or 0, revealed_at__isnull=False).exists()
    return (answer.expert_id, answer.kind) in (shared or Shared()).once(_voted_later, round_id, answer.task_id)


def _voted_later(round_id: int, task_id: int | None) -> set[tuple[int, str]]:
    later = Answer.objects.filter(questionnaire__round__gt=round_id, questionnaire__round__in_room=True, task=task_id)
    return set(later.filter(counted__isnull=False).order_by().values_list("expert_id", "kind"))


def missed(workshop: Workshop, expert: Expert | None = None, shared: Shared | None = None) -> list[tuple[int, int]]:
    """The ids of each unanswered question and of its vote, in the order asked. A vote that was repeated is left out."""
    held_last = (shared or Shared()).once(latest, workshop)
    votes = {(held.round_id, task_id): held.vote_id for (task_id, _stage), held in held_last.items()}
    unanswered = Answer.objects.filter(
        questionnaire__round__in={round_id for round_id, _ in votes}, withdrawn=False, counted__isnull=True
    )
    rows = (unanswered.filter(expert=expert) if expert else unanswered).values_list(
        "pk", "questionnaire__round", "task"
    )
    found = [(pk, votes[round_id, task_id]) for pk, round_id, task_id in rows if (round_id, task_id) in votes]
    return sorted(found, key=lambda each: each[1])


def late(workshop: Workshop) -> dict[int, int]:
    """By the id of the vote, how many answers came after its reveal."""
    vote = "questionnaire__round__votes"
    after = {f"{vote}__workshop": workshop, f"{vote}__task": F("task"), "counted_at__gt": F(f"{vote}__revealed_at")}
    answers = Answer.objects.filter(**after, withdrawn=False, counted__isnull=False)
    return Counter(answers.order_by().values_list(vote, flat=True))


def note_submissions(questionnaires: QuerySet[Questionnaire]) -> None:
    """An expert has submitted a round once they have handed in all of its answers as these now stand."""
    asked = Answer.objects.filter(questionnaire__in=questionnaires.filter(submitted_at=None), withdrawn=False)
    in_doubt = asked.filter(Q(counted__isnull=True) | Q(saved_at__gt=F("counted_at")))
    awaited = {each.questionnaire_id for each in in_doubt if each.counted != each.working_copy}
    questionnaires.filter(submitted_at=None).exclude(pk__in=awaited).update(submitted_at=timezone.now())
