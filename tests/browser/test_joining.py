"""On `hra serve --phones`, codes are read back from the screen and from paper, by a decoder that did not make them."""

import io
import os
import shutil
import subprocess
from pathlib import Path
from urllib.parse import urlsplit

import pytest
import zxingcpp
from PIL import Image
from playwright.sync_api import expect

from elicitation.questionnaires import network
from tests.browser.conftest import DESKTOP, PHONE, welcomed
from tests.browser.test_every_page import look

STUDY = "Blasting at the north quarry: charging, stemming and firing (V-101)"
PANEL = {
    "Ana Popescu": "",
    "María José Fernández de la Cruz y Ortega": "es",
    "مریم احمدی": "fa",
    "王伟": "zh-hans",
    "<b>Bo</b>": "",
    "Cy": "",
    "Di": "",
}


def codes_in(picture):
    return sorted(code.text for code in zxingcpp.read_barcodes(Image.open(picture)))


def on_screen(page):
    return codes_in(io.BytesIO(page.screenshot(full_page=True)))


def on_paper(page, folder, paper):
    """The codes of each sheet, at the resolution of a poor printer."""
    pdf = Path(os.environ.get("SCREENSHOTS", folder)) / f"cards-{paper}.pdf"
    page.pdf(path=pdf, format=paper)
    subprocess.run(["pdftoppm", "-r", "150", "-png", pdf, folder / paper], check=True)
    return [codes_in(sheet) for sheet in sorted(folder.glob(f"{paper}-*.png"))]


@pytest.mark.skipif(not shutil.which("pdftoppm"), reason="poppler is not installed")
def test_experts_join_by_card_or_from_the_screen(browser, tmp_path):
    if not any(each.address.version == 4 for each in network.interfaces()):
        pytest.skip("This machine is on no network")
    with (
        welcomed(browser, tmp_path, "--phones") as site,
        browser.new_context(storage_state=site.cookies, **DESKTOP) as laptop,
        browser.new_context(**PHONE) as phone,
    ):
        assert urlsplit(site.first_account_link).hostname == "127.0.0.1"
        at = f"projects/{site.api('POST', 'projects/', {'name': STUDY})['id']}/"
        experts = [site.api("POST", f"{at}experts/", {"name": name, "language": code}) for name, code in PANEL.items()]
        site.api("POST", f"{at}experts/", {"name": "Ed", "excluded_because": "Left the site"})
        links = [expert["link"] for expert in experts]
        host = urlsplit(links[0]).hostname
        assert network.is_own(host) and not network.is_loopback(host)

        desk, held = laptop.new_page(), phone.new_page()
        desk.goto(f"{site.url}/{at}experts/")
        desk.get_by_role("link", name="QR codes").click()
        expect(desk.get_by_role("button", name="Print 7 cards")).to_be_visible()
        assert on_screen(desk) == []
        for paper in ("A4", "Letter"):
            assert on_paper(desk, tmp_path, paper) == [links[:4], links[4:]]
        expect(desk.locator(".code-card", has_text="مریم")).to_have_attribute("dir", "rtl")

        desk.reload()  # printing has opened all that was folded
        desk.get_by_text("Try a phone first").click()
        [trial] = on_screen(desk)
        held.goto(trial)
        expect(held.get_by_role("heading")).to_have_text("This phone can reach the site")
        look(held, "phone-trial")
        look(desk, "codes")
        desk.set_viewport_size(PHONE["viewport"])
        look(desk, "codes")

        desk.get_by_role("link", name="Ana Popescu").click()
        look(desk, "code-hidden")
        assert on_screen(desk) == []
        desk.get_by_role("button", name="Show the code").click()
        expect(desk.locator(".code-card")).to_be_visible()
        for device in (PHONE, DESKTOP):
            desk.set_viewport_size(device["viewport"])
            look(desk, "code")
            assert on_screen(desk) == links[:1]
        held.goto(links[0])
        expect(held.locator("header")).to_contain_text("Ana Popescu")
        desk.get_by_role("link", name="Next: María").click()
        expect(desk.get_by_role("button", name="Show the code")).to_be_visible()
        assert on_screen(desk) == []
