"""Other methods' figures for the same tasks, to show beside HEART's."""

from django.http import HttpResponse

from elicitation.projects.models import Member
from elicitation.projects.registry import METHODS
from elicitation.runs import registry
from elicitation.typed import Json

_FAR = 10


def with_other_methods(page: HttpResponse, member: Member) -> HttpResponse:
    """Takes them from the run that the page already shows, so that the figures side by side are of one moment."""
    context = getattr(page, "context_data", None)
    if context and context["results"]:
        context["others"] = []
        for analysis in registry.analyses_for(member):
            results = None if analysis.method == "heart" else context["standing"].results_for(analysis)
            offered = analysis.probabilities(results) if results else []
            if by_task := {each.task_id: each for each in offered if each.task_id and each.value is not None}:
                method = METHODS[analysis.method]
                context["others"].append(
                    {
                        "method": method.name,
                        "label": method.long_name,
                        "url_name": method.results_page,
                        "by_task": by_task,
                        "far_higher": _far_higher(context["results"]["tasks"], by_task),
                    }
                )
        context["is_contradicted"] = any(each["far_higher"] for each in context["others"])
    return page


def _far_higher(tasks: list[Json], by_task: dict[int, registry.Probability]) -> list[Json]:
    return [
        {"task": task, "hep": hep, "other": other}
        for task in tasks
        if task["higher"] and task["id"] in by_task
        for hep, other in [(task[task["higher"]]["hep"], by_task[task["id"]].value or 0)]
        if other >= _FAR * hep
    ]
