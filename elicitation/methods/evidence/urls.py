from django.urls import path

from elicitation.methods.evidence.api import counts, seeds
from elicitation.methods.evidence.views import results
from elicitation.projects.api.listed import routes
from elicitation.projects.urls import PROJECT

EVIDENCE = PROJECT + "evidence/"

pages = [
    path(EVIDENCE, results.results, name="evidence"),
    path(EVIDENCE + "results/", results.results, name="evidence-results"),
    path(EVIDENCE + "results/tasks/<int:task_id>/", results.task, name="evidence-task"),
    path(EVIDENCE + "results/experts/", results.experts, name="evidence-experts"),
]

api = [
    *routes(EVIDENCE + "counts/", counts.Counts, counts.OneCount, counts.RestoreCount),
    *routes(EVIDENCE + "seeds/", seeds.Seeds, seeds.OneSeed),
    path(EVIDENCE + "seed-tasks/", seeds.SeedTasks.as_view()),
    path(EVIDENCE + "options/", seeds.Options.as_view()),
]
