"""What the analyst does about a disagreement: adopt the higher view, or dismiss it with a reason."""

from collections.abc import Collection

from django.core.exceptions import ValidationError

from elicitation.methods.heart.analysis import disputes, points
from elicitation.methods.heart.analysis.study import Study
from elicitation.methods.heart.edits import judgements
from elicitation.methods.heart.inputs import part
from elicitation.methods.heart.inputs.entry import MAX_REASON, Entry
from elicitation.methods.heart.models import Dismissal
from elicitation.methods.heart.results.task import Dispute
from elicitation.methods.heart.wording import Method
from elicitation.projects import changes
from elicitation.projects.models import Task, User
from elicitation.typed import dump, replace


def as_it_stands(task: Task) -> tuple[Study, points.Assessed, list[Dispute]]:
    """With the task's disputes, from today's answers and not from the last run."""
    study = part.study_to_judge(task)
    [assessed] = points.assess(study)
    return study, assessed, disputes.of_task(study, assessed)


def adopt(
    task: Task, user: User, about: str, reason: str, gtt: str | None = None, epcs: Collection[int] | None = None
) -> None:
    """As an override. With no `gtt` or `epcs`, it takes the view or the numbers of the expert who is highest."""
    with changes.changing(task.project):
        assessed, dispute = _find(task, about, reason)
        if dispute.about != disputes.VIEWS:
            entry = _with_numbers(assessed, dispute.about)
        elif dispute.highest and gtt is None and epcs is None:
            entry = _with_view(assessed, dispute, dispute.highest.gtt, dispute.highest.epcs)
        else:
            entry = _with_view(assessed, dispute, gtt, epcs or [])
        entry.reason = "\n".join(filter(None, (entry.reason, reason)))
        if len(entry.reason) > MAX_REASON:
            raise ValidationError({"reason": f"The task's reasons would pass {MAX_REASON:,} characters. Shorten one."})
        judgements.save(task, user, entry)
        Dismissal.objects.filter(task=task, about=about).delete()


def dismiss(task: Task, user: User, about: str, reason: str) -> None:
    """The flag stays, with the reason. The dismissal lapses if the disagreement grows."""
    with changes.changing(task.project):
        _, dispute = _find(task, about, reason)
        values = {"extent": dump(disputes.extent_of(dispute)), "reason": reason}
        Dismissal.objects.update_or_create(task=task, about=about, defaults=values)
        logged = {"disagreement": dispute.text, "reason": reason}
        changes.log(task.project, user, "dismissed a disagreement on", task, after=logged)


def reopen(task: Task, user: User, about: str) -> None:
    with changes.changing(task.project):
        if Dismissal.objects.filter(task=task, about=about).delete()[0]:
            changes.log(task.project, user, "took back the dismissal of a disagreement on", task)


def _find(task: Task, about: str, reason: str) -> tuple[points.Assessed, Dispute]:
    if not reason.strip():
        raise ValidationError({"reason": "Say why. It is shown with the figure."})
    _, assessed, found = as_it_stands(task)
    if not (dispute := next((each for each in found if each.about == about), None)):
        raise changes.Outdated("The experts no longer disagree on this. Nothing was changed.")
    return assessed, dispute


def _with_view(assessed: points.Assessed, dispute: Dispute, gtt: str | None, epcs: Collection[int]) -> Entry:
    if gtt and gtt not in (each.gtt for each in dispute.types):
        raise ValidationError({"gtt": "Choose a type that these experts saw."})
    if set(epcs) - {each.epc for each in dispute.conditions}:
        raise ValidationError({"epcs": "Choose among the conditions that these experts saw."})
    if not gtt and not epcs:
        raise ValidationError("Choose a type or a condition to adopt.")
    entry = assessed.choices.task.entry
    return replace(
        entry, gtt=gtt or entry.gtt, epcs=sorted({*(assessed.choices.epcs or ()), *epcs}) if epcs else entry.epcs
    )


def _with_numbers(assessed: points.Assessed, method: Method) -> Entry:
    task, heps = assessed.choices.task, disputes.own_heps(assessed, method)
    highest = max(heps, key=heps.__getitem__)
    if method == "heart":
        return replace(task.entry, apoa=disputes.own_apoas(assessed)[highest], recorded_hep=None)
    entry = replace(task.entry)
    entry.take(task.comparisons[highest])
    return entry
