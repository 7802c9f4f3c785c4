"""Walks the whole URL table as analyst, viewer, outsider, expert and nobody.

A new route gets the rule of its kind: a viewer may read it and do no more. One with a new kind of argument fails here
until `tests/samples.py` has a value for it, and one outside a project until it is listed below.
"""

import re

import pytest
from django.db import transaction
from django.test import Client
from django.urls import URLResolver, get_resolver

from elicitation.projects import lifecycle, registry
from elicitation.projects.models import Activity, User
from tests import samples
from tests.support import Api, new_member, signed_in

OPEN_TO_ALL = {"healthz", "hello/", "api/v1/schema/", "api/v1/docs/", "sign-in/", "sign-out/", "reset/"}
OPENED_BY_THEIR_LINK = ("q/<token>/", "join/<token>/", "welcome/<token>/", "reset/<uidb64>/")
FOR_ANY_ACCOUNT = r"(api/v1/)?(|account/.*|jobs/.*|tokens/.*|projects/(new/|examples/|import/)?|calculators/.*)"
# What a viewer may not even read, by the route below the project.
ANALYSTS_ONLY = r"""(
    settings/ | activity/ | steps/ | members/.* | invitations/.* | stages/.* | workbooks/ | worksheet/ | outline/
  | tasks/outline/ | .*/(new|upload|exclude)/ | judgements/(options|.*/disputes|.*/estimate)/ | rounds/.*/experts/.*
  | reports/texts/ | experts/cards/ | experts/.*/code/ | translations/.*
)"""
ANALYSTS_ONLY_PAGES = r"(tasks|experts|judgements|catalogue/\w+)/<[^>]+>/|welcome/|catalogue/on-offer/"


def all_routes(patterns=None, prefix=""):
    for each in get_resolver().url_patterns if patterns is None else patterns:
        if isinstance(each, URLResolver):
            yield from all_routes(each.url_patterns, prefix + str(each.pattern))
        else:
            yield prefix + str(each.pattern), each.callback


ROUTES = dict(all_routes())
IN_A_PROJECT = [route for route in ROUTES if "<int:project_id>" in route]


def address(route, arguments):
    return "/" + re.sub(r"<(?:\w+:)?(\w+)>", lambda found: str(samples.argument(route, found[1], arguments)), route)


def methods_of(route):
    if view := getattr(ROUTES[route], "view_class", None) if route.startswith("api/") else None:
        return [name for name in ("get", "post", "put", "patch", "delete") if hasattr(view, name)]
    return ["get", "post"]


def attempt(client, method, url):
    """The status, and whether anything was logged. Whatever it changed is taken back."""
    with transaction.atomic():
        logged = Activity.objects.count()
        body = {"content_type": "application/json", "data": {}} if url.startswith("/api/") and method != "get" else {}
        response = getattr(client, method)(url, **body)
        changed = Activity.objects.count() != logged
        transaction.set_rollback(True)
    return ("sign in" if response.get("Location", "").startswith("/sign-in/") else response.status_code), changed


@pytest.fixture
def world(api, analyst, project):
    api.patch("", {"methods": list(registry.METHODS)})
    arguments = samples.furnish(api)
    outsider = User.objects.create_user("outsider")
    other_project = lifecycle.create(outsider, name="Another", methods=list(registry.METHODS))
    people = {"analyst": analyst, "viewer": new_member(project, "viewer"), "outsider": outsider}
    pages = {role: signed_in(user) for role, user in people.items()} | {"nobody": Client(), "expert": Client()}
    pages["expert"].get(f"/q/{arguments['token']}/")
    rest = {role: Api(user).client for role, user in people.items()} | {
        "nobody": pages["analyst"],  # a cookie opens no API route
        "expert": Client(headers={"Authorization": f"Token {arguments['token']}"}),
        "read-only": Api(analyst, read_only=True).client,
    }
    return arguments, (lambda route: rest if route.startswith("api/") else pages), other_project


def test_every_route_has_a_rule():
    unruled = [
        route
        for route in ROUTES
        if route not in (*OPEN_TO_ALL, *IN_A_PROJECT)
        and not route.startswith(OPENED_BY_THEIR_LINK)
        and not re.fullmatch(FOR_ANY_ACCOUNT, route)
    ]
    assert unruled == []


@pytest.mark.long
def test_the_routes_of_a_project(world):
    arguments, clients_for, _ = world
    wrong = []
    for route in IN_A_PROJECT:
        is_api, below = route.startswith("api/"), route.partition("<int:project_id>/")[2]
        is_private = (
            re.fullmatch(ANALYSTS_ONLY, below, re.VERBOSE)
            or (not is_api and re.fullmatch(ANALYSTS_ONLY_PAGES, below))
            or samples.is_analysts_only(route)
        )
        for method in methods_of(route):
            outcomes = {
                role: attempt(client, method, address(route, arguments)) for role, client in clients_for(route).items()
            }
            own = outcomes["analyst"][0]
            wanted = {
                "analyst": {200, 302, 405} if method == "get" else {200, 201, 202, 204, 302, 400, 405, 409, 415},
                "viewer": {403} if method != "get" or is_private else {own, 302},
                "read-only": {own} if method == "get" else {403},
                "outsider": {404},
                "expert": {401, "sign in"},
                "nobody": {401, "sign in"},
            }
            if below in ("restore/", "purge/"):  # these know only deleted projects
                wanted |= {role: {404, 405} for role in ("analyst", "viewer", "outsider")}
            if own == 405:
                wanted["viewer"] |= {403, 405}
            for role, (status, changed) in outcomes.items():
                if status not in wanted[role] or (changed and (role != "analyst" or method == "get")):
                    wrong.append(f"{role}: {method} {route} gave {status}")
    assert not wrong, "\n".join(wrong)


def test_ids_of_another_project_open_nothing_through_ones_own(world):
    arguments, clients_for, other_project = world
    wrong = []
    for route in (route for route in IN_A_PROJECT if len(re.findall(r"<int:\w+_id>", route)) > 1):
        url = address(route, arguments | {"project_id": other_project.pk})
        for method in methods_of(route):
            status, changed = attempt(clients_for(route)["outsider"], method, url)
            if changed or status not in (404, 405):
                wrong.append(f"{method} {route} gave {status}")
    assert not wrong, "\n".join(wrong)


def test_ids_of_another_project_inside_a_body_are_refused(api, analyst):
    theirs = Api(analyst, lifecycle.create(analyst, name="Theirs"))
    for each in (api, theirs):
        each.upload("task\n1")
    task, expert, own_expert = theirs.task_ids()["1"], theirs.expert("A").id, api.expert("A").id
    assert "parent" in api.post("tasks/", {"title": "x", "parent": task}, 400)
    assert "parent" in api.patch(f"tasks/{api.task_ids()['1']}/", {"parent": task}, 400)
    assert "branches" in api.patch(f"experts/{own_expert}/", {"branches": [task]}, 400)
    assert "tasks" in api.post("rounds/", {"stage": "identify", "tasks": [task]}, 400)
    assert "experts" in api.post("rounds/", {"stage": "identify", "experts": [expert]}, 400)
    round = api.open("identify")
    assert "expert" in api.post(f"rounds/{round}/submit/", {"expert": expert}, 400)
    assert "experts" in api.post(f"rounds/{round}/remind/", {"experts": [expert]}, 400)
    api.results()
    api.post("revisions/", {"name": "A", "run": theirs.results()["run"]["id"]}, 409)


def test_the_routes_of_an_account(world):
    arguments, clients_for, _ = world
    for route in (route for route in ROUTES if re.fullmatch(FOR_ANY_ACCOUNT, route)):
        for method in methods_of(route) if "examples" not in route else ["get"]:
            got = {
                role: attempt(client, method, address(route, arguments))[0]
                for role, client in clients_for(route).items()
            }
            assert {got["nobody"], got["expert"]} <= {401, "sign in"}, route
            others = {404, 405} if "token_id" in route else {got["analyst"]}
            assert got["analyst"] not in (401, 403, 404, "sign in") and {got["viewer"], got["outsider"]} <= others, (
                route
            )


def test_a_link_is_the_only_key_to_its_pages(world):
    arguments, clients_for, _ = world
    for route in (route for route in ROUTES if route.startswith(OPENED_BY_THEIR_LINK)):
        for role, client in clients_for(route).items():
            if route.startswith("q/"):
                assert client.get(address(route, arguments), follow=True).status_code == 200, (role, route)
            forged = client.get(address(route, arguments | {"token": arguments["token"][:-2]}))
            assert forged.status_code in (404, 410, 429), (role, route)


def test_the_open_routes_give_nothing_of_a_project_away(world):
    for route in OPEN_TO_ALL:
        response = Client().get(f"/{route}")
        assert response.status_code in (200, 405) and b"Line isolation" not in response.content
        assert "default-src 'self'" in response["Content-Security-Policy"]
