"""Opens every page that the URL configuration has, for one study."""

import csv
import gzip
import itertools
import re
import time
import urllib.error
from collections.abc import Iterator
from typing import Any
from urllib.parse import urlsplit

import benchmarks._django  # noqa: F401
from benchmarks.running_site import Account
from elicitation.projects import registry
from tests.test_access import OPENED_BY_THEIR_LINK, ROUTES

_ARGUMENT = re.compile(r"<(?:\w+:)?(\w+)>")
_NOT_A_PAGE = re.compile(r"^api/|/exports/|\.\w+$")
# An account's own links show nothing of a study.
PAGES = [
    route
    for route in ROUTES
    if not _NOT_A_PAGE.search(route) and (route.startswith("q/") or not route.startswith(OPENED_BY_THEIR_LINK))
]

# The values to try for each argument of a route. The key "word:argument" is for the routes that have the word.
Arguments = dict[str, list[Any]]


def furnished(account: Account) -> int:
    """A new project with every method switched on, and one of each thing that needs no task."""
    project = account.api("POST", "projects/", {"name": "Simulated", "methods": list(registry.METHODS)})["id"]
    at = f"projects/{project}/"
    account.api("PUT", f"{at}catalogue/types/X/", {"nominal": 0.1, "name": "Ours", "reason": "Simulated"})
    account.api("PUT", f"{at}catalogue/conditions/39/", {"multiplier": 2, "name": "Ice", "reason": "Simulated"})
    account.api("POST", f"{at}factors/", {"name": "Training"})
    account.api("POST", f"{at}factors/assessments/", {"name": "Control room"})
    account.api("POST", f"{at}cream/positions/", {"name": "Crane driver"})
    account.api("POST", f"{at}cream/factors/", {"name": "Lighting", "weight": 1, "reason": "Simulated"})
    account.api("POST", f"{at}cream/steps/", {"name": "Lift", "function": "execution", "basic_probability": 0.01})
    account.api("POST", f"{at}operators/record/", file=b"operator,Test\nW1,1\nW2,2")
    return project


def arguments_of(account: Account, project: int) -> Arguments:
    """Once the study is in, adds a failure and a count a task, an action, a scenario, a plan and a revision."""
    at = f"projects/{project}/"
    branch, task = (each["id"] for each in account.api("GET", f"{at}tasks/?page_size=2")["results"])
    codes = _lowest_level_codes(account, project)
    account.api("POST", f"{at}failures/upload/?confirm=true", file=_a_failure_a_task(codes))
    account.api("POST", f"{at}evidence/counts/upload/?confirm=true", file=_a_count_a_task(codes))
    failure = account.api("GET", f"{at}failures/?page_size=1")["results"][0]["id"]
    action = account.api("POST", f"{at}actions/", {"description": "Allow more time", "failures": [failure]})["id"]
    account.api("POST", f"{at}scenarios/", {"name": "Any step fails", "branch": branch})
    account.api("POST", f"{at}plans/", {"name": "More time", "measures": [{"epc": 2, "reduction": 1}]})
    wait_until_current(account, project)
    return {
        "project_id": [project],
        "task_id": [task],
        "tasks/<int:task_id>/:task_id": [task, branch],
        "failure_id": [failure],
        "action_id": [action],
        "revision_id": [account.api("POST", f"{at}revisions/", {"name": "A"})["id"]],
        "member_id": [account.api("GET", f"{at}members/")["results"][0]["id"]],
        "stage": ["identify", "rate", "compare"],
        "code": ["X"],
        "catalogue:number": [39],
        "number": [1],
        "position": [1],
    } | _of_an_expert(account.api("GET", f"{at}experts/")["results"][0])


def with_a_round_open(account: Account, project: int, arguments: Arguments) -> Arguments:
    """Every expert is asked about every task."""
    at = f"projects/{project}/"
    round = account.api("POST", f"{at}rounds/", {"stage": "identify", "send_mail": False})["id"]
    asked = account.api("GET", f"{at}answers/?round={round}&expert={arguments['expert_id'][0]}&page_size=1")
    wait_until_current(account, project)
    return arguments | {"round_id": [round], "answer_id": [asked["results"][0]["id"]]}


def wait_until_current(account: Account, project: int) -> None:
    for _ in range(3000):
        if (status := account.api("GET", f"projects/{project}/results/status/")["status"]) != "pending":
            break
        time.sleep(0.2)
    if status != "current":
        raise SystemExit(f"The results are {status}.")


def times(account: Account, arguments: Arguments) -> dict[str, float | None]:
    """By route, the first visit at its slowest address. None where it did not open; a route for POST is left out."""
    found: dict[str, float | None] = dict.fromkeys(PAGES)
    for route in PAGES:
        for address in _addresses(route, arguments):
            start = time.perf_counter()
            try:
                with account.open(address) as response:
                    response.read()
            except urllib.error.HTTPError as error:
                if error.code == 405:
                    found.pop(route, None)
                elif error.code != 404:
                    raise SystemExit(f"{address} gave {error.code}.") from None
                continue
            if "/sign-in/?" in response.url:
                raise SystemExit(f"{address} asked to sign in.")
            found[route] = max(found[route] or 0, time.perf_counter() - start)
    return found


def _lowest_level_codes(account: Account, project: int) -> list[str]:
    table = gzip.decompress(account.get(f"/api/v1/projects/{project}/exports/results.csv"))
    return [each["task"] for each in csv.DictReader(table.decode("utf-8-sig").splitlines())]


def _a_failure_a_task(codes: list[str]) -> bytes:
    rows = (f"{code},Step {at} is left out,Harm,{at % 5 + 1}" for at, code in enumerate(codes))
    return "\n".join(["task,description,consequence,severity", *rows]).encode()


def _a_count_a_task(codes: list[str]) -> bytes:
    rows = (f"{code},{at % 7},{100 + at},2024,records,Simulated" for at, code in enumerate(codes))
    return "\n".join(["task,errors,demands,period,source,what counted as an error", *rows]).encode()


def _of_an_expert(expert: dict[str, Any]) -> Arguments:
    return {"expert_id": [expert["id"]], "token": [urlsplit(expert["link"]).path.split("/")[2]]}


def _addresses(route: str, arguments: Arguments) -> Iterator[str]:
    def values(name: str) -> list[Any]:
        specific = (key for key in arguments if key.endswith(f":{name}") and key.rpartition(":")[0] in route)
        return arguments.get(next(specific, name), [])

    for chosen in itertools.product(*map(values, _ARGUMENT.findall(route))):
        yield "/" + _ARGUMENT.sub("{}", route).format(*chosen)
