"""The task diagram, read back from its files."""

import io
import random
import re
from itertools import combinations
from xml.etree import ElementTree

import docx
import pytest
from matplotlib import image

from elicitation.projects.work import sizes
from elicitation.runs import calculating
from tests.cream.studies import POOR, add_position
from tests.support import new_member, screen, signed_in, words_on

# By hand: E is 0.02 and EPC 2 is 11, so 0.02 * (10 * 0.1 + 1) = 0.04 and 0.02 * (10 * 0.5 + 1) = 0.12.
STUDY = """task,title,plan,gtt,epc,apoa
1,Isolate,Do 1.1 then 1.2,,,
1.1,Close the valve,,E,2,0.1
1.2,Lock it,,E,2,0.5
2,Drain,,,,
2.1,Open the drain,,,,
2.2,Sweep up,,,,
"""


def drawn(api, query="", at=""):
    return ElementTree.fromstring(api.get(f"{at}exports/hta.svg{query}"))


def texts(svg):
    return [each.text for each in svg.findall(".//{*}text")]


def boxes(svg):
    """What each says in full, with its left, top, right and bottom."""
    for rect in svg.findall("{*}rect[@role]"):
        x, y, width, height = (float(rect.get(name)) for name in ("x", "y", "width", "height"))
        yield rect.find("{*}title").text, (x, y, x + width, y + height)


def written_in(svg, code):
    left, top, right, bottom = next(edges for text, edges in boxes(svg) if text.split()[0] == code)
    labels = svg.findall(".//{*}text")
    return [each.text for each in labels if left < int(each.get("x")) < right and top < int(each.get("y")) < bottom]


def fail(api, code, severity):
    api.post("failures/", {"task": api.task_ids()[code], "description": "Missed", "severity": severity})


def test_an_outline_is_drawn_with_no_results(api):
    api.upload("task,title,plan\n1,Isolate,Do 1.1 then 1.2\n1.1,Close,\n1.2,Lock,\n2,Drain,")
    svg = drawn(api)
    edges = dict(boxes(svg))
    assert edges["Line isolation"][3] < edges["1 Isolate"][1] == edges["2 Drain"][1] < edges["1.1 Close"][1]
    assert {"Goal", "Plan 1", "Do 1.1 then 1.2", "Lowest-level task"} <= set(texts(svg))
    bars = [each for each in svg.findall(".//{*}path") if each.get("fill") == "#1c2733"]
    assert len(bars) == 3 + 1  # and one in the key
    api.results()
    assert not re.search("HEP|severity", " ".join(texts(drawn(api))))


def test_a_project_with_no_tasks_gives_its_goal(api, analyst):
    assert [text for text, _ in boxes(drawn(api))] == ["Line isolation"]
    assert "no tasks to draw" in words_on(signed_in(analyst).get(f"/projects/{api.project.pk}/tasks/diagram/"))


def test_one_task_at_the_top_is_the_goal(api):
    api.upload("task,title\n0,Unload\n0.1,Park\n0.2,Earth")
    assert [text for text, _ in boxes(drawn(api))] == ["0 Unload", "0.1 Park", "0.2 Earth"]


def test_boxes_show_heps_severities_and_what_is_not_known(api):
    api.upload(STUDY)
    for code, severity in (("1.1", 2), ("1.1", 5), ("1.2", 3), ("1.2", None)):
        fail(api, code, severity)
    screen(api, "2.2", "Harmless")
    api.results()
    svg = drawn(api)
    assert written_in(svg, "1.1") == ["S5", "1.1", "Close the valve", "HEART", "0.040"]
    assert written_in(svg, "1.2") == ["S3?*", "1.2", "Lock it", "HEART", "0.12"]
    assert written_in(svg, "2.1") == ["S?", "2.1", "Open the drain", "HEART", "no HEP"]
    assert written_in(svg, "2.2") == ["2.2", "Sweep up", "Screened out: Harmless"]
    assert {"Catastrophic", "Screened out: not assessed", "HEART: Traditional HEART"} <= set(texts(svg))


def test_both_methods_are_shown_and_a_flag_marks_each(api):
    api.upload("task,expert,gtt,epc,apoa,best_to_other,other_to_worst\n1,A,A,2,0.9,1,3\n,,,15,0.8,3,1\n2,A,E,2,0.1,,")
    assert api.by_code()["1"]["heart"]["hep"] == 1
    svg = drawn(api)
    assert written_in(svg, "1")[-4:] == ["HEART", "1*", "BWM", "1*"]
    assert "Capped at 1" in next(text for text, _ in boxes(svg) if text.startswith("1\n"))
    assert "* Flagged: read its flags before relying on it" in texts(svg)


def test_out_of_date_heps_are_left_out_but_a_revision_keeps_its_own(api):
    api.upload(STUDY)
    fail(api, "1.1", 2)
    api.results()
    revision = api.post("revisions/", {"name": "A"})["id"]
    api.upload("task,title,gtt,epc,apoa\n1.1,Shut the valve,E,2,0.9", "worksheet/?confirm=true")
    fail(api, "1.1", 4)
    today, issued = drawn(api), drawn(api, at=f"revisions/{revision}/")
    assert written_in(today, "1.1") == ["S4", "1.1", "Shut the valve"]
    assert "HEPs are left out, as they are being calculated." in texts(today)
    assert written_in(issued, "1.1") == ["S2", "1.1", "Close the valve", "HEART", "0.040"]
    assert "Hierarchical task analysis · Revision A" in texts(issued)


def test_a_folded_branch_shows_its_worst_and_its_gaps(api):
    rows = "".join(f"1.{n},Step,E,2,0.1\n" for n in range(1, 59))
    api.upload(f"task,title,gtt,epc,apoa\n1,Long,,,\n{rows}1.59,Step,E,2,0.5\n1.60,Step,,,\n2,Short,,,")
    fail(api, "1.7", 4)
    api.results()
    assert written_in(drawn(api), "1") == ["S4?", "1", "Long", "Worst of 60 tasks", "HEART", "0.12?", "See sheet 2"]


def random_codes(chance, above="", depth=0):
    for number in range(1, chance.choice([2, 3, 5, 9] if depth else [22]) + 1):
        yield (code := f"{above}{number}")
        if depth < 5 and chance.random() < 0.9 - 0.3 * depth:
            yield from random_codes(chance, f"{code}.", depth + 1)


@pytest.mark.parametrize("codes", [list(random_codes(random.Random(4))), list(map(str, range(1, 501)))])
def test_every_task_of_a_large_study_is_drawn_and_the_sheets_lead_to_each_other(api, codes):
    assert len(codes) >= 500
    titles = ["Close", "W" * 120, "关闭阀门" * 9, "بستن شیر (V-101) ورودی", "Open the valve slowly " * 20]
    api.upload("task,title\n" + "".join(f"{code},{titles[at % 5]}\n" for at, code in enumerate(codes)))
    svg = drawn(api)
    found = list(boxes(svg))
    assert {text.split()[0] for text, _ in found} == {*codes, "Line"}
    for (_, a), (_, b) in combinations(found, 2):
        assert a[2] <= b[0] or b[2] <= a[0] or a[3] <= b[1] or b[3] <= a[1]
    assert max(edges[2] for _, edges in found) <= int(svg.get("width")) < 1200
    words = "\n".join(texts(svg))
    count = int(re.search(r"Sheet 1 of (\d+)", words)[1])
    assert sorted(map(int, re.findall(r"(?:See|Continued on) sheet (\d+)", words))) == list(range(2, count + 1))
    for number, code in re.findall(rf"Sheet (\d+) of {count}, branch ([\d.]+)", words)[:5]:
        assert written_in(svg, code)[-1] == f"See sheet {number}"
        assert next(boxes(drawn(api, f"?sheet={number}")))[0].startswith(f"{code} ")


def test_a_branch_is_asked_for_by_its_code_in_any_spelling(api):
    api.upload("task,title\n1,A\n1.1,B\n1.1.1,C\n1.10,D\n1.10.1,E\n2,F")
    assert [text for text, _ in boxes(drawn(api, "?branch=1-10"))] == ["1.10 D", "1.10.1 E"]
    assert [text for text, _ in boxes(drawn(api, "?branch=1.1.1"))] == ["1.1 B", "1.1.1 C"]
    for query, cause in (("branch=1.2", "No task has the code “1.2”"), ("sheet=2", "last is"), ("sheet=0", "from 1")):
        assert cause in api.get(f"exports/hta.png?{query}", 404)["detail"]


def test_titles_stay_text(api, analyst):
    title = '<script>alert("x")</script> & $x^$'
    api.upload("task,title\n1,A\n2,B")
    api.patch(f"tasks/{api.task_ids()['1']}/", {"title": title, "plan": "a\x0bb"})
    assert f"1 {title}" in dict(boxes(drawn(api)))
    assert "<script>alert" not in signed_in(analyst).get(f"/projects/{api.project.pk}/tasks/diagram/").text


def test_a_viewers_page_leads_to_branches_and_workings(api):
    api.upload(STUDY)
    api.results()
    pages, at = signed_in(new_member(api.project, "viewer")), f"/projects/{api.project.pk}/"
    links = re.findall(r'<a href="([^"]+)"><title>', pages.get(f"{at}tasks/diagram/").text)
    assert {f"{at}tasks/diagram/?branch=2", f"{at}results/tasks/{api.task_ids()['1.1']}/"} <= set(links)
    assert all(pages.get(link).status_code == 200 for link in set(links))
    assert "Lock it" not in words_on(pages.get(f"{at}tasks/diagram/?branch=2"))
    assert "No task has the code “9”" in words_on(pages.get(f"{at}tasks/diagram/?branch=9"))


def test_a_large_projects_kept_file_follows_the_branch_and_the_results(api, monkeypatch):
    api.upload(STUDY)
    monkeypatch.setattr(sizes, "is_large", lambda project: True)
    assert "0.040" not in texts(drawn(api))
    calculating.calculate_if_due(api.project.pk)
    assert "0.040" in texts(drawn(api))
    assert "0.040" not in texts(drawn(api, "?branch=2"))


@pytest.mark.painted
def test_the_png_is_the_same_sheet_in_its_colours(api):
    api.upload(STUDY)
    fail(api, "1.1", 5)
    pixels, svg = image.imread(io.BytesIO(api.get("exports/hta.png"))), drawn(api)
    scale = pixels.shape[1] / int(svg.get("width"))
    _, top, right, _ = next(edges for text, edges in boxes(svg) if text.startswith("1.1 "))
    assert scale > 2
    assert list((pixels[round((top + 6) * scale), round((right - 6) * scale), :3] * 255).round()) == [0x7A, 0x14, 0x20]


def test_the_report_holds_every_sheet(api):
    rows = "".join(f"{stage}.{n},Step,E,2,0.1\n" for stage in (1, 2) for n in range(1, 16))
    api.upload(f"task,title,gtt,epc,apoa\n1,Isolate,,,\n2,Drain,,,\n{rows}")
    api.results()
    pictures = docx.Document(io.BytesIO(api.get("exports/report.docx"))).inline_shapes
    captions = [each._inline.docPr.get("descr") for each in pictures]
    assert [each for each in captions if each.startswith("Task diagram")] == [
        "Task diagram, sheet 1 of 3: Line isolation",
        "Task diagram, sheet 2 of 3: 1 Isolate",
        "Task diagram, sheet 3 of 3: 2 Drain",
    ]


def test_a_branch_with_a_method_for_only_some_of_its_tasks_says_so(api):
    api.patch("", {"methods": ["heart", "cream"]})
    api.upload("task,title,gtt,epc,apoa\n2,Short,,,\n" + "".join(f"1.{n},Step,E,2,0.1\n" for n in range(1, 61)))
    add_position(api, "Crane", task=api.task_ids()["1.1"], ratings=POOR)
    api.results()
    svg = drawn(api)
    *_, label, figure = written_in(svg, "1.1")
    assert label == "CREAM" and "CREAM" not in written_in(svg, "1.2")
    assert written_in(svg, "1")[-5:-1] == ["HEART", "0.040", "CREAM", f"{figure}?"]
