"""One random study, written in every layout, gives the HEPs of HEART's formula."""

import csv
import io
import math
import random

import docx
import pytest

from calculations.heart import MULTIPLIERS, TASK_TYPES
from elicitation.methods.heart import catalogue
from elicitation.methods.heart.analysis import points
from elicitation.methods.heart.analysis.study import Study
from elicitation.methods.heart.catalogue import terms
from elicitation.methods.heart.uploads import checks, reading, snapshot
from elicitation.tables import Source
from tests.tables.making import saved, workbook

MOST = 4


def study(chance):
    """Each task's code, type and APOAs. The first has all the conditions that a layout has room for."""
    counts = [MOST, *(chance.randint(0, MOST) for _ in range(chance.randint(1, 7)))]
    return [
        (
            f"{number // 3 + 1}.{number % 3 + 1}",
            chance.choice(list(TASK_TYPES)),
            {epc: chance.randint(2, 18) / 20 for epc in chance.sample(list(MULTIPLIERS), count)},
        )
        for number, count in enumerate(counts)
    ]


def hep(gtt, apoas):
    return min(1, TASK_TYPES[gtt].nominal * math.prod((MULTIPLIERS[n] - 1) * a + 1 for n, a in apoas.items()))


def downwards(tasks, headings, cells, blank="", of_type=str):
    rows = [["Task", "Description", "GTT", *headings]]
    for code, gtt, apoas in tasks:
        own = [cells(epc, apoa) for epc, apoa in apoas.items()] or [[blank] * len(headings)]
        rows += [[code, f"Step {code}", of_type(gtt), *own[0]], *(["", "", "", *each] for each in own[1:])]
    return rows


def pairs(apoas):
    return [cell for pair in apoas.items() for cell in pair] + ["", ""] * (MOST - len(apoas))


def side_by_side(tasks):
    headings = [f"{name} {place + 1}" for place in range(MOST) for name in ("EPC", "APOA")]
    rows = ([code, gtt, *pairs(apoas), f"{hep(gtt, apoas):.2E}"] for code, gtt, apoas in tasks)
    return [["Task", "GTT", *headings, "HEP"], *rows]


def two_heading_rows(tasks):
    upper = ["Task", "GTT", *(cell for place in range(MOST) for cell in (f"Condition {place + 1}", ""))]
    return [upper, ["", "", *["No.", "APOA"] * MOST], *([code, gtt, *pairs(apoas)] for code, gtt, apoas in tasks)]


def a_column_a_condition(tasks, heading="EPC {}".format):
    used = sorted({epc for *_, apoas in tasks for epc in apoas})
    rows = ([code, gtt, *(apoas.get(epc, "–") for epc in used)] for code, gtt, apoas in tasks)
    return [["Ref", "GTT", *map(heading, used)], *rows]


def lists(tasks, between):
    rows = ([code, gtt, *(between.join(map(str, each)) for each in (a, a.values()))] for code, gtt, a in tasks)
    return [["Task", "GTT", "EPCs", "APOA"], *rows]


LAYOUTS = {
    "plain": lambda tasks: downwards(tasks, ["EPC", "APOA"], lambda epc, apoa: [epc, apoa]),
    "dashes": lambda tasks: downwards(tasks, ["EPC", "APOA"], lambda epc, apoa: [epc, apoa], blank="-"),
    "in words": lambda tasks: downwards(
        tasks,
        ["EPC", "APOA"],
        lambda epc, apoa: [f"{epc} - {terms.OF_CONDITIONS[epc]}", apoa],
        of_type=lambda gtt: f"{gtt} ({TASK_TYPES[gtt].nominal:f})",
    ),
    "terms alone": lambda tasks: downwards(
        tasks, ["EPC", "APOA"], lambda epc, apoa: [terms.OF_CONDITIONS[epc], apoa], of_type=terms.OF_TYPES.get
    ),
    "our own names": lambda tasks: downwards(
        tasks,
        ["EPC", "APOA"],
        lambda epc, apoa: [catalogue.STANDARD.conditions[epc].full_name, apoa],
        of_type=lambda gtt: catalogue.STANDARD.types[gtt].name,
    ),
    "worked out": lambda tasks: downwards(
        tasks,
        ["Factor", "Total HEART effect", "Assessed proportion", "Assessed effect"],
        lambda n, a: [terms.OF_CONDITIONS[n], f"×{MULTIPLIERS[n]:g}", a, f"{(MULTIPLIERS[n] - 1) * a + 1:.2f}"],
    ),
    "a column an expert": lambda tasks: downwards(
        tasks,
        ["EPC", "Expert 1", "Expert 2", "Mean"],
        lambda epc, apoa: [epc, round(apoa - 0.05, 2), round(apoa + 0.05, 2), apoa],
    ),
    "side by side": side_by_side,
    "two heading rows": two_heading_rows,
    "a column a condition": a_column_a_condition,
    "a column a term": lambda tasks: a_column_a_condition(tasks, terms.OF_CONDITIONS.get),
    "lists with commas": lambda tasks: lists(tasks, ", "),
    "lists in lines": lambda tasks: lists(tasks, "\n"),
    "turned": lambda tasks: list(zip(*side_by_side(tasks), strict=True)),
}


def as_csv(rows):
    csv.writer(text := io.StringIO()).writerows(rows)
    return text.getvalue().encode()


def as_xlsx(rows):
    return saved(workbook(Study=[[None if cell == "" else cell for cell in row] for row in rows]))


def as_docx(rows):
    document = docx.Document()
    document.add_heading("Assessment")
    cells = iter(document.add_table(len(rows), len(rows[0]))._cells)
    for row in rows:
        for text in row:
            next(cells).text = str(text)
    return saved(document)


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_gives_the_same_heps(layout):
    for seed in range(24):
        tasks = study(random.Random(seed))
        content = (as_csv, as_xlsx, as_docx)[seed % 3](LAYOUTS[layout](tasks))
        sheet = reading.read(
            Source(content, choices={"turned": "yes"} if layout == "turned" else {}), catalogue.STANDARD
        )
        assert checks.warnings(sheet, "linear") == [], seed
        assessed = points.assess(Study(snapshot.snapshot_of(sheet, "linear")))
        found = {each.choices.task.code: each.heart.hep for each in assessed}
        assert found == pytest.approx({code: hep(gtt, apoas) for code, gtt, apoas in tasks}), seed
