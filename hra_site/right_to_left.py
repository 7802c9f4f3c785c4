"""Keeps users' right-to-left words in their order on a left-to-right page.

A browser lays a sentence out by the page's direction, so a tag such as (V-101) swaps the two halves of a Persian title.
Templates put a title in <bdi>, but cannot reach one inside a flag, a message or a table's cell. This marks them all.
"""

import re
from itertools import takewhile

from django.http import HttpRequest, HttpResponse

from hra_site.middleware import Handler

_LETTERS = "\u0590-\u065f\u066e-\u06ef\u06fa-\u08ff\ufb1d-\ufdff\ufe70-\ufefc"  # without the digits
_LETTER = re.compile(f"[{_LETTERS}]")
_LATIN = re.compile("[A-Za-z]")
_TAG = r"[A-Z]{1,4}-?\d[\w/-]{0,12}"
# Our own sentences take over at a quotation mark, or at three English words in a row.
_BETWEEN = rf"(?:(?![a-z]+ [a-z]+ [a-z])[^{_LETTERS}“”\n]){{0,40}}"
_PHRASE = re.compile(
    rf"(?:\({_TAG}\) )?[{_LETTERS}](?:{_BETWEEN}[{_LETTERS}])*(?: \({_TAG}\)| {_TAG}| ?\d+\b(?![.,]\d))?"
)
# No element may stand inside the first kind of part.
_PARTS = re.compile(
    r"""(<(script|style|textarea|select|datalist|svg|title)\b.*?</\2>)|(<(?:[^>"]++|"[^"]*+")*+>)([^<]*)""", re.DOTALL
)


def middleware(get_response: Handler) -> Handler:
    def mark_page(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        is_page = response.get("Content-Type", "").startswith("text/html") and not response.streaming
        if is_page and not _runs_leftwards(response) and _LETTER.search(html := response.content.decode()):
            response.content = marked(html)
        return response

    return mark_page


def _runs_leftwards(response: HttpResponse) -> bool:
    return re.match(rb'<!doctype html>\s*<html [^>]*dir="rtl"', response.content) is not None


def marked(html: str) -> str:
    """It adds elements and no characters, so what is copied or edited stays as it was typed."""
    # On most pages the only such word is a language's name, near the top.
    end = len(html) - last.start() if (last := _LETTER.search(html[::-1])) else 0
    parts, done = [], 0
    for part in takewhile(lambda part: part.start() < end, _PARTS.finditer(html)):
        if not part[1]:
            parts += [html[done : part.start(4)], _text(part[3], part[4])]
            done = part.end()
    return "".join(parts) + html[done:]


def _text(tag: str, text: str) -> str:
    if not (first := _LETTER.search(text)):
        return text
    if tag.startswith("<bdi") or 'dir="auto"' in tag:
        # The browser goes by the first letter, which may be that of a tag.
        if not _LATIN.search(text, 0, first.start()):
            return text
        words = text.split()
        if "“" not in text and 2 * sum(bool(_LETTER.search(word)) for word in words) > len(words):
            return _leftwards(text)
    return _in_a_sentence(text)


def _in_a_sentence(text: str) -> str:
    parts, done = [], 0
    while phrase := _PHRASE.search(text, done):
        is_open = phrase[0].count("(") > phrase[0].count(")") and text.startswith(")", phrase.end())
        parts += [text[done : phrase.start()], _leftwards(text[phrase.start() : phrase.end() + is_open])]
        done = phrase.end() + is_open
    return "".join(parts) + text[done:]


def _leftwards(text: str) -> str:
    return f'<span class="leftwards">{text}</span>'
