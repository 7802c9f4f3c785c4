from django.urls import path

from elicitation.projects.urls import PROJECT
from elicitation.reports import api as reports_api
from elicitation.reports import views
from elicitation.reports.diagram import views as diagram_views

REVISION = PROJECT + "revisions/<int:revision_id>/"

pages = [
    path("projects/import/", views.import_project, name="import-project"),
    path(PROJECT + "reports/", views.reports, name="reports"),
    path(PROJECT + "tasks/diagram/", diagram_views.diagram, name="diagram"),
    path(PROJECT + "reports/texts/", views.texts, name="report-texts"),
    path(PROJECT + "duplicate/", views.duplicate, name="duplicate-project"),
    path(PROJECT + "exports/<str:name>", views.export, name="export"),
    path(PROJECT + "revisions/compare/", views.compare, name="compare-revisions"),
    path(REVISION + "exports/<str:name>", views.export, name="export"),
]

api = [
    path("projects/import/", reports_api.Import.as_view()),
    path(PROJECT + "duplicate/", reports_api.Duplicate.as_view()),
    path(PROJECT + "exports/<str:name>", reports_api.Export.as_view()),
    path(PROJECT + "revisions/", reports_api.Revisions.as_view()),
    path(REVISION + "comparison/", reports_api.Comparison.as_view()),
    path(REVISION + "exports/<str:name>", reports_api.RevisionExport.as_view()),
]
