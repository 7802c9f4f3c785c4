"""Simulated experts who keep answering, and resend as the page's script does until a save is acknowledged."""

import http.client
import itertools
import json
import random
import re
import statistics
import threading
import time
import urllib.error
import urllib.request
from collections import Counter
from urllib.parse import urlencode

import pytest

from tests.served import wait_for

TASKS = ("1", "2", "3")


def fetch(url, fields=None):
    """The status and the text; status 0 if nothing answered."""
    request = urllib.request.Request(url, fields and urlencode(fields).encode(), {"Accept": "application/json"})
    try:
        with urllib.request.urlopen(request, timeout=120) as response:
            return response.status, response.read().decode()
    except urllib.error.HTTPError as error:
        return error.code, error.read().decode()
    except (OSError, http.client.HTTPException):
        return 0, ""


class SimulatedExpert(threading.Thread):
    def __init__(self, crowd, expert, answers):
        super().__init__(daemon=True)
        self.crowd, self.id, self.link, self.answers = crowd, expert["id"], expert["link"], answers
        self.chance, self.sequence = random.Random(self.id), itertools.count(1)
        self.acknowledged, self.times_saved, self.refusal = {}, Counter(), None

    def run(self):
        while not self.crowd.leaving.is_set() and all(map(self.save, self.answers)):
            self.submit()

    def save(self, answer):
        sequence = next(self.sequence)
        apoa = {epc: self.chance.randint(1, 100) / 100 for epc in ("2", "15")}
        fields = {f"apoa-{epc}": value for epc, value in apoa.items()} | {"comment": f"Save {sequence}"}
        fields |= {"version": self.times_saved[answer], "writer": "page", "sequence": sequence}
        while True:
            started = time.monotonic()
            status, text = fetch(f"{self.link}{answer}/", fields)
            self.crowd.replies.append((status, time.monotonic() - started))
            time.sleep(0.05)
            if status == 200:
                self.acknowledged[answer] = {"value": {"apoa": apoa}, "comment": fields["comment"]}
                self.times_saved[answer] += 1
                return True
            if 400 <= status < 500:
                self.refusal = json.loads(text)
                return False

    def submit(self):
        review = f"{self.link}review/{self.crowd.round}/"
        if seen := re.search(r'name="seen" value="(\w+)"', fetch(review)[1]):
            started = time.monotonic()
            self.crowd.replies.append((fetch(review, {"seen": seen[1]})[0], time.monotonic() - started))


class Crowd:
    def __init__(self, site, size=4):
        self.site, self.leaving, self.replies = site, threading.Event(), []
        self.project = site.api("POST", "projects/", {"name": "Simulated"})["id"]
        rows = "".join(f"{code},Step {code},E,2\n,,,15\n" for code in TASKS)
        self.api("POST", "worksheet/", file=f"task,title,gtt,epc\n{rows}".encode())
        # The last never answers, so the round stays open.
        people = [{"name": f"Simulated {n}", "groups": ["traditional"]} for n in range(size + 1)]
        self.panel = [self.api("POST", "experts/", person) for person in people]
        self.round = self.api("POST", "rounds/", {"stage": "rate", "send_mail": False})["id"]
        asked = self.stored().values()
        self.experts = [
            SimulatedExpert(self, expert, [each["id"] for each in asked if each["expert"] == expert["id"]])
            for expert in self.panel[:-1]
        ]
        for expert in self.experts:
            expert.start()
        self.goes_on()

    def api(self, method, path, data=None, **options):
        return self.site.api(method, f"projects/{self.project}/{path}", data, **options)

    def stored(self):
        return {answer["id"]: answer for answer in self.api("GET", "answers/")["results"]}

    def goes_on(self):
        """Waits until everyone has saved each of their answers once more."""
        wanted = [expert.times_saved.total() + len(TASKS) + 1 for expert in self.experts]
        pairs = list(zip(self.experts, wanted, strict=True))
        wait_for(lambda: all(expert.times_saved.total() >= count for expert, count in pairs), "more saves")

    def leave(self):
        self.leaving.set()
        for expert in self.experts:
            expert.join(180)
            assert not expert.is_alive()

    def check_answers(self):
        self.leave()
        stored = self.stored()
        assert len(stored) == len(self.panel) * len(TASKS)
        for expert in self.experts:
            for answer, given in expert.acknowledged.items():
                assert {name: stored[answer][name] for name in given} == given
                assert stored[answer]["version"] == expert.times_saved[answer]  # each save applied exactly once

    def check_results(self):
        """Against HEART by hand: type E is 0.02, and conditions 2 and 15 multiply by up to 11 and 3."""
        tasks = self.site.results(self.project)["tasks"]
        assert len(tasks) == len(TASKS)
        for place, task in enumerate(tasks):
            given = [expert.acknowledged[expert.answers[place]]["value"]["apoa"] for expert in self.experts]
            time_short, inexperience = (statistics.mean(each[epc] for each in given) for epc in ("2", "15"))
            assert task["heart"]["hep"] == pytest.approx(0.02 * (10 * time_short + 1) * (2 * inexperience + 1))

    def check(self):
        self.goes_on()
        self.check_answers()
        self.check_results()
