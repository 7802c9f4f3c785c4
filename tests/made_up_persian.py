"""A catalogue whose every message is in Persian letters, so that any English beside it was never marked."""

import json
import re

KEPT = r"(%(?:\(\w+\))?[.\d]*[sdg]|\{\w*\}|<[^>]+>)"  # placeholders and tags
NOT_TRANSLATED = r"HRA Panel|UTC|https?://\S+"


def fill_in(catalogue):
    for entry in catalogue:
        entry.msgstr_plural = {form: in_persian_letters(entry.msgid_plural) for form in entry.msgstr_plural}
        entry.msgstr = "" if entry.msgid_plural else in_persian_letters(entry.msgid)


def in_persian_letters(text):
    parts = re.split(KEPT, text)
    parts[::2] = (re.sub("[A-Za-z]", lambda found: chr(0x62A + ord(found[0]) % 16), part) for part in parts[::2])
    return "".join(parts)


def is_english(text):
    return re.search("[A-Za-z]{2}", re.sub(f"{KEPT}|{NOT_TRANSLATED}", "", text))


def english_on(page):
    """But for the languages' own names."""
    assert (page.get("lang"), page.get("dir")) == ("fa", "rtl")
    words = page.xpath("//text()[not(parent::script or parent::*[@lang][@translate='no'])]")
    words += page.xpath("//@aria-label | //@placeholder | //@data-words | //@title | //@alt | //@data-label")
    words += json.loads("".join(page.xpath("//*[@id='script-words']/text()")) or "{}").values()
    return set(filter(is_english, words))
