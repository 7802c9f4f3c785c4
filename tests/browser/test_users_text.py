"""Follows every link of a study whose texts are awkward: one long word, and a Persian title that holds a tag."""

import os
import re
from collections import defaultdict

import pytest

from tests.browser.conftest import DESKTOP, PHONE
from tests.cream.studies import POOR

LONG = "Unbroken" * 15
FIRST, LAST = "بستن", "تخلیه"
PERSIAN = f"{FIRST} شیر (V-101) برای {LAST}"

LINKS = "() => [...document.querySelectorAll('a[href]')].map(link => link.pathname ?? '')"
# What sticks out of the window or its card, and tables that scroll by as much as the long word would make them.
TOO_WIDE = """() => {
  const found = [], walk = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT), range = new Range();
  while (walk.nextNode()) {
    const node = walk.currentNode, parent = node.parentElement;
    if (!node.data.includes("UnbrokenUnbroken") || parent.closest("svg, select, textarea, .unseen")) continue;
    if (getComputedStyle(parent).textOverflow === "ellipsis") continue;
    range.selectNodeContents(node);
    const box = range.getBoundingClientRect(), card = parent.closest(".card, body").getBoundingClientRect();
    const isWide = parent.closest(".scroll") ? box.width > card.width : box.right > card.right + 1;
    if (isWide) found.push(parent.outerHTML.slice(0, 90));
  }
  const width = document.documentElement.scrollWidth;
  if (width > innerWidth) found.unshift(`the page is ${width} px`);
  return [...new Set(found)].slice(0, 3);
}"""
BROKEN = r"""() => {
  const found = [], walk = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT), range = new Range();
  while (walk.nextNode()) {
    const node = walk.currentNode;
    if (node.parentElement.closest(".unseen, svg, code")) continue;
    for (const word of node.data.matchAll(/(?<!\S)[A-Za-z0-9.%]{2,12}(?!\S)/g)) {
      range.setStart(node, word.index), range.setEnd(node, word.index + word[0].length);
      const lines = new Set([...range.getClientRects()].map(box => Math.round(box.top / 8)));
      if (lines.size > 1) found.push(`${word[0]} in ${node.parentElement.cloneNode().outerHTML}`);
    }
  }
  return found.slice(0, 3);
}"""
# For each place where the title stands on one line, whether its first word is to the right of its last.
IN_ORDER = """([first, last]) => {
  const found = [], walk = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
  const box = (node, at) => {
    const range = new Range();
    range.setStart(node, at), range.setEnd(node, at + 2);
    return range.getBoundingClientRect();
  };
  while (walk.nextNode()) {
    const node = walk.currentNode, from = node.data.indexOf(first), to = node.data.indexOf(last, from);
    if (from < 0 || to < 0 || node.parentElement.closest(".unseen")) continue;
    const [start, end] = [box(node, from), box(node, to)];
    if (!start.width || Math.abs(start.top - end.top) > 4) continue;
    found.push([start.left > end.left, node.parentElement.outerHTML.slice(0, 90)]);
  }
  return found;
}"""


@pytest.fixture(scope="module")
def study(site):
    """The addresses to start from."""
    methods = ["heart", "cream", "factors", "scenarios", "operators", "risk"]
    project = site.api("POST", "projects/", {"name": LONG, "description": LONG, "methods": methods})["id"]
    at = f"projects/{project}/"

    def add(path, **values):
        return site.api("POST", at + path, values)

    rows = f"task,title,plan,expert,gtt,epc,apoa,note\n1,{LONG},{LONG}\n"
    for code, title in (("1.1", LONG), ("1.2", PERSIAN), ("1.3", LONG)):
        for name, gtt in ((LONG[:100], "E"), (PERSIAN, "C")):
            rows += f"{code},{title},,{name},{gtt},2,0.9,{LONG}\n,,,,,15,0.5\n"
    site.api("POST", f"{at}worksheet/?confirm=true", file=rows.encode())
    tasks = [each["id"] for each in site.api("GET", f"{at}tasks/")["results"]]
    site.results(project)
    earlier = add("revisions/", name=LONG[:60])["id"]
    for task, text in zip(tasks[1:3], (LONG, PERSIAN), strict=True):
        site.api("PATCH", f"{at}tasks/{task}/?confirm=true", {"setting": text})
        add("failures/", task=task, description=text, consequence=text, controls=text, severity=5)
        add("cream/positions/", name=text, description=text, task=task, ratings=POOR, reason=text)
        add("cream/steps/", name=text, function="execution", basic_probability=0.01)
        add("cream/factors/", name=text)
        add("factors/", name=text, description=text)
        add("operators/", name=text[:100])
        add("actions/", description=text, owner=text[:100])
        add("plans/", name=text, measures=[{"epc": 2, "reduction": 0.5, "action": text, "owner": text[:100]}])
        leaves = [{"task": tasks[1]}, {"task": tasks[2]}, {"event": text, "probability": 0.1, "source": text}]
        add("scenarios/", name=text, description=text, target=0.001, tree={"gate": "and", "children": leaves})
    site.api("PATCH", f"{at}tasks/{tasks[3]}/?confirm=true", {"screened_out_because": f"{LONG} {PERSIAN}"})
    site.results(project)
    later = add("revisions/", name=PERSIAN)["id"]
    add("rounds/", stage="identify")
    site.results(project)
    link = site.api("GET", f"{at}experts/")["results"][0]["link"].removeprefix(site.url)
    return [f"/{at}", "/?", link, f"/{at}revisions/compare/?earlier={earlier}&later={later}"]


def each_kind_of_page(page, starts, copies):
    """Opens the addresses, then the pages below them that they lead to: `copies` of each route."""
    waiting, seen = list(starts), defaultdict(set)
    for address in waiting:
        assert page.goto(address).status < 500, address
        page.evaluate("document.querySelectorAll('details').forEach(each => each.open = true)")
        yield address
        for path in page.evaluate(LINKS):
            alike = seen[re.sub(r"/\d+/", "/0/", path)]
            if path.startswith(tuple(starts)) and path.endswith("/") and path not in waiting and len(alike) < copies:
                alike.add(path)
                waiting.append(path)


def test_no_page_is_widened_and_no_title_is_turned_round(new_page, study):
    page, faults, titles = new_page(DESKTOP, signed_in=True), [], 0
    for address in each_kind_of_page(page, study, copies=2):
        for device in (PHONE, DESKTOP):
            page.set_viewport_size(device["viewport"])
            width = device["viewport"]["width"]
            faults += [f"{address} at {width}: {each}" for each in page.evaluate(TOO_WIDE)]
            if folder := os.environ.get("SCREENSHOTS"):
                page.screenshot(path=f"{folder}/text{re.sub(r'[^a-z0-9]+', '-', address)[:60]}{width}.png")
        found = page.evaluate(IN_ORDER, [FIRST, LAST])
        titles += len(found)
        faults += [f"{address} turns round: {where}" for is_right, where in found if not is_right]
    assert not faults, "\n".join(faults)
    assert titles > 50


def test_ordinary_words_and_numbers_stay_whole_on_a_phone(site, new_page):
    examples = [f"/projects/{each['id']}/" for each in site.api("GET", "projects/")["results"] if each["caveat"]]
    page = new_page(PHONE, signed_in=True)
    found = {address: page.evaluate(BROKEN) for address in each_kind_of_page(page, examples, copies=1)}
    assert len(found) > 50
    assert not any(found.values()), "\n".join(f"{address}: {words}" for address, words in found.items() if words)
