import pytest

from elicitation.projects.work import sizes, waiting


@pytest.fixture
def all_is_large(monkeypatch):
    monkeypatch.setattr(sizes, "is_large", lambda project: True)


@pytest.fixture
def worker_is_busy(monkeypatch):
    """A job then waits until the test does a worker's part."""
    monkeypatch.setattr(waiting, "_is_unattended", lambda job: False)
    monkeypatch.setattr(waiting, "_PAGE_WAITS", 0)
    monkeypatch.setattr(waiting, "_PAGE_WAITS_IF_LARGE", 0)
