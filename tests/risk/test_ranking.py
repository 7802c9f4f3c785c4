"""Expected HEPs are by hand. With one condition, HEART-BWM gives it the whole weight."""

import io

import openpyxl
import pytest

from tests.support import flagged, new_member, rows_in, signed_in, words_in, words_on

# 1.1: 0.003 × (2 × 0.5 + 1) = 0.006. 1.2: 0.02 × 2 = 0.04. 2: 0.09 × 2 = 0.18. 3: 0.003 × 1.2 = 0.0036.
WORKSHEET = """task,title,gtt,epc,apoa
1,Connect,,,
1.1,Earth the tanker,F,17,0.5
1.2,Couple the hose,E,17,0.5
2,Date the form,D,17,0.5
3,Sweep the bay,F,17,0.1
"""


@pytest.fixture
def ids(api):
    api.upload(WORKSHEET)
    return api.task_ids()


@pytest.fixture
def rated(api, ids):
    for code, description, severity in [
        ("1.1", "The clamp bites on paint", 3),
        ("1.1", "Left unearthed", 5),
        ("1.2", "Wrong inlet", 5),
        ("2", "Misdated", 1),
    ]:
        api.post("failures/", {"task": ids[code], "description": description, "severity": severity})
    return ids


def ranks(api):
    results = api.results()
    by_risk = {task["code"]: task["rank"] for task in results["risk"]["tasks"]}
    assert by_risk == {task["code"]: task["risk"]["rank"] for task in results["tasks"]}
    return by_risk


def page(pages, api, path="results/"):
    api.results()
    return pages.get(f"/projects/{api.project.pk}/{path}")


def cells(response):
    return {
        (cell.severity, cell.label): [(each.task.code, each.methods, each.is_ranked_here) for each in cell.entries]
        for row in response.context["matrix"].rows
        for cell in row.cells
        if cell.entries
    }


def test_a_study_with_no_failures_is_as_it_was(api, ids, pages):
    assert api.by_code()["2"]["risk"] == {"severity": None, "errors_per_year": None, "rank": None}
    words = words_on(page(pages, api))
    assert "Most error-prone" in words
    assert "Riskiest" not in words


def test_a_misdated_form_does_not_outrank_an_unearthed_tanker(api, rated):
    assert ranks(api) == {"1.2": 1, "1.1": 2, "2": 3, "3": None}
    assert api.by_code()["2"]["rank"] == 1
    assert "1 task with no severity, which could be the worst: 3." in flagged(api.results()["risk"], "missing")


def test_a_branch_passes_its_demands_to_tasks_that_have_none(api, rated):
    api.patch(f"tasks/{rated['1']}/", {"demands_per_year": 1000})
    api.patch(f"tasks/{rated['1.2']}/", {"demands_per_year": 10})
    assert ranks(api)["1.2"] == 1
    api.patch(f"tasks/{rated['2']}/", {"demands_per_year": 50})
    assert ranks(api) == {"1.1": 1, "1.2": 2, "2": 3, "3": None}
    errors = {code: task["risk"]["errors_per_year"] for code, task in api.by_code().items()}
    assert errors == {"1.1": pytest.approx(6), "1.2": pytest.approx(0.4), "2": pytest.approx(9), "3": None}


def test_results_open_on_the_matrix(api, rated, pages):
    response = page(pages, api)
    assert cells(response) == {
        (5, "0.001 to 0.01"): [("1.1", ["heart"], True)],
        (5, "0.01 to 0.1"): [("1.2", ["heart"], True)],
        (1, "0.1 or more"): [("2", ["heart"], True)],
    }
    words = words_on(response)
    assert "Unranked tasks These tasks have no severity" in words
    assert words.index("Riskiest tasks") < words.index("2 Date the form") < words.index("3 Sweep the bay")


def test_the_results_tab_leads_from_the_judgements_to_the_matrix(api, ids, pages):
    def tab():
        tabs = page(pages, api, "judgements/").context["navigation"].tabs
        return next(each.url_name for each in tabs if each.label == "Results")

    assert tab() == "dashboard"
    api.post("failures/", {"task": ids["2"], "description": "Misdated", "severity": 1})
    assert tab() == "results"


def test_failures_with_no_severity_leave_results_on_the_heps(api, ids, pages):
    api.post("failures/", {"task": ids["2"], "description": "Misdated"})
    assert "Most error-prone" in words_on(page(pages, api))
    assert "No task is ranked by risk yet" in words_on(page(pages, api, "risk/"))


def test_where_the_methods_differ_a_task_stands_twice_and_is_ranked_by_the_higher(api, pages):
    # Traditional: 0.003 × 2 × 1.2 = 0.0072. BWM, with the weights 3/4 and 1/4: 0.003 × 8.5 × 1.5 = 0.03825.
    api.upload(
        "task,title,gtt,epc,apoa,best_to_other,other_to_worst\n1,Earth,F,2,0.1,1,3\n1,Earth,F,17,0.1,3,1\n"
        "2,Couple,E,,,,\n"
    )
    for task in api.task_ids().values():
        api.post("failures/", {"task": task, "description": "Left out", "severity": 4})
    found = cells(page(pages, api))
    assert found[4, "0.001 to 0.01"] == [("1", ["heart"], False)]
    assert found[4, "0.01 to 0.1"][0] == ("1", ["heart_bwm"], True)
    assert ranks(api) == {"1": 1, "2": 2}


def test_a_figure_on_an_edge_is_in_the_likelier_band(api, pages):
    api.upload("task,title,recorded_hep\n1,Earth,0.0001\n")
    task = api.task_ids()["1"]
    api.post("failures/", {"task": task, "description": "Left out", "severity": 4})
    api.patch(f"tasks/{task}/", {"demands_per_year": 1000})
    assert list(cells(page(pages, api))) == [(4, "0.1 to 1")]


def test_a_cell_leads_to_its_tasks(api, rated, pages):
    response = page(pages, api, "risk/?severity=5&band=2")
    assert [row.task.code for row in response.context["ranked_rows"]] == ["1.1"]
    assert len(page(pages, api, "risk/?severity=9&band=x").context["ranked_rows"]) == 3


def test_it_is_useful_with_no_hep_at_all(api, pages):
    for title, severity in (("Date the form", 1), ("Earth the tanker", 5)):
        task = api.post("tasks/", {"title": title})["id"]
        api.post("failures/", {"task": task, "description": "Left out", "severity": severity})
    assert cells(page(pages, api)) == {(5, "No HEP yet"): [("2", [], True)], (1, "No HEP yet"): [("1", [], True)]}
    assert ranks(api) == {"2": 1, "1": 2}
    assert "ranked by severity alone" in words_in(api.get("exports/report.docx"))


def test_an_unrated_failure_says_that_its_task_could_rank_higher(api, rated):
    api.post("failures/", {"task": rated["2"], "description": "Signed for the wrong load"})
    task = next(each for each in api.results()["risk"]["tasks"] if each["code"] == "2")
    assert "No severity is given for F5, so the task could rank higher." in flagged(task, "missing")


def test_screening_out_a_severe_failure_is_said(api, rated):
    api.patch(f"tasks/{rated['1']}/", {"screened_out_because": "Another study covers it"})
    assert ranks(api) == {"2": 1, "3": None}
    assert "2 screened-out tasks, with F1, F2, F3 (severity up to 5)" in flagged(api.results()["risk"], "screened")


def test_the_flags_of_a_hep_reach_its_rank(api, pages):
    api.upload("task,title,gtt,epc,apoa\n1,Improvise,A,1,1\n")
    api.post("failures/", {"task": api.task_ids()["1"], "description": "Left out", "severity": 2})
    assert flagged(api.results()["risk"]["tasks"][0], "capped")
    assert "Capped at 1" in words_on(page(pages, api))
    assert rows_in(api.get("exports/risk.csv"))[0]["flags"]


@pytest.mark.parametrize(
    ("controls", "level", "actions", "guard"),
    [
        ("", "", [], "none"),
        ("None yet.", "engineer", [], "none"),
        ("", "", [("engineer", "dropped"), ("engineer", "proposed")], "none"),
        ("A toolbox talk", "procedures", [], "procedures"),
        ("", "", [("procedures", "closed")], "procedures"),
        ("A sign", "", [], "unstated"),
        ("A toolbox talk", "procedures", [("engineer", "open")], "planned"),
        ("A toolbox talk", "procedures", [("engineer", "closed")], "stronger"),
        ("An interlock", "engineer", [], "stronger"),
    ],
)
def test_guards(api, ids, pages, controls, level, actions, guard):
    given = {"task": ids["1.1"], "description": "Left out", "severity": 4, "controls": controls}
    failure = api.post("failures/", given | {"control_level": level})["id"]
    api.post("failures/", {"task": ids["2"], "description": "Misdated", "severity": 3})
    for kind, status in actions:
        api.post(
            "actions/", {"description": "Do", "level": kind, "status": status, "failures": [failure], "outcome": "So"}
        )
    assert api.results()["risk"]["failures"][0]["guard"] == guard
    pointed_out = [row[0].number for row in page(pages, api).context["guards"]["first"]]
    assert pointed_out == ([] if guard in ("planned", "stronger") else [1])


def test_a_guarded_failure_does_not_hide_an_unguarded_one_that_is_as_severe(api, ids, pages):
    given = {"task": ids["1.1"], "severity": 5}
    api.post("failures/", given | {"description": "Left out", "controls": "An interlock", "control_level": "engineer"})
    api.post("failures/", given | {"description": "The clamp bites on paint"})
    row = page(pages, api).context["ranked_rows"][0]
    assert (row.worst.number, row.guard) == (2, "No control and no action")


def test_a_viewer_is_offered_no_change(api, rated):
    words = words_on(page(signed_in(new_member(api.project, "viewer")), api))
    assert "No control and no action" in words
    assert "Make an action" not in words
    assert "Say what can go wrong" not in words


def test_the_report_and_the_workbook(api, rated):
    api.post("actions/", {"description": "Fit an interlock", "owner": "Maintenance", "due": "2020-01-31"})
    api.results()
    words = words_in(api.get("exports/report.docx"))
    for said in ("F2 Left unearthed", "5 Catastrophic", "Unranked: 3.", "Maintenance 2020-01-31 Overdue"):
        assert said in words
    rows = rows_in(api.get("exports/risk.csv"))
    assert [(row["risk_rank"], row["task"]) for row in rows] == [
        ("1", "1.2"),
        ("2", "1.1"),
        ("3", "2"),
        ("unranked", "3"),
    ]
    assert float(rows[0]["heart_hep"]) == pytest.approx(0.04)
    sheets = openpyxl.load_workbook(io.BytesIO(api.get("exports/results.xlsx"))).sheetnames
    assert {"Risk", "Risk flags", "Failures", "Actions"} <= set(sheets)


@pytest.mark.painted
def test_the_figure_holds_every_ranked_task_and_users_words_as_text(api, rated):
    api.patch("risk-options/", {"severities": ["$a$", "b", "c", "d", "<b>Death"]})
    api.results()
    svg = api.get("exports/risk-matrix.svg").decode()
    for text in ("1.1", "1.2", "1 $a$", "5 &lt;b&gt;Death"):
        assert f">{text}<" in svg


def test_revisions_are_compared(api, rated, pages):
    api.results()
    first = api.post("revisions/", {"name": "A"})["id"]
    api.patch(f"failures/{api.get('failures/')['results'][-1]['id']}/", {"severity": 5})
    api.post("actions/", {"description": "Print the date"})
    api.results()
    second = api.post("revisions/", {"name": "B"})["id"]
    words = words_on(pages.get(f"/projects/{api.project.pk}/revisions/compare/?earlier={first}&later={second}"))
    for row in ("Risk rank of 2 Date the form 3 1", "Severity of failure F4 1 5", "Action 1 – Print the date"):
        assert row in words
