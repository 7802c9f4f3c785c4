from django.urls import path

from elicitation.methods.scenarios.api import calculator
from elicitation.methods.scenarios.api import improving as improving_api
from elicitation.methods.scenarios.api import plans as plans_api
from elicitation.methods.scenarios.api import study as study_api
from elicitation.methods.scenarios.views import improving, plans, results, study
from elicitation.projects.api.listed import routes
from elicitation.projects.urls import PROJECT

SCENARIOS, PLANS = PROJECT + "scenarios/", PROJECT + "plans/"
SCENARIO, PLAN = SCENARIOS + "<int:number>/", PLANS + "<int:number>/"

pages = [
    path(SCENARIOS, results.overview, name="scenarios"),
    path(SCENARIOS + "new/", study.new, name="new-scenario"),
    path(SCENARIOS + "options/", study.options, name="scenario-options"),
    path(SCENARIO, results.scenario, name="scenario"),
    path(SCENARIO + "open-psa.xml", results.export, name="open-psa"),
    path(SCENARIO + "edit/", study.describe, name="edit-scenario"),
    path(SCENARIO + "tree/", study.tree, name="scenario-tree"),
    path(SCENARIO + "tree/<int:position>/", study.node, name="scenario-node"),
    path(SCENARIO + "tree/<int:position>/new/", study.add, name="new-scenario-node"),
    path(PROJECT + "fix-first/", improving.fix_first, name="fix-first"),
    path(PROJECT + "what-if/", improving.what_if, name="what-if"),
    path(PLANS, plans.compare, name="plans"),
    path(PLANS + "new/", plans.edit, name="new-plan"),
    path(PLAN, plans.edit, name="plan"),
]

api = [
    path("calculators/scenario/", calculator.ScenarioCalculator.as_view()),
    *routes(SCENARIOS, study_api.Scenarios, study_api.OneScenario),
    path(SCENARIOS + "options/", study_api.ScenarioOptions.as_view()),
    path(SCENARIOS + "figures/", study_api.OfferedFigures.as_view()),
    path(SCENARIO + "open-psa.xml", study_api.OpenPsa.as_view()),
    path(PROJECT + "fix-first/", improving_api.FixFirst.as_view()),
    path(PROJECT + "what-if/", improving_api.WhatIf.as_view()),
    *routes(PLANS, plans_api.Plans, plans_api.OnePlan, plans_api.RestorePlan),
]
