import json

import pytest
from playwright.sync_api import expect

from tests.browser.conftest import DESKTOP, PHONE
from tests.browser.test_every_page import look

SHEET = """Tanker unloading,,,,,,,
Task,Description,GTT,EPC description,EPC,APOA,HEP,Reviewed
1,Close the inlet valve,F,Unfamiliarity,17,0.4,0.13,June
,,,Shortage of time,11,0.5,,
2,Drain the line,E (0.02),Unfamiliarity,17,0.1,0.07,June
"""


@pytest.mark.parametrize("device", [PHONE, DESKTOP], ids=["phone", "desktop"])
def test_a_sheet_is_asked_about_previewed_read_another_way_and_applied(site, new_page, device):
    project = site.api("POST", "projects/", {"name": "Tanker unloading"})["id"]
    page = new_page(device, signed_in=True)
    page.goto(f"/projects/{project}/worksheet/")
    page.get_by_label("File").set_input_files({"name": "study.csv", "mimeType": "text/csv", "buffer": SHEET.encode()})
    page.get_by_role("button", name="Check it").click()
    expect(page.get_by_role("heading", name="1 question about study.csv")).to_be_visible()
    look(page, "upload-question")
    page.get_by_role("radio", name="Multiplier").check()
    page.get_by_role("button", name="Show the preview").click()
    expect(page.get_by_text("the sheet's HEP of task 2 is 0.07, and ours is 0.052")).to_be_visible()
    look(page, "upload-preview")
    page.get_by_label("Column H").select_option(label="Note")
    page.get_by_label("Headings start in row").press("Enter")
    expect(page.get_by_text("The column “Reviewed” was ignored.")).to_have_count(0)
    assert site.api("GET", f"projects/{project}/tasks/")["count"] == 0
    page.get_by_role("button", name="Apply these changes").click()
    expect(page.get_by_text("Applied study.csv.")).to_be_visible()
    assert [task["heart"]["hep"] for task in site.results(project)["tasks"]] == pytest.approx([0.1332, 0.052])


def test_a_large_archive_is_packed_on_its_way(site, desk):
    project = site.api("POST", "projects/", {"name": "Packed"})["id"]
    content = json.dumps(site.api("GET", f"projects/{project}/exports/archive.json")).encode() + b" " * 100_000
    desk.goto("/projects/import/")
    desk.locator("[data-packs-above]").evaluate("form => { form.dataset.packsAbove = 1000; }")
    desk.get_by_label("Archive").set_input_files({"name": "a.json", "mimeType": "application/json", "buffer": content})
    with desk.expect_request(lambda request: request.method == "POST") as sent:
        desk.get_by_role("button", name="Import").click()
    expect(desk.get_by_text("Imported.")).to_be_visible()
    assert int(sent.value.all_headers()["content-length"]) < 10_000
