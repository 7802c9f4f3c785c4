"""The largest study that a project may hold, beside one of 57 tasks: each step, every page, and the memory.

For a quick try: python -m benchmarks.largest embedded --tasks 570
"""

import argparse
import gzip
import re
import statistics
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from benchmarks import every_page, simulated_study
from benchmarks.running_site import STACKS, running, verdict

SMALL, EXPERTS = 57, 6
PAGE_SECONDS, MEGABYTES = 1.0, 600
GROWTH = 1.2  # a step's time may grow this much faster than the tasks


class Memory:
    """The most that any one process has held. It looks often, since a worker's child may end before its step does."""

    def __init__(self, site: Any) -> None:
        self._site, self._peaks = site, {"web": 0.0, "worker": 0.0}
        done = threading.Event()
        site.callback(done.set)
        threading.Thread(target=self._watch, args=[done], daemon=True).start()

    def peaks(self) -> dict[str, float]:
        for server in (self._site.web, *getattr(self._site, "workers", ())):
            for pid in server.process_ids():
                with suppress(OSError, TypeError):  # it has just ended
                    kilobytes = int(re.search(r"VmHWM:\s+(\d+)", Path(f"/proc/{pid}/status").read_text())[1])
                    is_web = server is self._site.web and (pid == server.process.pid or hasattr(self._site, "workers"))
                    kind = "web" if is_web else "worker"
                    self._peaks[kind] = max(self._peaks[kind], kilobytes * 1024 / 1e6)
        return dict(self._peaks)

    def _watch(self, done: threading.Event) -> None:
        while not done.wait(0.1):
            self.peaks()


@dataclass
class Measured:
    seconds: dict[str, float] = field(default_factory=dict)  # by step
    peaks: dict[str, dict[str, float]] = field(default_factory=dict)  # up to the end of each step
    pages: dict[str, dict[str, float | None]] = field(default_factory=dict)  # by step and route


def measure(site: Any, memory: Memory, tasks: int) -> Measured:
    found, account, worksheet = Measured(), site.analyst, simulated_study.of_size(tasks, EXPERTS)

    @contextmanager
    def step(name: str) -> Iterator[None]:
        start = time.perf_counter()
        yield
        found.seconds[name], found.peaks[name] = time.perf_counter() - start, memory.peaks()

    project = every_page.furnished(account)
    exports = f"/api/v1/projects/{project}/exports/"
    with step("upload"):
        account.api("POST", f"projects/{project}/worksheet/", file=worksheet)
    with step("run"):
        every_page.wait_until_current(account, project)
    arguments = every_page.arguments_of(account, project)
    with step("pages"):
        found.pages["pages"] = every_page.times(account, arguments)
    with step("report"):
        account.get(exports + "report.docx")
    with step("workbook"):
        account.get(exports + "results.xlsx")
    with step("archive"):
        archive = account.get(exports + "archive.json")
    with step("its import"):
        packed = archive if archive.startswith(b"\x1f\x8b") else gzip.compress(archive, 1)
        every_page.wait_until_current(account, account.api("POST", "projects/import/", file=packed)["id"])
    with step("opening a round"):
        arguments = every_page.with_a_round_open(account, project, arguments)
    with step("pages with a round open"):
        found.pages["pages with a round open"] = every_page.times(account, arguments)
    return found


def report(small: Measured, large: Measured, growth: float) -> None:
    for name, after in large.seconds.items():
        before, peaks = small.seconds[name], large.peaks[name]
        memory = f"peak so far: web {peaks['web']:,.0f} MB, worker {peaks['worker']:,.0f} MB"
        if name in large.pages:
            report_pages(name, small.pages[name], large.pages[name], memory)
        else:
            print(
                f"  {name}: {after:.2f} s against {before:.2f} s, {after / before:.1f} times "
                f"(target at most {growth:.3g}: {verdict(after <= growth * before)}); {memory}"
            )
    before, after = (max(list(each.peaks.values())[-1].values()) for each in (small, large))
    print(
        f"  largest process: {after:,.0f} MB against {before:,.0f} MB "
        f"(target at most {MEGABYTES}: {verdict(after <= MEGABYTES)})"
    )
    if unopened := [
        route for route in every_page.PAGES if all(each.get(route, 0) is None for each in large.pages.values())
    ]:
        print(f"  not opened, as this study has no such thing: {', '.join(map(short, unopened))}", flush=True)


def report_pages(name: str, small: dict[str, Any], large: dict[str, Any], memory: str) -> None:
    opened = sorted((route for route in large if large[route]), key=large.get, reverse=True)
    slow = [route for route in opened if large[route] >= PAGE_SECONDS]
    before, after = (statistics.median(filter(None, each.values())) for each in (small, large))
    print(
        f"  {len(opened)} {name}: median {after:.2f} s against {before:.2f} s, slowest {large[opened[0]]:.2f} s "
        f"(target under {PAGE_SECONDS:.0f} s: {verdict(not slow)}); {memory}"
    )
    for route in opened[: max(len(slow), 3)]:
        print(f"    {short(route)}: {large[route]:.2f} s against {small.get(route) or 0:.2f} s")


def short(route: str) -> str:
    return re.sub(r"<\w+:", "<", route.removeprefix("projects/<int:project_id>"))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("stack", nargs="?", choices=STACKS)
    parser.add_argument("--tasks", type=int, default=simulated_study.MOST_TASKS, help="at the lowest level")
    given = parser.parse_args()
    for stack in [given.stack] if given.stack else STACKS:
        print(f"{given.tasks:,} lowest-level tasks against {SMALL}, with {EXPERTS} experts, {stack}", flush=True)
        with running(STACKS[stack]) as site:
            memory = Memory(site)
            small, large = (measure(site, memory, tasks) for tasks in (SMALL, given.tasks))
            report(small, large, GROWTH * given.tasks / SMALL)


if __name__ == "__main__":
    main()
