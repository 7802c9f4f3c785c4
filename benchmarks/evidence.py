"""Times the evidence's whole calculation, with each expert and seed left out in turn, against HEART's."""

import math
import random
import time

import benchmarks._django  # noqa: F401
from benchmarks import simulated_study, study
from benchmarks.running_site import verdict
from calculations import counts
from elicitation.methods.evidence import analysis
from elicitation.methods.evidence.inputs import Choice, Count, Estimate, Inputs, Seed, TaskInTree
from elicitation.methods.heart import catalogue
from elicitation.methods.heart.results import Results as HeartResults
from elicitation.methods.heart.uploads import reading
from elicitation.methods.heart.uploads.snapshot import snapshot_of
from elicitation.runs.set_aside import Panellist
from elicitation.tables import Source

EXPERTS, SEEDS = 10, 10


def simulated(heart: HeartResults, weights: Choice, counted: int) -> Inputs:
    chance = random.Random(1)
    seeds = [Seed(n, f"Seed {n}", "", 10 ** chance.uniform(-3, -1), "", False) for n in range(1, SEEDS + 1)]
    rates = {task.id: 10 ** chance.uniform(-3, -1) for task in heart.tasks}
    topics = [(None, each.number, each.truth) for each in seeds] + [(task, None, it) for task, it in rates.items()]
    estimates = []
    for expert in range(1, EXPERTS + 1):
        width = math.exp(chance.uniform(0.7, 1.8))
        for task, seed, truth in topics:
            best = min(truth * chance.lognormvariate(0, 0.8), 0.5)
            estimates.append(Estimate(expert, task, seed, (best / width, best, min(best * width, 1)), False))
    return Inputs(
        error_factor=10,
        weights=weights,
        cutoff=None,  # the best, which takes longest
        tasks=[TaskInTree(task.id, task.code, task.title, True, "", None) for task in heart.tasks],
        counts=[
            Count(number, task, round(500 * rate), 500, "A year", "records", "Simulated", False)
            for number, (task, rate) in enumerate(list(rates.items())[:counted], 1)
        ],
        seeds=seeds,
        seed_tasks=[],
        experts=[Panellist(expert, "") for expert in range(1, EXPERTS + 1)],
        estimates=estimates,
        unanswered=[],
        open_rounds=[],
    )


def seconds_for(given: Inputs, heart: HeartResults) -> float:
    counts._demands_to_learn.cache_clear()
    start = time.process_time()
    results = analysis.calculate(given, 1, {"heart": heart})
    seconds = time.process_time() - start
    if not results.panel or len(results.panel.without) != EXPERTS + SEEDS or len(results.fits) < 2:
        raise SystemExit("Some of the work was not done.")
    return seconds


def main() -> None:
    print(f"Evidence for 57 tasks, {EXPERTS} experts and {SEEDS} seeds, each left out in turn, against HEART")
    sheet = reading.read(Source(simulated_study.worksheet(both_groups=False)), catalogue.STANDARD)
    snapshot = snapshot_of(sheet, "linear")
    cases: tuple[tuple[Choice, int], ...] = (("global", 0), ("item", 0), ("item", 57))
    for weights, counted in cases:
        times = []
        for _ in range(study.REPEATS):
            study.forget_tables()
            theirs, heart = study.seconds_for_all(snapshot)
            times.append((seconds_for(simulated(heart, weights, counted), heart), theirs))
        ours, theirs = map(min, zip(*times, strict=True))
        target = "no target" if counted else f"target: no longer; {verdict(ours <= theirs)}"
        print(f"  {weights} weights, {counted} counts: {ours * 1e3:.0f} ms against {theirs * 1e3:.0f} ms ({target})")


if __name__ == "__main__":
    main()
