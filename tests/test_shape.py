"""Every method has one layout, typed results, and its place under the same tabs."""

import re
from pathlib import Path

import pytest
from django.apps import apps

from elicitation.projects import lifecycle, registry
from tests.released import interface
from tests.support import new_member, signed_in, words_on

NEEDED = {"apps", "models", "edits", "inputs", "results", "analysis", "reporting", "checklist", "views", "api", "urls"}
OPTIONAL = {"__init__", "catalogue", "questions", "uploads", "wording", "examples", "forms"}
FOLDERS = {"templates", "templatetags", "static", "cases", "migrations", "management"}
TABS = ["Overview", "Results", "Tasks", "Assessment", "Experts", "Rounds", "Reports", "Settings"]


@pytest.mark.parametrize("method", registry.METHODS)
def test_the_layout(method):
    folder = Path(apps.get_app_config(method).path)
    found = {each.relative_to(folder).parts[0].removesuffix(".py") for each in folder.rglob("*.py")}
    assert NEEDED <= found <= NEEDED | OPTIONAL | FOLDERS


def untyped(shape, components, path, seen):
    if "$ref" in shape:
        name = shape["$ref"].rpartition("/")[2]
        if name not in seen:
            seen.add(name)
            yield from untyped(components[name], components, name, seen)
    elif choices := shape.get("allOf") or shape.get("anyOf"):
        for each in choices:
            yield from untyped(each, components, path, seen)
    elif shape.get("type") == "array":
        yield from untyped(shape["items"], components, f"{path}[]", seen)
    elif shape.get("type") == "object" and "properties" in shape:
        for name, each in shape["properties"].items():
            yield from untyped(each, components, f"{path}.{name}", seen)
    elif shape.get("type") == "object":
        yield from untyped(shape.get("additionalProperties", {}), components, f"{path}.*", seen)
    elif "type" not in shape and "enum" not in shape:
        yield path


def test_the_schema_leaves_no_part_of_the_results_untyped():
    schema, seen = interface.openapi(), set()
    for route in ("results/", "runs/{run_id}/", "fix-first/", "what-if/"):
        [reply] = interface.replies_of(schema["paths"]["/api/v1/projects/{project_id}/" + route]["get"])
        assert list(untyped(reply, schema["components"]["schemas"], route, seen)) == []
    assert {f"{method}.{name}" for method in registry.METHODS for name in ("Results", "inputs.Inputs")} <= seen


def links(page, name):
    """Their words, with a star on the current one."""
    found = re.search(f'<nav[^>]* aria-label="{name}">(.*?)</nav>', page.text, re.DOTALL)
    each = re.findall(r"<a ([^>]*)>(.*?)</a>", found[1] if found else "")
    return [words + "*" * ("aria-current" in attributes) for attributes, words in each]


def at(project, path=""):
    return f"/projects/{project.pk}/{path}"


@pytest.mark.parametrize("methods", [*([each] for each in registry.METHODS), list(registry.METHODS)], ids="+".join)
def test_every_project_has_the_same_tabs_and_each_leads_somewhere(pages, analyst, methods):
    project = lifecycle.create(analyst, name="Any", methods=methods)
    for client, tabs in ((pages, TABS), (signed_in(new_member(project, "viewer")), TABS[1:-1])):
        bar = re.search(r'aria-label="Project">(.*?)</nav>', client.get(at(project, "tasks/")).text, re.DOTALL)[1]
        addresses = re.findall(r'href="([^"]+)"', bar)
        for address, label in zip(addresses, tabs, strict=True):
            page = client.get(address, follow=True)
            assert links(page, "Project") == [each + "*" * (each == label) for each in tabs]
            assert "switched off" not in words_on(page)


def test_results_show_what_the_project_uses(pages, api, project):
    assert links(pages.get(at(project, "results/")), "Methods") == []
    api.upload("factor,A,B\nTraining,9,8\nNoise,3,4", "factors/marks/")
    api.results()
    page = pages.get(at(project, "results/"))
    assert "Factor results" in words_on(page) and links(page, "Methods") == ["HEART", "Factors*"]
    assert f'hx-get="{at(project, "factors/results/")}"' in page.text
    assert links(pages.get(at(project, "assessment/"), follow=True), "Methods") == [
        "HEART judgements",
        "HEART catalogue",
        "Factors*",
    ]
    api.upload("task,title,gtt,epc,apoa\n1,Close,E,2,0.1")
    api.results()
    page = pages.get(at(project, "results/"))
    assert "Most error-prone tasks" in words_on(page) and links(page, "Methods") == ["HEART*", "Factors"]


def test_a_method_that_is_switched_off_says_so_and_offers_the_others(pages, analyst):
    project = lifecycle.create(analyst, name="Steel", methods=["cream"])
    page = pages.get(at(project, "factors/results/"))
    assert "This method is switched off" in words_on(page) and links(page, "Methods") == ["CREAM"]


@pytest.mark.parametrize("path", ["judgements/", "worksheet/", "catalogue/", "factors/", "operators/"])
def test_its_inputs_say_so_too(pages, analyst, path):
    project = lifecycle.create(analyst, name="Steel", methods=["cream"])
    assert "is switched off. What is entered here is kept" in words_on(pages.get(at(project, path)))


def test_the_tabs_stay_with_the_method(pages, analyst):
    project = lifecycle.create(analyst, name="All", methods=list(registry.METHODS))
    assert f'href="{at(project, "cream/")}">Assessment<' in pages.get(at(project, "cream/results/")).text
    assert f'href="{at(project, "cream/results/")}">Results<' in pages.get(at(project, "cream/context/")).text
    assert f'href="{at(project, "assessment/")}">Assessment<' in pages.get(at(project, "scenarios/")).text


def test_viewers_are_not_led_to_a_method_about_people(pages, api, project):
    api.upload("operator,Test\nW1,1\nW2,2", "operators/record/")
    api.results()
    assert links(pages.get(at(project, "results/"), follow=True), "Methods") == ["HEART", "Operators*"]
    viewer = signed_in(new_member(project, "viewer"))
    for path in ("results/", "assessment/"):
        assert "Operator" not in words_on(viewer.get(at(project, path), follow=True))
