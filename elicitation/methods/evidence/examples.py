"""Simulated counts and estimates for the simulated panel, drawn around made-up true rates."""

import math
import random
from collections import defaultdict
from statistics import geometric_mean

from elicitation.methods.evidence import edits
from elicitation.methods.heart import analysis as heart_analysis
from elicitation.methods.heart import examples as heart
from elicitation.methods.heart import inputs as heart_inputs
from elicitation.projects import changes
from elicitation.projects.models import Project, User
from elicitation.questionnaires import simulated
from elicitation.questionnaires.models import Answer
from elicitation.typed import Json

_COUNTED_TASKS, _SEED_TASKS = 14, 4
_SEEDS = {
    "A blast log lacks a signature": 0.04,
    "A drill hole is recorded at the wrong depth": 0.015,
    "A radio call must be repeated": 0.12,
    "A magazine's stock count is wrong": 0.006,
    "A pre-start check of a truck is skipped": 0.03,
    "A warning sign is left in place after the all-clear": 0.08,
}
# Of each expert, on a natural-log scale: their bias, their scatter, and half the width of their ranges.
_HABITS = [(0, 0.6, 1.1), (-1, 0.7, 0.6), (0.2, 0.7, 1.2), (0.7, 0.9, 0.9), (-0.3, 0.8, 1.5)]


def simulated_panel(user: User) -> Project:
    project, chance = heart.simulated_panel(user), random.Random(1991)
    with changes.changing(project):
        project.caveat += " The site's counts and the seeds' true values are simulated too."
        project.save(update_fields=["caveat"])
        rates = _true_rates(project, chance)
        counted = chance.sample(sorted(rates), _COUNTED_TASKS)
        errors = {task_id: _count(project, user, task_id, rates[task_id], chance) for task_id in counted}
        edits.set_seed_tasks(project, user, sorted(errors, key=errors.__getitem__)[-_SEED_TASKS:])
        for name, truth in _SEEDS.items():
            edits.add_seed(project, user, {"name": name, "truth": truth, "source": "Simulated"})
        experts = list(project.experts.values_list("pk", flat=True))

        def estimate(asked: Answer) -> Json:
            truth = rates[asked.task_id] if asked.task_id else _SEEDS[asked.question["title"]]
            bias, scatter, width = _HABITS[experts.index(asked.expert_id) % len(_HABITS)]
            best = max(round(chance.lognormvariate(-bias, scatter) / truth), 2)
            return {"low": round(best * math.exp(width)), "high": max(int(best / math.exp(width)), 1), "best": best}

        simulated.hold_round(project, user, "estimate", estimate)
    return project


def _true_rates(project: Project, chance: random.Random) -> dict[int, float]:
    heps = defaultdict(list)
    for (task_id, _), headline in heart_analysis.headlines(heart_inputs.take(project)).items():
        heps[task_id].append(min(headline.value or 0.01, 1))
    return {task: min(geometric_mean(own) * chance.lognormvariate(-1, 0.8), 0.3) for task, own in heps.items()}


def _count(project: Project, user: User, task_id: int, rate: float, chance: random.Random) -> int:
    demands = chance.choice((40, 120, 250, 600))
    errors = sum(chance.random() < rate for _ in range(demands))
    told = {"period": "A simulated year", "source": "observation", "definition": "Simulated: nobody counted these."}
    edits.add_count(
        project, user, {"task": project.tasks.get(pk=task_id), "errors": errors, "demands": demands, **told}
    )
    return errors
