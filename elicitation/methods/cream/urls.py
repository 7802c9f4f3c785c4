from django.urls import path

from elicitation.methods.cream.api import calculator, lists
from elicitation.methods.cream.api import study as study_api
from elicitation.methods.cream.views import results, study
from elicitation.projects.api.listed import routes
from elicitation.projects.urls import PROJECT

CREAM = PROJECT + "cream/"

pages = [
    path(CREAM, study.overview, name="cream"),
    path(CREAM + "positions/<int:number>/", study.position, name="cream-position"),
    path(CREAM + "ratings/upload/", study.upload_ratings, name="upload-cream-ratings"),
    path(CREAM + "ratings/template.csv", study.ratings_template, name="cream-ratings-template"),
    path(CREAM + "context/", study.context_index, name="cream-context"),
    path(CREAM + "context/options/", study.options, name="cream-options"),
    path(CREAM + "factors/<int:number>/", study.factor, name="cream-factor"),
    path(CREAM + "steps/new/", study.step, name="new-cream-step"),
    path(CREAM + "steps/<int:number>/", study.step, name="cream-step"),
    path(CREAM + "accidents/", study.records, name="cream-accidents"),
    path(CREAM + "accidents/upload/", study.upload_accidents, name="upload-cream-accidents"),
    path(CREAM + "accidents/records.csv", study.download_accidents, {"blank": False}, name="cream-accidents-csv"),
    path(CREAM + "accidents/template.csv", study.download_accidents, {"blank": True}, name="cream-accidents-template"),
    path(CREAM + "results/", results.compared, name="cream-results"),
    path(CREAM + "results/positions/<int:number>/", results.working, name="cream-working"),
    path(CREAM + "results/context/", results.context_index, name="cream-context-results"),
]

api = [
    path("calculators/cream/", calculator.Cream.as_view()),
    path(CREAM + "options/", study_api.Options.as_view()),
    *routes(CREAM + "positions/", lists.Positions, lists.OnePosition),
    path(CREAM + "positions/from-tasks/", lists.AddForTasks.as_view()),
    path(CREAM + "ratings/", study_api.UploadRatings.as_view()),
    path(CREAM + "ratings/template.csv", study_api.RatingsTemplate.as_view()),
    *routes(CREAM + "factors/", lists.Factors, lists.OneFactor),
    path(CREAM + "factors/from-conditions/", lists.AddNineConditions.as_view()),
    *routes(CREAM + "steps/", lists.Steps, lists.OneStep),
    path(CREAM + "accidents/", study_api.Accidents.as_view()),
    path(CREAM + "accidents/<int:accident_id>/", study_api.OneAccident.as_view()),
    path(CREAM + "accidents/upload/", study_api.UploadAccidents.as_view()),
    path(CREAM + "accidents/records.csv", study_api.AccidentTable.as_view(), {"blank": False}),
    path(CREAM + "accidents/template.csv", study_api.AccidentTable.as_view(), {"blank": True}),
]
