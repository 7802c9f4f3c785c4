"""Counts one simulated BWM expert's taps through the whole blasting study, in Chromium on a phone's screen.

Every tap counts, from Start to Submit. Scrolling and reading do not, and the expert makes no mistake.
"""

import csv
import json
import os
import shutil
import tempfile
from collections import Counter, defaultdict
from dataclasses import dataclass
from pathlib import Path

from playwright.sync_api import Page, sync_playwright

from benchmarks.simulated_study import BLASTING
from tests.served import Site, serving

TARGET = 850
STAGES = ("identify", "rate", "compare")
ON_OFFER = 15
PHONE = {"viewport": {"width": 360, "height": 740}, "has_touch": True}
Rows = list[dict[str, str]]
Choices = set[tuple[str, str]]  # each a control's name and value


@dataclass(frozen=True)
class Way:
    label: str
    helped: bool = False  # the analyst narrows the conditions, and the expert lets the next question come by itself
    copies: bool = False  # an equal answer, or one of the two in view to correct it, where that takes fewer taps
    alike: bool = False  # weighs a set of conditions as the first time, where the study's panel often did not


WAYS = (
    Way("every answer by hand"),
    Way("with “same as”, narrowed conditions and going on by itself", helped=True, copies=True),
    Way("the same, by an expert who weighs equal sets of conditions alike", helped=True, copies=True, alike=True),
)


def published(alike: bool) -> dict[str, Rows]:
    tasks = defaultdict(list)
    with BLASTING.open(encoding="utf-8") as file:
        for row in filter(lambda row: row["epc"], csv.DictReader(file)):
            tasks[row["task"]].append(row)
    first: dict[frozenset[str], Rows] = {}
    for code, rows in tasks.items() if alike else ():
        model = first.setdefault(frozenset(row["epc"] for row in rows), rows)
        tasks[code] = [row | {name: rows[0][name] for name in ("task", "title", "gtt")} for row in model]
    return tasks


def importance(row: dict[str, str]) -> int:
    """The study prints none. These give its best and worst, and keep the order of its comparisons."""
    return {"best": 5, "worst": 1}.get(row["anchor"]) or min(max(6 - int(row["best_to_other"]), 2), 4)


def intended(kind: str, rows: Rows) -> dict:
    """The value to be stored, without what the answer implies."""
    if kind == "identify":
        return {"gtt": rows[0]["gtt"], "epcs": sorted(int(row["epc"]) for row in rows)}
    if kind == "importance":
        return {"importance": {row["epc"]: importance(row) for row in rows}}
    return {
        "best_to_others": {row["epc"]: int(row["best_to_other"]) for row in rows if row["anchor"] != "best"},
        "others_to_worst": {row["epc"]: int(row["other_to_worst"]) for row in rows if not row["anchor"]},
    }


def as_choices(value: dict) -> Choices:
    if "gtt" in value:
        return {("gtt", value["gtt"]), *(("epcs", str(epc)) for epc in value["epcs"])}
    return {(f"{name}-{epc}", str(number)) for name, numbers in value.items() for epc, number in numbers.items()}


class Expert:
    def __init__(self, page: Page, way: Way) -> None:
        self.page, self.way, self.taps = page, way, Counter[str]()

    def tap(self, what: str, *selectors: str) -> None:
        opened = self.page.evaluate(_TAP, selectors)
        self.taps.update({what: len(selectors), "opening": opened})

    def follow(self, what: str, selector: str) -> None:
        self.page.wait_for_selector("html[data-autosaves]")
        with self.page.expect_navigation(wait_until="commit"):
            self.tap(what, selector)

    def answer(self, answer_id: int, wanted: Choices) -> None:
        page = self.page
        shown = page.wait_for_function(_SHOWN, arg=answer_id, polling=50).json_value()
        goes_on = self.way.helped and shown["mayGoOn"]
        if goes_on and not shown["goesOn"]:
            self.tap("other", "[data-goes-on] input")
        copied = self.copy(wanted, shown["offers"], goes_on) if self.way.copies else set()
        due = (wanted - copied) | {each for each in copied - wanted if each[0] == "epcs"}
        in_order = sorted(due, key=lambda each: (each[0] != "gtt", each))
        self.tap("answers", *(f".judged [name='{name}'][value='{value}']" for name, value in in_order))
        if (
            goes_on
            and not copied
            and page.wait_for_function(_OUTCOME, arg=answer_id, polling=50).json_value() == "left"
        ):
            return
        self.follow("Next", ".dock [value=next]")

    def copy(self, wanted: Choices, offers: list[tuple[str, str, bool]], goes_on: bool) -> Choices:
        """What is filled in afterwards."""
        costs = []
        for source, text, is_in_view in offers:
            offered = {(name, value) for name, values in json.loads(text).items() for value in values}
            if offered == wanted or is_in_view:
                # A wrong tick takes one tap, and a wrong choice two, as it is folded. A copy never goes on by itself.
                costs.append((1 + (not is_in_view) + goes_on + len(offered ^ wanted), source, offered))
        if not costs or min(costs)[0] >= len(wanted):
            return set()
        _, source, offered = min(costs)
        self.tap("same as", f".offers [value='{source}']")
        return offered


_SHOWN = """id => document.readyState === "complete" && document.querySelector(`[data-answer="${id}"]`) && {
  mayGoOn: !document.querySelector("[data-goes-on]").hidden,
  goesOn: document.querySelector("[data-goes-on] input").checked,
  offers: [...document.querySelectorAll(".offers [name=start]")]
    .map(button => [button.value, button.dataset.fields, Boolean(button.closest("[data-first]"))]),
}"""
# Only what is displayed can be tapped. Gives how many groups and folded parts had to be opened first.
_TAP = """selectors => {
  const tap = control => {
    if (!control.checkVisibility()) throw new Error(`Not displayed: ${control.outerHTML}`);
    for (const type of ["mousedown", "mouseup"]) control.dispatchEvent(new MouseEvent(type, { bubbles: true }));
    control.click();
  };
  let opened = 0;
  for (const control of selectors.map(each => document.querySelector(each))) {
    if (!control.checkVisibility()) {
      tap(control.closest("details, .folded").querySelector("summary, [data-unfold]"));
      opened++;
    }
    tap(control);
  }
  return opened;
}"""
# A contradiction keeps the expert on the question.
_OUTCOME = """id => !document.querySelector(`[data-answer="${id}"]`) ? "left"
  : document.querySelector("[data-advice] .warning") && !document.querySelector(".going-on") && "kept"
"""


def count(site: Site, page: Page, way: Way) -> tuple[Counter[str], dict[str, int]]:
    tasks, expert = published(way.alike), Expert(page, way)
    at = f"projects/{site.api('POST', 'projects/', {'name': 'Simulated'})['id']}/"
    outline = "".join(f'{code},"{rows[0]["title"]}"\n' for code, rows in tasks.items())
    site.api("POST", f"{at}worksheet/", file=f"task,title\n{outline}".encode())
    codes = {task["id"]: task["code"] for task in site.api("GET", f"{at}tasks/")["results"]}
    link = site.api("POST", f"{at}experts/", {"name": "Simulated expert", "groups": ["bwm"]})["link"]
    if way.helped:
        used = Counter(int(row["epc"]) for rows in tasks.values() for row in rows)
        narrowing = {"epcs": [epc for epc, _ in used.most_common(ON_OFFER)], "reason": "Simulated"}
        site.api("PUT", f"{at}catalogue/on-offer/", narrowing)
    by_stage, answers = {}, []
    for stage in STAGES:
        page.goto("about:blank")
        before, round = expert.taps.total(), site.api("POST", f"{at}rounds/", {"stage": stage})["id"]
        page.goto(link)
        expert.follow("other", "a.primary")
        for asked in site.api("GET", f"{at}answers/?round={round}")["results"]:
            expert.answer(asked["id"], as_choices(intended(asked["kind"], tasks[codes[asked["task"]]])))
        page.wait_for_selector("[data-submit] button:enabled")
        expert.follow("other", "[data-submit] button")
        by_stage[stage] = expert.taps.total() - before
        answers += site.api("GET", f"{at}answers/?round={round}")["results"]
    check(answers, {task_id: tasks.get(code, []) for task_id, code in codes.items()}, expert.taps["same as"])
    return expert.taps, by_stage


def check(answers: list[dict], rows_by_task: dict[int, Rows], copies: int) -> None:
    if Counter(each["kind"] for each in answers) != {"identify": 57, "importance": 56, "compare": 56}:
        raise SystemExit("Not every question was asked.")
    if sum(bool(each["same_as"]) for each in answers) != copies:
        raise SystemExit("The record of copies is not what was tapped.")
    for answer in answers:
        rows, stored = rows_by_task[answer["task"]], dict(answer["counted"]["value"])
        wanted = intended(answer["kind"], rows)
        if answer["kind"] == "compare":
            best, worst = (next(row["epc"] for row in rows if row["anchor"] == each) for each in ("best", "worst"))
            wanted |= {"best": int(best), "worst": int(worst)}
            for name, implied in (("best_to_others", {best}), ("others_to_worst", {best, worst})):
                stored[name] = {epc: number for epc, number in stored[name].items() if epc not in implied}
        if {name: stored[name] for name in wanted} != wanted:
            raise SystemExit(f"Task {rows[0]['task']} has {stored}, and should have {wanted}.")


def main() -> None:
    print("One simulated BWM expert's taps for the blasting study: 57 tasks, identified, rated and compared")
    names = (os.environ.get("CHROMIUM", "chromium-headless-shell"), "chromium", "chromium-browser", "google-chrome")
    if not (path := next(filter(None, map(shutil.which, names)), None)):
        return print("  not run: it needs Chromium to be installed")
    with tempfile.TemporaryDirectory() as folder, serving(Path(folder)) as site, sync_playwright() as playwright:
        site.token = site.command("api_token", "analyst", "--create-user").strip()
        browser = playwright.chromium.launch(executable_path=path, args=["--disable-gpu"])
        for way in WAYS:
            with browser.new_context(**PHONE, service_workers="block") as context:
                context.set_default_timeout(90_000)
                taps, by_stage = count(site, context.new_page(), way)
            print(
                f"  {way.label}: {taps.total():,} (target: {TARGET}; {'met' if taps.total() <= TARGET else 'MISSED'})\n"
                f"    {', '.join(f'{stage} {number}' for stage, number in by_stage.items())}; "
                f"{', '.join(f'{what} {number}' for what, number in (+taps).most_common())}",
                flush=True,
            )


if __name__ == "__main__":
    main()
