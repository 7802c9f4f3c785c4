from django.urls import path

from elicitation.methods.risk.api import actions as rest
from elicitation.methods.risk.views import actions
from elicitation.projects.urls import PROJECT

ACTIONS = PROJECT + "actions/"
ACTION = ACTIONS + "<int:action_id>/"

pages = [
    path(ACTIONS, actions.overview, name="actions"),
    path(ACTIONS + "new/", actions.new, name="new-action"),
    path(ACTION, actions.edit, name="action"),
    path(ACTION + "close/", actions.close, name="close-action"),
    path(ACTION + "judgements/", actions.judge_again, name="action-judgements"),
]
api = [
    path(ACTIONS, rest.Actions.as_view()),
    path(ACTION, rest.OneAction.as_view()),
    path(ACTION + "restore/", rest.RestoreAction.as_view()),
    path(ACTION + "judgements-stand/", rest.JudgementsStand.as_view()),
]
