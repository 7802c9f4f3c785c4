"""A study of 57 tasks and 10 experts: from the last submission to current results, and reading them."""

import statistics
import time
from typing import Any

from benchmarks.running_site import p95, running, seconds, verdict

_EXAMPLE = """
from elicitation.methods.heart import examples
from elicitation.projects.models import User
print(examples.simulated_panel(User.objects.get(), leave_one_open=False).pk)
"""


def submit_again(site: Any, project: int, comment: str) -> float:
    at = f"projects/{project}/"
    round = site.api("GET", f"{at}rounds/")["results"][-1]["id"]
    site.api("POST", f"{at}rounds/{round}/reopen/")
    answer = site.api("GET", f"{at}answers/?round={round}")["results"][0]
    site.api("PUT", f"{at}answers/{answer['id']}/", {"value": answer["value"], "comment": comment})
    before = site.results(project)["run"]["id"]
    start = time.perf_counter()
    site.api("POST", f"{at}rounds/{round}/submit/", {"expert": answer["expert"]})
    site.analyst.wait_for_run(project, after=before)
    if site.results(project)["provisional"]:
        raise SystemExit("The submission did not close the round.")
    return time.perf_counter() - start


def main() -> None:
    print("A study of 57 tasks and 10 experts, in production")
    with running() as site:
        project = int(site.command("shell", "--no-imports", "-c", _EXAMPLE))
        site.results(project)
        waits = [submit_again(site, project, f"Attempt {attempt}") for attempt in range(8)]
        print(
            f"  last submission to current results: median {statistics.median(waits):.2f} s, slowest of {len(waits)} "
            f"{max(waits):.2f} s (target under 2 s: {verdict(max(waits) < 2)})"
        )
        baseline = p95([seconds(site.analyst.get, "/empty") for _ in range(100)])
        for name, prefix in (("dashboard", ""), ("results route", "/api/v1")):
            taken = p95([seconds(site.analyst.get, f"{prefix}/projects/{project}/results/") for _ in range(100)])
            print(
                f"  {name}: p95 {taken * 1e3:.0f} ms (target under 300 ms: {verdict(taken < 0.3)}); "
                f"empty view p95 {baseline * 1e3:.1f} ms"
            )


if __name__ == "__main__":
    main()
