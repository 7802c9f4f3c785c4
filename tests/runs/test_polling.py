import math
from dataclasses import replace

import pytest

from elicitation import typed
from elicitation.projects import registry as projects
from elicitation.runs import calculating, registry
from tests.support import Api, new_member


def test_results_are_sent_again_only_when_their_reply_would_differ(api, project):
    def changed():
        nonlocal tag
        reply = api.client.get(api.url("results/"), headers={"If-None-Match": tag, "Accept-Encoding": "gzip"})
        tag = reply["ETag"]
        return {200: True, 304: False}[reply.status_code]

    tag = '"none"'
    steps = [
        lambda: api.upload("task,expert,gtt,epc,apoa,note\n1,A,E,2,0.1,Seen twice"),
        lambda: api.upload("task\n2"),  # before the first run, the reply lists the tasks
        api.results,
        lambda: api.patch("", {"caveat": "Draft"}),
        api.results,
        lambda: api.post(f"experts/{api.get('experts/')['results'][0]['id']}/erase/?confirm=true"),
        lambda: api.open("identify"),
    ]
    for step in steps:
        step()
        assert changed() and not changed()


def test_a_viewers_tag_does_not_stand_for_an_analysts_reply(api, project):
    api.patch("", {"methods": list(projects.METHODS)})
    api.upload("task,gtt\n1,E")
    api.results()
    viewers = Api(new_member(project, "viewer")).client.get(api.url("results/"))["ETag"]
    assert api.client.get(api.url("results/"), headers={"If-None-Match": viewers}).status_code == 200


def test_the_status_route_is_the_start_of_the_results(api):
    api.upload("task,gtt\n1,E")
    results = api.results()
    assert api.get("results/status/") == {
        key: results[key] for key in ("status", "provisional", "error", "caveat", "translation_note", "run")
    }


def test_a_method_whose_inputs_are_unchanged_is_not_calculated_again(api, project, monkeypatch):
    api.patch("", {"methods": ["heart", "factors"]})
    api.upload("task,gtt,epc,apoa,best_to_other,other_to_worst\n1,E,2,0.1,1,3\n,,15,0.5,3,1")
    api.results()
    figures = list(project.runs.first().figures.values_list("name", "svg"))
    api.post("factors/", {"name": "Training"})
    with monkeypatch.context() as patch:
        patch.setitem(registry.ANALYSES, "heart", replace(registry.ANALYSES["heart"], calculate=None, recalculate=None))
        assert api.results()["run"]["number"] == 2
    run = project.runs.first()
    assert run.results == calculating.results_from(run.inputs, run.seed)
    assert figures and list(run.figures.filter(method="heart").values_list("name", "svg")) == figures


@pytest.mark.parametrize("number", [math.nan, -math.nan, math.inf, -math.inf])
def test_a_number_that_is_not_finite_never_passes_for_a_missing_one(number):
    with pytest.raises(ValueError, match="Out of range"):
        typed.encoded({"heps": [0.1, None, number]})
