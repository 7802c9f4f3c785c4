"""Times the exact evaluation of simulated fault trees of 500 leaves, in which 20 events stand twice."""

import time
from random import Random
from statistics import median
from typing import Any

from calculations.fault_tree import Event, FaultTree, Gate
from tests.calculations.trees import random_tree

LEAVES, REPEATED, TREES = 500, 20, 20
TARGET_SECONDS = 1.0


def seconds_for(seed: int, fan: tuple[int, int]) -> float:
    top, probabilities = random_tree(Random(seed), LEAVES - REPEATED, REPEATED, fan)
    start = time.perf_counter()
    result = FaultTree(top).evaluate(probabilities)
    seconds = time.perf_counter() - start
    if result.rare_event is None:
        raise SystemExit(result.reason)
    return seconds


def tree_near_the_bound() -> dict[str, Any]:
    """As the calculator takes it: 4,938 nodes of the 5,000 allowed, and 510,000 steps of the 600,000."""
    top, probabilities = random_tree(Random(3), 3500, 34, (2, 5))

    def as_json(node: Gate | Event) -> dict[str, Any]:
        if isinstance(node, Event):
            return {"id": node.id, "probability": probabilities[node.id]}
        return {"gate": node.kind, "children": [as_json(each) for each in node.children]}

    return as_json(top)


def main() -> None:
    print(
        f"Fault trees of {LEAVES} leaves with {REPEATED} repeated events: every gate exact and by the rare-event sum, "
        f"and every importance; {TREES} random trees a shape"
    )
    for fan in ((2, 2), (2, 5), (5, 10)):
        times = [seconds_for(seed, fan) for seed in range(TREES)]
        verdict = "met" if max(times) < TARGET_SECONDS else "MISSED"
        print(
            f"  {fan[0]} to {fan[1]} inputs a gate: median {median(times):.3f} s, slowest {max(times):.3f} s "
            f"(target {TARGET_SECONDS:.0f} s: {verdict})"
        )


if __name__ == "__main__":
    main()
