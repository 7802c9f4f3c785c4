from collections.abc import Callable

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.template.response import TemplateResponse

from elicitation.methods.operators import snapshot, wording
from elicitation.methods.operators.analysis import system
from elicitation.methods.operators.models import Operator, Record
from elicitation.methods.operators.reporting import evaluation, network
from elicitation.projects.models import Member
from elicitation.projects.pages import project_page
from elicitation.questionnaires import counted, experts
from elicitation.runs import flags
from elicitation.runs.views import results_page
from elicitation.typed import Json

_page = project_page("operator-results", analysts_only=True)
_A_PAGE = 50


@_page
def first(request: HttpRequest, member: Member) -> HttpResponse:
    only_record = Record.of(member.project).size and not snapshot.has_evaluation(member.project)
    return redirect("operator-network" if only_record else "operator-evaluation", member.project_id)


@_page
def evaluated(request: HttpRequest, member: Member) -> HttpResponse:
    def shown(study: Json) -> Json:
        labels, names = snapshot.labels(member.project), system.names(study["indices"])
        listed = Paginator(evaluation.ranked(study), _A_PAGE).get_page(request.GET.get("page"))
        return {
            "need": evaluation.NEED,
            "needs": [
                each | {"shown": [(number, labels[str(number)]) for number in each["operators"][:12]]}
                for each in evaluation.needs(study)
            ],
            "pages": listed,
            "rows": [
                each
                | {"name": labels[str(each["number"])], "flags": flags.own(each, study)}
                | {"weakest": [names[number] for number in each["weakest"]], "note": evaluation.note(each)}
                for each in listed
            ],
        }

    return _results(request, member, snapshot.EVALUATION, "evaluation", shown)


@_page
def weights(request: HttpRequest, member: Member) -> HttpResponse:
    def shown(study: Json) -> Json:
        return {
            "heaviest": max(index["weight"] for index in study["indices"]),
            "sections": evaluation.weight_sections(study, experts.names_for(member)),
            "disputed": any(group["disputed"] for group in study["groups"]),
        }

    return _results(request, member, snapshot.EVALUATION, "weights", shown)


@_page
def one_operator(request: HttpRequest, member: Member, number: int) -> HttpResponse:
    get_object_or_404(Operator, project=member.project, number=number)

    def shown(study: Json) -> Json:
        found: Json = {"number": number, "name": snapshot.labels(member.project)[str(number)]}
        own = next((each for each in study["operators"] if each["number"] == number), None)
        if own is None:
            return found
        panel = experts.names_for(member)
        said = counted.in_force(member.project, kind="grade", subject=str(number))
        return found | {
            "own": own,
            "own_flags": flags.own(own, study),
            "note": evaluation.note(own),
            "shares": list(zip(map(wording.grade, wording.GRADES), own["distribution"] or (), strict=False)),
            "weakest": evaluation.weakest(study, own),
            "sections": evaluation.working(study, own, panel) if own["ratings"] else [],
            # Comments may name people, so no run holds them.
            "comments": [(panel[each.expert_id], each.comment) for each in said if each.comment],
        }

    return _results(request, member, snapshot.EVALUATION, "operator", shown)


@_page
def trained(request: HttpRequest, member: Member) -> HttpResponse:
    def shown(study: Json) -> Json:
        labels = snapshot.labels(member.project)
        listed = Paginator(network.ranked(study), _A_PAGE).get_page(request.GET.get("page"))
        return {
            "validation": study["model"] and network.validation(study),
            "pages": listed,
            "rows": [
                each
                | {"name": labels[str(each["number"])], "filled": network.filled(study, each)}
                | {"flags": flags.own(each, study)}
                for each in listed
            ],
            "is_unsound": network.is_unsound(study),
            "twins": network.twins(study, labels),
            "kept": study["pca"] and network.kept(study),
            "variance": study["pca"] and network.variance(study),
            "sections": [*network.left_out(study), *([network.loadings(study)] if study["pca"] else [])],
        }

    return _results(request, member, snapshot.NETWORK, "network", shown)


def _results(request: HttpRequest, member: Member, part: str, name: str, shown: Callable[[Json], Json]) -> HttpResponse:
    def context(results: Json) -> Json:
        against_all = (network if part == snapshot.NETWORK else evaluation).AGAINST_ALL
        return {"study": results[part], "against_all": against_all, **shown(results[part])} if results[part] else {}

    response = results_page(request, member, "operators", f"operators/results_{name}.html", context)
    if isinstance(response, TemplateResponse):
        frame = {"view": name, "purpose": wording.PURPOSE, "grades": {n: wording.grade(n) for n in wording.GRADES}}
        response.context_data = frame | (response.context_data or {})
    return response
