"""Times a worker's whole CREAM calculation for simulated positions, and inference alone against pyAgrum."""

import numpy as np

import benchmarks._django  # noqa: F401
from benchmarks.bwm import fastest
from calculations import cream
from elicitation.methods.cream import analysis
from elicitation.methods.cream.inputs import Factor, Inputs, Options, Position
from elicitation.typed import replace
from tests.calculations.cream_network import Network, simulated_position

POSITIONS = 1000
SAMPLE = 50
TARGET = 2.0
OPTIONS = Options(min_support=0.001, min_confidence=0.6, min_lift=1, max_set_size=9, k=0.25, cfp_min=None, cfp_max=None)
EMPTY = Inputs(positions=[], experts=[], answers=[], options=OPTIONS, factors=[], accidents=[], steps=[])


def main() -> None:
    random = np.random.default_rng(0)
    ratings = [simulated_position(random) for _ in range(POSITIONS)]
    positions = [
        Position(number, name="", description="", task=None, ratings=own, reason="")
        for number, own in enumerate(ratings, 1)
    ]
    print(f"CREAM, {POSITIONS:,} positions with every level possible")
    seconds, _ = fastest(lambda: analysis.calculate(replace(EMPTY, positions=positions), 0), 3)
    verdict = "met" if seconds < TARGET else "MISSED"
    print(f"  Basic, fuzzy, four diagnoses and improvements: {seconds:.2f} s (target {TARGET:g} s: {verdict})")

    network = Network()
    ours, found = fastest(lambda: [list(cream.infer(each).modes.values()) for each in ratings], 3)
    theirs, wanted = fastest(lambda: [network.posteriors(each)["mode"] for each in ratings[:SAMPLE]], 1)
    difference = np.abs(np.array(found[:SAMPLE]) - wanted).max()
    print(
        f"  Inference alone: {ours / POSITIONS * 1e3:.3f} ms a position against pyAgrum's "
        f"{theirs / SAMPLE * 1e3:.1f} ms on the first {SAMPLE}; largest difference {difference:.0e}"
    )
    if not difference < 1e-9:
        raise SystemExit("Our inference and pyAgrum disagree.")

    factors = [Factor(number, name="", description="", cpc=None, weight=None, reason="") for number in range(30)]
    accidents = [np.flatnonzero(random.random(30) < 0.5).tolist() for _ in range(5000)]
    seconds, _ = fastest(lambda: analysis.calculate(replace(EMPTY, factors=factors, accidents=accidents), 0), 1)
    print(f"  Apriori at its limits, 5,000 accidents with half of 30 factors each: {seconds:.2f} s (no target)")


if __name__ == "__main__":
    main()
