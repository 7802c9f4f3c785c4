"""What the analyst does in a workshop."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.core.exceptions import ValidationError
from django.db.models import Max
from django.utils import timezone

from elicitation.formatting import count_of
from elicitation.projects import background, changes, tree
from elicitation.projects.models import Project, Task, User
from elicitation.questionnaires import planning, registry, rounds
from elicitation.questionnaires.models import Round, Vote, Workshop, link_expiry
from elicitation.questionnaires.workshop import votes
from elicitation.typed import Json

MAX_REASON = 1000


def start(project: Project, user: User, language: str = "") -> Workshop:
    """Starting twice gives the same workshop."""
    with changes.locked(project):
        if workshop := votes.running(project):
            return workshop
        if cause := obstacle(project):
            raise ValidationError(cause)
        project.experts.filter(excluded_because="").update(link_expires_at=link_expiry())
        workshop = project.workshops.create(method=votes.stages_of(project)[0].method, language=language)
        changes.log(project, user, "started a workshop")
    return workshop


def obstacle(project: Project) -> str:
    if not (stages := votes.stages_of(project)):
        return "None of this project's methods can be held as a workshop."
    if round := project.rounds.filter(method=stages[0].method, closed_at=None).first():
        return f"“{round}” is still open. Close it first."
    if not tree.assessed_lines(project):
        return "A workshop needs tasks to assess. Add them first."
    if not project.experts.filter(excluded_because="").exists():
        return "A workshop needs experts. Add them first."
    return ""


def set_language(project: Project, user: User, language: str) -> None:
    with changes.locked(project):
        changes.update(project, user, "changed the", _running(project), {"language": language})


def put(project: Project, user: User, task_id: int, stage: str | None = None) -> Vote:
    """Puts a task on the screen. With no `stage`, it goes on where the task stands. An earlier vote is shown again."""
    with background.unhurried(), changes.changing(project):  # the phones come first, and no answer has changed
        workshop = _running(project)
        if not tree.assessed_lines(project, [task_id]):
            raise ValidationError({"task": "Choose a lowest-level task of this project that is not screened out."})
        task, held = project.tasks.get(pk=task_id), votes.latest_on(workshop, task_id)
        names = [each.name for each in votes.stages_of(project)]
        stage = stage or next((name for name in reversed(names) if name in held), names[0])
        if stage not in names:
            raise ValidationError({"stage": f"Choose from: {', '.join(names)}."})
        if (vote := held.get(stage)) is None:
            return _new_vote(workshop, user, task, stage, None)
        if not votes.answers_of(vote).filter(counted__isnull=False).exists():
            vote.revealed_at = None  # its questions have changed, and nobody has seen an answer to these
        vote.turn = _next_turn(workshop)
        vote.save(update_fields=["revealed_at", "turn"])
        return vote


def reveal(project: Project, user: User, vote_id: int) -> None:
    with _changing(project, vote_id) as vote:
        if vote.revealed_at:
            return
        if not (given := votes.answers_of(vote).filter(counted__isnull=False).count()):
            raise ValidationError("Nobody is done yet, so there is nothing to reveal.")
        vote.revealed_at = timezone.now()
        vote.save(update_fields=["revealed_at"])
        turnout = {"answers": f"{given} of {votes.answers_of(vote).count()}"}
        changes.log(project, user, "revealed the vote on", vote, after=turnout)


def repeat(project: Project, user: User, vote_id: int) -> Vote:
    with _changing(project, vote_id) as vote:
        _require_revealed(vote)
        return _new_vote(vote.workshop, user, vote.task, vote.round.stage, vote)


def decide(project: Project, user: User, vote_id: int, reason: str, values: Json | None = None) -> None:
    """With no `values`, it keeps what is in force."""
    if not (reason := reason.strip()):
        raise ValidationError({"reason": "Say why. It is shown with the figure."})
    with _changing(project, vote_id) as vote:
        _require_revealed(vote)
        stage = vote.round.definition
        assert stage.in_room
        vote.decision = stage.in_room.decide(vote.task, stage.name, user, values or {}, reason)
        vote.reason, vote.decided_at = reason, timezone.now()
        vote.save(update_fields=["decision", "reason", "decided_at"])
        changes.log(
            project, user, "recorded the decision on", vote, after={"decision": vote.decision, "reason": reason}
        )


def end(project: Project, user: User, confirmed: bool = False) -> None:
    with changes.changing(project):
        if (workshop := votes.running(project)) is None:
            return
        if missed := votes.missed(workshop):
            consequence = (
                f"The workshop still waits for {count_of(len(missed), 'answer')}. Once it has ended, none can arrive, "
                "even from a phone that had no signal. You can then ask for what is missing by link."
            )
            changes.confirm([consequence], confirmed)
        for round in project.rounds.filter(in_room=True):
            votes.note_submissions(round.questionnaires.all())
            rounds.close(round, user)
        workshop.ended_at = timezone.now()
        workshop.save(update_fields=["ended_at"])
        changes.log(project, user, "ended the workshop")


def stage_after(project: Project, vote: Vote) -> registry.Stage | None:
    """The next that has something to ask about the vote's task."""
    stages = votes.stages_of(project)
    later = stages[stages.index(vote.round.definition) + 1 :]
    drafts = (rounds.draft(project, each.name) for each in later)
    return next((each.definition for each in drafts if _asks_anew(each, vote)), None)


def stage_left_open(project: Project) -> registry.Stage | None:
    """The first that still lacks answers."""
    drafts = (rounds.draft(project, each.name, scope=Round.Scope.MISSING) for each in votes.stages_of(project))
    return next((each.definition for each in drafts if planning.questions_by_expert(each)), None)


def _asks_anew(round: Round, vote: Vote) -> bool:
    """A stage may only repeat a kind of question that the one before has just asked."""
    asked = set(votes.answers_of(vote).values_list("kind", flat=True))
    plan = planning.questions_by_expert(round, [vote.task_id])
    return any(question.kind not in asked for own in plan.values() for question in own)


def _new_vote(workshop: Workshop, user: User, task: Task, stage: str, before: Vote | None) -> Vote:
    """Its questions are made as the change ends, as in any open round."""
    project = workshop.project
    fresh = rounds.draft(project, stage, in_room=True, task_ids=[], send_mail=False, share_earlier_answers=bool(before))
    if not planning.questions_by_expert(rounds.draft(project, stage), [task.pk]):
        raise ValidationError(f"Nobody can be asked this about {task.code}. {fresh.definition.nothing_to_ask}")
    round = project.rounds.filter(stage=stage, in_room=True, pk__gt=before.round_id if before else 0).first() or fresh
    is_new = round.pk is None
    round.task_ids = [*(round.task_ids or ()), task.pk]
    round.save()
    if is_new:
        changes.log(project, user, "opened the round", round)
    number = before.number + 1 if before else 1
    vote = workshop.votes.create(round=round, task=task, number=number, turn=_next_turn(workshop))
    changes.log(project, user, "put to the room", vote)
    return vote


def _next_turn(workshop: Workshop) -> int:
    return int(workshop.votes.aggregate(last=Max("turn", default=0))["last"]) + 1


def _running(project: Project) -> Workshop:
    if (workshop := votes.running(project)) is None:
        raise changes.Outdated("No workshop is under way.")
    return workshop


@contextmanager
def _changing(project: Project, vote_id: int) -> Iterator[Vote]:
    """By id, so that a second click or a stale screen cannot act on the next vote."""
    with changes.changing(project):
        vote = votes.current(_running(project))
        if vote is None or vote.pk != vote_id:
            raise changes.Outdated("The workshop has moved on to another vote. Nothing was changed.")
        yield vote


def _require_revealed(vote: Vote) -> None:
    if vote.revealed_at is None:
        raise ValidationError("Reveal the answers first.")
