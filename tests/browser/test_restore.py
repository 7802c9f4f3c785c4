"""A real backup is restored under an expert's open tab."""

import re
import shutil
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect

from tests.browser.conftest import COME_BACK, PATIENCE, PHONE
from tests.browser.test_autosave import Study, go_on, state
from tests.served import Site, wait_for

EMBEDDED = {"DATABASE_URL": "", "CELERY_BROKER_URL": ""}  # what `hra backup` is for


@pytest.fixture
def sites(tmp_path):
    started = [Site(tmp_path, **EMBEDDED)]
    yield started
    started[-1].stop()


def save(page, number):
    with page.expect_response(lambda response: f"={number}" in (response.request.post_data or "")):
        page.get_by_role("textbox").first.fill(number)
    expect(state(page)).to_contain_text("Saved")


def test_no_tab_shows_as_saved_what_the_restored_server_lacks(browser, sites, tmp_path):
    site = sites[0]
    site.token = site.command("api_token", "analyst", "--create-user").strip()
    with browser.new_context(**PHONE) as context:
        context.set_default_timeout(PATIENCE)
        faults = []
        context.on("weberror", lambda error: faults.append(str(error.error)))
        studies = {name: Study(site, "rate") for name in ("reloaded", "left open", "review", "overtaken")}
        tabs = {name: study.start(context.new_page()) for name, study in studies.items()}
        for tab in tabs.values():
            save(tab, "0.3")
        site.command("backup", str(tmp_path / "backup"))
        for tab in tabs.values():
            save(tab, "0.9")
        go_on(tabs["review"], 2)
        tabs["review"].get_by_role("button", name="Review and submit").click()
        expect(tabs["review"].get_by_role("heading", name="Your answers")).to_be_visible()
        for tab in tabs.values():
            tab.route(re.compile("/(held|contents)/$"), lambda route: route.abort())  # each finds out in its turn

        site.stop()
        shutil.copytree(tmp_path / "backup", tmp_path / "restored" / "data")
        sites.append(Site(tmp_path / "restored", "--port", str(urlsplit(site.url).port), **EMBEDDED))

        def stored(name):
            return studies[name].values()[0]["apoa"]["2"]

        assert [stored(name) for name in tabs] == [0.3] * 4
        tabs["reloaded"].reload()
        wait_for(lambda: stored("reloaded") == 0.9, "the reloaded tab")
        expect(state(tabs["reloaded"])).to_contain_text("Saved")

        # Another device brings the answer to the very version that the tab holds.
        at = studies["overtaken"].at
        first = site.api("GET", f"{at}answers/")["results"][0]["id"]
        site.api("PUT", f"{at}answers/{first}/", {"value": {"apoa": {"2": 0.5}}})
        for name in ("left open", "review", "overtaken"):
            tabs[name].unroute_all()
            tabs[name].evaluate(COME_BACK)
        wait_for(lambda: stored("left open") == stored("review") == 0.9, "the open tabs")
        expect(state(tabs["left open"])).to_contain_text("Saved")
        expect(tabs["overtaken"].get_by_role("textbox").first).to_have_value("0.5")
        assert (stored("overtaken"), faults) == (0.5, [])
