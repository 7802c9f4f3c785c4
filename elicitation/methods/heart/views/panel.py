"""Each expert's part in the results, and the agreement by round."""

from collections import Counter
from typing import NamedTuple
from urllib.parse import urlencode

from django.http import HttpRequest, HttpResponse

from elicitation.methods.heart import wording
from elicitation.methods.heart.reporting import overview
from elicitation.methods.heart.results import Expert, Results
from elicitation.methods.heart.results.task import Task
from elicitation.projects import paging
from elicitation.projects.models import Member
from elicitation.projects.pages import project_page, url_of, whole_number
from elicitation.questionnaires import experts, progress
from elicitation.questionnaires.models import Questionnaire
from elicitation.runs.views import results_page
from elicitation.typed import Json

_MOST_TASKS_IN_A_LINK = 250
_MOST_LISTED = 20  # of an expert's tasks in a large study, unless `?expert=` names them


class Row(NamedTuple):
    expert: Expert
    name: str
    asked: int
    answered: int
    consistent: int
    influenced: Task | None
    deciding: list[tuple[Task, str]]
    lost: list[Task]
    lost_count: int
    reconsider_url: str


@project_page("dashboard")
def panel(request: HttpRequest, member: Member) -> HttpResponse:
    def shown(results: Results) -> Json:
        names, tasks = experts.names_for(member), {task.id: task for task in results.tasks}
        asked, answered = Counter[int](), Counter[int]()
        questionnaires = Questionnaire.objects.filter(round__project=member.project, round__method="heart")
        for each in progress.with_progress(questionnaires):
            asked[each.expert_id] += each.asked
            answered[each.expert_id] += each.answered
        whole = whole_number(request.GET.get("expert", ""))
        is_large = len(tasks) > 2 * paging.PER_PAGE
        mosts = {each.id: _MOST_LISTED if is_large and each.id != whole else None for each in results.panel}
        rows = [
            Row(
                expert=each,
                name=names[each.id],
                asked=asked[each.id],
                answered=answered[each.id],
                consistent=each.compared - len(each.inconsistent),
                influenced=tasks[each.influence.task] if each.influence else None,
                deciding=[
                    (tasks[task_id], _without(tasks[task_id], each)) for task_id in each.decides[: mosts[each.id]]
                ],
                lost=[tasks[task_id] for task_id in _lost(each)[: mosts[each.id]]],
                lost_count=len(_lost(each)),
                reconsider_url=_reconsider_url(member, each),
            )
            for each in results.panel
            if each.id in names
        ]
        return {
            "whole": whole,
            "basis": overview.basis(results),
            "rows": sorted(rows, key=lambda row: row.name) if experts.hides_names(member) else rows,
            "points": [(point, wording.AGREEMENT_MEASURES[point.measure]) for point in results.agreement_by_round],
            "has_chart": any(point.number > 1 for point in results.agreement_by_round),
        }

    return results_page(request, member, Results, "heart/panel.html", shown)


def _lost(expert: Expert) -> list[int]:
    decides = set(expert.decides)
    return [task_id for task_id in expert.would_lose if task_id not in decides]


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
