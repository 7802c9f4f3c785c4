"""The checklist of failures and actions."""

from django.utils import timezone

from elicitation.formatting import count_of
from elicitation.methods.risk.inputs import proposals, reviews
from elicitation.methods.risk.models import Action, Failure
from elicitation.methods.risk.results import Results
from elicitation.projects import tree
from elicitation.projects.models import Project
from elicitation.projects.pages import url_of
from elicitation.projects.registry import Step
from elicitation.runs import status


def steps(project: Project) -> list[Step]:
    assessed = {line.id for line in tree.assessed_lines(project)}
    if not assessed:
        return [Step("Tasks", False, "Break the job into tasks.", "Write the tasks", url_of("tasks", project))]
    return [*_panel(project), _failures(project, assessed), _guards(project), _actions(project)]


def _panel(project: Project) -> list[Step]:
    """Asking is optional, so this is a step only once the panel has been asked."""
    if not (rounds := project.rounds.filter(method="risk")).exists():
        return []
    said, url = proposals.said(project), url_of("failure-proposals", project)
    if waiting := sum(each.is_waiting for each in said):
        return [Step("Proposals", False, f"{count_of(waiting, 'proposed failure')} to place.", "Merge them", url)]
    if round := rounds.filter(closed_at=None).first():
        detail = f"{count_of(proposals.awaited(project), 'expert')} still to say what could go wrong."
        return [Step("Proposals", False, detail, "See the round", url_of("round", project, round.pk))]
    return [Step("Proposals", True, "No proposed failure is waiting.", "See them", url)]


def _failures(project: Project, assessed: set[int]) -> Step:
    rows = [row for row in Failure.of(project).values_list("task", "severity") if row[0] in assessed]
    untouched, unrated = assessed - {task for task, _ in rows}, sum(severity is None for _, severity in rows)
    url = url_of("failures", project)
    if untouched:
        detail = f"Nothing is recorded for {len(untouched):,} of {count_of(len(assessed), 'task')}."
        return Step("Failures", False, detail, "Say what can go wrong", url)
    if unrated:
        return Step("Failures", False, f"No severity is given for {count_of(unrated, 'failure')}.", "Rate them", url)
    return Step("Failures", True, f"{count_of(len(rows), 'failure')}, each with a severity.", "See the table", url)


def _guards(project: Project) -> Step:
    results, url = status.standing(project).results(Results), url_of("risk", project)
    if not (results and results.ranked):
        return Step("Risk", False, "Tasks are ranked once their failures have severities.", "See the risks", url)
    if weak := results.weakly_guarded(timezone.localdate()):
        detail = f"No strong control is in place or on its way for {count_of(len(weak), 'severe or unrated failure')}."
        return Step("Risk", False, detail, "See the weak guards", f"{url}#weakly-guarded")
    return Step("Risk", True, f"{count_of(len(results.ranked), 'task')} ranked.", "See the matrix", url)


def _actions(project: Project) -> Step:
    actions, url = Action.of(project), url_of("actions", project)
    if awaited := {each.task for each in reviews.awaited([project.pk])}:
        detail = f"Closed actions leave {count_of(len(awaited), 'task')} to judge again."
        return Step("Actions", False, detail, "See which", url)
    due = list(actions.filter(status="open").values_list("due", flat=True))
    if due:
        overdue = sum(each is not None and each < timezone.localdate() for each in due)
        detail = f"{count_of(len(due), 'action')} open" + f", {overdue:,} overdue" * bool(overdue)
        return Step("Actions", False, f"{detail}.", "Follow them up", url)
    if closed := actions.filter(status="closed").count():
        return Step("Actions", True, f"{count_of(closed, 'action')} closed, and none open.", "See them", url)
    return Step("Actions", False, "Say who will do what, and by when.", "Plan actions", url)
