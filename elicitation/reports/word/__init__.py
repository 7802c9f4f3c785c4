"""Sections as a Word document."""

import io
import shutil
import tempfile
from collections.abc import Iterable, Iterator, Mapping
from functools import partial
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile

from docx.shared import Mm, Pt

from elicitation.reports.word import styles, tables
from elicitation.reports.word.headings import Headings
from elicitation.reports.word.text import cleaned, paragraph
from elicitation.runs import drawing
from elicitation.runs.documents import Block, Paragraph, Picture, Section, Table

_BODY = "word/document.xml"
_COMPRESSION = 6
_IN_MEMORY_UP_TO = 2**23
_Figures = Mapping[str, drawing.Draw]


def write(title: str, subtitle: str, front: Iterable[Section], rest: Iterable[Section], figures: _Figures) -> bytes:
    """The table of contents stands between the two lots of sections."""
    writer = _Writer(title, subtitle, figures, styles.REPORT)
    return writer.package(front, rest)


def write_brief(title: str, subtitle: str, sections: Iterable[Section], figures: _Figures) -> bytes:
    """With no table of contents, and set so that `heights` can tell how long it is."""
    return _Writer(title, subtitle, figures, styles.BRIEF).package(sections, None)


class _Writer:
    """Streams the body into the empty document. As python-docx's tree, 570 tasks would take a gigabyte."""

    def __init__(self, title: str, subtitle: str, figures: _Figures, layout: styles.Layout) -> None:
        self._document, self._figures, self._layout = styles.blank(title, subtitle, layout), figures, layout
        self._title = paragraph(title, "Title") + paragraph(subtitle, "Subtitle")
        self._headings = Headings()

    def package(self, front: Iterable[Section], rest: Iterable[Section] | None) -> bytes:
        start, opening, end = _parts(self._document)[_BODY].decode().partition("<w:body>")
        output, first = io.BytesIO(), "".join(self._sections(front))
        # The rest waits aside, as the contents come before it and are known only after it.
        with (
            tempfile.SpooledTemporaryFile(_IN_MEMORY_UP_TO) as aside,
            ZipFile(output, "w", ZIP_DEFLATED, compresslevel=_COMPRESSION) as package,
        ):
            for xml in self._sections(rest or (), on_new_page=True):
                aside.write(xml.encode())
            aside.seek(0)
            for name, content in _parts(self._document).items():
                if name != _BODY:
                    package.writestr(name, content)
            with package.open(_BODY, "w") as body:
                contents = "" if rest is None else self._headings.contents()
                body.write(f"{start}{opening}{self._title}{first}{contents}".encode())
                shutil.copyfileobj(aside, body)
                body.write(end.encode())
        return output.getvalue()

    def _sections(self, sections: Iterable[Section], on_new_page: bool = False) -> Iterator[str]:
        was_appendix = False
        for section in sections:
            if section.title:
                yield self._headings.add(
                    section, on_new_page or section.on_new_page or (section.appendix and not was_appendix)
                )
            was_appendix, on_new_page = section.appendix, False
            yield "".join(self._block(block, section.stays_with_next) for block in section.blocks)

    def _block(self, block: Block, keeps_next: bool) -> str:
        if isinstance(block, Paragraph):
            style, properties = styles.OF_PARAGRAPHS[block.style], "<w:keepNext/><w:keepLines/>" * keeps_next
            return "".join(paragraph(line, style, properties) for line in block.lines)
        if isinstance(block, Table):
            return tables.as_xml(block, self._layout)
        return self._picture(block) + paragraph(block.caption, "Note")

    def _picture(self, block: Any) -> str:
        draw = self._figures[block.name] if isinstance(block, Picture) else partial(drawing.tornado, block)
        holder = self._document.add_paragraph(style="Picture")
        picture = holder.add_run().add_picture(io.BytesIO(drawing.render(draw, "png")))
        shrink = min(Mm(170) / picture.width, Pt(self._layout.tallest_picture) / picture.height, 1)
        picture.width, picture.height = int(picture.width * shrink), int(picture.height * shrink)
        picture._inline.docPr.set("descr", cleaned(block.caption))
        picture._inline.attrib.update({"distL": "0", "distR": "0"})  # else LibreOffice pushes it into the margin
        return str(holder._p.xml)


def _parts(document: Any) -> dict[str, bytes]:
    saved = io.BytesIO()
    document.save(saved)
    with ZipFile(saved) as parts:
        return {name: parts.read(name) for name in parts.namelist()}
