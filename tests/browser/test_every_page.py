"""Opens every page at phone and desktop width for axe-core to check. SCREENSHOTS=folder keeps a picture of each."""

import os

import pytest
from axe_playwright_python.base import AXE_SCRIPT

from tests.browser.conftest import DESKTOP, PHONE, put_away
from tests.support import INPUTS

WCAG_AA = {"runOnly": ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"], "resultTypes": ["violations"]}
# Only the violations leave the page, as Playwright is slow to carry the rest.
VIOLATIONS = """async options => {
  // Wherever the window happens to end, the sticky buttons may lie over a control, which axe takes for a small target.
  const docks = document.querySelectorAll(".dock, .in-reach");
  docks.forEach(dock => dock.style.position = "static");
  const { violations } = await axe.run(options);
  docks.forEach(dock => dock.style.position = "");
  return violations;
}"""


def look(page, name):
    page.locator("h1, h2").first.wait_for(state="attached")  # the API's page draws itself
    page.wait_for_load_state("load")
    width = page.viewport_size["width"]
    if folder := os.environ.get("SCREENSHOTS"):
        height = min(page.evaluate("document.documentElement.scrollHeight"), 3200)
        clip = {"x": 0, "y": 0, "width": width, "height": height}
        page.screenshot(path=f"{folder}/{name}-{width}.png", full_page=True, clip=clip)
    assert page.evaluate("document.documentElement.scrollWidth") <= width, f"{name} scrolls sideways"
    page.evaluate(f"{AXE_SCRIPT}\n;undefined")
    violations = [
        f"{rule['id']} at {node['html'][:200]}: {node['failureSummary']}"
        for rule in page.evaluate(VIOLATIONS, WCAG_AA)
        for node in rule["nodes"][:3]
    ]
    assert not violations, "\n".join([name, *violations])


def visit(page, addresses):
    for name, address in addresses.items():
        assert page.goto(address).ok, name
        look(page, name)


def example(site, words):
    project = next(each["id"] for each in site.api("GET", "projects/")["results"] if words in each["name"])
    return project, site.results(project)


@pytest.mark.parametrize("device", [PHONE, DESKTOP], ids=["phone", "desktop"])
class TestEveryPage:
    def test_of_a_study_with_a_panel(self, site, new_page, device):
        project, results = example(site, "simulated panel")
        at, task = f"/projects/{project}/", results["tasks"][0]["id"]
        round = site.api("GET", f"projects/{project}/rounds/")["results"][-1]
        expert = round["progress"][-1]["expert"]
        visit(
            new_page(device, signed_in=True),
            {
                "projects": "/",
                "account": "/account/",
                "overview": at,
                "dashboard": f"{at}results/",
                "task": f"{at}results/tasks/{task}/",
                "panel": f"{at}results/panel/",
                "tasks": f"{at}tasks/",
                "codes-out-of-reach": f"{at}experts/cards/",
                "diagram": f"{at}tasks/diagram/",
                "diagram-branch": f"{at}tasks/diagram/?branch=1",
                "task-form": f"{at}tasks/{task}/",
                "judgements": f"{at}judgements/",
                "judge": f"{at}judgements/{task}/",
                "options": f"{at}judgements/options/",
                "experts": f"{at}experts/",
                "welcome": f"{at}welcome/",
                "expert-form": f"{at}experts/{expert}/",
                "exclude": f"{at}experts/{expert}/exclude/",
                "rounds": f"{at}rounds/",
                "round": f"{at}rounds/{round['id']}/",
                "round-answers": f"{at}rounds/{round['id']}/experts/{expert}/",
                "open-round": f"{at}stages/rate/open/",
                "preview": f"{at}stages/compare/preview/",
                "catalogue": f"{at}catalogue/",
                "conditions-on-offer": f"{at}catalogue/on-offer/",
                "catalogue-type": f"{at}catalogue/types/E/",
                "settings": f"{at}settings/",
                "activity": f"{at}activity/",
                "api-docs": "/api/v1/docs/",
                "reports": f"{at}reports/",
                "report-texts": f"{at}reports/texts/",
                "upload-workbook": f"{at}workbooks/",
                "import": "/projects/import/",
            },
        )

    def test_of_translating_a_catalogue(self, site, new_page, device):
        at = (
            f"projects/{site.api('POST', 'projects/', {'name': 'Tank cleaning', 'methods': ['heart', 'cream']})['id']}/"
        )
        site.api("POST", f"{at}worksheet/", file=b"task,title,gtt,epc,anchor\n1,Test the air,E,2,best\n,,,15,worst")
        site.api("POST", f"{at}experts/", {"name": "Simulated A", "groups": ["bwm"], "language": "fa"})
        site.api("PUT", f"{at}catalogue/types/B/", {"nominal": 0.26, "name": "One try, and no help", "reason": "Site"})
        page = new_page(device, signed_in=True)
        visit(page, {"open-round-with-gaps": f"/{at}stages/identify/open/"})
        page.get_by_role("link", name="Translate into Persian").click()
        look(page, "translation-gaps")
        page.get_by_role("link", name="Translate Type B").click()
        look(page, "translation-form")
        page.get_by_label("One try, and no help").fill("یک بار (V-101)، بدون کمک")
        page.get_by_role("button", name="Save").click()
        page.get_by_text("Saved the Persian of Type B.").wait_for()
        assert page.locator("#type-B").count() == 0
        visit(page, {"translation": f"/{at}translations/"})
        visit(page, {"preview-in-persian": f"/{at}stages/identify/preview/?language=fa"})
        assert "یک بار (V-101)، بدون کمک" in page.locator("form[dir=rtl]").inner_text()

    def test_of_a_study_of_risk(self, site, new_page, device):
        project, _ = example(site, "tanker")
        at = f"/projects/{project}/"
        parts = ("", "results/", "tasks/", "failures/", "failures/proposals/", "actions/", "reports/")
        visit(new_page(device, signed_in=True), {f"tanker-{part.replace('/', '')}": at + part for part in parts})

    def test_of_evidence(self, site, new_page, device):
        project = site.api("POST", "projects/", {"name": "Line isolation", "methods": ["heart", "evidence"]})["id"]
        at, page = f"projects/{project}/", new_page(device, signed_in=True)
        rows = "1,Close the inlet valve,E,2,0.1\n2,Drain the line,F,17,0.4\n3,Fit the blind,E,15,0.5"
        site.api("POST", f"{at}worksheet/", file=f"task,title,gtt,epc,apoa\n{rows}".encode())
        visit(page, {"evidence-empty": f"/{at}evidence/", "upload-counts": f"/{at}evidence/counts/upload/"})
        page.get_by_label("Or paste").fill(
            "task\terrors\tdemands\tperiod\tsource\tdefinition\n1\t9\t1,200\t2023-2024\tlogs\tFound open (simulated)\n"
            "1\t1\t300\t2024\tlogs\n2\t2 in 48\t\t2024\tsimulator\tLeft shut (simulated)\n3\t0\t90"
        )
        page.get_by_role("button", name="Check it").click()
        look(page, "counts-preview")
        page.get_by_role("button", name="Apply these changes").click()
        page.get_by_role("button", name="Use all that can be").click()
        page.get_by_role("link", name="Add a seed").click()
        page.get_by_label("Name").fill("A gauge is misread")
        page.get_by_label("Description").fill("Simulated: 10 of 2,000 readings were wrong.")
        page.get_by_label("True value", exact=True).fill("1 in 200")
        look(page, "seed-form")
        page.get_by_role("button", name="Save").click()
        page.get_by_text("These words seem to hold the true value.").wait_for()
        look(page, "evidence")
        experts = [site.api("POST", f"{at}experts/", {"name": f"Simulated {name}"})["id"] for name in "AB"]
        round = site.api("POST", f"{at}rounds/", {"stage": "estimate"})["id"]
        for answer in site.api("GET", f"{at}answers/?round={round}")["results"]:
            best = 100 if answer["expert"] == experts[0] else 400
            value = {"low": best * 10, "best": best, "high": best // 10}
            site.api("PUT", f"{at}answers/{answer['id']}/", {"value": value})
        for expert in experts:
            site.api("POST", f"{at}rounds/{round}/submit/", {"expert": expert})
        parts = {
            "new-count": "counts/new/",
            "count": "counts/1/",
            "seed-tasks": "seed-tasks/",
            "evidence-options": "options/",
            "evidence-results": "results/",
            "evidence-task": f"results/tasks/{site.results(project)['tasks'][0]['id']}/",
            "evidence-experts": "results/experts/",
        }
        visit(page, {"evidence-overview": f"/{at}"} | {name: f"/{at}evidence/{part}" for name, part in parts.items()})

    def test_of_the_published_studies(self, site, new_page, device):
        for name in ("chlorine", "iron ore"):
            project, results = example(site, name)
            at = f"/projects/{project}/results/"
            addresses = {f"{name}-dashboard": at, f"{name}-task": f"{at}tasks/{results['tasks'][0]['id']}/"}
            visit(new_page(device, signed_in=True), addresses)

    def test_of_a_repeat_round_and_its_revisions(self, site, new_page, device):
        project = site.api("POST", "projects/", {"name": "Tank cleaning"})["id"]
        at, rows = f"projects/{project}/", "task,title,expert,gtt,epc,apoa\n"
        for name, gtt, apoa in (("A", "E", 0.1), ("B", "E", 0.9), ("C", "D", 0.5), ("D", "F", 0.2)):
            rows += f"1,Test the air,Simulated {name},{gtt},2,{apoa}\n,,,,15,{1 - apoa:.1f}\n"
        site.api("POST", f"{at}worksheet/", file=rows.encode())
        site.results(project)
        earlier = site.api("POST", f"{at}revisions/", {"name": "A"})["id"]
        site.api("POST", f"{at}worksheet/", file=rows.replace("0.9", "0.3").encode())
        site.results(project)
        later = site.api("POST", f"{at}revisions/", {"name": "B"})["id"]
        round = site.api("POST", f"{at}rounds/", {"stage": "rate", "share_earlier_answers": True})["id"]
        answer = site.api("GET", f"{at}answers/?round={round}")["results"][0]
        link = site.api("GET", f"{at}experts/{answer['expert']}/")["link"]
        addresses = {
            "revisions": f"/{at}reports/",
            "compare-revisions": f"/{at}revisions/compare/?earlier={earlier}&later={later}",
            "expert-repeat": f"{link}{answer['id']}/",
        }
        visit(new_page(device, signed_in=True), addresses)

    def test_of_a_new_project(self, site, new_page, device):
        page, at = (
            new_page(device, signed_in=True),
            f"/projects/{site.api('POST', 'projects/', {'name': 'New'})['id']}/",
        )
        tabs = ("", "results/", "tasks/", "judgements/", "experts/", "experts/upload/")
        visit(page, {"new-project": "/projects/new/"} | {f"empty-{tab.replace('/', '')}": at + tab for tab in tabs})
        page.goto(f"{at}tasks/outline/")
        page.get_by_label("Outline").fill((INPUTS / "outline.txt").read_text(encoding="utf-8"))
        page.get_by_role("button", name="Preview").click()
        look(page, "outline")
        page.get_by_label("Or take it from a file").set_input_files(INPUTS / "analysts" / "outline_table_gap.csv")
        page.get_by_role("button", name="Preview", exact=True).click()
        look(page, "outline-table")
        for name, file in (("upload-faults", "several-faults.csv"), ("upload-preview", "semicolons-cp1252.csv")):
            page.goto(f"{at}worksheet/")
            page.get_by_label("File").set_input_files(INPUTS / file)
            page.get_by_role("button", name="Check it").click()
            look(page, name)
        page.goto(f"{at}settings/")
        page.get_by_role("button", name="Delete…").click()
        look(page, "confirm")

    def test_of_an_expert(self, site, new_page, device):
        at = f"projects/{site.api('POST', 'projects/', {'name': 'Line isolation'})['id']}/"
        rows = "1,Isolate the line,,\n1.1,Close the inlet valve,E,2\n,,,15\n,,,33\n1.2,Drain,F,17\n"
        site.api("POST", f"{at}worksheet/", file=f"task,title,gtt,epc\n{rows}".encode())
        site.api("PATCH", f"{at}heart/options/", {"own_anchors": True})
        expert = site.api("POST", f"{at}experts/", {"name": "Simulated expert", "groups": ["traditional", "bwm"]})
        page, link = new_page(device), expert["link"]
        for stage in ("identify", "rate"):
            round = site.api("POST", f"{at}rounds/", {"stage": stage})["id"]
            answers = reversed(site.api("GET", f"{at}answers/?round={round}")["results"])
            questions = {f"expert-{answer['kind']}": f"{link}{answer['id']}/" for answer in answers}
            visit(page, questions | {"expert-home": link, "expert-review": f"{link}review/{round}/"})
            visit(page, {f"expert-practice-{stage}": f"{link}practice/"})
            put_away(page)
            site.api("POST", f"{at}rounds/{round}/close/", {})
        assert page.goto(questions["expert-apoa"]).status == 410
        look(page, "expert-closed")

    def test_before_signing_in(self, new_page, device):
        page = new_page(device)
        visit(page, {"sign-in": "/", "reset": "/reset/"})
        assert page.goto("/nowhere/").status == 404
        look(page, "not-found")
