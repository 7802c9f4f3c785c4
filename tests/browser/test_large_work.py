import pytest
from playwright.sync_api import expect

from tests.browser.conftest import DESKTOP, PHONE
from tests.browser.test_every_page import look
from tests.support import words_in

TASKS = "task,title,gtt\n" + "".join(f"{n // 50 + 1}.{n % 50 + 1},Check valve {n},E\n" for n in range(1050))


@pytest.mark.parametrize("device", [PHONE, DESKTOP], ids=["phone", "desktop"])
def test_a_large_study_is_changed_and_reported_through_pages_of_progress(site, new_page, device):
    project = site.api("POST", "projects/", {"name": "Simulated plant"})["id"]
    site.api("POST", f"projects/{project}/worksheet/", file=TASKS.encode())
    page = new_page(device, signed_in=True)
    page.goto(f"/projects/{project}/worksheet/")
    file = {"name": "changes.csv", "mimeType": "text/csv", "buffer": TASKS.replace(",E", ",D").encode()}
    page.locator("[type=file]").set_input_files(file)
    page.get_by_role("button", name="Check it").click()
    page.get_by_role("button", name="Apply these changes").click()
    expect(page.get_by_text("Applied changes.csv.")).to_be_visible()
    assert site.results(project)["tasks"][0]["heart"]["hep"] == 0.09

    page.goto(f"/projects/{project}/reports/")
    with page.expect_download() as first:
        page.get_by_role("link", name="Word report").click()
    assert "Check valve 1049" in words_in(first.value.path().read_bytes())
    expect(page.get_by_role("heading", name="Ready")).to_be_visible()
    look(page, "job-ready")

    site.api("PATCH", f"projects/{project}/", {"description": "So that the report is made again"})
    site.results(project)
    page.goto(f"/projects/{project}/exports/report.docx")
    look(page, "job")
    page.goto("/")
    look(page, "job-left")
