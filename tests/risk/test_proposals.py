"""The panel says what could go wrong, and the analyst merges it."""

import io
import json

import openpyxl
import pytest

from elicitation.projects.models import Project
from tests.support import Api, flagged, new_member, signed_in, words_in, words_on

AT = "failures/proposals/"
OPEN = ("Valve <b>left</b> open", "Acid reaches the drain", 4)
WRONG = ("Wrong valve", "", 2)


def fields(*failures):
    parts = ("description", "consequence", "severity")
    return {f"{part}-{at}": text for at, each in enumerate(failures, 1) for part, text in zip(parts, each, strict=True)}


def says(expert, *failures):
    expert.answer("1", fields(*failures) or {"nothing": "none"})
    expert.answer("2", {"nothing": "none"})
    expert.submit()


@pytest.fixture
def panel(api):
    """The third never submits, so the round stays open."""
    api.patch("", {"methods": ["risk"], "anonymous": True})
    api.post("outline/", {"text": "1 Drain\n2 Purge"})
    experts = [api.expert(f"Simulated {name}") for name in ("Ash", "Birch", "Cedar")]
    api.open("foresee")
    return experts


def proposals(api):
    return api.get(AT)["results"]


def keys(api, *places):
    return {"proposals": [proposals(api)[place]["key"] for place in places]}


def drain(api):
    return next(task for task in api.results()["risk"]["tasks"] if task["code"] == "1")


def close(api):
    api.post(f"rounds/{api.get('rounds/')['results'][-1]['id']}/close/?confirm=true")


@pytest.mark.parametrize(
    ("given", "lacks"),
    [
        ({"comment": "Hm"}, "Name a failure"),
        (fields(("\u200b", "Fire", 3)), "Say what goes wrong"),
        (fields(("Left open", "", "")), "Say how bad"),
        (fields(WRONG) | {"nothing": "none"}, "Take one of these back"),
    ],
)
def test_half_an_answer_is_saved_and_says_what_it_lacks(panel, given, lacks):
    assert lacks in panel[0].answer("1", given)["lacks"]
    assert lacks in words_on(panel[0].client.get(panel[0].review_url()))


@pytest.mark.parametrize(
    ("value", "field"),
    [
        ({"failures": [{"description": "A", "severity": 6}]}, "severity-1"),
        ({"failures": [{"description": "A", "severity": True}]}, "severity-1"),
        ({"failures": [{"description": "A" * 2001}]}, "description-1"),
        ({"failures": [{"description": 7}]}, "description-1"),
        ({"failures": [{"what": "A"}]}, "failures"),
        ({"failures": ["A"]}, "failures"),
        ({"failures": [{"description": "A"}] * 7}, "failures"),
        ({"nothing": "yes"}, "nothing"),
    ],
)
def test_a_bad_answer_names_its_field(api, panel, value, field):
    assert field in str(api.put(f"answers/{panel[0].question('1').pk}/", {"value": value}, 400))


def test_only_what_is_submitted_is_proposed_and_the_same_words_are_one_proposal(api, panel):
    says(panel[0], WRONG, OPEN)
    says(panel[1], ("valve  <B>LEFT</b> open", OPEN[1], 4), ("Too fast", "", "unknown"))
    panel[2].answer("1", fields(("Not submitted", "", 5)))
    assert [(each["description"].casefold(), each["severity"], len(each["experts"])) for each in proposals(api)] == [
        ("valve  <b>left</b> open", 4, 2),
        ("wrong valve", 2, 1),
        ("too fast", None, 1),
    ]
    assert api.get(f"{AT}?task={api.task_ids()['2']}")["results"] == []
    assert "Wrong valve (2 Minor) Valve <b>left</b> open — Acid reaches the drain (4 Major)" in words_on(
        panel[0].client.get(panel[0].review_url())
    )


def test_the_workbook_goes_out_and_comes_back(api, panel):
    expert = panel[0]
    at = f"rounds/{api.get('rounds/')['results'][0]['id']}/experts/{expert.id}/workbook.xlsx"
    expert.answer("1", fields(("=1+1", "", "")))
    book = openpyxl.load_workbook(io.BytesIO(api.get(at)))
    cells = {}
    for _, _, answer, reference in book["Questions"].iter_rows(min_row=2):
        cells.setdefault((reference.value or "").partition(" ")[2], []).append(answer)
    assert (cells["description-1"][0].value, cells["description-1"][0].data_type) == ("=1+1", "s")
    cells["severity-1"][0].value, cells["nothing"][1].value = "5: Catastrophic", "none"
    cells["description-4"][0].value, cells["severity-4"][0].value = "Too fast", 3
    book.save(file := io.BytesIO())
    api.upload(file.getvalue(), "workbooks/?confirm=true")
    assert [(each["description"], each["severity"]) for each in proposals(api)] == [("=1+1", 5), ("Too fast", 3)]


def test_waiting_proposals_are_flagged_until_each_has_its_place(api, panel, pages):
    says(panel[0], OPEN, WRONG)
    says(panel[1], ("Not closed", "", 3), ("Too fast", "", 1))
    assert drain(api)["rank"] is None
    assert "4 proposed failures. The worst is rated 4 Major. The task could rank" in flagged(drain(api), "decide")
    assert "in 1 task: 1." in flagged(api.results()["risk"], "decide")
    assert "1 expert still to say" in flagged(api.results()["risk"], "provisional")
    for name in ("report.docx", "brief.docx"):
        assert "not in the table yet" in words_in(api.get(f"exports/{name}"))
    assert "not in the table yet" in words_on(pages.get(f"/projects/{api.project.pk}/risk/"))
    assert "4 proposed failures to place" in words_on(pages.get(f"/projects/{api.project.pk}/"))
    made = api.post(f"{AT}take/", keys(api, 1, 0), 201)
    assert (made["description"], made["consequence"], made["severity"]) == OPEN
    assert api.post(f"{AT}take/", keys(api, 0, 1))["id"] == made["id"]
    api.post(f"{AT}merge/", keys(api, 2) | {"failure": made["id"]})
    assert flagged(drain(api), "decide") == "Not in the table yet: 1 proposed failure. The worst is rated 1 Negligible."
    api.post(f"{AT}set-aside/", keys(api, 3) | {"reason": "Speed does no harm"})
    assert "1 expert still to say" in words_on(pages.get(f"/projects/{api.project.pk}/"))
    close(api)
    assert "No proposed failure is waiting" in words_on(pages.get(f"/projects/{api.project.pk}/"))
    risk = api.results()["risk"]
    assert [each["panel_severities"] for each in risk["failures"]] == [[4, 3]]
    assert {flag["kind"] for part in (risk, drain(api)) for flag in part["flags"]} == {"missing"}


def test_a_severity_below_an_experts_is_flagged_however_it_came_about(api, panel):
    says(panel[0], OPEN)
    made = api.post(f"{AT}take/", keys(api, 0) | {"severity": 2, "description": "Left open"})
    assert flagged(drain(api), "override") == "F1 is rated 2 Minor, but 1 expert rated it higher, up to 4 Major."
    api.patch(f"failures/{made['id']}/", {"severity": 4})
    assert not flagged(drain(api), "override")
    says(panel[1], ("Tank bursts", "", 5))
    api.post(f"{AT}set-aside/", keys(api, 0) | {"reason": "It is vented"})
    assert "5 Catastrophic was set aside: “It is vented”" in flagged(drain(api), "dismissed")
    api.post(f"{AT}undo/", keys(api, 0))
    api.patch(f"experts/{panel[1].id}/?confirm=true", {"excluded_because": "Left the site"})
    assert "the severity 5 Catastrophic" in flagged(drain(api), "excluded") and not flagged(drain(api), "decide")


def test_an_expert_who_changes_a_merged_answer_changes_no_failure(api, panel):
    says(panel[0], OPEN)
    made = api.post(f"{AT}take/", keys(api, 0))
    says(panel[0], (*OPEN[:2], 5))
    assert api.get(f"failures/{made['id']}/") == made
    assert [(each["severity"], each["standing"], each["failure"], each["waiting"]) for each in proposals(api)] == [
        (5, "proposed", None, True),
        (4, "taken_back", made["id"], False),
    ]
    assert "could rank higher" in flagged(drain(api), "decide")
    says(panel[0])
    api.post(f"{AT}undo/", keys(api, 0))
    assert [(each["description"], each["standing"]) for each in proposals(api)] == [(OPEN[0], "taken_back")]
    assert "4 Major, and has taken that back" in flagged(drain(api), "stale")


def test_a_later_round_asks_about_disputes_and_keeps_what_was_left_out(api, panel):
    says(panel[0], OPEN, WRONG)
    says(panel[1])
    says(panel[2], WRONG)
    api.open("foresee", scope="disputed", share_earlier_answers=True)
    assert panel[0].asked() == [("1", "foresee")] and "Wrong valve (2 Minor) 2" in words_on(panel[0].page("1"))
    panel[0].answer("1", fields(("Wrong valve", "", 3)))
    panel[0].submit()
    assert [(each["severity"], each["experts"]) for each in proposals(api)] == [
        (4, []),
        (3, [panel[0].id]),
        (2, [panel[2].id]),
    ]


def test_new_words_for_the_severities_put_answers_out_of_date(api, panel):
    says(panel[0], OPEN)
    api.post(f"{AT}take/", keys(api, 0))
    assert not flagged(drain(api), "stale") and panel[0].question("1").complete
    close(api)
    api.patch("risk-options/", {"severities": ["None", "First aid", "Lost time", "One death", "Many deaths"]})
    assert "were reworded after experts proposed F1" in flagged(drain(api), "stale")
    api.open("foresee", scope="missing")
    assert "4 One death" in words_on(panel[0].page("1"))


@pytest.mark.parametrize("use", [None, "edited", "merged into"])
def test_undo_removes_the_failure_only_if_nothing_else_rests_on_it(api, panel, use):
    says(panel[0], OPEN, WRONG)
    made = api.post(f"{AT}take/", keys(api, 0))
    if use == "edited":
        api.patch(f"failures/{made['id']}/", {"controls": "Interlock"})
    elif use:
        api.post(f"{AT}merge/", keys(api, 1) | {"failure": made["id"]})
    api.post(f"{AT}undo/", keys(api, 0))
    assert proposals(api)[0]["waiting"] and api.get("failures/")["count"] == bool(use)


def test_a_proposal_waits_again_while_its_failure_is_out_of_the_table(api, panel):
    says(panel[0], OPEN)
    at, purge = f"failures/{api.post(f'{AT}take/', keys(api, 0))['id']}/", api.task_ids()["2"]
    api.delete(at)
    assert flagged(drain(api), "decide")
    api.post(f"{at}restore/")
    api.patch(at, {"task": purge})
    assert not flagged(drain(api), "decide")
    api.delete(f"tasks/{purge}/?confirm=true")
    assert flagged(drain(api), "decide")


def test_what_is_refused(api, panel):
    panel[0].answer("1", fields(OPEN, WRONG))
    panel[0].answer("2", fields(("Too short", "", 1)))
    panel[0].submit()
    api.post(f"{AT}set-aside/", keys(api, 0) | {"reason": "It is locked"})
    for path, body, status, cause in [
        ("take", {"proposals": []}, 400, "at least one"),
        ("take", {"proposals": ["1-none"]}, 400, "not among the proposals"),
        ("take", keys(api, 1, 2), 400, "several tasks"),
        ("take", keys(api, 1) | {"severity": 9}, 400, "from 1 to 5"),
        ("take", keys(api, 0, 1), 409, "set aside already"),
        ("merge", keys(api, 1) | {"failure": 999}, 400, "in this project"),
        ("set-aside", keys(api, 1) | {"reason": "\u200b"}, 400, "Say why"),
        ("set-aside", keys(api, 1) | {"reason": "Simulated Ash is wrong"}, 400, "hides names"),
    ]:
        assert cause in str(api.post(f"{AT}{path}/", body, status))
    assert api.get("failures/")["count"] == 0


def test_places_are_in_the_log_the_archive_and_the_comparison(api, panel, analyst):
    says(panel[0], OPEN, WRONG)
    api.results()
    earlier = api.post("revisions/?confirm=true", {"name": "A"})["id"]
    api.post(f"{AT}take/", keys(api, 0))
    api.post(f"{AT}set-aside/", keys(api, 1) | {"reason": "There is one valve"})
    logged = {each["action"]: each["after"] for each in api.get("activity/")["results"]}
    assert logged["took up a proposed failure in"]["failure"] == "F1"
    assert logged["set aside a proposed failure in"]["reason"] == "There is one valve"
    api.results()
    later = api.post("revisions/?confirm=true", {"name": "B"})["id"]
    moved = words_on(
        signed_in(analyst).get(f"/projects/{api.project.pk}/revisions/compare/?earlier={earlier}&later={later}")
    )
    assert "Proposed failures in Drain 2 waiting 1 in the table, 1 set aside" in moved
    copy = Api(
        analyst,
        Project.objects.get(pk=api.upload(json.dumps(api.get("exports/archive.json")), "/projects/import/")["id"]),
    )
    [failure] = copy.get("failures/")["results"]
    assert [(each["failure"], each["set_aside_because"]) for each in proposals(copy)] == [
        (failure["id"], ""),
        (None, "There is one valve"),
    ]
    assert drain(copy)["flags"] == drain(api)["flags"]


def test_the_page_keeps_what_was_typed_and_a_viewer_only_reads(api, panel, pages, project):
    url, on = f"/projects/{project.pk}/{AT}", {"on": api.task_ids()["1"]}
    assert "No proposals yet" in words_on(pages.get(url))
    says(panel[0], OPEN, WRONG)
    refused = pages.post(url, on | keys(api, 1) | {"set_aside": "", "reason": "Simulated Ash errs"})
    assert "hides names" in words_on(refused) and 'value="Simulated Ash errs"' in refused.text
    assert refused.text.count(" checked") == 1
    assert "Added F1, F2" in words_on(pages.post(url, on | keys(api, 0, 1) | {"take_each": ""}, follow=True))
    seen = signed_in(new_member(project, "viewer")).get(url)
    assert "Valve <b>left</b> open" in words_on(seen) and "Ash" not in seen.text and 'name="undo"' not in seen.text


def test_a_task_that_has_gained_subtasks_sends_its_proposals_to_one(api, panel, pages, project):
    says(panel[0], OPEN)
    subtask = api.post("tasks/?confirm=true", {"parent": api.task_ids()["1"], "title": "Close the valve"})["id"]
    assert "in 1 task: 1." in flagged(api.results()["risk"], "decide")
    assert "is a branch" in str(api.post(f"{AT}take/", keys(api, 0), 400))
    url = f"/projects/{project.pk}/{AT}"
    assert "A new failure goes to 1.1 Close the valve" in words_on(pages.get(url))
    pages.post(url, keys(api, 0) | {"take": "", "subtask": subtask})
    assert [each["task"] for each in api.get("failures/")["results"]] == [subtask]
