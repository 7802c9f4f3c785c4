from collections import Counter
from urllib.parse import urlencode

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse

from elicitation.methods.heart.reporting import figures
from elicitation.methods.heart.reporting import overview
from elicitation.methods.heart import wording
from elicitation.methods.heart.catalogue import Catalogue
from elicitation.methods.heart.views.others import with_other_methods
from elicitation.projects.models import Member
from elicitation.projects.pages import project_page
from elicitation.questionnaires import experts, progress
from elicitation.questionnaires.models import Questionnaire
from elicitation.runs.views import results_page
from elicitation.typed import Json

_MOST_TASKS_IN_A_LINK = 250


@project_page("dashboard")
def dashboard(request: HttpRequest, member: Member) -> HttpResponse:
    wanted = request.GET.get("sort", "")
    sort = wanted.removeprefix("-") if wanted.removeprefix("-") in overview.SORTS else "rank"
    is_reversed = wanted.startswith("-")

    def shown(results: Json) -> Json:
        rows = Paginator(overview.in_order(results["tasks"], sort, is_reversed), 200).get_page(request.GET.get("page"))
        return {
            "summary": results["summary"],
            "comparison": results["summary"]["comparison"],
            "methods": overview.methods_in(results),
            "riskiest": overview.riskiest(results),
            "drivers": overview.drivers(results),
            "capped": overview.capped(
                results["summary"]["capped"], Catalogue.from_json(results["catalogue"]).conditions
            ),
            "about_intervals": wording.ABOUT_INTERVALS,
            "about_top_five": wording.ABOUT_TOP_FIVE,
            "attention": overview.attention(results),
            "most_different": overview.most_different(results),
            "scale": overview.log_scale(results),
            "rows": rows,
            "chances": {task["id"]: overview.top_chances(task) for task in rows},
            "sort": sort,
            "is_reversed": is_reversed,
        }

    return with_other_methods(results_page(request, member, "heart", "heart/dashboard.html", shown), member)


@project_page("dashboard")
def panel(request: HttpRequest, member: Member) -> HttpResponse:
    def shown(results: Json) -> Json:
        names, tasks = experts.names_for(member), {task["id"]: task for task in results["tasks"]}
        asked, answered = Counter[int](), Counter[int]()
        questionnaires = Questionnaire.objects.filter(round__project=member.project, round__method="heart")
        for expert_id, own_asked, own_answered in progress.with_progress(questionnaires).values_list(
            "expert_id", "asked", "answered"
        ):  # type: ignore[misc]
            asked[expert_id] += own_asked
            answered[expert_id] += own_answered
        rows = [
            each
            | {
                "name": names[each["id"]],
                "asked": asked[each["id"]],
                "answered": answered[each["id"]],
                "consistent": each["compared"] - len(each["inconsistent"]),
                "influenced": each["influence"] and tasks[each["influence"]["task"]],
                "deciding": [_deciding(tasks[task_id], each["id"]) for task_id in each["decides"]],
                "lost": [tasks[task_id] for task_id in each["would_lose"] if task_id not in each["decides"]],
                **_reconsideration(each),
            }
            for each in results["panel"]
            if each["id"] in names
        ]
        points = [
            point | {"label": figures.AGREEMENT_MEASURES[point["measure"]]} for point in results["agreement_by_round"]
        ]
        return {
            "summary": results["summary"],
            "rows": sorted(rows, key=lambda row: row["name"]) if experts.hides_names(member) else rows,
            "points": points,
            "has_chart": any(point["number"] > 1 for point in points),
        }

    return results_page(request, member, "heart", "heart/panel.html", shown)


def _deciding(task: Json, expert_id: int) -> Json:
    vote = next(each for each in task["deciding_votes"] if each["expert"] == expert_id)
    return {"task": task, "text": f"{overview.without_vote(task, vote)}. {overview.heps_without_vote(task, vote)}."}


def _reconsideration(expert: Json) -> Json:
    """The stage and the query of a round that asks one expert again: on their inconsistent tasks, if they have any."""
    stage = "compare" if expert["compared"] else "rate" if expert["groups"] else "identify"
    why = "Some of your comparisons did not fit together. " if expert["inconsistent"] else ""
    message = f"{why}Please look at your answers again. You may keep them if you wish."
    # Web servers refuse an address that names more, so the round then takes in every task.
    tasks = expert["inconsistent"] if len(expert["inconsistent"]) <= _MOST_TASKS_IN_A_LINK else []
    return {
        "stage": stage,
        "reconsider": urlencode({"expert": expert["id"], "task": tasks, "message": message}, True),
    }
