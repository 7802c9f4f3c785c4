from django.urls import path

from elicitation.methods.risk.api import failures as rest
from elicitation.methods.risk.views import failures as views
from elicitation.projects.urls import PROJECT

FAILURES = PROJECT + "failures/"

pages = [
    path(FAILURES, views.table, name="failures"),
    path(FAILURES + "new/", views.failure, name="new-failure"),
    path(FAILURES + "<int:failure_id>/", views.failure, name="failure"),
    path(FAILURES + "options/", views.options, name="risk-options"),
    path(FAILURES + "upload/", views.upload, name="upload-failures"),
    path(FAILURES + "template.xlsx", views.template, name="failures-template"),
]
api = [
    path(FAILURES, rest.Failures.as_view()),
    path(FAILURES + "<int:failure_id>/", rest.OneFailure.as_view()),
    path(FAILURES + "<int:failure_id>/restore/", rest.RestoreFailure.as_view()),
    path(FAILURES + "upload/", rest.UploadFailures.as_view()),
    path(FAILURES + "template.xlsx", rest.FailuresTemplate.as_view()),
    path(PROJECT + "risk-options/", rest.Options.as_view()),
]
