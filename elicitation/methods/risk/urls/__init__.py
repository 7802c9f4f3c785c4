from django.urls import path

from elicitation.methods.risk.urls import actions, failures, proposals
from elicitation.methods.risk.views import results

pages = [
    path("projects/<int:project_id>/risk/", results.risk, name="risk"),
    *failures.pages,
    *actions.pages,
    *proposals.pages,
]
api = [*failures.api, *actions.api, *proposals.api]
