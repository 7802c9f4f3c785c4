from django.urls import path

from elicitation.projects.urls import PROJECT
from elicitation.questionnaires.api import experts as experts_api
from elicitation.questionnaires.api import rounds as rounds_api
from elicitation.questionnaires.api.concordance import Concordance
from elicitation.questionnaires.api.welcome import ExpertsWelcome
from elicitation.questionnaires.glossary import api as glossary_api
from elicitation.questionnaires.glossary import views as glossary
from elicitation.questionnaires.views import answering, experts, joining, kept_pages, language, rounds, welcome
from elicitation.questionnaires.workshop import urls as workshop

EXPERT = PROJECT + "experts/<int:expert_id>/"
ROUND = PROJECT + "rounds/<int:round_id>/"
TRANSLATION = PROJECT + "translations/<slug:language>/"

pages = [
    path("q/<token>/", answering.home, name="expert-home"),
    path("q/<token>/language/", language.switch, name="expert-language"),
    path("q/<token>/practice/", welcome.try_examples, name="expert-practice"),
    path("q/<token>/held/", answering.holdings, name="expert-holdings"),
    path("q/<token>/worker.js", kept_pages.worker, name="expert-worker"),
    path("q/<token>/contents/", kept_pages.contents, name="expert-contents"),
    path("q/<token>/copies/", kept_pages.pages, name="expert-copies"),
    path("q/<token>/no-signal/", kept_pages.no_signal, name="expert-no-signal"),
    path("q/<token>/<int:answer_id>/", answering.question, name="expert-question"),
    path("q/<token>/review/<int:round_id>/", answering.review, name="expert-review"),
    path(PROJECT + "experts/", experts.panel, name="experts"),
    path(PROJECT + "welcome/", welcome.write, name="experts-welcome"),
    path(PROJECT + "experts/new/", experts.new_expert, name="new-expert"),
    path(PROJECT + "experts/upload/", experts.upload_experts, name="upload-experts"),
    path(PROJECT + "experts/split/", experts.split_panel, name="split-panel"),
    path(PROJECT + "experts/copied-links/", experts.copied_links, name="copied-links"),
    path(EXPERT, experts.edit_expert, name="edit-expert"),
    path(EXPERT + "exclude/", experts.exclude, name="exclude-expert"),
    path(EXPERT + "change/", experts.change_expert, name="change-expert"),
    path(PROJECT + "experts/cards/", joining.cards, name="expert-cards"),
    path(EXPERT + "code/", joining.code, name="expert-code"),
    path("hello/", joining.trial, name="phone-trial"),
    path(PROJECT + "translations/", glossary.first_language, name="translations"),
    path(TRANSLATION, glossary.side_by_side, name="translation"),
    path(TRANSLATION + "<slug:entry>/", glossary.reword, name="reword-translation"),
    path(PROJECT + "rounds/", rounds.round_list, name="rounds"),
    path(PROJECT + "stages/<slug:stage>/open/", rounds.open_round, name="open-round"),
    path(PROJECT + "stages/<slug:stage>/preview/", rounds.preview, name="preview"),
    path(ROUND, rounds.round_page, name="round"),
    path(ROUND + "change/", rounds.change_round, name="change-round"),
    path(ROUND + "experts/<int:expert_id>/", rounds.expert_answers, name="expert-answers"),
    path(ROUND + "experts/<int:expert_id>/workbook.xlsx", rounds.workbook, name="expert-workbook"),
    path(PROJECT + "workbooks/", rounds.upload_workbook, name="upload-workbook"),
    path(PROJECT + "experts/template.xlsx", experts.template, name="experts-template"),
    *workshop.pages,
]

api = [
    *workshop.api,
    path("calculators/concordance/", Concordance.as_view()),
    path(PROJECT + "experts/", experts_api.Experts.as_view()),
    path(PROJECT + "welcome/", ExpertsWelcome.as_view()),
    path(PROJECT + "experts/split/", experts_api.Split.as_view()),
    path(PROJECT + "experts/upload/", experts_api.UploadExperts.as_view()),
    path(PROJECT + "experts/copied-links/", experts_api.CopiedLinks.as_view()),
    path(EXPERT, experts_api.OneExpert.as_view()),
    path(EXPERT + "link/", experts_api.Link.as_view()),
    path(EXPERT + "erase/", experts_api.Erase.as_view()),
    path(PROJECT + "translations/", glossary_api.Languages.as_view()),
    path(TRANSLATION, glossary_api.Texts.as_view()),
    path(TRANSLATION + "<slug:entry>/", glossary_api.OneEntry.as_view()),
    path(PROJECT + "stages/<slug:stage>/questions/", rounds_api.Questions.as_view()),
    path(PROJECT + "rounds/", rounds_api.Rounds.as_view()),
    path(ROUND, rounds_api.OneRound.as_view()),
    path(ROUND + "close/", rounds_api.Close.as_view()),
    path(ROUND + "reopen/", rounds_api.Reopen.as_view()),
    path(ROUND + "remind/", rounds_api.Remind.as_view()),
    path(ROUND + "submit/", rounds_api.Submit.as_view()),
    path(ROUND + "experts/<int:expert_id>/workbook.xlsx", rounds_api.Workbook.as_view()),
    path(PROJECT + "workbooks/", rounds_api.UploadWorkbook.as_view()),
    path(PROJECT + "experts/template.xlsx", experts_api.Template.as_view()),
    path(PROJECT + "answers/", rounds_api.Answers.as_view()),
    path(PROJECT + "answers/<int:answer_id>/", rounds_api.OneAnswer.as_view()),
]
