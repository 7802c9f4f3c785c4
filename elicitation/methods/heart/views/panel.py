"""Each expert's part in the results, and the agreement by round."""

from collections import Counter
from typing import NamedTuple
from urllib.parse import urlencode

from django.http import HttpRequest, HttpResponse

from elicitation.methods.heart import wording
from elicitation.methods.heart.reporting import overview
from elicitation.methods.heart.results import Expert, Results
from elicitation.methods.heart.results.task import Task
from elicitation.projects.models import Member
from elicitation.projects.pages import project_page, url_of
from elicitation.questionnaires import experts, progress
from elicitation.questionnaires.models import Questionnaire
from elicitation.runs.views import results_page
from elicitation.typed import Json

_MOST_TASKS_IN_A_LINK = 250


class Row(NamedTuple):
    expert: Expert
    name: str
    asked: int
    answered: int
    consistent: int
    influenced: Task | None
    deciding: list[tuple[Task, str]]
    lost: list[Task]
    reconsider_url: str


@project_page("dashboard")
def panel(request: HttpRequest, member: Member) -> HttpResponse:
    def shown(results: Results) -> Json:
        names, tasks = experts.names_for(member), {task.id: task for task in results.tasks}
        asked, answered = Counter[int](), Counter[int]()
        questionnaires = Questionnaire.objects.filter(round__project=member.project, round__method="heart")
        counts = progress.with_progress(questionnaires).values_list("expert_id", "asked", "answered")  # type: ignore[misc]
        for expert_id, own_asked, own_answered in counts:
            asked[expert_id] += own_asked
            answered[expert_id] += own_answered
        rows = [
            Row(
                expert=each,
                name=names[each.id],
                asked=asked[each.id],
                answered=answered[each.id],
                consistent=each.compared - len(each.inconsistent),
                influenced=tasks[each.influence.task] if each.influence else None,
                deciding=[(tasks[task_id], _without(tasks[task_id], each)) for task_id in each.decides],
                lost=[tasks[task_id] for task_id in each.would_lose if task_id not in each.decides],
                reconsider_url=_reconsider_url(member, each),
            )
            for each in results.panel
            if each.id in names
        ]
        return {
            "basis": overview.basis(results),
            "rows": sorted(rows, key=lambda row: row.name) if experts.hides_names(member) else rows,
            "points": [(point, wording.AGREEMENT_MEASURES[point.measure]) for point in results.agreement_by_round],
            "has_chart": any(point.number > 1 for point in results.agreement_by_round),
        }

    return results_page(request, member, Results, "heart/panel.html", shown)


def _without(task: Task, expert: Expert) -> str:
    vote = next(each for each in task.deciding_votes if each.expert == expert.id)
    return f"{overview.without_vote(task, vote)}. {overview.heps_without_vote(task, vote)}."


def _reconsider_url(member: Member, expert: Expert) -> str:
    """Of a round that asks one expert again: on their inconsistent tasks, if they have any."""
    stage = "compare" if expert.compared else "rate" if expert.groups else "identify"
    why = "Some of your comparisons did not fit together. " if expert.inconsistent else ""
    message = f"{why}Please look at your answers again. You may keep them if you wish."
    # Web servers refuse an address that names more, so the round then takes in every task.
    tasks = expert.inconsistent if len(expert.inconsistent) <= _MOST_TASKS_IN_A_LINK else []
    query = urlencode({"expert": expert.id, "task": tasks, "message": message}, True)
    return f"{url_of('open-round', member.project, stage)}?{query}"
