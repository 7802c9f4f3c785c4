from django.http import HttpRequest, HttpResponse

from elicitation.methods.factors import wording
from elicitation.methods.factors.reporting import report
from elicitation.methods.factors.results import Results
from elicitation.projects.models import Member
from elicitation.projects.pages import project_page
from elicitation.questionnaires import experts
from elicitation.questionnaires.steps import can_open_round
from elicitation.runs import flags
from elicitation.runs.views import results_page
from elicitation.typed import Json

_TONES = {"satisfactory": "success", "unsatisfactory": "error"}


@project_page("factor-results")
def results(request: HttpRequest, member: Member) -> HttpResponse:
    def shown(study: Results) -> Json:
        names, test = experts.names_for(member), study.concordance
        return {
            "headline": wording.VERDICTS[study.verdict],
            "verdict": wording.verdict(study),
            "verdict_tone": _TONES.get(study.verdict, "warning"),
            "p_values": [wording.p_value(p) for p in (test.p_value, test.permutation_p) if p is not None],
            "caveats": report.caveats(study, names),
            "disputed": [each for each in study.factors if each.disputed],
            "diverging": wording.names(names[each.id] for each in study.experts if each.diverges),
            "can_open": can_open_round(member, "factors"),
            "weights_are": wording.standing(study),
            "weights_tone": {True: "success", False: "error", None: "warning"}[study.agreed],
            "model": study.weights and wording.model(study),
            "heaviest": max(study.weights or [0]),
            "normal_operation": wording.NORMAL_OPERATION,
            "against_all": wording.AGAINST_ALL,
            "compared": [
                (each, wording.reliability(each.reliability), report.biggest_loss(study, each), flags.own(each, study))
                for each in report.ranked(study)
            ],
            "sections": report.working(study, names),
        }

    return results_page(request, member, Results, "factors/results.html", shown)
