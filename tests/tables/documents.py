"""Word documents for the tests: python-docx's package, with the body and the lists in raw XML."""

import io
from xml.sax.saxutils import escape

import docx
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls

_NAMESPACES = nsdecls("w", "m") + ' xmlns:mc="http://schemas.openxmlformats.org/markup-compatibility/2006"'


def document(*body, numbering="", styles=""):
    made = docx.Document()
    for parent, at, xml in (
        (made.element.body, 0, "".join(body)),
        (made.part.numbering_part.element, 9, numbering),  # between the template's definitions and its lists
        (made.styles.element, len(made.styles.element), styles),
    ):
        parent[at:at] = list(parse_xml(f"<w:body {_NAMESPACES}>{xml}</w:body>"))
    made.save(saved := io.BytesIO())
    return saved.getvalue()


def run(text, look=""):
    return f'<w:r><w:rPr>{look}</w:rPr><w:t xml:space="preserve">{escape(text)}</w:t></w:r>'


def para(*content, style="", place=""):
    style = style and f'<w:pStyle w:val="{style}"/>'
    runs = "".join(each if each.startswith("<") else run(each) for each in content)
    return f"<w:p><w:pPr>{style}{place}</w:pPr>{runs}</w:p>"


def item(text, level=0, of=50, mark=""):
    place = f'<w:numPr><w:ilvl w:val="{level}"/><w:numId w:val="{of}"/></w:numPr><w:rPr>{mark}</w:rPr>'
    return para(*filter(None, [text]), place=place)


def cell(content="", frame=""):
    blocks = content if content.startswith(("<w:p>", "<w:tbl>")) else para(content)
    return f"<w:tc><w:tcPr>{frame}</w:tcPr>{blocks}</w:tc>"


def row(*cells, frame=""):
    cells = "".join(
        each if each.startswith(("<w:tc>", "<w:sdt><w:sdtContent><w:tc>")) else cell(each) for each in cells
    )
    return f"<w:tr><w:trPr>{frame}</w:trPr>{cells}</w:tr>"


def table(*rows, widths=()):
    grid = "".join(f'<w:gridCol w:w="{width}"/>' for width in widths)
    rows = "".join(each if isinstance(each, str) else row(*each) for each in rows)
    return f"<w:tbl><w:tblPr/><w:tblGrid>{grid}</w:tblGrid>{rows}</w:tbl>"


def field(instruction, result=""):
    begin, separate, end = (f'<w:r><w:fldChar w:fldCharType="{kind}"/></w:r>' for kind in ("begin", "separate", "end"))
    code = instruction if instruction.startswith("<") else f"<w:r><w:instrText>{instruction}</w:instrText></w:r>"
    return begin + code + separate + run(result) + end


def definition(number, *levels):
    """Each level is its format, its pattern and any more XML."""
    xml = "".join(
        f'<w:lvl w:ilvl="{at}"><w:start w:val="1"/><w:numFmt w:val="{form}"/>{"".join(more)}'
        f'<w:lvlText w:val="{pattern}"/><w:pPr><w:ind w:left="{720 * (at + 1)}"/></w:pPr></w:lvl>'
        for at, (form, pattern, *more) in enumerate(levels)
    )
    return f'<w:abstractNum w:abstractNumId="{number}">{xml}</w:abstractNum>'


def use(number, of=None, start=None):
    restart = f'<w:lvlOverride w:ilvl="0"><w:startOverride w:val="{start}"/></w:lvlOverride>' if start else ""
    return f'<w:num w:numId="{number}"><w:abstractNumId w:val="{of or number}"/>{restart}</w:num>'


LEGAL = definition(50, ("decimal", "%1."), ("decimal", "%1.%2"), ("decimal", "%1.%2.%3")) + use(50)
LETTERED = definition(50, ("decimal", "%1."), ("lowerLetter", "%2."), ("lowerRoman", "%3.")) + use(50)
STRUCK, RAISED, HIDDEN = "<w:strike/>", '<w:vertAlign w:val="superscript"/>', "<w:vanish/>"
