"""The text that Word shows in a paragraph: the results of fields, and nothing hidden or deleted."""

import re
from dataclasses import dataclass, field

from .limits import MAX_CELL_LENGTH
from .rich_text import Font, Run
from .word_styles import Look, Place, Styles, read_look, read_place
from .word_symbols import UNKNOWN, in_font
from .word_xml import is_on, whole
from .xml_stream import Attributes

TRACKED = "Tracked changes were read as if accepted: insertions count, deletions and deleted rows do not."
HIDDEN = "Hidden text was left out."
FOOTNOTES = "Marks of footnotes and endnotes were left out, and the notes were not read."
PICTURES = "Pictures and embedded objects were not read."
_UNSAVED = f"Word does not save the numbers of LISTNUM and AUTONUM fields, so {UNKNOWN} stands for them."

_CHARACTERS = {"tab": "\t", "ptab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}
# An equation's parts would otherwise run together, and make 12 of a half.
_OPENING = {"den": "/", "sup": "^", "sub": "_", "rad": "√", "d": "("}
_UNSAVED_FIELD = re.compile(r"\s*(?:LISTNUM|AUTONUM)", re.I)
_CONTENTS_FIELD = re.compile(r"\s*(?:TOC|INDEX)\b", re.I)
_MOST_FIELDS = 100


@dataclass
class Draft:
    """A paragraph that is being read."""

    place: Place = field(default_factory=Place)
    mark: Look = field(default_factory=Look)  # of its closing ¶
    mark_deleted: bool = False
    runs: list[Run] = field(default_factory=list)
    length: int = 0
    in_contents: bool = False
    remarks: dict[str, None] = field(default_factory=dict)
    run_look: Look = field(default_factory=Look)


@dataclass
class _Field:
    instruction: str = ""
    in_result: bool = False
    entries: list[str] = field(default_factory=list)  # what a form's box or list can show
    default: int = 0
    chosen: int | None = None


@dataclass
class _Control:
    placeholder: bool = False
    contents: bool = False
    box: bool = False


class TextReader:
    def __init__(self, styles: Styles) -> None:
        self._styles = styles
        self._fields: list[_Field] = []
        self._controls: list[_Control] = []
        self._deleted = 0

    @property
    def in_instruction(self) -> bool:
        return not all(each.in_result for each in self._fields)

    def start(self, draft: Draft, path: list[str], attributes: Attributes) -> None:
        name, parent = path[-1], path[-2]
        if name in ("ins", "moveTo", "del", "moveFrom"):
            draft.remarks[TRACKED] = None
            if name in ("del", "moveFrom"):
                self._deleted += 1
                draft.mark_deleted |= (path[-3], parent) == ("pPr", "rPr")
        elif name == "r":
            draft.run_look = Look()
        elif parent == "rPr":
            if path[-3] in ("r", "pPr"):
                read_look(draft.run_look if path[-3] == "r" else draft.mark, name, attributes)
        elif parent in ("pPr", "numPr"):
            read_place(draft.place, name, attributes)
        elif name == "sdt":
            self._controls.append(_Control())
        elif "sdtPr" in (parent, path[-3]) and self._controls:
            control = self._controls[-1]
            control.placeholder |= name == "showingPlcHdr" and is_on(attributes)
            control.contents |= name == "docPartGallery" and attributes.get("val") == "Table of Contents"
            control.box |= name == "checkbox"
        elif not self._deleted:
            self._content(draft, path, attributes)

    def end(self, draft: Draft, name: str) -> None:
        if name in ("del", "moveFrom"):
            self._deleted -= 1
        elif name == "sdt":
            self._controls.pop()
        elif name == "d":
            self._add(draft, ")")

    def text(self, draft: Draft, name: str, characters: str) -> None:
        if name == "t":
            self._add(draft, characters)
        elif name == "instrText" and self._fields and not self._deleted:
            self._fields[-1].instruction = (self._fields[-1].instruction + characters)[:100]

    def _content(self, draft: Draft, path: list[str], attributes: Attributes) -> None:
        name = path[-1]
        if name in _CHARACTERS and path[-2] == "r":
            self._add(draft, _CHARACTERS[name])
        elif name in _OPENING:
            draft.run_look = Look()
            self._add(draft, _OPENING[name])
        elif name == "sym":
            self._add(draft, chr(int(attributes.get("char", "FFFD"), 16)), attributes.get("font", ""))
        elif name in ("footnoteReference", "endnoteReference"):
            draft.remarks[FOOTNOTES] = None
        elif name in ("pic", "imagedata", "object", "altChunk"):
            draft.remarks[PICTURES] = None
        elif name == "fldChar":
            self._field_mark(draft, attributes.get("fldCharType", ""))
        elif self._fields and "ffData" in path:
            self._form_field(self._fields[-1], name, attributes)

    def _field_mark(self, draft: Draft, kind: str) -> None:
        if kind == "begin":
            self._fields.append(_Field())
            if len(self._fields) > _MOST_FIELDS:
                raise ValueError("fields are nested too deeply")
        elif self._fields and kind == "separate":
            self._fields[-1].in_result = True
        elif self._fields:
            ended = self._fields.pop()
            chosen = ended.default if ended.chosen is None else ended.chosen
            if 0 <= chosen < len(ended.entries):
                self._add(draft, ended.entries[chosen])
            elif _UNSAVED_FIELD.match(ended.instruction):
                draft.remarks[_UNSAVED] = None
                self._add(draft, UNKNOWN)

    @staticmethod
    def _form_field(form: _Field, name: str, attributes: Attributes) -> None:
        """The boxes and lists of older forms keep their value among their settings."""
        if name == "checkBox":
            form.entries = ["☐", "☑"]
        elif name == "listEntry" and len(form.entries) < _MOST_FIELDS:
            form.entries.append(attributes.get("val", ""))
        elif name == "default":
            form.default = whole(attributes, default=is_on(attributes))
        elif name in ("checked", "result"):
            form.chosen = whole(attributes, default=is_on(attributes))

    def _add(self, draft: Draft, text: str, font: str = "") -> None:
        if self._deleted or self.in_instruction or any(each.placeholder for each in self._controls):
            return
        look = self._styles.look(draft.place.get("style", ""), draft.run_look)
        if look.get("vanish"):
            if text.strip():
                draft.remarks[HIDDEN] = None
            return
        if draft.length > MAX_CELL_LENGTH:
            return  # already too long to be used
        draft.in_contents |= any(each.contents for each in self._controls) or any(
            _CONTENTS_FIELD.match(each.instruction) for each in self._fields
        )
        text = in_font(text[: MAX_CELL_LENGTH + 1], font or look.get("font", ""))
        if self._controls and self._controls[-1].box:
            text = text.replace("☒", "☑")  # how Word shows a ticked box
        struck = look.get("strike", False) or look.get("dstrike", False)
        draft.runs.append(Run(text, Font(struck, look.get("shift", 0) or int(look.get("lifted", False)))))
        draft.length += len(text)
