import pytest

from tests.factors.studies import add_factors, answer, asked, hold, marks, results, screen, upload
from tests.support import Api, new_member, signed_in


@pytest.fixture
def panel(api):
    return [api.expert(name) for name in ("Annika", "Bogdan", "Cyrus")]


def next_step(pages, project):
    return pages.get(f"/projects/{project.pk}/").context["checklists"][0]["next"].name


def test_from_proposals_to_weights(api, panel, pages, project):
    assert next_step(pages, project) == "Propose factors"
    hold(api, "propose", panel, [["Fatigue\r\n\r\nNoise\r\nnoise"], ["Tiredness\n FATIGUE "], ["Canteen\nLight"]])
    proposed = api.get("factors/proposals/")["results"]
    assert [(each["text"], len(each["experts"])) for each in proposed] == [
        ("Canteen", 1),
        ("Fatigue", 2),
        ("Light", 1),
        ("Noise", 1),
        ("Tiredness", 1),
    ]
    assert next_step(pages, project) == "List of factors"

    assert api.post("factors/proposals/merge/", {"proposals": ["Fatigue", "tiredness"]})["name"] == "Fatigue"
    api.post("factors/proposals/set-aside/", {"proposals": ["Canteen"]})
    pages.post(f"/projects/{project.pk}/factors/proposals/", {"proposals": ["Light", "Noise"], "adopt": ""})
    assert [each["factor"] for each in api.get("factors/proposals/")["results"]] == [None, 1, 2, 3, 1]
    assert next_step(pages, project) == "Shortlist factors"

    hold(
        api, "shortlist", panel, [["yes", "no", "yes"], ["yes", "no", "no"], ["yes", "yes", None]], then_open_next=True
    )
    assert [(each["shortlisted"], each["disputed"]) for each in results(api)["shortlist"]] == [
        (True, False),
        (False, True),
        (True, True),
    ]
    assert next_step(pages, project) == "Mark factors"
    for expert in panel:
        answer(expert, "mark", [9, 3])
    assert results(api)["weights"] == [0.75, 0.25]
    assert next_step(pages, project) == "Scores"


def test_a_second_round_of_proposals_adds_to_the_first(api, panel):
    hold(api, "propose", panel, [["Noise"], ["noise\nHeat"], ["Light"]])
    api.open("propose", share_earlier_answers=True)
    assert screen(panel[0]).context["earlier"]["tallies"][0].counts == [("Noise", 2), ("Heat", 1), ("Light", 1)]
    answer(panel[0], "factors", ["Shifts"])
    assert [each["text"] for each in api.get("factors/proposals/")["results"]] == ["Heat", "Light", "Noise", "Shifts"]


def test_a_refused_merge_changes_nothing(api, panel):
    hold(api, "propose", panel, [["Noise"], ["Din"], [None]])
    add_factors(api, "Noise")
    for given, field in [
        ({"proposals": []}, "proposals"),
        ({"proposals": ["Din", "Heat"]}, "proposals"),
        ({"proposals": ["Noise"]}, "name"),
        ({"proposals": ["Din"], "factor": 7}, "factor"),
    ]:
        assert list(api.post("factors/proposals/merge/", given, 400)) == [field]
    assert api.get("factors/")["count"] == 1
    api.post("factors/proposals/merge/", {"proposals": ["Din"], "factor": 1})
    assert [each["factor"] for each in api.get("factors/proposals/")["results"]] == [1, None]


def test_a_split_vote_is_asked_again_alone(api, panel):
    add_factors(api, "Light", "Noise")
    hold(api, "shortlist", panel, [["yes", "no"], ["yes", "no"], ["yes", "yes"]])
    results(api)
    api.open("shortlist", scope="disputed", share_earlier_answers=True)
    assert screen(panel[0]).context["earlier"]["tallies"][0].counts == [("Yes, keep it", 1), ("No, leave it out", 2)]
    for expert in panel:
        answer(expert, "keep", ["yes"])
    study = results(api)
    assert [each["votes_for"] for each in study["shortlist"]] == [3, 3]
    assert [each["agreement"] for each in study["agreement_by_round"]] == pytest.approx([5 / 6, 1])


def test_disputed_marks_are_asked_again_and_the_others_stay(api, panel, pages, project):
    add_factors(api, "Light", "Noise", "Heat")
    api.open("mark")
    for expert, given in zip(panel, [[9, 5, 2], [9, 5, 2], [2, 5, 9]], strict=True):
        answer(expert, "mark", given, comment="From the night shift")
    study, url = results(api), f"/projects/{project.pk}/factors/results/"
    # Rank sums 5, 6 and 7, so S = 2 and W = 12 × 2 / (9 × 24).
    assert (study["concordance"]["w"], study["agreed"]) == (pytest.approx(1 / 9), False)
    assert [each["disputed"] for each in study["factors"]] == [True, False, True]
    assert [each["diverges"] for each in study["experts"]] == [False, False, True]
    assert "Not agreed" in pages.get(url).text
    assert next_step(pages, project) == "Reach agreement"

    api.open("mark", scope="disputed", share_earlier_answers=True)
    page = screen(panel[2])
    assert page.context["earlier"]["own"] == ["2 out of 10"]
    assert page.context["earlier"]["tallies"][0].counts == [("2 out of 10", 1), ("9 out of 10", 2)]
    assert "From the night shift" in page.text
    assert "Annika" not in page.text
    for expert in panel:
        answer(expert, "mark", [8, 3])
    assert marks(api) == [[8] * 3, [5] * 3, [3] * 3]
    assert [(each["round"], each["agreement"]) for each in results(api)["agreement_by_round"]] == [
        (1, pytest.approx(1 / 9)),
        (2, 1),
    ]
    assert "factors-mark-agreement" in pages.get(url).text
    assert "disagrees on nothing" in api.post("rounds/", {"stage": "mark", "scope": "disputed"}, 400)["detail"]


def test_an_upload_does_not_rewrite_a_rounds_agreement(api, panel):
    add_factors(api, "Light", "Noise")
    hold(api, "mark", panel, [[9, 2], [9, 2], [2, 9]])
    table = "factor,Cyrus\nLight,9\nNoise,2"
    assert "answered in the browser by Cyrus" in upload(api, table, 409)["consequences"][0]
    assert marks(api)[0] == [9, 9, 2]
    upload(api, table, query="?confirm=true")
    assert [(each["round"], each["agreement"]) for each in results(api)["agreement_by_round"]] == [
        (1, pytest.approx(1 / 9)),
        (None, 1),
    ]


def test_only_missing_marks_are_asked_for(api, panel):
    upload(api, "factor,Annika,Bogdan\nLight,9,8\nNoise,2,")
    api.open("mark", scope="missing")
    assert [[each.subject for each in asked(expert)] for expert in panel] == [[], ["2"], ["1", "2"]]


def test_an_abstention_is_a_missing_mark(api, panel):
    add_factors(api, "Light", "Noise")
    hold(api, "mark", panel, [[9, 2], [9, None], [8, 1]])
    assert marks(api) == [[9, 9, 8], [2, None, 1]]


def test_one_factors_mark_is_not_offered_for_the_next(api, panel):
    add_factors(api, "Light", "Noise")
    api.open("mark")
    answer(panel[0], "mark", [9, 2], submit=False)
    assert screen(panel[0], 1).context["same_as"]["first"] == []


@pytest.mark.parametrize(
    ("stage", "value"),
    [
        *(("mark", {"mark": bad}) for bad in (0, 11, 7.5, True, "many", [3])),
        *(("shortlist", {"keep": bad}) for bad in (1, "perhaps")),
        *(("propose", {"factors": bad}) for bad in ("Noise", [3], ["x" * 201], list(map(str, range(31))))),
    ],
)
def test_a_bad_answer_is_refused_by_field(api, panel, stage, value):
    add_factors(api, "Light")
    api.open(stage)
    assert list(api.put(f"answers/{asked(panel[0])[0].pk}/", {"value": value}, 400)) == list(value)


def test_viewers_of_an_anonymous_study_see_no_name(api, panel, project):
    api.patch("", {"anonymous": True})
    api.open("propose")
    for expert in panel:
        answer(expert, "factors", ["Light"], comment="Glare")
    add_factors(api, "Light", "Noise")
    api.open("mark")
    for expert, given in zip(panel, [[9, 2], [2, 9], [5, None]], strict=True):
        answer(expert, "mark", given, comment="Glare")
    results(api)
    viewer = new_member(project, "viewer")
    seen = [
        signed_in(viewer).get(f"/projects/{project.pk}/factors/{path}").text
        for path in ("results/", "proposals/", "marks.csv", "marks/template.csv")
    ]
    assert all(project.experts.first().pseudonym in text for text in seen)
    seen += [str(Api(viewer, project).get(path)) for path in ("results/", "factors/proposals/", "factors/marks.csv")]
    assert not [name for name in ("Annika", "Bogdan", "Cyrus") if name in "".join(seen)]


def test_a_list_s_bullets_and_numbers_are_no_part_of_a_proposal(api, panel):
    hold(api, "propose", panel, [["- Noise"], ["1. Noise\n2) 12 hour shifts"], ["Noise"]])
    proposed = api.get("factors/proposals/")["results"]
    assert [(each["text"], len(each["experts"])) for each in proposed] == [("12 hour shifts", 1), ("Noise", 3)]
