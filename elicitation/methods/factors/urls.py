from django.urls import path

from elicitation.methods.factors.api import calculator, lists
from elicitation.methods.factors.api import study as study_api
from elicitation.methods.factors.views import results, study
from elicitation.projects.api.listed import routes
from elicitation.projects.urls import PROJECT

FACTORS = PROJECT + "factors/"

pages = [
    path(FACTORS, study.overview, name="factors"),
    path(FACTORS + "<int:number>/", study.factor, name="factor"),
    path(FACTORS + "results/", results.results, name="factor-results"),
    path(FACTORS + "options/", study.options, name="factor-options"),
    path(FACTORS + "proposals/", study.merge, name="factor-proposals"),
    path(FACTORS + "marks/", study.upload, name="upload-marks"),
    path(FACTORS + "marks.csv", study.download, {"blank": False}, name="marks-csv"),
    path(FACTORS + "marks/template.csv", study.download, {"blank": True}, name="marks-template"),
    path(FACTORS + "assessments/new/", study.assessment, name="new-factor-assessment"),
    path(FACTORS + "assessments/<int:number>/", study.assessment, name="factor-assessment"),
]

api = [
    path("calculators/factor-weights/", calculator.FactorWeights.as_view()),
    *routes(FACTORS, lists.Factors, lists.OneFactor),
    path(FACTORS + "options/", study_api.Options.as_view()),
    path(FACTORS + "proposals/", study_api.Proposals.as_view()),
    path(FACTORS + "proposals/merge/", study_api.Merge.as_view()),
    path(FACTORS + "proposals/set-aside/", study_api.SetAside.as_view()),
    path(FACTORS + "marks/", study_api.UploadMarks.as_view()),
    path(FACTORS + "marks.csv", study_api.Download.as_view(), {"blank": False}),
    path(FACTORS + "marks/template.csv", study_api.Download.as_view(), {"blank": True}),
    *routes(FACTORS + "assessments/", lists.Assessments, lists.OneAssessment),
]
