"""Runs a second with one worker and with two, over many projects that are all due."""

import time
from contextlib import closing
from typing import Any

import psycopg2

from benchmarks import simulated_study
from benchmarks.running_site import running, verdict
from tests.production.stacks import Production

PROJECTS = 20


class OneProcessAWorker(Production):
    worker_flags = ("--concurrency", "1")


def runs_a_second(site: Any) -> float:
    with closing(psycopg2.connect(site.env["DATABASE_URL"])) as connection, connection.cursor() as cursor:
        connection.autocommit = True

        def wait_until_none_is_due() -> None:
            for _ in range(6000):
                cursor.execute("SELECT count(*) FROM runs_schedule WHERE due_since IS NOT NULL")
                if cursor.fetchone() == (0,):
                    return
                time.sleep(0.05)
            raise SystemExit("The workers did not finish.")

        wait_until_none_is_due()
        cursor.execute("UPDATE runs_run SET digest = '', seed = 0")  # or the unchanged inputs would need no run
        cursor.execute("SELECT id FROM projects_project")
        projects, start = cursor.fetchall(), time.perf_counter()
        for (project,) in projects:
            site.api("POST", f"projects/{project}/runs/")
        wait_until_none_is_due()
        return len(projects) / (time.perf_counter() - start)


def main() -> None:
    print(f"{PROJECTS} projects of 57 tasks and 10 experts, all due at once; the faster of two turns")
    with running(OneProcessAWorker) as site:
        for seed in range(PROJECTS):
            site.analyst.new_study(simulated_study.worksheet(both_groups=False, seed=seed))
        one = max(runs_a_second(site) for _ in range(2))
        site.add_worker()
        two = max(runs_a_second(site) for _ in range(2))
    print(
        f"  one worker {one:.2f} runs a second, two {two:.2f}: {two / one:.2f} times "
        f"(target at least 1.6: {verdict(two >= 1.6 * one)})"
    )


if __name__ == "__main__":
    main()
