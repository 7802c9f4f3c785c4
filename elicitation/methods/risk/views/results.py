from django.http import HttpRequest, HttpResponse

from elicitation.methods.risk.results import Results
from elicitation.projects.models import Member
from elicitation.projects.pages import project_page
from elicitation.runs.views import results_page


@project_page("risk")
def risk(request: HttpRequest, member: Member) -> HttpResponse:
    return results_page(request, member, Results, "runs/results.html", lambda results: {})
