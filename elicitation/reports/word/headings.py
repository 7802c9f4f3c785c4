"""Headings, and the table of contents that lists them."""

from elicitation.reports.word.text import RUN, paragraph, runs
from elicitation.runs.documents import Section

_LISTED_DOWN_TO = 2
_FIELD = '<w:r><w:fldChar w:fldCharType="%s"/></w:r>'
_ABOUT = "Each entry is a link. If page numbers are missing, enable editing and let Word update the fields."
# LibreOffice works out the page of a reference as it opens a file, but not within a table of contents. So it is shown
# the entries alone, and Word also the field around them.
_FOR_WORD_ALONE = (
    '<mc:AlternateContent xmlns:mc="http://schemas.openxmlformats.org/markup-compatibility/2006" '
    'xmlns:w15="http://schemas.microsoft.com/office/word/2012/wordml">'
    '<mc:Choice Requires="w15">%s</mc:Choice><mc:Fallback/></mc:AlternateContent>'
)


def _field(instruction: str) -> str:
    """Its start, up to what it shows."""
    code = f'<w:r><w:instrText xml:space="preserve"> {instruction} </w:instrText></w:r>'
    return _FIELD % "begin" + code + _FIELD % "separate"


class Headings:
    def __init__(self) -> None:
        self._entries: list[tuple[int, str]] = []
        self._chapters = 0

    def add(self, section: Section, on_new_page: bool) -> str:
        style, properties = f"Heading{section.level}", "<w:pageBreakBefore/>" * on_new_page
        if section.level > _LISTED_DOWN_TO:
            return paragraph(section.title, style, properties)
        place, number = len(self._entries), ""
        name = f"_Toc{place + 1:09}"
        if section.level == 1:
            self._chapters += 1
            number = RUN % f"{self._chapters}." + "<w:r><w:tab/></w:r>"
        page = _field(f"PAGEREF {name} \\h") + RUN % "" + _FIELD % "end"
        link = f'<w:hyperlink w:anchor="{name}">{number}{runs(section.title)}<w:r><w:tab/></w:r>{page}</w:hyperlink>'
        self._entries.append((section.level, link))
        marked = f'<w:bookmarkStart w:id="{place}" w:name="{name}"/>%s<w:bookmarkEnd w:id="{place}"/>'
        return paragraph(section.title, style, properties, around=marked)

    def contents(self) -> str:
        """Filled in already, but for the page numbers, which the reader's program works out as it opens the file."""
        start = _FOR_WORD_ALONE % _field(rf'TOC \o "1-{_LISTED_DOWN_TO}" \h \z')
        end, last = _FOR_WORD_ALONE % (_FIELD % "end"), len(self._entries) - 1
        entries = "".join(
            f'<w:p><w:pPr><w:pStyle w:val="toc{level}"/></w:pPr>'
            f"{start * (place == 0)}{link}{end * (place == last)}</w:p>"
            for place, (level, link) in enumerate(self._entries)
        )
        return (
            paragraph("Contents", "TOCHeading", "<w:pageBreakBefore/>")
            + paragraph(_ABOUT, "Note")
            + '<w:sdt><w:sdtPr><w:docPartObj><w:docPartGallery w:val="Table of Contents"/><w:docPartUnique/>'
            + f"</w:docPartObj></w:sdtPr><w:sdtContent>{entries}</w:sdtContent></w:sdt>"
            + paragraph("", "Gap")
        )
