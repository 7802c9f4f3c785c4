"""Checks the classical model against published pools: `python -m benchmarks.published_pools FOLDER`.

The folder has a JSON file a study. Its `input` is a request to the `classical-model` calculator, and each of its
`expected` pools has `weights`, `cutoff`, and the published `calibration` and `information`, to two places.
"""

import argparse
import json
import math
from collections.abc import Iterator
from pathlib import Path

from calculations import classical_model

# Some published figures seem to have been rounded to three places and then to two, as 2.3049 to 2.305 to 2.31.
_ROUNDED_ONCE, _ROUNDED_TWICE = 0.005, 0.0055


def _compared(study: Path) -> Iterator[tuple[float, str]]:
    """For each published pool, how far ours is from it, and both in words."""
    content = json.loads(study.read_text(encoding="utf-8"))
    given = content["input"] | {"items": [classical_model.Item(**item) for item in content["input"]["items"]]}
    for published in content["expected"]:
        options = {name: published[name] for name in ("weights", "cutoff")}
        found = classical_model.pool(**given | options)
        ours, theirs = (found.calibration, found.information), (published["calibration"], published["information"])
        gap = max(math.inf if a is None else abs(a - b) for a, b in zip(ours, theirs, strict=True))
        figures = ", ".join("none" if each is None else f"{each:.4f}" for each in ours)
        name = f"{study.stem}, {options['weights']} weights, cutoff {options['cutoff']}"
        yield gap, f"{name}: calibration and information {figures}; published {theirs[0]}, {theirs[1]}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    studies = sorted(parser.parse_args().folder.glob("*.json"))
    if not studies:
        parser.error("The folder has no JSON files.")
    pools = [pool for study in studies for pool in _compared(study)]
    misses = [words for gap, words in pools if gap > _ROUNDED_TWICE]
    near = [words for gap, words in pools if _ROUNDED_ONCE < gap <= _ROUNDED_TWICE]
    print(f"{len(pools) - len(misses)} of {len(pools)} pools in {len(studies)} studies match within {_ROUNDED_TWICE}.")
    for words in near:
        print(f"Matches only if rounded twice: {words}")
    for words in misses:
        print(f"Differs: {words}")


if __name__ == "__main__":
    main()
