from django.urls import path

from elicitation.methods.evidence.api import calculator, counts, seeds
from elicitation.methods.evidence.views import entry, results
from elicitation.projects.api.listed import routes
from elicitation.projects.urls import PROJECT

EVIDENCE = PROJECT + "evidence/"

pages = [
    path(EVIDENCE, entry.overview, name="evidence"),
    path(EVIDENCE + "counts/new/", entry.count, name="new-count"),
    path(EVIDENCE + "counts/<int:number>/", entry.count, name="count"),
    path(EVIDENCE + "counts/upload/", entry.upload, name="upload-counts"),
    path(EVIDENCE + "counts.csv", entry.download, name="counts-csv"),
    path(EVIDENCE + "counts/template.xlsx", entry.template, name="counts-template"),
    path(EVIDENCE + "seeds/new/", entry.seed, name="new-seed"),
    path(EVIDENCE + "seeds/<int:number>/", entry.seed, name="seed"),
    path(EVIDENCE + "seed-tasks/", entry.choose_seed_tasks, name="seed-tasks"),
    path(EVIDENCE + "options/", entry.options, name="evidence-options"),
    path(EVIDENCE + "results/", results.results, name="evidence-results"),
    path(EVIDENCE + "results/tasks/<int:task_id>/", results.task, name="evidence-task"),
    path(EVIDENCE + "results/experts/", results.experts, name="evidence-experts"),
]

api = [
    path("calculators/counts/", calculator.Counts.as_view()),
    path("calculators/classical-model/", calculator.ClassicalModel.as_view()),
    *routes(EVIDENCE + "counts/", counts.Counts, counts.OneCount, counts.RestoreCount),
    path(EVIDENCE + "counts/upload/", counts.UploadCounts.as_view()),
    path(EVIDENCE + "counts.csv", counts.DownloadCounts.as_view()),
    path(EVIDENCE + "counts/template.xlsx", counts.CountsTemplate.as_view()),
    *routes(EVIDENCE + "seeds/", seeds.Seeds, seeds.OneSeed),
    path(EVIDENCE + "seed-tasks/", seeds.SeedTasks.as_view()),
    path(EVIDENCE + "options/", seeds.Options.as_view()),
]
