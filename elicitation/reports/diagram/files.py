"""The diagram as pictures: on their own, and in the report."""

import math
from collections.abc import Sequence
from functools import partial

from django.http import Http404

from elicitation.reports.diagram import layout, sheets
from elicitation.reports.diagram.sheets import PAPER, SCREEN, Sheet, Size
from elicitation.reports.diagram.subject import Subject, of_edition
from elicitation.reports.editions import Edition
from elicitation.runs import drawing, shapes
from elicitation.runs.documents import Block, Paragraph, Picture
from elicitation.runs.shapes import Drawing

_MOST_IN_A_REPORT = 100
_TALLEST_PNG = 3600  # pixels of a page, of which a PNG has about two to each
_MOST_PIXELS = 16_000_000
_BETWEEN_SHEETS = 30


def picture(subject: Subject, file_format: str, branch: str = "", number: int | None = None) -> bytes:
    """All the sheets of a branch one under another, or the one with this number.

    A PNG that would be too large to open holds the first only, and says so.
    """
    every = sheets.of(subject.lineage(branch)[-1], SCREEN)
    if number and number > len(every):
        raise Http404(f"There is no sheet {number}. The last is sheet {len(every)}.")
    draw = partial(_drawn, subject, every, SCREEN, stands_alone=True)
    if number:
        whole = draw(every[number - 1])
    elif file_format == "png" and len(every) > 1 and sum(map(_rough_height, every)) > _TALLEST_PNG:
        whole = draw(every[0], remark="This PNG holds the first sheet only. The SVG holds them all.")
    else:
        whole = shapes.stacked([draw(sheet) for sheet in every], _BETWEEN_SHEETS)
    if file_format == "svg":
        return shapes.as_svg_file(whole)
    dpi = min(drawing.DPI, shapes.PIXELS_AN_INCH * math.sqrt(_MOST_PIXELS / whole.width / whole.height))
    return drawing.render(partial(shapes.paint, whole), "png", dpi)


def for_report(edition: Edition) -> tuple[list[Block], dict[str, drawing.Draw]]:
    """The sheets as blocks of a section, and the figures that these name."""
    subject = of_edition(edition)
    every = sheets.of(subject.goal, PAPER) if subject.goal.children else []
    shown = {f"hta-{sheet.number}": sheet for sheet in every[:_MOST_IN_A_REPORT]}
    blocks: list[Block] = [Picture(name, _caption(sheet, every)) for name, sheet in shown.items()]
    if len(every) > len(shown):
        text = f"Sheets {len(shown) + 1} to {len(every)} are left out for their number. hta.svg draws every task."
        blocks.append(Paragraph(text, "note"))

    def paint(sheet: Sheet, figure: object) -> None:
        shapes.paint(_drawn(subject, every, PAPER, sheet), figure)

    return blocks, {name: partial(paint, sheet) for name, sheet in shown.items()}


def _rough_height(sheet: Sheet) -> float:
    rows = range(0, len(sheet.columns), SCREEN.across)
    return 300 + sum(max(column.height for column in sheet.columns[at : at + SCREEN.across]) for at in rows)


def _caption(sheet: Sheet, every: Sequence[Sheet]) -> str:
    which = f", sheet {sheet.number} of {len(every)}" * (len(every) > 1)
    return f"Task diagram{which}: {sheet.top}" + " (continued)" * (sheet.part > 1)


def _drawn(
    subject: Subject, every: Sequence[Sheet], size: Size, sheet: Sheet, stands_alone: bool = False, remark: str = ""
) -> Drawing:
    numbers = {each.top: each.number for each in every if each.comes_from == sheet.number and each.part == 1}
    place = [f"Sheet {sheet.number} of {len(every)}"] * (len(every) > 1)
    if sheet.part > 1:
        place.append(f"continued from sheet {sheet.number - 1}")
    elif sheet.comes_from:
        place.append(f"branch {sheet.top.code} of sheet {sheet.comes_from}")
    heading = [(", ".join(place), "title")] * bool(place)
    if stands_alone:
        about = " · ".join(filter(None, ["Hierarchical task analysis", subject.state, ", ".join(place)]))
        heading = [(subject.name, "title"), (about, "note"), (subject.caveat, "warning")]
    heading += [(text, "warning") for text in (*subject.warnings, remark)]
    setting = layout.Setting(
        size,
        refer=lambda node: f"See sheet {numbers[node]}",
        heading=[each for each in heading if each[0]],
        continued=f"Continued on sheet {sheet.number + 1}" * (sheet.part < sheet.parts),
    )
    return layout.drawn(subject, sheet, setting, _caption(sheet, every))
