from django.urls import URLPattern, path

from elicitation.methods.risk.api import failures as rest
from elicitation.projects.urls import PROJECT

FAILURES = PROJECT + "failures/"

pages: list[URLPattern] = []
api = [
    path(FAILURES, rest.Failures.as_view()),
    path(FAILURES + "<int:failure_id>/", rest.OneFailure.as_view()),
    path(FAILURES + "<int:failure_id>/restore/", rest.RestoreFailure.as_view()),
    path(FAILURES + "options/", rest.Options.as_view()),
]
