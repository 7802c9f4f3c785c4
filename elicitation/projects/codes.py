"""Task codes such as 1-2-1 or 1.2.1. A code gives a task's parent and its place among its siblings."""

import re
from collections.abc import Collection, Iterable

MAX_DEPTH = 12
MAX_TASKS = 5000
_MAX_LENGTH = 100
_SEPARATOR = re.compile(r"[.-]")
_LEADING_ZEROS = re.compile(r"(?<![^.])0+(?=\d)")
_CODE = re.compile(r"[^\W_]{1,12}([.-][^\W_]{1,12})*")


def cleaned(text: str) -> str:
    """The code as typed, less stray spaces and a closing dot. Raises ValueError if it is no code."""
    code = re.sub(r"\s*([.-])\s*", r"\1", text.strip()).rstrip(".-")
    if not _CODE.fullmatch(code) or len(code) > _MAX_LENGTH:
        raise ValueError(
            f"“{text[:40]}” is not a task code. Write numbers joined by dots or hyphens, like 1.2 or 1-2-1."
        )
    if len(segments(code)) > MAX_DEPTH:
        raise ValueError(f"{code} is more than {MAX_DEPTH} levels deep. Flatten the task tree.")
    return code


def segments(code: str) -> list[str]:
    return _SEPARATOR.split(code)


def key(code: str) -> str:
    """One spelling for codes that mean the same: 1-2, 1.2 and 1.02."""
    dotted = code.lower().replace("-", ".") if code.isascii() else ".".join(map(str.lower, segments(code)))
    return _LEADING_ZEROS.sub("", dotted) if "0" in dotted else dotted


def parent(code: str) -> str | None:
    last = segments(code)[-1]
    return code[: -len(last) - 1] or None


def ancestors(code: str) -> list[str]:
    """From the top level down."""
    return [code[: match.start()] for match in _SEPARATOR.finditer(code)]


def zero_headings(keys: Collection[str], existing_keys: Collection[str]) -> set[str]:
    """Those like 1.0 that stand for 1 itself, as many documents number their headings."""
    known = {*keys, *existing_keys}
    taken = {*existing_keys, *(above for each in known for above in ancestors(each))}
    return {each for each in keys if re.fullmatch(r"\d+\.0", each) and each not in taken and each[:-2] not in keys}


def order(code: str) -> list[list[tuple[int, int, str]]]:
    """Sorts codes into tree order, 1.9 before 1.10."""
    return [
        [(0, int(part), "") if part.isdecimal() else (1, 0, part) for part in re.findall(r"\d+|\D+", segment)]
        for segment in segments(key(code))
    ]


def segment_after(sibling_codes: Iterable[str]) -> str:
    last = segments(max(sibling_codes, key=order, default="0"))[-1]
    if number := re.search(r"\d+$", last):
        return last[: number.start()] + str(int(number.group()) + 1)
    return chr(ord(last) + 1) if re.fullmatch("[A-Ya-y]", last) else last + "2"


def separator_of(existing_codes: Iterable[str]) -> str:
    return next((found.group() for code in existing_codes if (found := _SEPARATOR.search(code))), ".")


def joined(parent_code: str | None, segment: str, separator: str) -> str:
    return segment if parent_code is None else parent_code + separator_of([parent_code, separator]) + segment
