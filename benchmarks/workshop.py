"""Thirty phones following the analyst, late in a workshop on the blasting study's 57 tasks.

Each phone is a thread that makes the requests of the real pages. It has followed once it holds the question and its
static files. Its time counts from the analyst's click, and leaves out the network and the drawing.
"""

import gzip
import json
import math
import os
import random
import re
import statistics
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from http.client import HTTPConnection
from typing import Any
from urllib.parse import urlencode, urljoin, urlsplit

from benchmarks.running_site import STACKS, Account, running, verdict
from benchmarks.simulated_study import BLASTING

PHONES, TARGET = 30, 2.0
TASKS_BEFORE, TASKS_TIMED = 55, 2
STAGES = ("identify", "rate", "compare")
_SCRIPT = BLASTING.parents[2] / "elicitation/questionnaires/static/questionnaires/following.js"
ASK_EVERY, OTHERS_FIRST = (
    int(re.findall(rf"{name} = (\d+)", _SCRIPT.read_text())[0]) / 1000 for name in ("ASK_EVERY", "OTHERS_FIRST")
)
_THINKING, _BEFORE_COPYING = (7, 20), (3, 6)  # seconds; people think for longer
_ANSWERS = {
    "identify": {"gtt": "E", "epcs": [2, 15, 17]},
    "apoa": {"apoa-2": 0.2, "apoa-15": 0.4, "apoa-17": 0.3},
    "importance": {"importance-2": 5, "importance-15": 3, "importance-17": 1},
    "compare": {"best_to_others-15": 2, "best_to_others-17": 6, "others_to_worst-15": 3},
}
_LINKED = re.compile(r'(?:src|href)="(/static/[^"]+)"|^import\b[^"]*"(\.[^"]+)";$', re.M)
_POLLED = re.compile(r"hx-headers='([^']+)'")
# Answers differ from task to task, so that a page has many of them to offer as "the same as".
_CHOICES = {
    "identify": {"gtt": list("BCDEFG"), "epcs": [[2, 15, 17, other] for other in range(18, 39)]},
    "apoa": {f"apoa-{epc}": [0.1, 0.2, 0.4, 0.6] for epc in (2, 15, 17)},
    "importance": {"importance-2": [4, 5], "importance-15": [2, 3], "importance-17": [1]},
    "compare": {"best_to_others-15": [2, 3, 4], "best_to_others-17": [5, 6, 7, 8], "others_to_worst-15": [2, 3, 4]},
}
# The hours before, in a process that needs no server. Each expert's answers to a vote are written at once.
_EARLIER = """
import random
from elicitation.projects import changes
from elicitation.projects.models import Project, User
from elicitation.questionnaires import answering, registry, rounds
from elicitation.questionnaires.workshop import hosting, votes
project, user = Project.objects.get(pk={project}), User.objects.get(username="analyst")
kinds, choices, choose = registry.Kinds(project), {choices}, random.Random(1).choice
for task in {tasks}:
    for stage in {stages}:
        vote = hosting.put(project, user, task, stage)
        with changes.changing(project):
            for answer in votes.answers_of(vote):
                given = {{name: choose(values) for name, values in choices[answer.kind].items()}}
                fields = {{k: list(map(str, v if isinstance(v, list) else [v])) for k, v in given.items()}}
                typed = answering.from_fields(kinds[answer.kind], answer, fields)
                answering.save(answer, kinds[answer.kind], typed, answering.Origin(None))
            rounds.count(votes.answers_of(vote))
            hosting.reveal(project, user, vote.pk)
"""


class Phone:
    def __init__(self, link: str, kinds: dict[str, str]) -> None:
        self.host, self.home = urlsplit(link)[1:3]
        self.kinds, self.stage, self.shown_at = kinds, "", 0.0
        self.has_joined = threading.Event()
        self.arrivals: list[float] = []
        self.hand_ins: list[float] = []
        self._files: dict[str, tuple[str, str]] = {}  # by address, the tag and the text
        self._kept: dict[str, str] = {}
        self._own, self._side_by_side = threading.local(), ThreadPoolExecutor(5)

    def fetch(self, path: str, fields: Any = None, **headers: str) -> tuple[str, Any]:
        connection = vars(self._own).setdefault("connection", HTTPConnection(self.host, timeout=120))
        headers |= {"Content-Type": "application/x-www-form-urlencoded"} if fields else {}
        for is_last_try in (False, True):  # the server may have closed an idle connection
            try:
                connection.request("POST" if fields else "GET", path, fields and urlencode(fields, True), headers)
                response = connection.getresponse()
                break
            except ConnectionError:
                connection.close()
                if is_last_try:
                    raise
        text = response.read().decode()
        if response.status == 302:  # the waiting page leads to a question that has come meanwhile
            return self.fetch(response.headers["Location"])
        assert response.status in (200, 304), (response.status, path, text[:200])
        return text, response.headers

    def ask(self, path: str, fields: Any = None) -> Any:
        return json.loads(self.fetch(path, fields, Accept="application/json")[0])

    def open(self, path: str) -> None:
        texts, seen = {path: self.fetch(path)[0]}, set[str]()
        while named := {urljoin(at, "".join(it)) for at, text in texts.items() for it in _LINKED.findall(text)} - seen:
            seen |= named
            texts = dict(zip(named, self._side_by_side.map(self._file, named), strict=True))

    def _file(self, address: str) -> str:
        tag, kept = self._files.get(address, ("", ""))
        if tag != "kept for good":
            text, headers = self.fetch(address, **{"If-None-Match": tag})
            tag = "kept for good" if "immutable" in headers["Cache-Control"] else headers["ETag"]
            self._files[address] = tag, (kept := text or kept)
        return kept

    def show(self, path: str) -> None:
        self.open(path)
        self.shown_at = time.monotonic()
        if path.endswith("room/"):
            self._check_saved()
        else:
            time.sleep(OTHERS_FIRST)

    def _check_saved(self) -> None:
        self.ask(f"{self.home}held/", {"answers": "", "only_these": "yes"})

    def keep_copies(self) -> None:
        self._check_saved()
        pages = self.ask(f"{self.home}contents/")["pages"]
        due = [("page", each.removeprefix(self.home)) for each, mark in pages.items() if self._kept.get(each) != mark]
        self.fetch(f"{self.home}copies/?{urlencode(due)}")
        self._kept = pages

    def follow(self, stop: threading.Event) -> None:
        room = f"{self.home}room/"
        signal, copy_at, answer_at = self.ask(room), math.inf, math.inf
        self.show(room)
        self.keep_copies()
        self.has_joined.set()
        while not stop.wait(ASK_EVERY):
            before, signal = signal, signal | self.ask(f"{room}?changes={signal['changes']}")
            if signal["call"] != before["call"]:
                self.show(signal["url"])
                self.arrivals.append(self.shown_at)
                if signal["url"] != room:
                    copy_at, answer_at = (self.shown_at + random.uniform(*it) for it in (_BEFORE_COPYING, _THINKING))
            elif time.monotonic() > copy_at:
                copy_at = math.inf
                self.keep_copies()
            elif time.monotonic() > answer_at:
                fields, answer_at = _ANSWERS[self.kinds.get(self.stage, self.stage)], math.inf
                self.ask(signal["url"], {"version": 0, **fields})
                start = time.monotonic()
                self.ask(signal["url"], {"version": 1, **fields, "done": "yes"})
                self.hand_ins.append(time.monotonic() - start)
                self.show(room)
                signal = self.ask(room)
            elif signal["state"] != before["state"] and answer_at == math.inf:
                self.show(room)


def prepared(site: Any) -> tuple[str, list[int], list[Phone]]:
    codes = dict.fromkeys(line.split(",")[0] for line in BLASTING.read_text().splitlines()[1:])
    project = site.analyst.new_study("\n".join(["task", *codes]).encode())
    at = f"projects/{project}/"
    listing = "name,group\n" + "".join(f"Simulated {n},{('traditional', 'bwm')[n % 2]}\n" for n in range(PHONES))
    site.api("POST", f"{at}experts/upload/", file=listing.encode())
    tasks = [task["id"] for task in site.results(project)["tasks"]]
    site.api("POST", f"{at}workshop/", {"language": "en"})
    earlier = _EARLIER.format(project=project, choices=_CHOICES, tasks=tasks[:TASKS_BEFORE], stages=STAGES)
    site.command("shell", "--no-imports", "-c", earlier)
    site.results(project)
    panel = site.api("GET", f"{at}experts/?page_size=1000")["results"]
    phones = [Phone(each["link"], {"rate": "importance" if "bwm" in each["groups"] else "apoa"}) for each in panel]
    return at, tasks[TASKS_BEFORE:][:TASKS_TIMED], phones


class Projector:
    """The analyst's page, which is loaded after each click and then asks every second what has changed."""

    def __init__(self, analyst: Account, path: str) -> None:
        self.analyst, self.path, self.page = analyst, path, ""

    def load(self, **headers: str) -> None:
        with self.analyst.open(self.path, **headers) as response:
            if response.status != 204:
                self.page = gzip.decompress(response.read()).decode()

    def poll(self) -> None:
        time.sleep(1)
        self.load(**json.loads(_POLLED.findall(self.page)[0]))

    @property
    def all_are_done(self) -> bool:
        return re.search(r"Done: (\d+) of \1<", self.page) is not None


def hold(site: Any, at: str, tasks: list[int], phones: list[Phone]) -> list[list[float]]:
    delays, projector = [], Projector(site.analyst, f"/{at}workshop/")
    if not all(phone.has_joined.wait(120) for phone in phones):
        raise SystemExit("A phone never joined.")
    projector.load()
    projector.poll()
    for turn, (task, stage) in enumerate((task, stage) for task in tasks for stage in STAGES):
        for phone in phones:
            phone.stage = stage
        clicked = time.monotonic()
        vote = site.api("POST", f"{at}workshop/votes/", {"task": task, "stage": stage})
        projector.load()
        while not projector.all_are_done:
            if time.monotonic() > clicked + 180:
                raise SystemExit("A phone never handed its answer in.")
            projector.poll()
        delays.append([phone.arrivals[turn] - clicked for phone in phones])
        site.api("POST", f"{at}workshop/votes/{vote['id']}/reveal/", {})
        projector.load()
        for _ in range(5):
            projector.poll()
    return delays


def main() -> None:
    for name in sys.argv[1:] or STACKS:
        with running(STACKS[name]) as site, ThreadPoolExecutor(PHONES) as threads:
            at, tasks, phones = prepared(site)
            stop = threading.Event()
            following = [threads.submit(phone.follow, stop) for phone in phones]
            try:
                by_vote = hold(site, at, tasks, phones)
            finally:
                stop.set()
                for each in following:
                    each.result()
        delays = [delay for each in by_vote for delay in each]
        print(
            f"{PHONES} phones following {len(by_vote)} votes, {name}: "
            f"median {statistics.median(delays):.2f} s, slowest {max(delays):.2f} s "
            f"(target {TARGET:.0f} s: {verdict(max(delays) <= TARGET)}); "
            f"the slowest in each vote: {', '.join(f'{max(each):.2f}' for each in by_vote)} s; "
            f"the slowest Done took {max(each for phone in phones for each in phone.hand_ins):.2f} s"
            + (f"; load average {os.getloadavg()[0]:.1f}" if hasattr(os, "getloadavg") else ""),
            flush=True,
        )


if __name__ == "__main__":
    main()
