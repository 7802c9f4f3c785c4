from django.http import HttpRequest, HttpResponse

from elicitation.methods.evidence.results import Results
from elicitation.projects.models import Member
from elicitation.projects.pages import project_page
from elicitation.runs.views import results_page


@project_page("evidence-results")
def results(request: HttpRequest, member: Member, task_id: int = 0) -> HttpResponse:
    return results_page(request, member, Results, "runs/results.html", lambda found: {})


task = experts = results
