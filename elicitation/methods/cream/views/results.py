from collections.abc import Callable

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect

from calculations import cream
from elicitation.formatting import power_of_ten
from elicitation.methods.cream import chart, wording
from elicitation.methods.cream.analysis import disagreement
from elicitation.methods.cream.models import CognitiveStep, ContextFactor, Position
from elicitation.methods.cream.reporting import context, dispute, position, report
from elicitation.projects.models import Member
from elicitation.projects.pages import project_page
from elicitation.questionnaires import experts
from elicitation.runs import flags, status
from elicitation.runs.views import results_page
from elicitation.typed import Json


@project_page("cream-results")
def compared(request: HttpRequest, member: Member) -> HttpResponse:
    has_context = any(model.of(member.project).exists() for model in (ContextFactor, CognitiveStep))
    if has_context and not Position.of(member.project).exists():
        return redirect("cream-context-results", member.project_id)

    def shown(results: Json) -> Json:
        study = results["cream"]
        ranked = wording.ranked(study["positions"])
        rated = [each for each in ranked if each["hep"]]
        rows = Paginator(ranked, 200).get_page(request.GET.get("page"))
        agreement = report.agreement(results, experts.names_for(member))
        return {
            "study": study,
            "rated": len(rated),
            "worst": [(each, wording.what_helps(each)) for each in rated[:4]],
            "pages": rows,
            "rows": [(each, _modes(each), flags.as_text(each["flags"])) for each in rows],
            "mode_names": list(cream.MODES),
            "scale": _log_scale(rated),
            "chart": chart.context(rated),
            "agreement": agreement if agreement.blocks else None,
            "can_ask_again": any(map(disagreement.is_to_ask_again, ranked)) and can_open_round(member),
            "unranked": wording.unranked(study),
            "interval_note": wording.INTERVAL,
        }

    return results_page(request, member, "cream", "cream/results.html", shown)


@project_page("cream-results")
def working(request: HttpRequest, member: Member, number: int) -> HttpResponse:
    get_object_or_404(Position, project=member.project, number=number)

    def shown(results: Json) -> Json:
        positions = results["cream"]["positions"]
        place = next((place for place, each in enumerate(positions) if each["number"] == number), None)
        if place is None:
            return {}
        found = positions[place]
        sections = position.working(found, experts.names_for(member))
        return {
            "position": found,
            "dispute": dispute.section(found),
            "interval_note": wording.INTERVAL,
            "modes": _modes(found),
            "meanings": wording.MODES,
            "chart": chart.context([found]),
            "sections": sections + ([position.posteriors(found)] if found["hep"] else []),
            "previous": positions[place - 1] if place else None,
            "next": next(iter(positions[place + 1 :]), None),
        }

    return results_page(request, member, "cream", "cream/position.html", shown)


@project_page("cream-results")
def context_index(request: HttpRequest, member: Member) -> HttpResponse:
    def shown(results: Json) -> Json:
        found = results["cream"]["context"]
        return {"found": found, "sections": context.sections(found), "warnings": context.warnings(found)}

    return results_page(request, member, "cream", "cream/context_results.html", shown)


def can_open_round(member: Member) -> bool:
    return member.can_edit and not member.project.rounds.filter(method="cream", closed_at=None).exists()


def current_flags(member: Member, items: Callable[[Json], list[Json]]) -> dict[int, list[flags.Flag]]:
    """By number, for a page of inputs. It has none while the results lag behind those inputs."""
    standing = status.standing(member.project)
    results = standing.results_of("cream") if standing.status == "current" else None
    return {each["number"]: each["flags"] for each in items(results["cream"])} if results else {}


def _modes(each: Json) -> list[tuple[str, float]]:
    return [(mode, each["modes"][mode]) for mode in cream.MODES] if each["hep"] else []


def _log_scale(rated: list[Json]) -> Json:
    reaches_low = any(min(each["hep"], each["basic"]["interval"][0]) < 1e-3 for each in rated)
    decades = range(-6, 1, 2) if reaches_low else range(-3, 1)
    return {
        "ends": (10.0 ** decades[0], 1.0),
        "ticks": [(10.0**decade, power_of_ten(decade)) for decade in decades],
    }
