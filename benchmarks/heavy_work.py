"""The most that one account may ask of the site, one kind at a time. Each says when it was busy, and how it fared."""

import json
import random
import statistics
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import cached_property
from typing import Any, NamedTuple

from benchmarks import simulated_study
from benchmarks.running_site import Account, seconds
from benchmarks.scenario import tree_near_the_bound

REPEATS_FOR = 8.0  # seconds, where one request is over too soon to meet many saves
_BETWEEN_REPEATS = 0.2  # at least, from start to start, which keeps within the calculators' rate
_FILES = ("report.docx", "results.xlsx", "archive.json")


class Spell(NamedTuple):
    work: str
    start: float
    end: float
    outcome: str


Work = Callable[[], list[Spell]]


class OtherAccount:
    """Each kind of work first prepares, while nobody saves, and gives what is to be done meanwhile."""

    def __init__(self, site: Any, share: float) -> None:
        self._analyst, self._account, self._site, self._share = site.analyst, Account(site, "other"), site, share
        self._study: int | None = None

    def upload(self) -> Work:
        """The run starts as the upload ends, so they go together. The small project is the first account's."""
        worksheet, small = self._worksheet, self._analyst.new_study(simulated_study.of_size(57))
        task = self._analyst.results(small)["tasks"][0]["id"]
        alone = min(self._analyst.change_one_task(small, task, gtt) for gtt in "AB")

        def work() -> list[Spell]:
            start = time.monotonic()
            self._study = self._account.new_study(worksheet)
            stored = time.monotonic()
            time.sleep(0.5)  # so that the large run is taken first
            beside = self._analyst.change_one_task(small, task, "C")
            order = "after" if self._account.latest_run(self._study) else "before"
            self._account.wait_for_run(self._study)
            end = time.monotonic()
            small_run = f"a run of 57 tasks came {order} it, in {beside:.2f} s against {alone:.2f} s alone"
            return [
                Spell(f"uploads {len(worksheet) / 1e6:.1f} MB", start, stored, f"{stored - start:.1f} s"),
                Spell("has that study calculated", stored, end, f"{end - stored:.1f} s; {small_run}"),
            ]

        return work

    def concordance(self) -> Work:
        chance, reader = random.Random(1), Account(self._site, "reader", "--read-only")
        body = json.dumps({"scores": [[chance.randint(1, 1000) for _ in range(200)] for _ in range(200)]}).encode()
        path = "/api/v1/calculators/concordance/"
        return lambda: _repeatedly("calls concordance with 200 × 200, three at once", reader, [path] * 3, body)

    def exports(self) -> Work:
        study = self._study or self._calculated(self._worksheet)
        paths = [f"/api/v1/projects/{study}/exports/{name}" for name in _FILES]

        def work() -> list[Spell]:
            start = time.monotonic()
            first, again = (_at_once(self._account, paths) for _ in range(2))
            times = (f"{name} {a:.1f} s, then {b:.1f} s" for name, a, b in zip(_FILES, first, again, strict=True))
            return [Spell("fetches that study's three files at once, twice", start, time.monotonic(), "; ".join(times))]

        return work

    def judgements(self) -> Work:
        tasks = round(simulated_study.MOST_TASKS * self._share)
        path = f"/projects/{self._calculated(simulated_study.of_size(tasks, experts=6))}/judgements/"
        return lambda: _repeatedly("opens the Judgements page of the largest study", self._account, [path])

    def scenario(self) -> Work:
        body, path = json.dumps({"tree": tree_near_the_bound()}).encode(), "/api/v1/calculators/scenario/"
        return lambda: _repeatedly("calls the scenario calculator near its bound", self._account, [path], body)

    @cached_property
    def _worksheet(self) -> bytes:
        """In full, 4,100 tasks with their branches, and ten experts."""
        return simulated_study.worksheet(max(round(50 * self._share), 1), both_groups=False)

    def _calculated(self, worksheet: bytes) -> int:
        study = self._account.new_study(worksheet)
        self._account.wait_for_run(study)
        return study


KINDS = ("upload", "concordance", "exports", "judgements", "scenario")


def _at_once(account: Account, paths: list[str], body: bytes | None = None) -> list[float]:
    with ThreadPoolExecutor(len(paths)) as threads:
        return list(threads.map(lambda path: seconds(account.get, path, body), paths))


def _repeatedly(work: str, account: Account, paths: list[str], body: bytes | None = None) -> list[Spell]:
    start, times = time.monotonic(), list[float]()
    while time.monotonic() < start + REPEATS_FOR:
        turn = _at_once(account, paths, body)
        times += turn
        time.sleep(max(_BETWEEN_REPEATS - max(turn), 0))
    outcome = f"{len(times)} requests, median {statistics.median(times):.2f} s, slowest {max(times):.2f} s"
    return [Spell(work, start, time.monotonic(), outcome)]
