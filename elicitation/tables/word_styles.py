"""The formatting in a .docx that changes what its text means, whether set directly or by a style."""

import re
import zipfile
from dataclasses import dataclass, field
from typing import TypedDict

from .rich_text import SHIFTS
from .word_xml import is_on, stream, whole
from .xml_stream import Attributes

_MOST_STYLES = 20_000  # Word allows about 4,000
_LONGEST_CHAIN = 50
_RAISED = 6  # half-points; Word's own “Raised” position
_HEADING = re.compile(r"heading ([1-9])")


class Look(TypedDict, total=False):
    """Of a run. A missing key is inherited."""

    style: str
    vanish: bool
    strike: bool
    dstrike: bool
    shift: int  # 1 for superscript, -1 for subscript
    lifted: bool
    font: str


class Place(TypedDict, total=False):
    """Of a paragraph. A missing key is inherited."""

    style: str
    list_id: int
    level: int
    outline_level: int
    indent: int


def read_look(look: Look, name: str, attributes: Attributes) -> None:
    if name == "rStyle":
        look["style"] = attributes.get("val", "")
    elif name == "vanish":
        look["vanish"] = is_on(attributes)
    elif name == "strike":
        look["strike"] = is_on(attributes)
    elif name == "dstrike":
        look["dstrike"] = is_on(attributes)
    elif name == "vertAlign":
        look["shift"] = SHIFTS.get(attributes.get("val", ""), 0)
    elif name == "position":
        look["lifted"] = whole(attributes) >= _RAISED
    elif name == "rFonts" and "ascii" in attributes:
        look["font"] = attributes["ascii"]


def read_place(place: Place, name: str, attributes: Attributes) -> None:
    if name == "pStyle":
        place["style"] = attributes.get("val", "")
    elif name == "numId":
        place["list_id"] = whole(attributes)
    elif name == "ilvl":
        place["level"] = whole(attributes)
    elif name == "outlineLvl":
        place["outline_level"] = whole(attributes)
    elif name == "ind" and attributes.keys() & {"left", "start"}:
        place["indent"] = whole(attributes, "left", whole(attributes, "start"))


@dataclass
class Style:
    name: str = ""  # in lower case; Word stores its own styles' names in English
    based_on: str | None = None
    look: Look = field(default_factory=Look)
    place: Place = field(default_factory=Place)
    lineage: list[str] = field(default_factory=list)  # its own id, then those that it is based on


class Styles:
    def __init__(self, archive: zipfile.ZipFile, part: str | None) -> None:
        self._own: dict[str, Style] = {}
        self._inherited: dict[str, Style] = {}
        self._open = Style()
        if part:
            stream(archive, part, self._start, skip=("docDefaults", "latentStyles", "tblStylePr"))

    def __getitem__(self, style_id: str) -> Style:
        """With all that it inherits."""
        if style_id not in self._own:
            return Style()
        if style_id not in self._inherited:
            style = self._inherited[style_id] = Style(self._own[style_id].name)
            at: str | None = style_id
            while at is not None and at in self._own and len(style.lineage) < _LONGEST_CHAIN:
                own = self._own[at]
                style.look, style.place = own.look | style.look, own.place | style.place
                style.lineage.append(at)
                at = own.based_on
        return self._inherited[style_id]

    def look(self, paragraph_style: str, direct: Look) -> Look:
        outer, inner = self[paragraph_style].look, self[direct.get("style", "")].look
        look = outer | inner
        # Set by both styles, these two switch each other off.
        look["vanish"] = outer.get("vanish", False) != inner.get("vanish", False)
        look["strike"] = outer.get("strike", False) != inner.get("strike", False)
        return look | direct

    def _start(self, path: list[str], attributes: Attributes) -> None:
        name, style = path[-1], self._open
        if name == "style":
            self._open = self._own[attributes.get("styleId", "")] = Style()
            if len(self._own) > _MOST_STYLES:
                raise ValueError("too many styles")
        elif name == "name":
            style.name = attributes.get("val", "").lower()
            if heading := _HEADING.fullmatch(style.name):
                style.place["outline_level"] = int(heading[1]) - 1
        elif name == "basedOn":
            style.based_on = attributes.get("val")
        elif path[-2] == "rPr":
            read_look(style.look, name, attributes)
        elif path[-2] in ("pPr", "numPr"):
            read_place(style.place, name, attributes)
