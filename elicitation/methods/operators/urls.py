from django.urls import path

from elicitation.methods.operators.api import calculator, lists
from elicitation.methods.operators.api import study as study_api
from elicitation.methods.operators.views import results, study
from elicitation.projects.api.listed import routes
from elicitation.projects.urls import PROJECT

OPERATORS = PROJECT + "operators/"
_TABLES = ("grades", "record")

pages = [
    path(OPERATORS, study.overview, name="operators"),
    path(OPERATORS + "<int:number>/", study.operator, name="operator"),
    path(OPERATORS + "indices/", study.indices, name="operator-indices"),
    path(OPERATORS + "indices/<int:number>/", study.index, name="operator-index"),
    path(OPERATORS + "indicators/", study.indicators, name="operator-indicators"),
    path(OPERATORS + "indicators/<int:number>/", study.indicator, name="operator-indicator"),
    path(OPERATORS + "options/", study.options, name="operator-options"),
    path(OPERATORS + "grades/", study.upload_grades, name="upload-operator-grades"),
    path(OPERATORS + "record/", study.upload_record, name="upload-operator-record"),
    *(
        path(f"{OPERATORS}{name}/template.xlsx", study.template, {"table": name}, name=f"operator-{name}-template")
        for name in _TABLES
    ),
    path(OPERATORS + "results/", results.first, name="operator-results"),
    path(OPERATORS + "results/evaluation/", results.evaluated, name="operator-evaluation"),
    path(OPERATORS + "results/evaluation/<int:number>/", results.one_operator, name="operator-result"),
    path(OPERATORS + "results/weights/", results.weights, name="operator-weights"),
    path(OPERATORS + "results/network/", results.trained, name="operator-network"),
]

api = [
    path("calculators/ahp/", calculator.Ahp.as_view()),
    *routes(OPERATORS, lists.Operators, lists.OneOperator),
    *routes(OPERATORS + "indices/", lists.Indices, lists.OneIndex, lists.RestoreIndex),
    *routes(OPERATORS + "indicators/", lists.Indicators, lists.OneIndicator),
    path(OPERATORS + "options/", study_api.Options.as_view()),
    path(OPERATORS + "grades/", study_api.UploadGrades.as_view()),
    path(OPERATORS + "record/", study_api.UploadRecord.as_view()),
    *(path(f"{OPERATORS}{name}/template.xlsx", study_api.Template.as_view(), {"table": name}) for name in _TABLES),
]
