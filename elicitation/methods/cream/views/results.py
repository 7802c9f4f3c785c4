from dataclasses import dataclass

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect

from calculations import cream
from elicitation.formatting import power_of_ten
from elicitation.methods.cream import models, wording
from elicitation.methods.cream.reporting import chart, context, position, report
from elicitation.methods.cream.results import Position, Rated, Results, rated_among
from elicitation.projects.models import Member
from elicitation.projects.pages import project_page
from elicitation.questionnaires import experts
from elicitation.questionnaires.steps import can_open_round
from elicitation.runs import flags
from elicitation.runs.views import results_page
from elicitation.typed import Json


@dataclass(frozen=True)
class _LogScale:
    ends: tuple[float, float]
    ticks: list[tuple[float, str]]


@project_page("cream-results")
def compared(request: HttpRequest, member: Member) -> HttpResponse:
    has_context = any(model.of(member.project).exists() for model in (models.ContextFactor, models.CognitiveStep))
    if has_context and not models.Position.of(member.project).exists():
        return redirect("cream-context-results", member.project_id)

    def shown(study: Results) -> Json:
        ranked = study.ranked
        rated, pages = rated_among(ranked), Paginator(ranked, 200).get_page(request.GET.get("page"))
        return {
            "rated": len(rated),
            "worst": [(each, wording.what_helps(each)) for each in rated[:4]],
            "pages": pages,
            "rows": [(each, _is_only_disputed(each), _modes(each), flags.as_text(each.flags)) for each in pages],
            "mode_names": list(cream.MODES),
            "scale": _log_scale(rated),
            "chart": chart.of(rated),
            "agreement": report.agreement(study, experts.names_for(member)),
            "can_ask_again": any(each.is_to_ask_again for each in ranked) and can_open_round(member, "cream"),
            "unranked": wording.unranked(study) if rated or study.left_out or study.screened_out else [],
            "interval_note": wording.INTERVAL,
        }

    return results_page(request, member, Results, "cream/results.html", shown)


@project_page("cream-results")
def working(request: HttpRequest, member: Member, number: int) -> HttpResponse:
    get_object_or_404(models.Position, project=member.project, number=number)

    def shown(study: Results) -> Json:
        positions = study.positions
        place = next((place for place, each in enumerate(positions) if each.number == number), None)
        if place is None:
            return {"left_out": next((each for each in study.screened_out if each.number == number), None)}
        found = positions[place]
        rated = rated_among([found])
        return {
            "position": found,
            "dispute": position.dispute(found),
            "interval_note": wording.INTERVAL,
            "modes": [(mode, share, wording.MODES[mode]) for mode, share in _modes(found)],
            "chart": chart.of(rated),
            "sections": [*position.working(found, experts.names_for(member)), *map(position.posteriors, rated)],
            "previous": positions[place - 1] if place else None,
            "next": next(iter(positions[place + 1 :]), None),
        }

    return results_page(request, member, Results, "cream/working.html", shown)


@project_page("cream-results")
def context_index(request: HttpRequest, member: Member) -> HttpResponse:
    def shown(study: Results) -> Json:
        found = study.context
        return {"found": found, "sections": context.sections(found), "warnings": context.warnings(found)}

    return results_page(request, member, Results, "cream/context_results.html", shown)


def _is_only_disputed(each: Position) -> bool:
    """A disagreement that matters is among its flags instead."""
    found = each.disagreement
    return found is not None and found.status == "undecided" and not found.matters


def _modes(each: Position) -> list[tuple[str, float]]:
    return [(mode, each.modes[mode]) for mode in cream.MODES] if each.modes else []


def _log_scale(rated: list[Rated]) -> _LogScale:
    reaches_low = any(min(each.hep, each.basic.interval[0]) < 1e-3 for each in rated)
    decades = range(-6, 1, 2) if reaches_low else range(-3, 1)
    return _LogScale((10.0 ** decades[0], 1.0), [(10.0**decade, power_of_ten(decade)) for decade in decades])
