import gc
import io
import os

import pytest
from matplotlib.figure import Figure

from elicitation.projects import background, lifecycle
from elicitation.projects.models import User
from elicitation.runs import drawing, last_shown
from elicitation.runs.registry import ANALYSES
from elicitation.typed import Typed
from tests.support import Api


def refuse_unknown_field(value, name):
    """A template shows nothing for a field that a typed value lacks. In tests it fails, as Python would under mypy."""
    raise (AttributeError if name.startswith("_") else AssertionError)(f"{type(value).__name__} has no field {name}")


Typed.__getattr__ = refuse_unknown_field


def pytest_addoption(parser):
    parser.addoption(
        "--paint",
        choices=["all", "marked"],
        default="all",
        help="whose figures are drawn: those of all tests, or only of those marked `painted`",
    )


def pytest_itemcollected(item):
    if item.path.parent.name == "browser" and item.path.name != "test_whole_study.py":
        item.add_marker("pages")
    if item.path.parent.name == "production":
        item.add_marker("production")


@pytest.hookimpl(trylast=True)
def pytest_collection_modifyitems(items):
    """Long tests go first, so that no worker is left with one at the end."""
    items.sort(key=lambda item: not item.get_closest_marker("long"))


def pytest_collection_finish():
    gc.freeze()


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item, call):
    report = yield
    if report.skipped and os.environ.get("CI"):
        report.outcome, report.longrepr = "failed", f"A skip fails in CI: {report.longrepr}"
    return report


@pytest.fixture(autouse=True)
def broker_not_known_to_be_down():
    background._resting_until = 0.0


@pytest.fixture(autouse=True)
def shared_results_stay_as_they_are():
    """Pages share the results of large runs only. Here they share all, and one that alters any fails its test."""
    seen, real = {}, last_shown.unpacked

    def unpacked(stored):
        found = real(stored)
        return seen.setdefault(id(found), found)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(last_shown, "_KEPT_ABOVE", 0)
        patch.setattr(last_shown, "_last", None)
        patch.setattr(last_shown, "unpacked", unpacked)
        yield
    for each in seen.values():
        assert each.loaded == {method: ANALYSES[method].from_text(each.texts[method]) for method in each.loaded}


@pytest.fixture(scope="session")
def blank_pictures():
    files = {"png": io.BytesIO(), "svg": io.BytesIO()}
    for file_format, file in files.items():
        Figure(figsize=(1, 1)).savefig(file, format=file_format)
    return {file_format: file.getvalue() for file_format, file in files.items()}


@pytest.fixture(autouse=True)
def painting(request, blank_pictures):
    """Every run draws its figures, and few tests look at them."""
    with pytest.MonkeyPatch.context() as patch:
        if request.config.getoption("paint") == "marked" and not request.node.get_closest_marker("painted"):
            patch.setattr(drawing, "render", lambda draw, file_format, dpi=None: blank_pictures[file_format])
        yield


@pytest.fixture
def analyst(db):
    return User.objects.create_user("ana", "ana@example.org", "a long password")


@pytest.fixture
def project(analyst):
    return lifecycle.create(analyst, name="Line isolation")


@pytest.fixture
def api(analyst, project):
    return Api(analyst, project)


@pytest.fixture
def pages(client, analyst):
    client.force_login(analyst)
    return client
