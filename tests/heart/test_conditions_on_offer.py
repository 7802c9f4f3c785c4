import pytest

from tests.support import words_in, words_on

AT = "catalogue/on-offer/"


@pytest.fixture
def expert(api):
    api.upload("task,title\n1,Close\n2,Open")
    expert = api.expert("A", "traditional")
    api.open("identify")
    return expert


def groups(expert):
    shown = expert.page("1").context["groups"]
    return [(each.is_open, sorted(condition.number for condition, _ in each.conditions)) for each in shown]


def test_the_rest_are_in_one_group_and_no_answer_is_touched(api, expert):
    expert.answer("1", {"gtt": "E", "epcs": [33]})
    before = api.get("answers/")
    assert api.put(AT, {"epcs": [15, 2], "reason": "Site survey"}) == {"epcs": [2, 15], "reason": "Site survey"}
    assert groups(expert) == [(True, [2, 15]), (False, [epc for epc in range(1, 39) if epc not in (2, 15)])]
    assert api.get("answers/") == before and 'value="33" checked' in expert.page("1").text
    assert expert.answer("2", {"gtt": "E", "epcs": [3]})["lacks"] == ""
    api.put("catalogue/conditions/39/", {"name": "Ice", "multiplier": 2, "reason": "Winter"})
    assert api.get(AT)["epcs"] == [2, 15, 39]
    assert api.put(AT, {"epcs": None}) == {"epcs": None, "reason": ""}
    assert not any(is_open for is_open, _ in groups(expert))


def test_the_report_tells_of_a_narrowing_that_was_lifted_and_of_copies(api, expert):
    api.results()
    assert "narrowed" not in words_in(api.get("exports/report.docx"))
    api.put(AT, {"epcs": [7], "reason": "A slip"})
    api.put(AT, {"epcs": [2, 15], "reason": "Site survey"})
    expert.answer("1", {"gtt": "E", "epcs": [2]})
    api.put(AT, {"epcs": None})
    api.put(f"answers/{expert.question('2').pk}/", {"copy_from": expert.question("1").pk})
    expert.submit()
    api.results()
    report = words_in(api.get("exports/report.docx"))
    assert "For a time, the analyst narrowed the conditions on offer to 2 of 38: EPC 2, 15." in report
    assert "“Site survey” Experts gave 1 answer" in report and "A slip" not in report
    assert "did so in 1 of 2 answers" in report


@pytest.mark.parametrize(
    ("given", "field"),
    [({"epcs": [], "reason": "x"}, "epcs"), ({"epcs": [2, 77], "reason": "x"}, "epcs"), ({"epcs": [2]}, "reason")],
)
def test_a_narrowing_that_makes_no_sense_is_refused(api, given, field):
    assert list(api.put(AT, given, 400)) == [field]
    assert api.get(AT)["epcs"] is None


def test_the_page_keeps_the_ticks_of_a_refused_form_and_logs_each_change(api, pages, project):
    at = f"/projects/{project.pk}/{AT}"
    refused = pages.post(at, {"save": "", "epcs": [2, 15]})
    assert "Say why" in refused.text and refused.text.count(" checked") == 2
    saved = pages.post(at, {"save": "", "epcs": [2, 15], "reason": "Site survey"}, follow=True)
    assert "The reason: Site survey" in words_on(saved)
    pages.post(at, {"remove": ""})
    logged = project.activity.filter(subject="conditions on offer").order_by("pk")
    assert [each.after["conditions"] for each in logged] == [[2, 15], "all"]
