"""Previews, the choices of how to read a file, and how a project remembers them."""

import io
import json
import re
import subprocess
import sys

import pytest
from django.core.management import CommandError, call_command

from elicitation.projects import lifecycle
from elicitation.projects.models import Activity, Project
from tests.support import ANALYSTS, Api, as_file, words_on
from tests.tables.making import saved, workbook

GERMAN = "Schritt,Art,Bedingung,Anteil\n1,E,2,0.4\n"
ROLES = {"column:A": "task", "column:Art": "gtt", "column:C": "epc", "column:anteil": "apoa"}


def test_a_dry_run_gives_what_was_understood_with_the_largest_changes_first(api):
    api.upload("task,gtt\n1,E\n2,E\n3,E")
    reply = api.upload("task,title,gtt,epc,apoa\n1,a,E,,\n2,b,E,15,0.5\n3,c,E,3,1\n4,d,F,,", "worksheet/?dry_run=true")
    figures = {each["name"]: each["figures"]["Traditional HEART"] for each in reply["understood"]}
    assert [(name, each["before"], each["after"]) for name, each in figures.items()] == [
        ("3 c", 0.02, pytest.approx(0.2)),
        ("2 b", 0.02, 0.04),
        ("4 d", None, 0.003),
        ("1 a", 0.02, 0.02),
    ]
    assert reply["understood"][0]["facts"] == [
        "Type E: Routine, highly practised, rapid (0.02)",
        "EPC 3: Low signal-to-noise ratio (×10), APOA 1",
    ]
    assert [each["role"] for each in reply["layout"]["columns"]] == ["task", "title", "gtt", "epc", "apoa"]
    assert reply["layout"]["rows"][2] == {"number": 3, "kind": "data", "cells": ["2", "b", "E", "15", "0.5"]}
    assert api.heps() == dict.fromkeys("123", 0.02)


def test_a_preview_of_marks_gives_the_weights_and_leaves_the_method_off(api, project):
    reply = api.upload("factor,Expert A\nNoise,2\nLight,6", "factors/marks/?dry_run=true")
    assert [each["figures"]["Weight"]["after"] for each in reply["understood"]] == pytest.approx([0.75, 0.25])
    assert Project.objects.get().methods == project.methods == ["heart"]


def test_choices_are_remembered_for_the_same_headings_of_the_same_project(api, analyst):
    assert api.upload(GERMAN, status=400)["layout"]["columns"][0]["role"] == "ignore"
    api.upload(GERMAN, "worksheet/?dry_run=true", choices=ROLES)
    api.upload(GERMAN, status=400)  # a dry run teaches nothing
    api.upload(GERMAN, choices=ROLES)
    later = "A title,,,\n" + GERMAN.replace("0.4", "0.9")
    assert api.upload(later)["layout"]["remembered"] and api.heps() == pytest.approx({"1": 0.2})
    api.upload(later.replace("Anteil", "Dauer"), status=400)
    api.upload(later, status=400, choices={"fresh": True})
    Api(analyst, lifecycle.create(analyst, name="Another")).upload(later, status=400)
    Api(analyst, Project.objects.get(pk=api.post("duplicate/")["id"])).upload(later)


def test_an_answer_about_some_rows_is_not_remembered(api):
    api.answer(ANALYSTS / "ws_struck_row.xlsx", "read")
    assert api.upload(ANALYSTS / "ws_struck_row.xlsx", status=400)["questions"]


def test_the_sheet_can_be_chosen_or_all_of_them(api):
    book = saved(workbook(Before=[["task", "gtt"], ["1", "D"]], After=[["Title"], ["task", "gtt"], ["2", "F"]]))
    api.upload(book, choices={"sheet": "After"})
    assert api.heps() == {"2": 0.003}
    assert api.upload(book)["layout"]["sheet"] == "After"
    api.upload(book, choices={"sheet": "*"})
    assert api.heps() == {"1": 0.09, "2": 0.003}


def test_the_heading_row_can_be_chosen(api):
    api.upload("task,title,gtt\n1,Old,D\ntask,gtt,\n2,F,", choices={"heading_row": 3})
    assert api.heps() == {"2": 0.003}


def test_the_code_page_can_be_chosen_and_is_remembered(api):
    sheet = "task,title\n1,Close the valve Бесу Гурима".encode("cp1251")
    api.upload(sheet, choices={"code_page": "cp1251"})
    assert api.upload(sheet)["layout"]["code_page"] == "cp1251" and api.titles() == {"1": "Close the valve Бесу Гурима"}


def test_a_turned_table_is_remembered(api):
    api.answer("Task,1\nGTT,E\nEPC,2\nAPOA,0.4", "yes")
    api.upload("Task,1,2\nGTT,E,F\nEPC,2,17\nAPOA,0.9,0.4")
    assert api.heps() == pytest.approx({"1": 0.2, "2": 0.0054})


@pytest.mark.parametrize(
    ("choices", "cause"),
    [
        ({"shet": "A"}, "no choice “shet”"),
        ({"sheet": "A"}, "no sheet “A”"),
        ({"column:Z": "gtt"}, "no column “Z”"),
        ({"column:A": "colour"}, "cannot be “colour”"),
        ({"heading_row": "-1"}, "counting from 1"),
        ({"heading_row": 9}, "is empty"),
        ({"code_page": "rot13"}, "cannot be “rot13”"),
        ({"turned": ["yes"]}, "as a text"),
        (["turned"], "as an object"),
    ],
)
def test_a_bad_choice_is_named(api, choices, cause):
    assert cause in json.dumps(api.upload("task,gtt\n1,E", status=400, choices=choices), ensure_ascii=False)
    assert api.titles() == {}


def sent_by(page, **changed):
    """The hidden fields of the preview's form, and what the user changed."""
    return dict(re.findall(r'type="hidden" name="(held|seen)" value="(\w+)"', page.text)) | changed


def test_the_page_asks_previews_and_applies_only_the_reading_that_it_showed(api, pages, project):
    url, answer = f"/projects/{project.pk}/worksheet/", {"choice:column:E": "multiplier"}
    asked = pages.post(url, {"file": as_file(ANALYSTS / "ws_epc_is_multiplier.csv")})
    assert "1 question" in words_on(asked) and "Apply these changes" not in asked.text
    shown = pages.post(url, sent_by(asked, again="", **answer))
    assert "EPC 1: Unfamiliarity (×17), APOA 0.4" in words_on(shown) and "0.89" in words_on(shown)
    other = pages.post(url, sent_by(shown, **{"choice:column:E": "epc"}))
    assert "Nothing was stored" in words_on(other) and api.titles() == {}
    assert pages.post(url, sent_by(shown, **answer)).status_code == 302
    assert api.heps() == pytest.approx({"1": 0.888})


def test_a_file_with_faults_is_held_so_that_its_roles_can_be_changed(pages, project):
    url = f"/projects/{project.pk}/worksheet/"
    refused = pages.post(url, {"text": "<b>Schritt</b>\tArt\n1\t0.02"})
    assert "“task” is missing" in words_on(refused) and "<b>Schritt" not in refused.text
    shown = pages.post(url, sent_by(refused, again="", **{"choice:column:A": "task", "choice:column:B": "gtt"}))
    assert "Type E" in words_on(shown)


def test_roles_are_dropped_when_the_table_is_placed_anew(pages, project):
    url, book = (
        f"/projects/{project.pk}/worksheet/",
        workbook(A=[["task", "gtt"], ["1", "D"]], B=[["gtt", "task"], ["F", "2"]]),
    )
    asked = pages.post(url, {"file": as_file(saved(book))})
    changed = {"placed": asked.context["reading"]["placed"], "choice:sheet": "B", "choice:column:B": "ignore"}
    assert "Type F" in words_on(pages.post(url, sent_by(asked, again="", **changed)))


def test_no_route_makes_a_change_that_was_meant_as_a_dry_run(api):
    api.upload("task,gtt\n1,E")
    archive, task, logged = api.get("exports/archive.json"), api.task_ids()["1"], Activity.objects.count()
    assert "no dry run" in api.delete(f"tasks/{task}/?dry_run=true&confirm=true", 400)["dry_run"][0]
    assert "true or false" in api.upload("task,gtt\n1,D", "worksheet/?dry_run=on", 400)["dry_run"][0]
    api.upload(json.dumps(archive), "/projects/import/?dry_run=true", 200)
    assert (Project.objects.count(), Activity.objects.count()) == (1, logged)


def test_calculate_asks_and_takes_the_same_choices():
    path, out = str(ANALYSTS / "ws_epc_is_multiplier.csv"), io.StringIO()
    with pytest.raises(CommandError, match="--choose column:E=multiplier") as asked:
        call_command("calculate", path)
    assert asked.value.returncode == 2
    call_command("calculate", path, "--choose", "column:E=multiplier", "--format", "json", stdout=out)
    assert json.loads(out.getvalue())["tasks"][0]["heart"]["hep"] == pytest.approx(0.888)


def test_calculate_prints_any_title_under_an_ascii_locale():
    command = [sys.executable, "manage.py", "calculate", "-"]
    sheet, environment = "task,title,gtt\n1,关闭,E".encode(), {"LC_ALL": "C", "PYTHONIOENCODING": "ascii"}
    assert (
        "关闭" in subprocess.run(command, input=sheet, env=environment, capture_output=True, check=True).stdout.decode()
    )


def test_a_remembered_code_page_does_not_garble_another_language(api):
    api.upload("task,title\n1,Vérifier la clé".encode("cp1252"), choices={"code_page": "cp1252"})
    api.upload("task,title\n2,Открыть задвижку на линии".encode("cp1251"))
    assert api.titles()["2"] == "Открыть задвижку на линии"


def test_the_page_can_forget_choices(api, pages, project):
    api.upload(GERMAN, choices=ROLES)
    url = f"/projects/{project.pk}/worksheet/"
    shown = pages.post(url, {"file": as_file(GERMAN)})
    pages.post(url, sent_by(shown, afresh=re.search(r'name="afresh" value="(\w+)"', shown.text)[1]))
    assert not api.upload(GERMAN, status=400)["layout"]["remembered"]


def test_an_outline_with_no_codes_is_not_added_twice_unasked(api):
    api.post("outline/", {"text": "Isolate\n  Close"})
    assert "already has “Isolate”" in api.post("outline/", {"text": "Isolate\n  Close"}, 409)["consequences"][0]


def test_subtasks_in_a_cell_of_an_outline(api):
    api.upload('No.,Task,Sub-tasks\n1,Prepare,"1.1 Chock\n1.2 Earth"\n2,Unload,', "outline/")
    assert api.titles() == {"1": "Prepare", "1.1": "Chock", "1.2": "Earth", "2": "Unload"}


def test_a_plan_goes_to_the_task_that_it_names(api):
    api.post("outline/", {"text": "1. Prepare\n  1. Chock\n2. Unload\n  1. Open\nPlan 1: in order"})
    assert [task["code"] for task in api.get("tasks/")["results"] if task["plan"]] == ["1"]


def test_a_remembered_role_does_not_settle_a_doubt_that_is_new(api):
    sheet = "task,gtt,Value used,epc,apoa\n1,E,{},2,0.4"
    api.upload(sheet.format(0.02), choices={"column:C": "ignore"})
    api.answer(sheet.format(0.04), "nominal")
    assert api.heps() == pytest.approx({"1": 0.2})


def test_an_ignored_copy_of_a_column_is_asked_about_once_it_differs(api):
    sheet = "task,gtt,epc,apoa,Revised APOA\n1,E,2,0.4,{}"
    api.answer(sheet.format(0.4), "ignore")
    api.upload(sheet.format(0.4))
    assert [each["choice"] for each in api.upload(sheet.format(0.8), status=400)["questions"]] == ["column:E"]


def test_a_doubt_that_was_settled_stays_settled(api):
    sheet = "task,gtt,Value used,epc,apoa\n1,E,{},2,0.4"
    api.answer(sheet.format(0.04), "ignore")
    assert api.upload(sheet.format(0.03))["layout"]["choices"].keys() == {"column:C", "heading_rows"}
    assert api.heps() == pytest.approx({"1": 0.1})


@pytest.mark.parametrize("first", [11, 15])
def test_a_column_remembered_as_multipliers_can_go_back_to_conditions(api, first):
    sheet = "task,gtt,EPC description,EPC,apoa\n1,E,Shortage of time,{},0.4"
    api.upload(sheet.format(first), choices={"column:D": "multiplier"})
    api.answer(sheet.format(2), "epc")
    assert api.heps() == pytest.approx({"1": 0.1})
