"""How far each project has come, for the list of projects."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Annotated

from django.db.models import Max

from elicitation.projects.models import Member
from elicitation.projects.registry import Summary, hidden_from
from elicitation.questionnaires.models import Round
from elicitation.reports.models import Revision
from elicitation.runs import gists
from elicitation.runs.models import Run
from elicitation.runs.status import Provisional, Status
from elicitation.typed import Typed, about


class State(Typed):
    status: Status
    provisional: Provisional
    revision: Annotated[str | None, about("The name of the latest.")]
    issued: Annotated[bool, about("Today's results are the very run of that revision.")]


def _states(members: Sequence[Member]) -> dict[int, State]:
    hidden = {each.project_id: set(hidden_from(each)) for each in members}
    still_open = Round.objects.filter(project__in=hidden, closed_at=None).values_list("project", "method")
    provisional = {project_id for project_id, method in still_open if method not in hidden[project_id]}
    runs = Run.objects.filter(project__in=hidden, imported=False).order_by()
    latest_runs = dict(runs.values_list("project").annotate(Max("pk")))
    revisions: dict[int, tuple[str | None, int | None]] = defaultdict(lambda: (None, None))
    issued = Revision.objects.filter(project__in=hidden).order_by("pk")
    for project_id, name, run_id, methods in issued.values_list("project", "name", "run", "run__methods"):
        if set(methods) - hidden[project_id]:
            revisions[project_id] = name, run_id
    return {
        project_id: State(
            found.status,
            project_id in provisional,
            name,
            found.status == "current" and run_id is not None and run_id == latest_runs.get(project_id),
        )
        for project_id, found in gists.of(members).items()
        for name, run_id in [revisions[project_id]]
    }


STATE = Summary("state", "State", "reports/summary_state.html", State, _states)
