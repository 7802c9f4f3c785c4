"""A language as an analyst names it: in a list of experts, a form or a request."""

import re

from elicitation.questionnaires import languages
from elicitation.tables import Row, Table, normalise_code
from elicitation.tables.columns import heading_key
from elicitation.tables.faults import quoted

_ALSO_CALLED = {
    "en": "ingles, eng, 英语, 英文, انگلیسی",
    "es": "castellano, castilian, spa, esp, 西班牙语, اسپانیایی",
    "fa": "farsi, parsi, dari, persa, fas, per, پارسی, فارسي, دری, 波斯语",
    "zh-hans": "chinese, mandarin, mandarin chinese, chinese simplified, putonghua, chino, zho, chi, "
    "中文, 中文简体, 简体, 汉语, 华语, 普通话, چینی",
}
_TAG = re.compile(r"[a-z]{2,3}([-_][a-z]{4})?([-_]([a-z]{2}|\d{3}))?", re.I)
_ASIDE = re.compile(r"(.+?) ?\(([^()]*)\)")


def code_of(text: str) -> str | None:
    """Of the site's language that the text names, as do Farsi, 中文, es-MX and Spanish (Chile)."""
    text = normalise_code(text)[:100]
    if code := _by_name().get(heading_key(text)):
        return code
    if _TAG.fullmatch(text) and (language := languages.find(text)):
        return language.code
    if parts := _ASIDE.fullmatch(text):
        code = code_of(parts[1])
        return code if _by_name().get(heading_key(parts[2]), code) == code else None
    return None


def in_row(table: Table, row: Row) -> str:
    """Asks about a language that the site lacks, or a cell that names several."""
    if not (text := row.text("language")):
        return ""
    if code := code_of(text):
        return code
    options = {each.code: str(each) for each in languages.available().values()} | {"blank": "Leave it blank"}
    question = f"{quoted(text)} is not one of this site's languages. Which should they get?"
    at = row.number, row.place("language")
    answer = table.source.ask_about_words("language", text.casefold(), question, options, at=at, column="language")
    return answer if answer and answer in languages.available() else ""


def shown(code: str) -> str:
    """An archive from another site may name a language that this one lacks. It is kept, and passed over."""
    return (
        str(language) if (language := languages.find(code)) else f"{languages.described(code).name}: not on this site"
    )


def _by_name() -> dict[str, str]:
    names = {name: code for code, also in _ALSO_CALLED.items() for name in also.split(", ")}
    for each in languages.available().values():
        names |= dict.fromkeys((each.code, each.name, each.own_name, str(each)), each.code)
    return {heading_key(name): code for name, code in names.items() if code in languages.available()}
