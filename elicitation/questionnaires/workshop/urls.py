from django.urls import path

from elicitation.projects.urls import PROJECT
from elicitation.questionnaires.workshop import api as workshop_api
from elicitation.questionnaires.workshop import phone_views, views

WORKSHOP = PROJECT + "workshop/"
VOTE = WORKSHOP + "votes/<int:vote_id>/"

pages = [
    path("q/<token>/room/", phone_views.room, name="expert-room"),
    path(WORKSHOP, views.projected, name="workshop"),
    path(WORKSHOP + "change/", views.change, name="change-workshop"),
    path(WORKSHOP + "ended/", views.ended, name="workshop-ended"),
]

api = [
    path(WORKSHOP, workshop_api.RunningWorkshop.as_view()),
    path(WORKSHOP + "votes/", workshop_api.Votes.as_view()),
    path(VOTE + "reveal/", workshop_api.Reveal.as_view()),
    path(VOTE + "repeat/", workshop_api.Repeat.as_view()),
    path(VOTE + "decision/", workshop_api.Decide.as_view()),
]
