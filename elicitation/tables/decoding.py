"""From bytes to text."""

import codecs
import re

from . import limits
from .code_pages import CODE_PAGES, guess_code_page
from .faults import TableError

_CURE = "Save the table as .xlsx or as “CSV UTF-8”."
_BYTE_ORDER_MARKS = (  # the UTF-32 mark begins like the UTF-16 one, so it comes first
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
    (codecs.BOM_UTF8, "utf-8"),
)
_SIGNATURES = {
    (b"%PDF-",): "a PDF",
    (b"\x89PNG", b"\xff\xd8\xff", b"GIF87a", b"GIF89a", b"II*\0", b"MM\0*"): "an image",
    (b"{\\rtf",): "a Word document",
    (b"PK\x03\x04", b"\xd0\xcf\x11\xe0"): "a workbook, a Word document or an archive",
    (b"\x1f\x8b", b"7z\xbc\xaf", b"Rar!\x1a"): "an archive",
}
# Not the line and page breaks that Word leaves, the DOS end-of-file mark or the ASCII separators.
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1b]")
_SAMPLE = 4096


def decode(data: bytes) -> str:
    """The text of a file in any usual encoding. Raises TableError if it is not text."""
    return decode_with_note(data)[0]


def decode_with_note(data: bytes, code_page: str = "") -> tuple[str, str]:
    """The text and, where the file does not name its encoding, a note on the code page that was chosen or guessed."""
    limits.check_size(len(data))
    for signatures, kind in _SIGNATURES.items():
        if data.startswith(signatures):
            raise TableError(f"The file is {kind}, not text. {_CURE}")
    marked = next((encoding for mark, encoding in _BYTE_ORDER_MARKS if data.startswith(mark)), None)
    known = marked or _wide_encoding(data[:_SAMPLE])
    try:
        return check_is_text(data.decode(known or "utf-8").lstrip("\ufeff")), ""
    except UnicodeDecodeError as error:
        if not known:
            check_is_text(data.decode("latin-1"))
        if known or _partly_utf8(data):
            line = data[: error.start].decode(known or "utf-8", "replace").count("\n") + 1
            raise TableError(
                f"Line {line} is damaged, or is not in the encoding of the rest. Check it. {_CURE}"
            ) from None
    if code_page:
        try:
            return data.decode(code_page), f"The file was read as {CODE_PAGES[code_page]}, as chosen."
        except UnicodeDecodeError:
            raise TableError(f"The file is not in {CODE_PAGES[code_page]}. Choose another code page.") from None
    encoding, description = guess_code_page(data)
    note = (
        f"The file does not name its encoding, so it was read as {description} ({encoding}). "
        "If any letter looks wrong, choose another code page, or save it as “CSV UTF-8”."
    )
    return data.decode(encoding), note


def needs_code_page(data: bytes) -> bool:
    """Whether it is text that is neither marked nor UTF-8."""
    marks = (*(mark for mark, _ in _BYTE_ORDER_MARKS), *(each for signatures in _SIGNATURES for each in signatures))
    if data.startswith(marks) or b"\0" in data:
        return False
    try:
        data.decode()
    except UnicodeDecodeError:
        return not _partly_utf8(data)
    return False


def check_is_text(text: str) -> str:
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise TableError(f"Line {line} holds a NUL character, so this is damaged or is not text. {_CURE}")
    sample = text[:_SAMPLE]
    if len(_CONTROL.findall(sample)) > 2 + len(sample) / 50:
        raise TableError(f"The file holds binary data, not text. {_CURE}")
    return text


def _wide_encoding(sample: bytes) -> str | None:
    """UTF-16 or UTF-32 with no mark: the one that turns the zero bytes into plain characters."""
    if b"\0" not in sample:
        return None

    def plain_characters(encoding: str) -> int:
        text = sample.decode(encoding, "replace")
        count = sum(char.isascii() for char in text)
        return 0 if _CONTROL.search(text) or count < max(2, len(text) / 20) else count

    best = max(("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be"), key=plain_characters)
    # A few NULs in ordinary text must not pass for UTF-16, where no line end stands without a zero byte.
    stray_line_end = re.search(rb"[ -~]{8}\r?\n[ -~]{2}", sample) and sample.count(0) < len(sample) / 10
    return best if plain_characters(best) and not stray_line_end else None


def _partly_utf8(data: bytes) -> bool:
    """Two files joined, or one cut short: a code page would garble the part that is UTF-8."""
    valid = invalid = 0
    for run in re.findall(rb"[\x80-\xff]+", data[:1_000_000]):
        try:
            run.decode()
            valid += 1
        except UnicodeDecodeError:
            invalid += 1
    return valid >= max(1, invalid)
