"""The page and the styles of a Word document."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import docx
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_TAB_ALIGNMENT, WD_TAB_LEADER
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Mm, Pt, RGBColor, Twips

from elicitation.formatting import shortened
from elicitation.reports.word import text
from elicitation.runs.drawing import INK, MUTED

TEXT_WIDTH, TEXT_HEIGHT = 9638, 14570  # twentieths of a point: A4 less margins of 20 mm
QUOTE_INDENT = 10  # points
OF_PARAGRAPHS = {"": "Normal", "note": "Note", "formula": "Formula", "quote": "Quote", "detail": "Detail"}
_ACCENT = "#22506e"
_NUMBERING = 90  # an id that python-docx's template does not use


class Look(NamedTuple):
    """In points."""

    size: float
    before: float
    after: float
    bold: bool = False
    colour: str = INK

    @property
    def line(self) -> float:
        """Its height, where the layout fixes that. It leaves room for the marks of Thai and Hindi."""
        return round(self.size * 1.28, 1)


class Layout(NamedTuple):
    looks: Mapping[str, Look]
    tallest_picture: float  # in points
    kept_whole_below: int  # rows of a table
    # Its lines are as high in any font, and its headings have no numbers.
    is_brief: bool = False


REPORT = Layout(
    {
        "Normal": Look(10, 0, 5),
        "Title": Look(22, 0, 6, True, _ACCENT),
        "Subtitle": Look(12, 0, 12, False, MUTED),
        "Heading 1": Look(15, 18, 6, True, _ACCENT),
        "Heading 2": Look(12.5, 16, 4, True, _ACCENT),
        "Heading 3": Look(10.5, 8, 3, True, _ACCENT),
        "TOC Heading": Look(15, 0, 6, True, _ACCENT),
        "toc 1": Look(10, 4, 0, True),
        "toc 2": Look(9, 0, 0),
        "Caption": Look(9, 4, 2, True),
        "Quote": Look(10, 0, 5),
        "Detail": Look(9, 0, 3),
        "Note": Look(8.5, 0, 4, False, MUTED),
        "Footer": Look(8, 0, 0, False, MUTED),
        "Formula": Look(10, 2, 4, True),
        "Table Text": Look(8.5, 1.5, 1.5),
        "Table Heading": Look(8.5, 1.5, 1.5, True),
        "Picture": Look(10, 0, 2),
        "Gap": Look(4, 0, 0),
    },
    tallest_picture=638,
    kept_whole_below=12,
)
BRIEF = Layout(
    {
        **REPORT.looks,
        "Normal": Look(9.5, 0, 4),
        "Quote": Look(9.5, 0, 4),
        "Title": Look(18, 0, 6, True, _ACCENT),
        "Subtitle": Look(11, 0, 8, False, MUTED),
        "Heading 1": Look(13, 10, 4, True, _ACCENT),
    },
    tallest_picture=235,
    kept_whole_below=4,
    is_brief=True,
)


def blank(title: str, subtitle: str, layout: Layout) -> Any:
    document = docx.Document()
    properties = document.core_properties
    properties.title, properties.author, properties.comments = text.cleaned(title)[:255], "HRA Panel", ""
    page = document.sections[0]
    page.page_width, page.page_height = Mm(210), Mm(297)
    page.left_margin = page.right_margin = page.top_margin = page.bottom_margin = Mm(20)
    page.footer_distance = Mm(8)
    styles: Any = document.styles
    for name, look in layout.looks.items():
        if name not in styles:
            styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH, name.startswith("toc")).base_style = styles["Normal"]
        _set_look(styles[name], look, layout.is_brief and name != "Picture")
    styles["Picture"].paragraph_format.keep_with_next = True
    _mark_quotes(styles["Quote"])
    if not layout.is_brief:
        _number_chapters(document)
        update = parse_xml(f'<w:updateFields {nsdecls("w")} w:val="true"/>')  # for the table of contents
        document.settings.element.find(qn("w:compat")).addprevious(update)
    words = text.runs(f"{shortened(title, 60)} · {shortened(subtitle, 90)} · page ")
    number = '<w:fldSimple w:instr="PAGE"><w:r><w:t>1</w:t></w:r></w:fldSimple>'
    page.footer.paragraphs[0]._p.extend(parse_xml(f"<w:p {nsdecls('w')}>{words}{number}</w:p>"))
    return document


def _set_look(style: Any, look: Look, has_fixed_lines: bool) -> None:
    font, spacing = style.font, style.paragraph_format
    font.name, font.size, font.color.rgb = "Calibri", Pt(look.size), RGBColor.from_string(look.colour[1:].upper())
    font.bold = font.cs_bold = look.bold
    font.italic = font.cs_italic = False
    properties = style.element.rPr
    for themed in ("w:asciiTheme", "w:hAnsiTheme"):
        properties.rFonts.attrib.pop(qn(themed), None)
    # Complex scripts have a size of their own, for which python-docx has no name.
    # The template's letter spacing goes too, as it tears joined letters apart.
    for old in properties.xpath("w:szCs | w:spacing"):
        properties.remove(old)
    properties.sz.addnext(parse_xml(f'<w:szCs {nsdecls("w")} w:val="{round(2 * look.size)}"/>'))
    spacing.space_before, spacing.space_after = Pt(look.before), Pt(look.after)
    spacing.line_spacing = Pt(look.line) if has_fixed_lines else 1.05


def _mark_quotes(style: Any) -> None:
    style.paragraph_format.left_indent = Pt(QUOTE_INDENT)
    rule = f'<w:pBdr {nsdecls("w")}><w:left w:val="single" w:sz="18" w:space="6" w:color="B8C1CA"/></w:pBdr>'
    style.element.pPr.spacing.addprevious(parse_xml(rule))


def _number_chapters(document: Any) -> None:
    """Only the top level, as the headings below it begin with the codes of tasks."""
    numbering = document.part.numbering_part.element
    level = (
        '<w:lvl w:ilvl="0"><w:start w:val="1"/><w:numFmt w:val="decimal"/><w:pStyle w:val="Heading1"/>'
        '<w:lvlText w:val="%1."/><w:pPr><w:ind w:left="510" w:hanging="510"/></w:pPr></w:lvl>'
    )
    definition = f'<w:abstractNum {nsdecls("w")} w:abstractNumId="{_NUMBERING}">{level}</w:abstractNum>'
    numbering.find(qn("w:num")).addprevious(parse_xml(definition))
    own = numbering.add_num(_NUMBERING).numId
    document.styles["Heading 1"].element.pPr.get_or_add_numPr().get_or_add_numId().val = own
    document.styles["TOC Heading"].element.pPr.get_or_add_numPr().get_or_add_numId().val = 0
    for name, first_line in (("toc 1", -400), ("toc 2", 0)):
        entry = document.styles[name].paragraph_format
        entry.left_indent, entry.first_line_indent = Twips(400), Twips(first_line)
        entry.tab_stops.add_tab_stop(Twips(400))
        entry.tab_stops.add_tab_stop(Twips(TEXT_WIDTH), WD_TAB_ALIGNMENT.RIGHT, WD_TAB_LEADER.DOTS)
