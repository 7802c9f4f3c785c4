"""Today's code against release 1, which is taken from git. Each runs by its own compose commands, with one client."""

import argparse
import math
import statistics
import subprocess
import tempfile
import time
from pathlib import Path
from typing import Any

from benchmarks import simulated_study
from benchmarks.running_site import running, verdict
from tests.production.servers import ROOT

RELEASE_1 = "650287e"
TURNS = 3
TARGETS = {"from upload to current results": 2.5, "one changed task, to current results": 3}

_FILES_LOADED = """
import sys, hra_site.wsgi, hra_site.urls
from hra_site.celery import app
app.loader.import_default_modules()
ours = [each for name, each in sys.modules.items() if name.split(".")[0] in ("calculations", "elicitation", "hra_site")]
print(*(each.__file__ or each.__path__[0] for each in ours), sep="\\n")
"""


def unpack_release_1(folder: Path) -> None:
    try:
        packed = subprocess.run(["git", "archive", RELEASE_1], cwd=ROOT, capture_output=True, check=True).stdout
    except (OSError, subprocess.CalledProcessError):
        print(f"  not run: it needs git, and a clone whose history has release 1 (commit {RELEASE_1})")
        raise SystemExit from None
    subprocess.run(["tar", "-x", "-C", folder], input=packed, check=True)


def require_own_code(site: Any) -> None:
    """An editable install would lend the checkout's modules to any other release. `hra` starts as the servers do."""
    command = ["hra", "shell", "--no-imports", "-c", _FILES_LOADED]
    files = subprocess.check_output(command, cwd=site.root, env=site.env, text=True).splitlines()
    if strays := [file for file in files if not Path(file).is_relative_to(site.root)]:
        raise SystemExit(f"The site in {site.root} loads {strays[0]}.")


def one_turn(site: Any, worksheet: bytes) -> tuple[list[float], list[dict[str, float]]]:
    """The time of each step, and the HEPs after it."""
    start = time.perf_counter()
    project = site.analyst.new_study(worksheet)
    site.analyst.wait_for_run(project)
    whole = time.perf_counter() - start
    before = current_tasks(site, project)
    task = before[len(before) // 2]
    one = site.analyst.change_one_task(project, task["id"], "A")
    figures = [heps_of(before), heps_of(current_tasks(site, project))]
    if {code for code, method in figures[0] if figures[0][code, method] != figures[1][code, method]} != {task["code"]}:
        raise SystemExit("The change did not move just its own task.")
    return [whole, one], figures


def current_tasks(site: Any, project: int) -> list[dict[str, Any]]:
    results = site.api("GET", f"projects/{project}/results/")
    if results["status"] != "current":
        raise SystemExit(f"The clock was stopped while the results were {results['status']}.")
    return results["tasks"]


def heps_of(tasks: list[dict[str, Any]]) -> dict[Any, float]:
    return {(task["code"], method): task[method]["hep"] for task in tasks for method in ("heart", "heart_bwm")}


def compare(today: Any, release_1: Any, tasks: int) -> None:
    turns = []
    for seed in range(TURNS):  # new answers each time, so that nothing kept from the last turn can help
        worksheet = simulated_study.of_size(tasks, seed=tasks + seed)
        (ours, our_heps), (theirs, their_heps) = (one_turn(site, worksheet) for site in (today, release_1))
        for new, old in zip(our_heps, their_heps, strict=True):
            if new.keys() != old.keys() or not all(math.isclose(new[key], old[key], rel_tol=1e-9) for key in new):
                raise SystemExit("The two releases give different HEPs.")
        turns.append((ours, theirs))
    for step, (name, target) in enumerate(TARGETS.items()):
        new, old = (statistics.median(turn[side][step] for turn in turns) for side in (0, 1))
        print(
            f"  {tasks} tasks, {name}: {new:.2f} s against {old:.2f} s, {old / new:.1f} times faster "
            f"(target {target}: {verdict(old >= target * new)})",
            flush=True,
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tasks", type=int, nargs="*", default=[300, 570])
    sizes = parser.parse_args().tasks
    print(f"Studies with 10 experts in production, against release 1; the median of {TURNS}", flush=True)
    with tempfile.TemporaryDirectory() as folder:
        unpack_release_1(Path(folder))
        with running() as today, running(root=Path(folder)) as release_1:
            for site in (today, release_1):
                require_own_code(site)
                for _ in range(3):  # each process imports much on its first turn
                    one_turn(site, simulated_study.of_size(10))
            for tasks in sizes:
                compare(today, release_1, tasks)
    print("  both releases gave the same HEPs")


if __name__ == "__main__":
    main()
