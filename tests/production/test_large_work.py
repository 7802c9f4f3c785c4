"""Real workers, whose large work hangs for as long as a file says so."""

import os
import signal
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.production.stacks import Embedded, Production
from tests.served import wait_for

LARGE = ("task,gtt\n" + "".join(f"{n // 50 + 1}.{n % 50 + 1},E\n" for n in range(1050))).encode()


@pytest.mark.parametrize("stack", [Production, Embedded])
def test_large_work_holds_up_no_small_run_and_outlives_its_worker(stack, tmp_path):
    settings = {"DJANGO_SETTINGS_MODULE": "tests.production.sabotaged_settings", "SABOTAGE": str(tmp_path)}
    with stack(tmp_path, **settings) as site, ThreadPoolExecutor() as clients:
        *large, small = (site.api("POST", "projects/", {"name": name})["id"] for name in "abcd")
        (tmp_path / "hang-if-large").touch()
        for project in large:
            site.api("POST", f"projects/{project}/worksheet/", file=LARGE)
        wait_for(lambda: len(list(tmp_path.glob("hanging-*"))) == 2, "both lanes to be taken")
        archive = clients.submit(site.api, "GET", f"projects/{large[0]}/exports/archive.json")

        site.api("POST", f"projects/{small}/worksheet/", file=b"task,gtt\n1,E")
        assert site.results(small)["tasks"][0]["heart"]["hep"] == 0.02
        assert site.api("GET", f"projects/{small}/exports/archive.json")["project"]["name"] == "d"
        assert len(list(tmp_path.glob("hanging-*"))) == 2 and not archive.done()

        (tmp_path / "hang-in-job").touch()
        (tmp_path / "hang-if-large").unlink()
        victim = int(wait_for(lambda: next(tmp_path.glob("in-job-*"), None), "the job").name.rpartition("-")[2])
        assert victim != site.web.process.pid and (stack is Embedded or victim in site.workers[0].process_ids())
        os.kill(victim, signal.SIGKILL)
        (tmp_path / "hang-in-job").unlink()
        assert len(archive.result()["tables"]["projects.task"]) == 1050 + 21
        assert all(len(site.results(project)["tasks"]) == 1050 for project in large)
