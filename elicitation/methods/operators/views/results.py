from collections.abc import Callable, Mapping
from dataclasses import dataclass

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect

from elicitation.methods.operators import inputs, models, wording
from elicitation.methods.operators.analysis import system
from elicitation.methods.operators.catalogue import GRADES
from elicitation.methods.operators.reporting import evaluation, network
from elicitation.methods.operators.results import Evaluation, Network, Operator, Prediction, Results
from elicitation.projects.models import Member
from elicitation.projects.pages import project_page
from elicitation.questionnaires import counted, experts
from elicitation.runs import flags
from elicitation.runs.flags import Flag
from elicitation.runs.views import results_page
from elicitation.typed import Json

_page = project_page("operator-results", analysts_only=True)
_A_PAGE = 50
_MOST_IN_NEED = 12


@dataclass(frozen=True)
class _Evaluated:
    operator: Operator
    name: str
    grade: str
    note: str
    flags: list[Flag]
    weakest: list[str]

    @classmethod
    def of(cls, operator: Operator, study: Evaluation, labels: Mapping[int, str]) -> "_Evaluated":
        names = system.names(study.indices)
        return cls(
            operator=operator,
            name=labels[operator.number],
            grade=wording.grade(operator.grade),
            note=evaluation.note(operator),
            flags=flags.own(operator, study),
            weakest=[names[number] for number in operator.weakest],
        )


@dataclass(frozen=True)
class _Predicted:
    name: str
    grade: str
    reliability: float | None
    is_doubtful: bool
    flags: list[Flag]
    filled: str

    @classmethod
    def of(cls, found: Prediction, study: Network, labels: Mapping[int, str]) -> "_Predicted":
        return cls(
            name=labels[found.number],
            grade=wording.grade(found.grade),
            reliability=found.reliability,
            is_doubtful=found.unfamiliar or (found.grade is not None and network.is_unsound(study)),
            flags=flags.own(found, study),
            filled=network.filled(study, found) if found.grade else "",
        )


@_page
def first(request: HttpRequest, member: Member) -> HttpResponse:
    only_record = models.Record.of(member.project).size and not inputs.has_evaluation(member.project)
    return redirect("operator-network" if only_record else "operator-evaluation", member.project_id)


@_page
def evaluated(request: HttpRequest, member: Member) -> HttpResponse:
    def shown(study: Evaluation) -> Json:
        labels = inputs.labels(member.project)
        pages = Paginator(evaluation.ranked(study), _A_PAGE).get_page(request.GET.get("page"))
        return {
            "need_rule": evaluation.NEED,
            "needs": [
                (need, [(number, labels[number]) for number in need.operators[:_MOST_IN_NEED]])
                for need in evaluation.needs(study)
            ],
            "pages": pages,
            "rows": [_Evaluated.of(each, study, labels) for each in pages],
        }

    return _evaluation_page(request, member, "evaluation", shown)


@_page
def weights(request: HttpRequest, member: Member) -> HttpResponse:
    def shown(study: Evaluation) -> Json:
        panel = experts.names_for(member)
        return {
            "heaviest": max(index.weight for index in study.indices),
            "sections": [evaluation.of_group(group, study, panel) for group in study.groups],
            "disputed": any(group.disputed for group in study.groups),
        }

    return _evaluation_page(request, member, "weights", shown)


@_page
def one_operator(request: HttpRequest, member: Member, number: int) -> HttpResponse:
    get_object_or_404(models.Operator, project=member.project, number=number)

    def shown(study: Evaluation) -> Json:
        labels = inputs.labels(member.project)
        found = {"number": number, "name": labels[number]}
        own = next((each for each in study.operators if each.number == number), None)
        if own is None:
            return found
        panel = experts.names_for(member)
        said = counted.in_force(member.project, kind="grade", subject=str(number))
        return found | {
            "row": _Evaluated.of(own, study, labels),
            "shares": list(zip(map(wording.grade, GRADES), own.distribution or (), strict=False)),
            "weakest": evaluation.weakest(study, own),
            "sections": evaluation.working(study, own, panel) if own.ratings else [],
            # Comments may name people, so no run holds them.
            "comments": [(panel[each.expert_id], each.comment) for each in said if each.comment],
        }

    return _evaluation_page(request, member, "operator", shown)


@_page
def trained(request: HttpRequest, member: Member) -> HttpResponse:
    def shown(results: Results) -> Json:
        if not (study := results.operator_network):
            return {}
        labels, pca = inputs.labels(member.project), study.pca
        pages = Paginator(network.ranked(study), _A_PAGE).get_page(request.GET.get("page"))
        return {
            "study": study,
            "against_all": network.AGAINST_ALL,
            "validation": network.validation(study),
            "pages": pages,
            "rows": [_Predicted.of(each, study, labels) for each in pages],
            "twins": network.twins(study, labels),
            "kept": pca and network.kept(study, pca),
            "variance": pca and network.variance(pca),
            "sections": network.left_out(study) + ([network.loadings(study, pca)] if pca else []),
        }

    return _results_page(request, member, "network", shown)


def _evaluation_page(
    request: HttpRequest, member: Member, view: str, shown: Callable[[Evaluation], Json]
) -> HttpResponse:
    def context(results: Results) -> Json:
        study = results.operator_evaluation
        return {"study": study, "against_all": evaluation.AGAINST_ALL, **shown(study)} if study else {}

    return _results_page(request, member, view, context)


def _results_page(request: HttpRequest, member: Member, view: str, shown: Callable[[Results], Json]) -> HttpResponse:
    template = f"operators/results_{view}.html"
    return results_page(request, member, Results, template, shown, view=view, purpose=wording.PURPOSE)
