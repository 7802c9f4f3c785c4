from django.urls import path

from elicitation.methods.heart.api import calculators, study
from elicitation.methods.heart.api.disputes import Disputes
from elicitation.methods.heart.views import catalogue, dashboard, disputes, judging, task
from elicitation.projects.urls import PROJECT

pages = [
    path(PROJECT + "results/heart/", dashboard.dashboard, name="dashboard"),
    path(PROJECT + "results/panel/", dashboard.panel, name="panel-results"),
    path(PROJECT + "results/tasks/<int:task_id>/", task.working, name="task-working"),
    path(PROJECT + "judgements/", judging.overview, name="judgements"),
    path(PROJECT + "judgements/options/", judging.options, name="heart-options"),
    path(PROJECT + "judgements/<int:task_id>/", judging.judge, name="judge"),
    path(PROJECT + "judgements/<int:task_id>/disputes/", disputes.decide, name="disputes"),
    path(PROJECT + "worksheet/", judging.upload, name="upload-worksheet"),
    path(PROJECT + "worksheet/template.xlsx", judging.template, name="worksheet-template"),
    path(PROJECT + "catalogue/", catalogue.overview, name="catalogue"),
    path(PROJECT + "catalogue/types/new/", catalogue.task_type, name="new-task-type"),
    path(PROJECT + "catalogue/types/<slug:code>/", catalogue.task_type, name="task-type"),
    path(PROJECT + "catalogue/conditions/new/", catalogue.condition, name="new-condition"),
    path(PROJECT + "catalogue/conditions/<int:number>/", catalogue.condition, name="condition"),
]

api = [
    path("calculators/heart/", calculators.Heart.as_view()),
    path("calculators/bwm/", calculators.Bwm.as_view()),
    path(PROJECT + "worksheet/", study.Worksheet.as_view()),
    path(PROJECT + "worksheet/template.xlsx", study.Template.as_view()),
    path(PROJECT + "tasks/<int:task_id>/judgement/", study.Judgement.as_view()),
    path(PROJECT + "tasks/<int:task_id>/disputes/", Disputes.as_view()),
    path(PROJECT + "heart/options/", study.Options.as_view()),
    path(PROJECT + "catalogue/", study.Catalogue.as_view()),
    path(PROJECT + "catalogue/types/<slug:code>/", study.TaskType.as_view()),
    path(PROJECT + "catalogue/conditions/<int:number>/", study.Condition.as_view()),
]
