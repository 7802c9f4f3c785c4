"""The analyst gives the experts' proposals their places in the failure table."""

from collections.abc import Sequence
from typing import Any

from django.core.exceptions import ValidationError

from elicitation.methods.risk.edits import failures
from elicitation.methods.risk.inputs import proposals
from elicitation.methods.risk.inputs.proposals import Said
from elicitation.methods.risk.models import Failure, Placement
from elicitation.methods.risk.models.failures import MAX_TEXT
from elicitation.projects import changes
from elicitation.projects.models import Project, Task, User
from elicitation.projects.pages import whole_number
from elicitation.questionnaires import experts
from elicitation.tables import tidy

MOST_AT_ONCE = 200


def take(project: Project, user: User, keys: Sequence[str], values: dict[str, Any]) -> Failure:
    """Makes one new failure of them, with the words and severity of the worst, but for what `values` gives."""
    with changes.changing(project):
        chosen = _chosen(project, keys)
        worst = chosen[0]
        if worst.failure and all(each.failure == worst.failure and each.made_failure for each in chosen):
            return worst.failure  # the request came twice
        _require_unplaced(chosen)
        if len({each.task_id for each in chosen}) > 1:
            raise ValidationError({"proposals": "These are about several tasks, and a failure belongs to one."})
        proposed = {
            "task_id": worst.task_id,
            "description": worst.description,
            "consequence": next((each.consequence for each in chosen if each.consequence), ""),
            "severity": worst.severity,
        }
        failure = failures.add(project, user, proposed | values)
        for each in chosen:
            _place(project, user, each, "took up a proposed failure in", failure=failure, made_failure=True)
    return failure


def take_each(project: Project, user: User, keys: Sequence[str], values: dict[str, Any]) -> list[Failure]:
    with changes.changing(project):
        return [take(project, user, [each.key], values) for each in _chosen(project, keys)]


def merge(project: Project, user: User, keys: Sequence[str], failure_id: int | None) -> Failure:
    """The failure keeps its words and its severity."""
    with changes.changing(project):
        chosen = _chosen(project, keys)
        if (failure := Failure.of(project).filter(pk=failure_id or 0).first()) is None:
            raise ValidationError({"failure": "Choose a failure that is in this project's table."})
        _require_unplaced(chosen := [each for each in chosen if each.failure != failure])
        for each in chosen:
            _place(project, user, each, "merged a proposed failure in", failure=failure)
    return failure


def set_aside(project: Project, user: User, keys: Sequence[str], reason: str) -> None:
    with changes.changing(project):
        chosen = _chosen(project, keys)
        if not 0 < len(reason := tidy(reason)) <= MAX_TEXT:
            raise ValidationError({"reason": f"Say why it is set aside, in at most {MAX_TEXT:,} characters."})
        if fault := experts.fault_of_reason(reason, project):
            raise ValidationError({"reason": fault})
        _require_unplaced(chosen := [each for each in chosen if each.set_aside_because != reason])
        for each in chosen:
            _place(project, user, each, "set aside a proposed failure in", reason=reason)


def undo(project: Project, user: User, keys: Sequence[str]) -> list[Failure]:
    """They wait again. Gives the failures that went with them: those that they made, and that nothing else rests on."""
    with changes.changing(project):
        placed = [each for each in _chosen(project, keys) if each.is_placed]
        made = dict.fromkeys(each.failure for each in placed if each.failure and each.made_failure)
        for each in placed:
            _place(project, user, each, "undid the placing of a proposed failure in")
        unused = [each for each in made if _is_untouched(each)]
        for failure in unused:
            failures.set_removed(failure, user, True)
    return unused


def _chosen(project: Project, keys: Sequence[str]) -> list[Said]:
    """The worst first."""
    if not 0 < len(wanted := set(keys)) <= MOST_AT_ONCE:
        cause = f"Choose at most {MOST_AT_ONCE} proposals at once." if keys else "Choose at least one proposal."
        raise ValidationError({"proposals": cause})
    task_ids = {whole_number(key.partition("-")[0]) or 0 for key in wanted}
    found = [each for each in proposals.said(project, task__in=task_ids) if each.key in wanted]
    if len(found) < len(wanted):
        cause = "One of these is not among the proposals. Its expert may just have changed it, so look again."
        raise ValidationError({"proposals": cause})
    return found


def _require_unplaced(chosen: Sequence[Said]) -> None:
    if placed := next((each for each in chosen if each.is_placed), None):
        where = f"is in F{placed.failure.number}" if placed.failure else "has been set aside"
        raise changes.Outdated(f"“{placed.description}” {where} already. Undo that first.")


def _place(project: Project, user: User, proposal: Said, action: str, **place: Any) -> None:
    """The row outlives an undo, as it may hold the only copy of words that an expert has since changed."""
    words = {name: getattr(proposal, name) for name in ("description", "consequence", "severity")}
    own = proposal.placement.pk if proposal.placement else None
    row = Placement(pk=own, project=project, task_id=proposal.task_id, **words, **place)
    row.save()
    failure, reason = row.failure or proposal.failure, row.reason or proposal.set_aside_because
    noted = words | {"failure": failure and f"F{failure.number}", "reason": reason}
    noted = {name: value for name, value in noted.items() if value}
    task = Task.objects.get(pk=proposal.task_id)
    changes.log(project, user, action, task, before=None if place else noted, after=noted if place else None)


def _is_untouched(failure: Failure) -> bool:
    holds_others = Placement.objects.filter(failure=failure).exists()
    return failure.version == 1 and not holds_others and not failure.actions.filter(removed=False).exists()
