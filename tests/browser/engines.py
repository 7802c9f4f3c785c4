"""WebKit and Firefox behind one small interface. Debian's own drivers are started here, so none is ever downloaded."""

import base64
import os
import shutil
import signal
import socket
import subprocess
from contextlib import contextmanager, suppress
from pathlib import Path

import pytest
from marionette_driver import errors as marionette_errors
from marionette_driver.marionette import Marionette
from selenium import webdriver
from selenium.common import exceptions as selenium_errors
from selenium.webdriver.common.utils import free_port
from selenium.webdriver.remote.client_config import ClientConfig
from selenium.webdriver.remote.remote_connection import RemoteConnection

from tests.served import wait_for

PATIENCE = 90  # s; a busy machine must not fail a test
WIDTH = 320
COVERED = (
    selenium_errors.ElementNotInteractableException,
    marionette_errors.ElementNotInteractableException,
    selenium_errors.ElementClickInterceptedException,
    marionette_errors.ElementClickInterceptedException,
)
# Neither driver gives the console, so the page keeps its own record.
NOTE_FAULTS = (
    """void (onerror = onunhandledrejection = fault => void (sessionStorage.faults = fault.reason ?? fault))"""
)
# What either says of a page that is being replaced.
PASSING = (selenium_errors.WebDriverException, marionette_errors.MarionetteException)


class Engine:
    """Both drivers speak WebDriver, and name most of it alike. Taps and keys are real ones."""

    def __init__(self, name, driver):
        self.name, self.driver = name, driver

    def open(self, url):
        (self.driver.navigate if isinstance(self.driver, Marionette) else self.driver.get)(url)

    def reload(self):
        """As a user does. Firefox's driver would force it past the service worker."""
        self.value("void (window.isOld = true, setTimeout(() => location.reload()))")
        self.until("!window.isOld")

    def value(self, expression, *arguments):
        script = f"return {expression}"
        if isinstance(self.driver, Marionette):
            return self.driver.execute_script(script, arguments, sandbox=None)
        return self.driver.execute_script(script, *arguments)

    def until(self, expression, *arguments):
        def found():
            with suppress(*PASSING):
                return self.value(f'document.readyState === "complete" && ({expression})', *arguments)

        return self.wait(found, f"{expression} {arguments}")

    def wait(self, look, what):
        try:
            return wait_for(look, f"{what} in {self.name}", PATIENCE)
        except AssertionError as error:
            self.picture("failed")
            raise AssertionError(f"{error}. The page says:\n{self.value('document.body.innerText')}") from None

    def see(self, words, within="body"):
        self.until("document.querySelector(arguments[0])?.innerText.includes(arguments[1])", within, words)

    def find(self, selector, words=""):
        """The first that is on show and has the words."""
        return self.until(
            """[...document.querySelectorAll(arguments[0])]
                 .find(each => each.checkVisibility() && each.textContent.includes(arguments[1]))""",
            selector,
            words,
        )

    def tap(self, selector, words=""):
        """A page ignores taps for a moment after it has moved, and the driver then refuses to make one."""

        def is_made():
            element = self.find(selector, words)
            try:
                self.value('arguments[0].scrollIntoView({block: "center", behavior: "instant"})', element)
                element.click()
            except COVERED:
                return False
            return True

        self.value(NOTE_FAULTS)
        self.wait(is_made, f"a tap on {selector} {words}")

    def type(self, selector, text):
        self.tap(selector)
        self.find(selector).send_keys(text.replace("\n", webdriver.Keys.ENTER))

    def follow(self, selector, words=""):
        """Taps what leads to another screen, which may be a new page or a copy put into this one."""
        self.find(selector, words)
        self.value('document.querySelector("main h1").isOld = true')
        self.tap(selector, words)
        self.until('!document.querySelector("main h1").isOld')

    def look(self, name):
        """Fails if a script has failed since the last look, or the page is wider than the phone."""
        self.picture(name)
        assert self.until("[sessionStorage.faults]") == [None]
        assert self.value("document.documentElement.scrollWidth") <= WIDTH, f"{name} scrolls sideways"

    def picture(self, name):
        if folder := os.environ.get("SCREENSHOTS"):
            is_firefox = isinstance(self.driver, Marionette)
            shot = self.driver.screenshot() if is_firefox else self.driver.get_screenshot_as_base64()
            Path(folder, f"{self.name}-{name}.png").write_bytes(base64.b64decode(shot))


@contextmanager
def webkit(folder):
    if not (shutil.which("WebKitWebDriver") and shutil.which("xvfb-run")):
        pytest.skip("webkit2gtk-driver and xvfb are not both installed")
    port = free_port()
    own = {f"XDG_{kind}_HOME": str(folder / kind.lower()) for kind in ("CACHE", "CONFIG", "DATA")}
    # The toolbar would keep the window wider than a small phone.
    (folder / "config" / "gtk-3.0").mkdir(parents=True)
    (folder / "config" / "gtk-3.0" / "gtk.css").write_text("* { min-width: 0; padding: 0; margin: 0; }")
    command = ["xvfb-run", "--auto-servernum", "WebKitWebDriver", f"--port={port}"]
    settings = own | {"WEBKIT_DISABLE_COMPOSITING_MODE": "1", "NO_AT_BRIDGE": "1"}
    with _running(command, folder, settings):
        wait_for(lambda: _answers(port), "WebKit's driver", PATIENCE)
        connection = RemoteConnection(client_config=ClientConfig(f"http://127.0.0.1:{port}", timeout=PATIENCE))
        driver = webdriver.Remote(connection, options=webdriver.WebKitGTKOptions())
        try:
            driver.set_window_rect(width=WIDTH, height=720)
            yield Engine("webkit", driver)
        finally:
            driver.quit()


@contextmanager
def firefox(folder):
    if not (program := shutil.which("firefox-esr") or shutil.which("firefox")):
        pytest.skip("Firefox is not installed")
    profile = folder / "profile"
    (profile / "chrome").mkdir(parents=True)
    (profile / "chrome" / "userChrome.css").write_text(
        ":root { min-width: 0 !important; } #navigator-toolbox { display: none; }"
    )
    prefs = {"toolkit.legacyUserProfileCustomizations.stylesheets": True, "widget.gtk.overlay-scrollbars.enabled": True}
    # Marionette's profile turns off updates and telemetry, and the variable forbids any connection to another host.
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("MOZ_DISABLE_NONLOCAL_CONNECTIONS", "1")
        driver = Marionette(
            bin=program,
            app="fxdesktop",
            port=0,
            profile=str(profile),
            prefs=prefs,
            headless=True,
            workspace=str(folder),
            gecko_log=str(folder / "log"),
        )
    try:
        driver.start_session()
        driver.set_window_rect(width=WIDTH, height=720)
        yield Engine("firefox", driver)
    finally:
        driver.cleanup()
        driver.instance = None


@contextmanager
def _running(command, folder, settings):
    with (folder / "log").open("w") as log:
        process = subprocess.Popen(command, env=os.environ | settings, stdout=log, stderr=log, start_new_session=True)
    try:
        yield
    finally:
        os.killpg(process.pid, signal.SIGTERM)  # with the display and the browser that it started
        process.wait()


def _answers(port):
    with suppress(OSError), socket.create_connection(("127.0.0.1", port)):
        return True
