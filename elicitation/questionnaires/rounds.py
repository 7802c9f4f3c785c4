"""Opening, closing and reopening rounds."""

from collections.abc import Callable, Iterable
from typing import Any

from django.conf import settings
from django.core.exceptions import ValidationError
from django.db import connection
from django.db.models import QuerySet, TextField
from django.db.models.functions import Cast
from django.http import HttpRequest
from django.utils import timezone
from msgspec.json import decode, encode

from elicitation.projects import bulk, changes
from elicitation.projects.models import Project, User
from elicitation.projects.registry import NewIds
from elicitation.questionnaires import basis, foresight, invitations, planning, progress, registry
from elicitation.questionnaires.models import Answer, Expert, Round

_NOTHING_IN_SCOPE = {
    Round.Scope.MISSING: "Every question of this stage already has a usable answer.",
    Round.Scope.DISPUTED: "The panel disagrees on nothing in this stage.",
}


def draft(project: Project, stage: str, **options: Any) -> Round:
    """A round that is not saved yet, to open or to preview."""
    definition = next((each for each in registry.stages_of(project) if each.name == stage), None)
    if definition is None:
        raise ValidationError(
            {"stage": f"Choose from: {', '.join(each.name for each in registry.stages_of(project))}."}
        )
    number = project.rounds.filter(stage=stage).count() + 1
    round = Round(project=project, method=definition.method, stage=stage, number=number, **options)
    if round.scope == Round.Scope.DISPUTED:
        round.disputed = definition.disputed(project)
    return round


def open_round(
    project: Project, user: User | None, stage: str, request: HttpRequest | None = None, **options: Any
) -> Round:
    def planned() -> tuple[Round, planning.Replan]:
        round = draft(project, stage, **options)
        _check_ids("experts", round.expert_ids, project.experts.values_list("pk", flat=True))
        _check_ids("tasks", round.task_ids, project.tasks.values_list("pk", flat=True))
        _require_none_open(round)
        _check_reminding(round)
        if not (plan := planning.questions_by_expert(round)):
            asks_something = planning.questions_by_expert(draft(project, stage))
            narrowed = _NOTHING_IN_SCOPE.get(Round.Scope(round.scope), "These experts have nothing to answer here.")
            raise ValidationError(narrowed if asks_something else round.definition.nothing_to_ask)
        return round, planning.Replan(plan, basis.of(round))

    with foresight.changing_after(project, planned) as (round, step):
        _open(round, step, user, request)
    return round


def _open(round: Round, step: planning.Replan, user: User | None, request: HttpRequest | None) -> None:
    round.save()
    planning.bring_up_to_date(round, step)
    changes.log(round.project, user, "opened the round", round)
    if round.send_mail and settings.MAIL_ENABLED:
        invitations.send(round, user, request=request)


def close(round: Round, user: User | None, count_unsubmitted: bool = False) -> None:
    with changes.changing(round.project):
        round.refresh_from_db()
        if not round.is_open:
            return
        list(round.questionnaires.select_for_update())  # waits for saves that are under way
        if count_unsubmitted:
            unsubmitted = Answer.objects.filter(questionnaire__round=round, questionnaire__submitted_at=None)
            count(unsubmitted.filter(complete=True, withdrawn=False))
        round.closed_at, round.in_room = timezone.now(), False
        round.save(update_fields=["closed_at", "in_room"])
        basis.forget(round)
        note = {"unsubmitted answers": "counted"} if count_unsubmitted else None
        changes.log(round.project, user, "closed the round", round, after=note)
        if round.then_open_next:
            _open_next(round)


def reopen(round: Round, user: User) -> None:
    with foresight.changing_after(round.project, lambda: planning.replan(round)) as step:
        round.refresh_from_db()
        if round.is_open:
            return
        _require_none_open(round)
        round.closed_at, round.then_open_next = None, False
        round.save(update_fields=["closed_at", "then_open_next"])
        _follow(round, step)
        changes.log(round.project, user, "reopened the round", round)


def change(round: Round, user: User, values: dict[str, Any]) -> None:
    with changes.locked(round.project):
        due_on = Round.objects.get(pk=round.pk).due_on
        changes.update(round.project, user, "changed the round", round, values)
        _check_reminding(round)
        if round.due_on != due_on:
            Round.objects.filter(pk=round.pk).update(reminders=0, reminded_on=None)


def count(answers: QuerySet[Answer]) -> None:
    """Makes the working copies the ones that calculations read. An unfinished one does not count."""
    # A question that was changed and changed back must outdate what was answered in between.
    answers, topic = answers.order_by(), ("expert_id", "task_id", "subject", "kind")
    withdrawn = Answer.objects.filter(questionnaire__in=answers.values("questionnaire"), withdrawn=True)
    in_between = set(withdrawn.filter(counted__isnull=False).values_list(*topic))
    texts = (Cast("value", TextField()), Cast("counted", TextField()))
    changed = []
    read, as_stored = ("language", "rewordings", "read_at"), connection.ops.adapt_datetimefield_value
    for row in answers.values_list("pk", "complete", "abstained", "comment", "replaced", *read, *texts, *topic):
        pk, complete, abstained, comment, replaced, language, rewordings, read_at, value, copy = row[:10]
        wanted = {"value": decode(value), "abstained": abstained, "comment": comment} if complete else None
        if replaced or row[10:] in in_between or wanted != (copy and decode(copy)):
            text = encode(wanted).decode() if wanted else None
            changed.append((text, language if wanted else "", rewordings, as_stored(read_at), pk))
    now = as_stored(timezone.now())
    rows = [(*own, now, False, pk) for *own, pk in changed]
    bulk.update(Answer, ["counted", *(f"counted_{name}" for name in read), "counted_at", "replaced"], rows)


def close_if_all_submitted(round: Round) -> None:
    list(round.questionnaires.select_for_update())  # an edit under way may yet take a submission back
    if _all_submitted(round):
        close(round, None)


def closed_by(project: Project, change: Callable[[], object]) -> list[Round]:
    """The open rounds that would have nobody left to wait for. Makes the change, and takes it back."""
    if not (open_rounds := list(project.rounds.filter(closed_at=None))):
        return []
    with changes.changing(project, dry_run=True):
        waiting = [round for round in open_rounds if progress.awaited(round).exists()]
        change()
        for round in project.rounds.filter(closed_at=None):
            planning.bring_up_to_date(round, planning.replan(round))
        return [round for round in waiting if _all_submitted(round)]


def on_closing(closing: Iterable[Round], expert: Expert) -> list[str]:
    return [
        f"This takes {expert} out of “{round}”. Everyone else has submitted, so it will close"
        f"{' and the next round will open' * round.opens_next}. If someone is to answer in their place, add them first."
        for round in closing
    ]


def _all_submitted(round: Round) -> bool:
    if round.in_room:
        return False  # more tasks may follow
    return not progress.awaited(round).exists() and progress.with_questions(round.questionnaires.all()).exists()


def follow_change(project: Project, **kwargs: Any) -> None:
    for round in project.rounds.filter(closed_at=None):
        if _follow(round, foresight.replan(round)):
            close_if_all_submitted(round)


def relink(round: Round, new_ids: NewIds) -> None:
    lists = {"task_ids": "projects.task", "expert_ids": "questionnaires.expert"}
    if round.definition.disputes_tasks:
        lists["disputed"] = "projects.task"
    for name, label in lists.items():
        if (old_ids := getattr(round, name)) is not None:
            setattr(round, name, [new_ids[label][old] for old in old_ids if old in new_ids[label]])


def _follow(round: Round, step: planning.Replan) -> bool:
    update = planning.bring_up_to_date(round, step)
    invitations.tell(round, update.joined | update.reopened, update.reopened)
    return update.changed


def _check_reminding(round: Round) -> None:
    if round.remind_late and round.due_on is None:
        raise ValidationError({"remind_late": "Give a date by which the answers are wanted, or switch this off."})


def _open_next(round: Round) -> None:
    stage = round.definition.following
    while stage:
        scope = Round.Scope.MISSING if round.project.rounds.filter(stage=stage).exists() else Round.Scope.ALL
        following = draft(round.project, stage, scope=scope, then_open_next=True, send_mail=round.send_mail)
        if plan := planning.questions_by_expert(following):
            _open(following, planning.Replan(plan, basis.of(following)), None, None)
            return
        stage = registry.STAGES[stage].following


def _require_none_open(round: Round) -> None:
    if round.project.workshops.filter(method=round.method, ended_at=None).exists():
        raise ValidationError("A workshop is under way. End it first, under Rounds.")
    if other := round.project.rounds.filter(method=round.method, closed_at=None).first():
        raise ValidationError(f"“{other}” is still open. Close it first.")


def _check_ids(field: str, chosen: list[int] | None, known: Iterable[int]) -> None:
    if chosen is not None and set(chosen) - set(known):
        raise ValidationError({field: f"Name only {field} of this project."})
