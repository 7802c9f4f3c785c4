"""Calling for new judgements when an action closes, and saying that an old one stands."""

from collections.abc import Collection

from django.core.exceptions import ValidationError
from django.utils import timezone

from elicitation.formatting import listed
from elicitation.methods.heart.edits import judgements
from elicitation.methods.risk.inputs import reviews
from elicitation.methods.risk.models import Action, Review
from elicitation.projects import changes, tree
from elicitation.projects.models import User
from elicitation.tables import tidy


def follow(action: Action) -> None:
    """After a change to its status or to what it answers. The caller is inside `changes.changing`."""
    if action.status != "closed":
        action.reviews.all().delete()
        return
    wanted, held = reviews.tasks_answered(action), set(action.reviews.values_list("task", flat=True))
    action.reviews.filter(task__in=held - wanted).delete()
    entries = {task_id: each.entry for task_id, each in judgements.of_project(action.project).items()}
    now = timezone.now()
    Review.objects.bulk_create(
        Review(action=action, task_id=task.id, since=now, judgement=reviews.figures_of(entries.get(task.id)))
        for task in tree.assessed_lines(action.project)
        if task.id in wanted and task.id not in held
    )


def let_stand(action: Action, user: User, task_ids: Collection[int] | None, reason: str) -> None:
    """None stands for every task that awaits a judgement. Saying it twice changes nothing."""
    project = action.project
    with changes.changing(project):
        action.refresh_from_db()
        if action.removed or action.status != "closed":
            raise ValidationError(f"Action {action.number} is not closed, so it calls for no new judgement.")
        if strays := set(task_ids or ()).difference(action.reviews.values_list("task", flat=True)):
            ids = listed(map(str, sorted(strays)))
            raise ValidationError(
                {"tasks": f"Action {action.number} calls for no judgement of the task with the id {ids}."}
            )
        awaited = {each.task for each in reviews.awaited([project.pk]) if each.action == action.pk}
        if not (chosen := awaited if task_ids is None else awaited.intersection(task_ids)):
            return
        if not tidy(reason):
            raise ValidationError({"reason": "Say why the action calls for no new figure. It goes on the record."})
        action.reviews.filter(task__in=chosen).update(stands=True, reason=tidy(reason))
        names = [str(task) for task in tree.lines(project) if task.id in chosen]
        said = {"tasks": "; ".join(names)} | ({"reason": tidy(reason)} if tidy(reason) else {})
        changes.log(project, user, "let the judgements stand after", action, after=said)
