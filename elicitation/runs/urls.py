from django.urls import path

from elicitation.projects.urls import PROJECT
from elicitation.runs import api as runs_api
from elicitation.runs import views

pages = [
    path(PROJECT + "results/", views.results, name="results"),
    path(PROJECT + "assessment/", views.assessment, name="assessment"),
    path(PROJECT + "runs/<int:run_id>/figures/<slug:name>.svg", views.figure, name="figure"),
    path(PROJECT + "recalculate/", views.recalculate, name="recalculate"),
]

api = [
    path(PROJECT + "results/", runs_api.Results.as_view()),
    path(PROJECT + "results/status/", runs_api.ResultsStatus.as_view()),
    path(PROJECT + "runs/", runs_api.Runs.as_view()),
    path(PROJECT + "runs/<int:run_id>/", runs_api.OneRun.as_view()),
]
