"""Text as Word's paragraphs and runs, in any script and either direction."""

import re
from collections.abc import Iterator
from xml.sax.saxutils import escape

_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
# A line must not break in 4.32E-01, whose first part would read as another number.
_EXPONENT_SIGN = re.compile(r"-(?<=\dE-)(?=\d)")
_UNBROKEN_SIGN = '</w:t><w:noBreakHyphen/><w:t xml:space="preserve">'
_LINE_BREAK = '</w:t><w:br/><w:t xml:space="preserve">'
RUN = '<w:r><w:t xml:space="preserve">%s</w:t></w:r>'

_HEBREW, _ARABIC = "\u0590-\u05ff\ufb1d-\ufb4f", "\u0600-\u08ff\ufb50-\ufdff\ufe70-\ufefc"
_KANA, _HANGUL = "\u3040-\u30ff\uff66-\uff9f", "\u1100-\u11ff\u3130-\u318f\uac00-\ud7af"
_EAST_ASIAN = f"{_HANGUL}\u2e80-\u9fff\uf900-\ufaff\ufe30-\ufe4f\uff00-\uffef\U00020000-\U0003ffff"
# By language: its letters, and a font that comes with Windows. Other systems put one of their own in its place.
_COMPLEX = {
    "hi-IN": ("\u0900-\u097f", "Nirmala UI"),
    "bn-IN": ("\u0980-\u09ff", "Nirmala UI"),
    "pa-IN": ("\u0a00-\u0a7f", "Nirmala UI"),
    "gu-IN": ("\u0a80-\u0aff", "Nirmala UI"),
    "or-IN": ("\u0b00-\u0b7f", "Nirmala UI"),
    "ta-IN": ("\u0b80-\u0bff", "Nirmala UI"),
    "te-IN": ("\u0c00-\u0c7f", "Nirmala UI"),
    "kn-IN": ("\u0c80-\u0cff", "Nirmala UI"),
    "ml-IN": ("\u0d00-\u0d7f", "Nirmala UI"),
    "si-LK": ("\u0d80-\u0dff", "Nirmala UI"),
    "th-TH": ("\u0e00-\u0e7f", "Leelawadee UI"),
    "lo-LA": ("\u0e80-\u0eff", "Leelawadee UI"),
    "my-MM": ("\u1000-\u109f", "Myanmar Text"),
    "km-KH": ("\u1780-\u17ff", "Leelawadee UI"),
}
_LEFTWARD = _HEBREW + _ARABIC
_COMPLEX_LETTERS = "".join(letters for letters, _ in _COMPLEX.values())
_OTHER_SCRIPT = re.compile(f"[{_LEFTWARD}{_EAST_ASIAN}{_COMPLEX_LETTERS}]")
# Word reads a run's direction from its properties, so right-to-left ones take in the spaces and signs within them.
_ONE_SCRIPT = re.compile(
    "("
    + "|".join(
        [
            f" ?[{_LEFTWARD}](?:[{_LEFTWARD}\u200c\u200d]|[ .,:;!?/-]+(?=[{_LEFTWARD}]))*[.:!?]? ?",
            f"[{_EAST_ASIAN}]+",
            *(f"[{letters}][{letters}\u200c\u200d]*" for letters, _ in _COMPLEX.values()),
        ]
    )
    + ")"
)
# Our sentences quote users' titles. A right-to-left one is taken to run on, over tags such as (V-101) and the odd
# Latin word, until English punctuation or one of the words with which we join things.
_WORD = rf"[{_LEFTWARD}][{_LEFTWARD}\u200c\u200d]*+"
_TAG = r"\([^()\na-z]*\)|[A-Z][A-Z0-9]*[-/]?[0-9][A-Z0-9/-]*"
_WITHIN = rf"(?:\([^()\n{_LEFTWARD}]*\)|(?!\b(?:and|or|of|in|on|at|to|by|for|is|has)\b|\. )[^\n,;:“”·→{_LEFTWARD}])"
_QUOTED = re.compile(rf"{_WORD}(?:(?:[.,:;] |(?>{_WITHIN}){{0,60}}+){_WORD})*+(?: ?(?:{_TAG}))*")
_ENGLISH = re.compile("[A-Za-z]{2}")
_EMBED, _POP, _RIGHTWARD_MARK = "\u202b", "\u202c", "\u200e"


def cleaned(text: str) -> str:
    return _NOT_XML.sub(" ", text)


def is_plain(text: str) -> bool:
    """Whether `marked_up` is all that it needs."""
    return not (_NOT_XML.search(text) or _OTHER_SCRIPT.search(text))


def marked_up(text: str) -> str:
    return _EXPONENT_SIGN.sub(_UNBROKEN_SIGN, escape(text)).replace("\n", _LINE_BREAK)


def paragraph(text: str, style: str, properties: str = "", at_right: bool = False, around: str = "%s") -> str:
    """`around` is the XML in which its runs stand."""
    text = cleaned(text)
    if is_leftward := _reads_leftward(text):
        # Such a paragraph swaps the names of the sides. Prose starts at the right; the rest keeps to its column.
        properties += "<w:bidi/>" + '<w:jc w:val="right"/>' * (not at_right and style not in ("Normal", "Quote"))
    elif at_right:
        properties += '<w:jc w:val="right"/>'
    content = "".join(_runs(text)) if is_leftward else runs(text)
    return f'<w:p><w:pPr><w:pStyle w:val="{style}"/>{properties}</w:pPr>{around.replace("%s", content, 1)}</w:p>'


def runs(text: str) -> str:
    """For a left-to-right paragraph."""
    if is_plain(text):
        return RUN % marked_up(text)
    return "".join(_runs(_QUOTED.sub(_embedded, cleaned(text))))


def _embedded(title: re.Match[str]) -> str:
    text, rest = title[0], ""
    if text.count("(") > text.count(")") and title.string[title.end() :].startswith(")"):
        text, _, rest = text.rpartition("(")  # the bracket stays with its partner
        rest = f"({_EMBED}{rest}{_POP}{_RIGHTWARD_MARK}"
    return f"{_EMBED}{text}{_POP}{_RIGHTWARD_MARK}{rest}"


def _reads_leftward(text: str) -> bool:
    rest, titles = _QUOTED.subn("", text)
    return titles > 0 and not _ENGLISH.search(rest)


def _runs(text: str) -> Iterator[str]:
    for place, piece in enumerate(_ONE_SCRIPT.split(text)):
        if piece:
            properties = f"<w:rPr>{_script_of(piece, text)}</w:rPr>" if place % 2 else ""
            yield f'<w:r>{properties}<w:t xml:space="preserve">{marked_up(piece)}</w:t></w:r>'


def _script_of(piece: str, whole: str) -> str:
    def has(letters: str, text: str = piece) -> bool:
        return bool(re.search(f"[{letters}]", text))

    if has(_LEFTWARD):
        language = "he-IL" if has(_HEBREW) else "fa-IR" if has("پچژکگی", whole) else "ar-SA"
        return f'<w:rFonts w:cs="Arial"/><w:rtl/><w:lang w:bidi="{language}"/>'
    if has(_EAST_ASIAN):
        # The three languages share many characters, and draw them differently.
        language, font = (
            ("ko-KR", "Malgun Gothic")
            if has(_HANGUL)
            else ("ja-JP", "Yu Gothic")
            if has(_KANA, whole)
            else ("zh-CN", "Microsoft YaHei")
        )
        return f'<w:rFonts w:hint="eastAsia" w:eastAsia="{font}"/><w:lang w:eastAsia="{language}"/>'
    language, font = next((name, font) for name, (letters, font) in _COMPLEX.items() if has(letters))
    return f'<w:rFonts w:hint="cs" w:cs="{font}"/><w:cs/><w:lang w:bidi="{language}"/>'
