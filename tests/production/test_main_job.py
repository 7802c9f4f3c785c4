"""A study from upload to report on each stack. `make test-lowest` runs this on the oldest libraries allowed."""

import io
import urllib.request
import zipfile

import pytest

from tests.production.crowd import Crowd, fetch
from tests.production.stacks import Embedded, Production


def download(site, project, name):
    url = f"{site.url}/api/v1/projects/{project}/exports/{name}"
    return urllib.request.urlopen(urllib.request.Request(url, None, {"Authorization": f"Token {site.token}"})).read()


@pytest.mark.parametrize("stack", [Embedded, Production])
def test_a_study_from_upload_to_report(tmp_path, stack):
    with stack(tmp_path) as site:
        crowd = Crowd(site, size=2)
        crowd.check()
        report = zipfile.ZipFile(io.BytesIO(download(site, crowd.project, "report.docx")))
        figures = [report.read(name) for name in report.namelist() if name.startswith("word/media/")]
        assert figures and all(figure.startswith(b"\x89PNG") for figure in figures)
        assert (
            "xl/workbook.xml" in zipfile.ZipFile(io.BytesIO(download(site, crowd.project, "results.xlsx"))).namelist()
        )
        assert {fetch(site.url + path)[0] for path in ("/sign-in/", "/static/site.css", "/api/v1/schema/")} == {200}
        assert "Traceback" not in site.logs()
