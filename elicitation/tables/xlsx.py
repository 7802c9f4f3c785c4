"""Reads the parts of an .xlsx workbook that its sheets depend on."""

import posixpath
import zipfile

from . import limits
from .cells import Cell, text_cell
from .characters import tidy
from .number_formats import format_code
from .rich_text import PLAIN, Font, Run
from .sheets import Budget, Sheet
from .xlsx_sheet import SheetReader, Style, Workbook
from .xlsx_text import FONT_PROPERTIES, RichText, with_property
from .xml_stream import Attributes, parse_part


def read_xlsx(archive: zipfile.ZipFile) -> list[Sheet]:
    links = _elements(archive, "xl/_rels/workbook.xml.rels", "Relationship")
    paths = {link["Id"]: _path(link["Target"]) for _, link in links}
    by_type = {link["Type"].rpartition("/")[2]: paths[link["Id"]] for _, link in links}
    contents = _elements(archive, "xl/workbook.xml", "sheet", "workbookPr", "calcPr")
    entries = [attributes for name, attributes in contents if name == "sheet"]
    if len(entries) > limits.MAX_SHEETS:
        raise limits.over(f"{limits.MAX_SHEETS} sheets")
    switched_on = {key for _, attributes in contents for key in attributes if attributes[key] in ("1", "true")}
    workbook = Workbook(
        strings=_shared_strings(archive, by_type["sharedStrings"]) if "sharedStrings" in by_type else [],
        styles=_styles(archive, by_type["styles"]) if "styles" in by_type else [],
        from_1904="date1904" in switched_on,
        never_calculated="fullCalcOnLoad" in switched_on,
    )

    sheets, budget = [], Budget()
    for entry in entries:
        sheet = Sheet(tidy(entry["name"]), entry.get("state", "visible") != "visible", budget)
        link = next((value for key, value in entry.items() if key.endswith(":id")), "")
        if not sheet.hidden:
            # Taking the path out means that no part is read twice, whatever the file says.
            path = paths[link]
            paths = {key: other for key, other in paths.items() if other != path}
            SheetReader(sheet, workbook).read(archive, path)
        sheets.append(sheet)
    return sheets


def _path(target: str) -> str:
    return posixpath.normpath(posixpath.join("/xl", target)).lstrip("/")


def _elements(archive: zipfile.ZipFile, path: str, *names: str) -> list[tuple[str, Attributes]]:
    found = []

    def start(name: str, attributes: Attributes) -> None:
        if name in names:
            found.append((name, attributes))
            if len(found) > 200_000:  # three times the styles that Excel allows
                raise ValueError("too many elements")

    parse_part(archive, path, start)
    return found


def _styles(archive: zipfile.ZipFile, path: str) -> list[Style]:
    custom: dict[int, str] = {}
    fonts: list[Font] = []
    styles: list[tuple[int, int]] = []
    section = ""
    sections = ("numFmts", "fonts", "cellStyleXfs", "cellXfs", "dxfs")
    for name, attributes in _elements(archive, path, "numFmt", "xf", "font", *FONT_PROPERTIES, *sections):
        if name in sections:
            section = name
        elif (section, name) == ("numFmts", "numFmt"):
            custom[int(attributes["numFmtId"])] = attributes["formatCode"]
        elif (section, name) == ("fonts", "font"):
            fonts.append(PLAIN)
        elif section == "fonts" and name in FONT_PROPERTIES:
            fonts[-1] = with_property(fonts[-1], name, attributes)
        elif (section, name) == ("cellXfs", "xf"):
            styles.append((int(attributes.get("numFmtId", 0)), int(attributes.get("fontId", 0))))
    return [Style(format_code(number, custom), fonts[font] if font < len(fonts) else PLAIN) for number, font in styles]


def _shared_strings(archive: zipfile.ZipFile, path: str) -> list[Cell | list[Run]]:
    strings: list[Cell | list[Run]] = []
    text, budget = RichText(), Budget()

    def end(name: str) -> None:
        text.end(name)
        if name == "si":
            string = text.take()
            budget.spend(1 if isinstance(string, str) else len(string))
            strings.append(text_cell(string) if isinstance(string, str) else string)

    parse_part(archive, path, text.start, end, text.add)
    return strings
