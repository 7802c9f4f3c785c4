"""Times a whole HEART calculation against what `linprog` needs for the same study's plain weights."""

import time

import numpy as np
from scipy.optimize import linprog

import benchmarks._django  # noqa: F401
from benchmarks import simulated_study
from calculations import _permutations, consistency
from elicitation.methods.heart import analysis, catalogue
from elicitation.methods.heart.inputs import Inputs
from elicitation.methods.heart.results import Results
from elicitation.methods.heart.uploads import reading
from elicitation.methods.heart.uploads.snapshot import snapshot_of
from elicitation.tables import Source
from tests.calculations.programmes import linear_programme

TARGET = 4
REPEATS = 7


def seconds_for_weights(programmes: list[dict]) -> float:
    start = time.process_time()
    for programme in programmes:
        linprog(**programme)
    return time.process_time() - start


def seconds_for_all(snapshot: Inputs) -> tuple[float, Results]:
    start = time.process_time()
    results = analysis.calculate(snapshot, 1)
    return time.process_time() - start, results


def forget_tables() -> None:
    """A worker keeps the random orders and exact distributions of Kendall's W from one run to the next."""
    for each in (*vars(_permutations).values(), *vars(consistency).values()):
        if hasattr(each, "cache_clear"):
            each.cache_clear()


def main() -> None:
    print("The whole calculation for 57 tasks and 10 experts, with every sweep and 10,000 draws, against linprog")
    for both_groups, panel in ((True, "all in both groups"), (False, "five in each group")):
        sheet = reading.read(Source(simulated_study.worksheet(both_groups=both_groups)), catalogue.STANDARD)
        snapshot = snapshot_of(sheet, "linear")
        problems = (answer.value.comparisons.problem() for answer in snapshot.answers if answer.kind == "compare")
        programmes = [linear_programme(*map(np.array, problem)) for problem in problems]
        times = []
        for _ in range(REPEATS):
            forget_tables()
            (first, results), (later, _) = seconds_for_all(snapshot), seconds_for_all(snapshot)
            times.append((first, later, seconds_for_weights(programmes)))
        first, later, theirs = map(min, zip(*times, strict=True))
        if not all(hep and hep.interval for task in results.tasks for hep in (task.heart, task.heart_bwm)):
            raise SystemExit("Some tasks were not assessed.")
        print(
            f"  {panel}: {first * 1e3:.0f} ms against {theirs * 1e3:.0f} ms for {len(programmes)} sets of weights, "
            f"{theirs / first:.1f} times faster (target: {TARGET}; {'met' if theirs >= TARGET * first else 'MISSED'}); "
            f"{later * 1e3:.0f} ms in a process that has calculated it before"
        )


if __name__ == "__main__":
    main()
