import shutil

import pytest
from django.utils.translation import trans_real

from hra_site import extraction
from tests.support import Api


@pytest.fixture(scope="session")
def template():
    if not shutil.which("xgettext"):
        pytest.skip("GNU gettext is not installed")
    return extraction.template()


@pytest.fixture
def fresh_catalogues(monkeypatch):
    monkeypatch.setattr(trans_real, "_translations", {})


@pytest.fixture
def site(analyst):
    """As `every_stage` wants one."""

    class Site:
        def api(self, method, path, data=None, file=None):
            return api.upload(file, f"/{path}") if file else api.call(method.lower(), f"/{path}", data)

    api = Api(analyst)
    return Site()
