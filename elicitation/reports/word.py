"""Sections as a Word document."""

import io
import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import lru_cache, partial
from itertools import chain
from typing import Any
from xml.sax.saxutils import escape
from zipfile import ZIP_DEFLATED, ZipFile

import docx
from docx.enum.style import WD_STYLE_TYPE
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Mm, Pt, RGBColor

from elicitation.runs import drawing
from elicitation.runs.documents import Block, Paragraph, Picture, Section, Table

_BODY = "word/document.xml"
_LISTS_OF_PICTURES = ("[Content_Types].xml", "word/_rels/document.xml.rels")  # complete only after the body
_COMPRESSION = 6
_TEXT_WIDTH = 9638  # twentieths of a point: A4 less margins of 20 mm
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
# A line must not break in 4.32E-01, whose first part would read as another number.
_EXPONENT_SIGN = re.compile(r"-(?<=\dE-)(?=\d)")
_UNBROKEN_SIGN = '</w:t><w:noBreakHyphen/><w:t xml:space="preserve">'
_LINE_BREAK = '</w:t><w:br/><w:t xml:space="preserve">'
_STYLES = {"": "Normal", "note": "Note", "formula": "Formula", "quote": "Quote"}
_RULES = "".join(f'<w:{side} w:val="single" w:sz="4" w:color="B8C1CA"/>' for side in ("top", "bottom", "insideH"))


def write(title: str, subtitle: str, sections: Iterable[Section], figures: Mapping[str, drawing.Draw]) -> bytes:
    """Streams the body into the empty document. As python-docx's tree, 570 tasks would take a gigabyte."""
    document, output = _blank(_NOT_XML.sub(" ", title), _NOT_XML.sub(" ", subtitle)), io.BytesIO()
    empty = _parts(document)
    start, opening, end = empty.pop(_BODY).decode().partition("<w:body>")
    body = _body(title, subtitle, sections, partial(_add_picture, document, figures))
    with ZipFile(output, "w", ZIP_DEFLATED, compresslevel=_COMPRESSION) as package:
        for name, content in empty.items():
            if name not in _LISTS_OF_PICTURES:
                package.writestr(name, content)
        with package.open(_BODY, "w") as part:
            for xml in chain([start, opening], body, [end]):
                part.write(xml.encode())
        for name, content in _parts(document).items():
            if name not in package.namelist():
                package.writestr(name, content)
    return output.getvalue()


def _parts(document: Any) -> dict[str, bytes]:
    saved = io.BytesIO()
    document.save(saved)
    with ZipFile(saved) as parts:
        return {name: parts.read(name) for name in parts.namelist()}


def _body(title: str, subtitle: str, sections: Iterable[Section], add_picture: Callable[[Any], str]) -> Iterator[str]:
    yield _paragraph(title, "Title")
    yield _paragraph(subtitle, "Subtitle")
    was_appendix = False
    for section in sections:
        xml = []
        if section.title:
            new_page = "<w:pageBreakBefore/>" if section.appendix and not was_appendix else ""
            xml.append(_paragraph(section.title, f"Heading{section.level}", new_page))
        was_appendix = section.appendix
        for block in section.blocks:
            if not isinstance(block, Paragraph | Table):
                xml.append(add_picture(block))
            xml += _as_xml(block)
        yield "".join(xml)


def _as_xml(block: Block) -> list[str]:
    if isinstance(block, Paragraph):
        return [_paragraph(block.text, _STYLES[block.style])]
    if isinstance(block, Table):
        return [_paragraph(block.caption, "Caption", "<w:keepNext/>")] * bool(block.caption) + [
            _table(block),
            _paragraph("", "Gap"),
        ]
    return [_paragraph(block.caption, "Note")]


def _add_picture(document: Any, figures: Mapping[str, drawing.Draw], block: Any) -> str:
    draw = figures[block.name] if isinstance(block, Picture) else partial(drawing.tornado, block)
    paragraph = document.add_paragraph()
    paragraph.paragraph_format.keep_with_next = True
    picture = paragraph.add_run().add_picture(io.BytesIO(drawing.render(draw, "png")))
    shrink = min(Mm(170) / picture.width, Mm(225) / picture.height, 1)
    picture.width, picture.height = int(picture.width * shrink), int(picture.height * shrink)
    picture._inline.docPr.set("descr", _NOT_XML.sub(" ", block.caption))
    return str(paragraph._p.xml)


def _paragraph(text: str, style: str, properties: str = "") -> str:
    return _around_text(style, properties) % _marked_up(_NOT_XML.sub(" ", text))


def _around_text(style: str, properties: str) -> str:
    run = '<w:r><w:t xml:space="preserve">%s</w:t></w:r>'
    return f'<w:p><w:pPr><w:pStyle w:val="{style}"/>{properties}</w:pPr>{run}</w:p>'


def _marked_up(text: str) -> str:
    return _EXPONENT_SIGN.sub(_UNBROKEN_SIGN, escape(text)).replace("\n", _LINE_BREAK)


@lru_cache(maxsize=1000)
def _around_row(widths: tuple[int, ...], text_columns: int, style: str, is_header: bool, keeps_next: bool) -> str:
    shade = '<w:shd w:val="clear" w:fill="E8F0F6"/>' * is_header
    content = "".join(
        f'<w:tc><w:tcPr><w:tcW w:w="{width}" w:type="dxa"/>{shade}</w:tcPr>'
        + _around_text(style, "<w:keepNext/>" * keeps_next + '<w:jc w:val="right"/>' * (place >= text_columns))
        + "</w:tc>"
        for place, width in enumerate(widths)
    )
    return f"<w:tr><w:trPr><w:cantSplit/>{'<w:tblHeader/>' * is_header}</w:trPr>{content}</w:tr>"


def _table(table: Table) -> str:
    widths = _widths(table)
    around, is_short = partial(_around_row, widths, table.text_columns), len(table.rows) < 12
    styles = ["TableText"] * len(table.rows) + ["TableHeading"] * len(table.totals)
    rows = [around(style, False, is_short and place < len(styles)) for place, style in enumerate(styles, 1)]
    cells = list(chain(table.header, *table.rows, *table.totals))
    if _NOT_XML.search("".join(cells)):
        cells = [_NOT_XML.sub(" ", cell) for cell in cells]
    texts = _marked_up("\0".join(cells)).split("\0")  # all at once, as a report can have millions
    margins = '<w:tblCellMar><w:left w:w="70" w:type="dxa"/><w:right w:w="70" w:type="dxa"/></w:tblCellMar>'
    return "".join(
        [
            f'<w:tbl><w:tblPr><w:tblW w:w="{_TEXT_WIDTH}" w:type="dxa"/><w:tblBorders>{_RULES}</w:tblBorders>',
            f'<w:tblLayout w:type="fixed"/>{margins}</w:tblPr><w:tblGrid>',
            *(f'<w:gridCol w:w="{width}"/>' for width in widths),
            "</w:tblGrid>",
            "".join([around("TableHeading", True, True), *rows]) % tuple(texts),
            "</w:tbl>",
        ]
    )


def _widths(table: Table) -> tuple[int, ...]:
    """Each column gets room for its longest word, and shares the rest by how much text it holds."""
    columns = list(zip(table.header, *table.rows, *table.totals, strict=True))
    least = [200 + 95 * min(max(map(len, " ".join(column).split()), default=0), 16) for column in columns]
    wanted = [min(max(map(len, column)), 60) + 1 for column in columns]
    spare, all_wanted = max(_TEXT_WIDTH - sum(least), 0), sum(wanted)
    widths = [own + spare * share / all_wanted for own, share in zip(least, wanted, strict=True)]
    whole = sum(widths)
    return tuple([int(width * _TEXT_WIDTH / whole) for width in widths])


def _blank(title: str, subtitle: str) -> Any:
    document = docx.Document()
    properties = document.core_properties
    properties.title, properties.author, properties.comments = title[:255], "HRA Panel", ""
    page = document.sections[0]
    page.page_width, page.page_height = Mm(210), Mm(297)
    page.left_margin = page.right_margin = page.top_margin = page.bottom_margin = Mm(20)
    for name in ("Note", "Formula", "Table Text", "Table Heading", "Gap"):
        document.styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH).base_style = document.styles["Normal"]
    # By style: size, space before and after (all in points), bold, and colour.
    looks = {
        "Normal": (10, 0, 5, False, drawing.INK),
        "Title": (22, 0, 6, True, "#22506e"),
        "Subtitle": (12, 0, 12, False, drawing.MUTED),
        "Heading 1": (15, 18, 6, True, "#22506e"),
        "Heading 2": (12.5, 16, 4, True, "#22506e"),
        "Heading 3": (10.5, 8, 3, True, "#22506e"),
        "Caption": (9, 4, 2, True, drawing.INK),
        "Note": (8.5, 0, 4, False, drawing.MUTED),
        "Footer": (8, 0, 0, False, drawing.MUTED),
        "Formula": (10, 2, 5, True, drawing.INK),
        "Table Text": (8.5, 1.5, 1.5, False, drawing.INK),
        "Table Heading": (8.5, 1.5, 1.5, True, drawing.INK),
        "Gap": (4, 0, 0, False, drawing.INK),
    }
    for name, (size, before, after, bold, colour) in looks.items():
        style: Any = document.styles[name]
        style.font.size, style.font.bold, style.font.color.rgb = (
            Pt(size),
            bold,
            RGBColor.from_string(colour[1:].upper()),
        )
        style.font.name, style.font.italic = "Calibri", False
        for themed in ("w:asciiTheme", "w:hAnsiTheme"):
            style.element.rPr.rFonts.attrib.pop(qn(themed), None)
        spacing = style.paragraph_format
        spacing.space_before, spacing.space_after, spacing.line_spacing = Pt(before), Pt(after), 1.05
    footer = page.footer.paragraphs[0]
    footer.text = f"{title[:60]} · {subtitle} · page "
    footer._p.append(parse_xml(f'<w:fldSimple {nsdecls("w")} w:instr="PAGE"><w:r><w:t>1</w:t></w:r></w:fldSimple>'))
    return document
