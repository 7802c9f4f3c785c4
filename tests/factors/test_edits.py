import pytest

from elicitation.projects import lifecycle
from elicitation.projects.models import User
from tests.factors.studies import add_factors, answer, asked, marks, results, screen, upload
from tests.support import Api, new_member, signed_in


@pytest.fixture
def marked(api):
    upload(api, "factor,A\nLight,6\nNoise,2")
    return api


@pytest.mark.parametrize("enter", [lambda api: add_factors(api, "Light"), lambda api: upload(api, "factor,A\nLight,6")])
def test_entering_factors_switches_the_method_on(analyst, enter):
    api = Api(analyst, lifecycle.create(analyst, name="Only a name"))
    assert upload(api, "factor,A\nLight,6", query="?dry_run=true")["changes"][0]["items"] == ["Factor study"]
    assert "factors" not in api.get("results/")
    enter(api)
    assert api.get("")["methods"] == ["heart", "factors"]
    assert results(api)["factors"][0]["name"] == "Light"


def test_rewording_a_marked_factor_needs_confirming(marked):
    assert "1 answer" in marked.patch("factors/1/", {"name": "Glare"}, 409)["consequences"][0]
    assert marked.get("factors/1/")["name"] == "Light"
    marked.patch("factors/1/", {"name": "LIGHT"})
    marked.patch("factors/1/?confirm=true", {"name": "Glare"})
    assert [(each["name"], each["marks"]) for each in results(marked)["factors"]] == [("Glare", [6]), ("Noise", [2])]


def test_the_page_asks_before_rewording(marked, pages, project):
    url, fields = f"/projects/{project.pk}/factors/1/", {"name": "Glare", "decision": "panel", "version": 1, "save": ""}
    assert "given under the old wording" in pages.post(url, fields).text
    assert pages.post(url, fields | {"confirm": ""}).status_code == 302
    assert "Somebody changed" in pages.post(url, fields | {"name": "Dazzle"}).text
    assert marked.get("factors/1/")["name"] == "Glare"


def test_a_factor_reworded_in_an_open_round_is_asked_again(api):
    expert = api.expert("Ann")
    add_factors(api, "Light", "Noise")
    api.open("mark")
    answer(expert, "mark", [6, 2], submit=False)
    api.patch("factors/1/?confirm=true", {"name": "Glare"})
    assert [(each.question["title"], each.value) for each in asked(expert)] == [("Glare", {}), ("Noise", {"mark": 2})]
    assert screen(expert).context["same_as"]["first"][0].fields == {"mark": ["6"]}


def test_the_mark_submitted_last_counts_when_a_rewording_is_taken_back(api):
    expert, _ = api.expert("Ann"), api.expert("Bob")
    add_factors(api, "Light")
    api.open("mark")
    for mark, then_named in ((6, "Glare"), (8, "Light")):
        answer(expert, "mark", [mark])
        api.patch("factors/1/?confirm=true", {"name": then_named})
    assert asked(expert)[0].value == {"mark": 6}
    expert.submit()
    assert marks(api) == [[6]]


def test_a_removed_factor_keeps_its_marks_and_its_number(marked):
    marked.delete("factors/2/", 409)
    marked.delete("factors/2/?confirm=true")
    assert results(marked)["weights"] == [1]
    assert [each["number"] for each in marked.get("factors/?removed=true")["results"]] == [2]
    assert add_factors(marked, "Noise") == [3]
    assert marks(marked) == [[6], [None]]
    assert "already on the list" in marked.post("factors/2/restore/", status=400)["name"][0]
    marked.delete("factors/3/")
    marked.post("factors/2/restore/")
    assert marks(marked) == [[6], [2]]


def test_overriding_the_shortlist_needs_a_reason(marked):
    assert list(marked.patch("factors/2/", {"decision": "drop"}, 400)) == ["reason"]
    marked.patch("factors/2/", {"decision": "drop", "reason": "Soundproofed"})
    assert marks(marked) == [[6]]


@pytest.mark.parametrize("name", [" light ", "", "\u200b", "x" * 201])
def test_a_bad_name_is_refused(marked, name):
    assert list(marked.post("factors/", {"name": name}, 400)) == ["name"]


def test_an_edit_of_scores_keeps_those_that_it_does_not_give(marked):
    url = "factors/assessments/1/"
    marked.post("factors/assessments/", {"name": "East", "scores": {"1": 0.5, "2": 0}})
    assert marked.patch(url, {"scores": {"1": 1}})["scores"] == {"1": 1, "2": 0}
    assert marked.patch(url, {"scores": {"1": None}})["scores"] == {"2": 0}
    marked.patch(url, {"scores": {"1": 1}, "version": 1}, 409)
    for bad in ({"1": 1.5}, {"9": 0.5}, {"1": "high"}):
        marked.patch(url, {"scores": bad}, 400)
    marked.delete(url)
    assert results(marked)["assessments"] == []
    assert marked.post(f"{url}restore/")["scores"] == {"2": 0}


def test_scoring_on_the_page(marked, pages, project):
    url, fields = f"/projects/{project.pk}/factors/assessments/", {"name": "East", "scores-1": "80%", "save": ""}
    refused = pages.post(f"{url}new/", fields | {"scores-2": "4"})
    assert list(refused.context["form"].errors) == ["scores-2"]
    assert 'value="80%"' in refused.text
    pages.post(f"{url}new/", fields | {"scores-2": "0,4"})
    assert [each["reliability"] for each in results(marked)["assessments"]] == [pytest.approx(0.7)]
    assert 'value="0.4"' in pages.get(f"{url}1/").text


def test_viewers_read_and_outsiders_find_nothing(marked, project):
    viewer, outsider = new_member(project, "viewer"), User.objects.create_user("outsider")
    at = f"/projects/{project.pk}/factors/"
    for path in ("", "proposals/", "options/", "marks/", "1/", "assessments/new/"):
        assert signed_in(viewer).post(at + path).status_code == 403
        assert signed_in(outsider).get(at + path).status_code == 404
    assert "Add a factor" not in signed_in(viewer).get(at).text
    for path in ("factors/", "factors/1/restore/", "factors/assessments/", "factors/proposals/merge/"):
        Api(viewer, project).post(path, {}, 403)
    Api(outsider, project).get("factors/marks.csv", 404)
