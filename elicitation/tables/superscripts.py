"""Tells a footnote mark from a power. What is neither stays raised, so that it never joins a number's digits."""

import re
from collections.abc import Sequence

from .characters import normalise_code

_ONE_MARK = r"[(\[]?(?:(?:[Nn]ote ?)?[0-9]{1,3}|[^\W\d_]|[ivx]{2,4}|[*†‡§¶#]{1,3})[)\]]?"
_MARK = re.compile(rf",?{_ONE_MARK}(?:(?:[,;-] ?| |(?<=[)\]])|(?=[*†‡])){_ONE_MARK}){{0,5}}[.,]?")
_POWER = re.compile(r"[+-]?[0-9]+(?:[.,][0-9]+)?")
_TIMES_TEN = re.compile(r"[0-9] ?[xX×*·⋅] ?10$")
_TEN = re.compile(r"(?<![0-9.,])10$")
_E_NOTATION = re.compile(r"[0-9][eE]$")
_UNIT = re.compile(r"(?<![^\W\d])(?<!['’])(?:[kcdmµμnN]?m|ft|in|yd|mi|s|[xyzrχσ])$")
_ORDINAL = re.compile(r"st|nd|rd|th|er|re|ème")
_RAISABLE = "0123456789+-()"
_RAISED = str.maketrans(_RAISABLE, "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾")
_LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


def flattened(pieces: Sequence[tuple[str, int]]) -> tuple[str, list[str]]:
    """One text from pieces that are raised (1), level (0) or lowered (-1), and the marks left out of it."""
    if len({shift for text, shift in pieces if text.strip()}) < 2:
        return "".join(text for text, _ in pieces), []
    whole, marks = "", []
    for at, (text, shift) in enumerate(pieces):
        core = text.strip()
        if not shift or not core:
            whole += text
            continue
        lead, _, trail = text.partition(core)
        after = trail + (pieces[at + 1][0][:2] if at + 1 < len(pieces) else "")
        before = normalise_code(whole[-40:])
        if shift < 0:
            whole += text.translate(_LOWERED) if _touches_number(before, after) else text
        elif (kept := _raised(before, normalise_code(core), after)) is None:
            marks.append(core)
            whole += trail
        else:
            whole = (whole.rstrip() if kept.startswith("^") else whole + lead) + kept + trail
    return whole, marks


def _touches_number(before: str, after: str) -> bool:
    return before.rstrip(".,")[-1:].isdigit() or after[:1].isdigit()


def _raised(before: str, text: str, after: str) -> str | None:
    """How to write a superscript, or None for a footnote mark."""
    if _POWER.fullmatch(text):
        is_signed = text[0] in "+-"
        if before.endswith("^") or (is_signed and _E_NOTATION.search(before)):
            return text
        if _TIMES_TEN.search(before) or (is_signed and before[-1:].isdigit()):
            return f"^{text}"
    if before[-1:].isdigit() and _ORDINAL.fullmatch(text):
        return text
    if before[-1:].isdigit() and text in ("o", "0") and after.strip()[:1] in ("C", "F"):
        return "°"
    if before and _MARK.fullmatch(text) and not _has_meaning(before, text, after):
        return None
    if not text.strip(_RAISABLE):
        return text.translate(_RAISED)
    return f"^({text})" if _touches_number(before, after) or any(map(str.isdigit, text)) else text


def _has_meaning(before: str, text: str, after: str) -> bool:
    """As in m², ²³⁵U and ¹/₂. Nor is 10² taken for 10 with a footnote: it may be 100."""
    if after[:1].isalnum() or after[:1] in ("/", "⁄"):
        return True
    if text in ("2", "3") and (_UNIT.search(before) or (before.split()[-1] == "R" and after.strip())):
        return True
    is_power = (_TEN.search(before) and text != "1") or _E_NOTATION.search(before) or before.endswith("10-")
    return text.isdigit() and bool(is_power)
