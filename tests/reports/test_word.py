"""How the Word files are set: scripts, directions, numbers, the contents, and a page a task."""

import io
import re

import docx
import pytest

from elicitation.methods.heart import examples
from elicitation.reports import word
from elicitation.runs.documents import Paragraph, Section, Table
from tests.reports.office import needs_office, pages_of
from tests.support import Api, screen, words_in

PERSIAN = "بستن شیر (V-101) پیش از تخلیه"


def everywhere(text):
    """As the title, and in the footer, the contents, a heading, a sentence and a table."""
    section = Section(f"1.1 {text}", [Paragraph(f"The worst is {text}, at 0.2."), Table(text, ["Task"], [[text]])])
    return word.write(text, "Draft", [], [section], {})


@pytest.mark.parametrize(
    ("text", "kind", "font", "language"),
    [
        ("关闭阀门", "eastAsia", "Microsoft YaHei", "zh-CN"),
        ("弁を閉じる", "eastAsia", "Yu Gothic", "ja-JP"),
        ("밸브", "eastAsia", "Malgun Gothic", "ko-KR"),
        ("वाल्व", "cs", "Nirmala UI", "hi-IN"),
        ("ปิดวาล์ว", "cs", "Leelawadee UI", "th-TH"),
    ],
)
def test_a_script_has_its_font_and_language_wherever_it_stands(text, kind, font, language):
    document = docx.Document(io.BytesIO(everywhere(text)))
    parts = document.element.body, document.sections[0].footer._element
    runs = [run for part in parts for run in part.xpath(f".//w:r[contains(w:t, '{text}')]")]
    assert len(runs) == 7
    for run in runs:
        assert run.xpath(f"w:rPr/w:rFonts/@w:{kind}") == [font] and run.xpath("w:rPr/w:lang/@*") == [language]


@needs_office
def test_a_persian_title_keeps_its_order_around_a_tag(tmp_path):
    """Read from the left, its last word comes first."""
    places = pages_of(everywhere(PERSIAN), tmp_path, option="-bbox")[0]
    lefts = {
        name: [float(each) for each in re.findall(rf'xMin="([\d.]+)"[^>]*>[^<]*(?:{text}|{text[::-1]})', places)]
        for name, text in (("first", "بستن"), ("tag", "101"), ("last", "تخلیه"))
    }
    assert len(lefts["tag"]) == 9  # with the footers of three pages
    assert all(first > tag > last for first, tag, last in zip(*lefts.values(), strict=True))


@needs_office
@pytest.mark.parametrize("count", [12, 40])
def test_no_number_wraps_however_many_columns_there_are(tmp_path, count):
    numbers = [f"0.{8300 + each}" if each % 2 else f"4.{10 + each}E-04" for each in range(count)]
    table = Table("Weights", ["Workplace", *(f"F{each}" for each in range(count))], [["A long name " * 9, *numbers]])
    text = " ".join(pages_of(word.write("Study", "Draft", [], [Section("Weights", [table])], {}), tmp_path))
    assert set(numbers) <= set(text.replace("\u2011", "-").split())


@needs_office
def test_a_panels_report_has_a_page_a_task_true_contents_and_every_flag(analyst, tmp_path):
    api = Api(analyst, examples.simulated_panel(analyst))
    tasks = api.results()["tasks"]
    report = api.get("exports/report.docx")
    text, pages = words_in(report), pages_of(report, tmp_path)
    assert all(flag["text"] in text for task in tasks for flag in task["flags"]) and len(pages) < 1.7 * len(tasks)
    for task in tasks:
        heading = re.escape(f"{task['code']} {task['title']}")
        listed = re.search(rf" {heading} ?\.+ ?(\d+)", "".join(pages[1:3]))
        assert re.search(f"(?m)^ *{heading}$", pages[int(listed[1]) - 1])


def test_the_report_sums_up_every_method_and_gives_the_reasons_for_screening(api):
    api.upload("task,title,gtt\n1,Earth the tanker,E\n2,Date the form,C")
    api.upload("factor,A,B\nTraining,9,8\nNoise,3,4", "factors/marks/")
    api.post("failures/", {"task": api.task_ids()["1"], "description": "Clamp left off", "severity": 5})
    screen(api, "2", "Paperwork only")
    api.results()
    summary, _, rest = words_in(api.get("exports/report.docx")).partition("Contents")
    assert re.search(r"Summary Risk\. .*Clamp left off.* HEART\. .*0\.020.* Factor study\. .*Training", summary)
    assert "2 Date the form Paperwork only" in rest and re.search(r"1\. Summary 2\. Risk", rest)
