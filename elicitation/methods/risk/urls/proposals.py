from django.urls import path

from elicitation.methods.risk.api import proposals as rest
from elicitation.methods.risk.views import proposals as views
from elicitation.projects.urls import PROJECT

PROPOSALS = PROJECT + "failures/proposals/"

pages = [path(PROPOSALS, views.proposals_page, name="failure-proposals")]
api = [
    path(PROPOSALS, rest.Proposals.as_view()),
    path(PROPOSALS + "take/", rest.Take.as_view()),
    path(PROPOSALS + "merge/", rest.Merge.as_view()),
    path(PROPOSALS + "set-aside/", rest.SetAside.as_view()),
    path(PROPOSALS + "undo/", rest.Undo.as_view()),
]
