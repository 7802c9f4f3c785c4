from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404

from elicitation.methods.heart import wording
from elicitation.methods.heart.reporting import working as workings
from elicitation.methods.heart.catalogue import Catalogue
from elicitation.methods.heart.views.others import with_other_methods
from elicitation.methods.heart.reporting.working.sheet import Sheet
from elicitation.projects import tree
from elicitation.projects.models import Member
from elicitation.projects.pages import project_page
from elicitation.questionnaires import experts
from elicitation.runs import flags
from elicitation.runs.views import results_page
from elicitation.typed import Json


@project_page("dashboard")
def working(request: HttpRequest, member: Member, task_id: int) -> HttpResponse:
    line = tree.lineage(get_object_or_404(member.project.tasks, pk=task_id))

    def shown(results: Json) -> Json:
        tasks = results["tasks"]
        place = next((place for place, task in enumerate(tasks) if task["id"] == task_id), None)
        if place is None:
            return {}
        task, catalogue, names = (
            tasks[place],
            Catalogue.from_json(results["catalogue"]),
            experts.names_for(member),
        )
        sheet = Sheet(task, catalogue, names)
        return {
            "task": task,
            "ancestors": line[:-1],
            "scenario": tree.scenario_of(line),
            "methods": [
                (method, name, task[method])
                for method, name in wording.METHOD_NAMES.items()
                if results["summary"]["uses"][method]
            ],
            "flags": [
                flag | {"heading": flags.KINDS[flag["kind"]], "people": sheet.people(flag["experts"])}
                for flag in task["flags"]
            ],
            "sections": workings.sections(task, catalogue, names),
            "previous": tasks[place - 1] if place else None,
            "next": next(iter(tasks[place + 1 :]), None),
        }

    return with_other_methods(results_page(request, member, "heart", "heart/task.html", shown), member)
