from django.urls import path

from elicitation.methods.heart.api import calculator, lists
from elicitation.methods.heart.api import study as study_api
from elicitation.methods.heart.api.disputes import Disputes
from elicitation.methods.heart.api.narrowing import OnOffer
from elicitation.methods.heart.views import catalogue, disputes, estimate, narrowing, panel, results, study
from elicitation.projects.urls import PROJECT

pages = [
    path(PROJECT + "results/heart/", results.dashboard, name="dashboard"),
    path(PROJECT + "results/panel/", panel.panel, name="panel-results"),
    path(PROJECT + "results/tasks/<int:task_id>/", results.working, name="task-working"),
    path(PROJECT + "judgements/", study.overview, name="judgements"),
    path(PROJECT + "judgements/options/", study.options, name="heart-options"),
    path(PROJECT + "judgements/<int:task_id>/", study.judge, name="judge"),
    path(PROJECT + "judgements/<int:task_id>/estimate/", estimate.as_typed, name="estimate"),
    path(PROJECT + "judgements/<int:task_id>/disputes/", disputes.decide, name="disputes"),
    path(PROJECT + "worksheet/", study.upload, name="upload-worksheet"),
    path(PROJECT + "worksheet/template.xlsx", study.template, name="worksheet-template"),
    path(PROJECT + "catalogue/", catalogue.overview, name="catalogue"),
    path(PROJECT + "catalogue/on-offer/", narrowing.on_offer, name="conditions-on-offer"),
    path(PROJECT + "catalogue/types/new/", catalogue.task_type, name="new-task-type"),
    path(PROJECT + "catalogue/types/<slug:code>/", catalogue.task_type, name="task-type"),
    path(PROJECT + "catalogue/conditions/new/", catalogue.condition, name="new-condition"),
    path(PROJECT + "catalogue/conditions/<int:number>/", catalogue.condition, name="condition"),
]

api = [
    path("calculators/heart/", calculator.Heart.as_view()),
    path("calculators/bwm/", calculator.Bwm.as_view()),
    path(PROJECT + "worksheet/", study_api.Worksheet.as_view()),
    path(PROJECT + "worksheet/template.xlsx", study_api.Template.as_view()),
    path(PROJECT + "tasks/<int:task_id>/judgement/", study_api.Judgement.as_view()),
    path(PROJECT + "tasks/<int:task_id>/disputes/", Disputes.as_view()),
    path(PROJECT + "heart/options/", study_api.Options.as_view()),
    path(PROJECT + "catalogue/", lists.Catalogue.as_view()),
    path(PROJECT + "catalogue/on-offer/", OnOffer.as_view()),
    path(PROJECT + "catalogue/types/<slug:code>/", lists.TaskType.as_view()),
    path(PROJECT + "catalogue/conditions/<int:number>/", lists.Condition.as_view()),
]
