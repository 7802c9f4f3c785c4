import pytest

from elicitation.projects.models import Activity
from tests.support import INPUTS, as_file

PANEL = """task,title,expert,gtt,epc,apoa,best_to_other,other_to_worst,chosen
1,Close,A,E,2,0.1,1,3,
,,,,15,0.5,3,1,
1,,B,E,2,0.3,1,4,
,,,,15,0.1,4,1,
1,,C,F,2,0.2,,,
,,,,15,0.3,,,no
"""


def heps(api, method="heart"):
    return {code: task[method] and task[method]["hep"] for code, task in api.by_code().items()}


@pytest.mark.parametrize(
    ("name", "titles", "wanted"),
    [
        ("semicolons-cp1252.csv", {"1": "Vérifier la vanne d’arrêt", "2": "Öffnen"}, {"1": 0.08, "2": 0.0048}),
        ("titled-utf16.txt", {"1": "", "1.1": "关闭阀门", "1.10": "فحص الصمام"}, {"1.1": 0.08, "1.10": 0.0048}),
        ("merged-cells.xlsx", {}, {"1": 0.08, "2": 0.0048}),
        (
            "formula-titles.csv",
            {"1": "=1+1", "3": "Pay $5 then $x^$", "4": "-20 °C check"},
            dict.fromkeys("1234", 0.02),
        ),
    ],
)
def test_files_as_people_save_them(api, name, titles, wanted):
    api.upload(INPUTS / name)
    assert heps(api) == pytest.approx(wanted)
    assert api.titles().items() >= titles.items()


def test_every_fault_is_named_and_nothing_is_stored(api):
    faults = api.upload(INPUTS / "several-faults.csv", status=400)["faults"]
    assert [(fault["row"], fault["column"]) for fault in faults] == [
        (2, "gtt"),
        (3, "epc"),
        (4, "apoa"),
        (6, "best_to_other"),
    ]
    assert "both 7 and 5" in faults[3]["message"]
    assert api.get("results/")["status"] == "empty"


def test_dates_for_codes_are_refused_with_the_cure(api):
    faults = api.upload(INPUTS / "dates-for-codes.csv", status=400)["faults"]
    assert [fault["row"] for fault in faults] == [3, 4]
    assert all("date" in fault["message"] and "text" in fault["message"] for fault in faults)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("task,gtt\n1,E\n1,F", "contradicts row 2"),
        ("task,epc,apoa\n1,2,0.1\n1,2,0.2", "contradicts row 2"),
        ("task,title\n1-2,Open\n1.2,Close", "already has the title"),
        ("task,title,gtt\n1,Open,E\n,Close,E", "code of its own"),
        ("task,gtt\n,E\n1,E", "no task code"),
        ("task,gtt\n1,E\n1.1,E", "has subtasks"),
        ("task,apoa\n1,0.5", "names none"),
        ("task,epc\n1,none\n1,2", "no condition applies"),
        ("task,epc\n1,2-15", "not one condition"),
        ('task,epc,apoa\n1,"2, 15","0,1"', "lists 2 conditions"),
        ("task,epc,apoa,recorded_hep\n1,2,0.1,0.5", "both a recorded HEP and APOAs"),
        ("task,expert,recorded_hep\n1,A,0.5", "the analyst's"),
        ("task,epc,anchor\n1,2,best\n1,3,best", "contradicts row 2"),
        ("task,epc,anchor\n1,2,middle", "not an anchor"),
        ("task,epc,best_to_other,other_to_worst\n1,2,1,4\n1,3,4,1\n1,4,2,", "EPC 4 is missing"),
        ("task,epc,best_to_other,other_to_worst\n1,2,1,4\n1,3,4,1\n1,4,,", "EPC 4 is missing"),
        ("task,epc,best_to_other,other_to_worst\n1,2,2,4\n1,3,4,1", "No condition is the best"),
        ("task,epc,anchor,best_to_other,other_to_worst\n1,2,best,2,4\n1,3,worst,4,1", "must be 1"),
        ("task,nominal\n1,0.1", "needs its task type"),
        ("task\n" + ".".join("1" * 13), "12 levels"),
        ("task\n1/a?", "not a task code"),
        ("task,title", "no rows"),
    ],
)
def test_contradictions_are_refused(api, content, cause):
    assert cause in " ".join(api.upload(content, status=400)["file"])
    assert api.titles() == {}


def test_a_panels_worksheet(api):
    api.upload(PANEL)
    task = api.by_code()["1"]
    assert task["epcs"] == [2, 15] and task["panel"]["epcs"]["counts"] == {"2": 3, "15": 2}
    assert task["heart"]["hep"] == pytest.approx(0.02 * (10 * 0.2 + 1) * (2 * 0.3 + 1))
    # Two conditions split in the ratio given: 3/4 and 4/5 for EPC 2.
    assert task["heart_bwm"]["hep"] == pytest.approx(0.02 * (10 * 0.775 + 1) * (2 * 0.225 + 1))
    assert [each["groups"] for each in api.get("experts/")["results"]] == [["traditional", "bwm"]] * 2 + [
        ["traditional"]
    ]


def test_the_same_file_twice_changes_nothing(api):
    api.upload(PANEL)
    run, logged = api.results()["run"], Activity.objects.count()
    assert api.upload(PANEL)["changes"] == []
    assert (api.results()["run"], Activity.objects.count()) == (run, logged)


def test_an_upload_replaces_only_the_tasks_and_people_in_it(api):
    api.upload(PANEL + "2,Open,,F,17,0.3,,,\n")
    api.upload("task,expert,gtt,epc,apoa\n1,a,E,2,0.4\n,,,15,0.2")
    tasks = api.by_code()
    assert tasks["1"]["heart"]["apoas"] == pytest.approx({"2": 0.3, "15": 0.2})
    assert tasks["1"]["heart_bwm"]["weights"] == pytest.approx(
        {"2": 0.8, "15": 0.2}
    )  # A's comparisons went with the rest
    assert tasks["2"]["heart"]["hep"] == pytest.approx(0.0048)


def test_replacing_an_answer_given_in_the_browser_needs_confirming(api):
    api.upload("task\n1")
    expert = api.expert("A")
    api.open("identify")
    expert.answer("1", {"gtt": "D", "epcs": "none"})
    expert.submit()
    sheet = "task,expert,gtt\n1,A,E"
    assert "A on 1" in api.upload(sheet, status=409)["consequences"][0]
    assert heps(api) == {"1": 0.09}
    api.upload(sheet, "worksheet/?confirm=true")
    assert heps(api) == {"1": 0.02}
    assert [each["counted"]["value"]["gtt"] for each in api.get("answers/")["results"]] == ["D", "E"]


def test_another_title_on_a_judged_code_needs_confirming(api):
    api.upload("task,title,gtt\n1,Close,E")
    assert "same task" in api.upload("task,title\n1,Open", status=409)["consequences"][0]
    assert api.titles() == {"1": "Close"}


def test_own_values_and_ignored_columns(api):
    reply = api.upload(
        "task,gtt,nominal,epc,multiplier,apoa,colour\n1,E,0.01,14,3,0.5,red\n2,E,,40,5,0.5,\n3,E,,14,,0.5,"
    )
    assert heps(api) == pytest.approx({"1": 0.01 * 2, "2": 0.02 * 3, "3": 0.02 * 2.5})
    assert "colour" in " ".join(reply["notes"]) and "EPC 40" in " ".join(reply["notes"])


def test_unmarked_anchors_are_flagged_only_where_there_was_a_choice(api):
    api.upload("task,gtt,epc,best_to_other,other_to_worst\n1,G,2,1,3\n,,3,1,3\n,,4,3,1\n2,E,2,1,3\n,,4,3,1")
    tasks = api.by_code()
    assert tasks["1"]["best"] == 2
    assert [[flag["kind"] for flag in task["flags"]] for task in tasks.values()] == [["decide"], []]


def test_the_page_shows_the_changes_before_applying_them(api, pages, project):
    url = f"/projects/{project.pk}/worksheet/"
    preview = pages.post(url, {"file": as_file(PANEL)})
    assert "Add 3 experts" in preview.text and api.titles() == {}
    go_ahead = {"held": preview.context["upload"].pk, "seen": preview.context["report"].fingerprint}
    assert pages.post(url, go_ahead).status_code == 302 and api.titles() == {"1": "Close"}
    assert "already been applied" in pages.post(url, go_ahead).text


def test_a_go_ahead_does_not_cover_consequences_that_arose_since(api, pages, project):
    url = f"/projects/{project.pk}/worksheet/"
    preview = pages.post(url, {"text": "task\ttitle\n1\tOpen"}).context
    api.upload("task,title,gtt\n1,Close,E")
    again = pages.post(url, {"held": preview["upload"].pk, "seen": preview["report"].fingerprint})
    assert "same task" in again.text and api.titles() == {"1": "Close"}


def test_the_preview_says_where_blank_cells_vote_against_a_condition(api):
    notes = api.upload("task,expert,gtt,epc\n1,A,E,2\n1,B,E,\n1,C,E,none\n2,,E,", "worksheet/?dry_run=true")["notes"]
    assert len(notes) == 1 and notes[0].startswith("Row 3: an expert gives a task type and no condition")
