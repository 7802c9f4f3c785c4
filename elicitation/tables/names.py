"""The one rule for when two names are the same, and for when they are near enough to ask."""

import re
import unicodedata
from collections.abc import Collection, Iterable
from difflib import SequenceMatcher
from functools import lru_cache

from .characters import normalise_code
from .source import Source, short_digest

# Letters and signs that keyboards of one language give in different forms.
_ALIKE = str.maketrans("’‘ʼ`´“”يىكۀة", "'''''\"\"ییکهه", "ـ")
_TITLES = {"dr", "prof", "mr", "mrs", "ms", "miss", "eng", "ing", "capt"}


@lru_cache(maxsize=8192)
def name_key(name: str) -> str:
    """Names are one if they differ only in case, spacing, invisible marks or how a character is encoded."""
    if not name.isascii():
        name = "".join(char for char in normalise_code(name) if unicodedata.category(char) != "Cf")
    return " ".join(unicodedata.normalize("NFC", name.translate(_ALIKE).casefold()).split())


@lru_cache(maxsize=8192)
def _words(name: str) -> tuple[str, ...]:
    plain = "".join(char for char in unicodedata.normalize("NFKD", name_key(name)) if not unicodedata.combining(char))
    words = re.findall(r"\d+|[^\s\d!-/:-@\[-`{-~]+", plain)
    return tuple(word.lstrip("0") or "0" for word in words if word not in _TITLES) or tuple(words)


def near_key(name: str) -> str:
    """The same without accents, punctuation or titles."""
    return "".join(_words(name)) or name_key(name)


def _is_near(one: str, other: str) -> bool:
    """The same words in another order, initials for words, or a slip of the pen. Not “Expert A” and “Expert B”."""
    first, second = _words(one), _words(other)
    only = [[word for word in own if word not in rest] for own, rest in ((first, second), (second, first))]
    if not (only[0] or only[1]):
        return True
    if len(only[0]) != len(only[1]) or any(word.isdecimal() for words in only for word in words):
        return False
    shares_a_word = any(len(word) > 2 for word in set(first) & set(second))
    return all(
        (shares_a_word and len(a) != len(b) and a[0] == b[0] and 1 in (len(a), len(b)))
        or (min(len(a), len(b)) > 2 and SequenceMatcher(None, a, b).ratio() >= (0.75 if shares_a_word else 0.85))
        for a, b in zip(*only, strict=True)
    )


def match_names(source: Source, names: Iterable[str], known: Collection[str]) -> dict[str, str]:
    """For each name in a file, the spelling to use: a known person's, or the file's first. A near match asks."""
    names = list(dict.fromkeys(names))
    spelling = {name_key(name): name for name in known}
    near = {near_key(name): name for name in known}
    named = set(map(name_key, names))
    absent = [name for key, name in spelling.items() if key not in named]
    for name in names:
        if name_key(name) in spelling:
            continue
        # Two that stand side by side in one file are two people, unless only their punctuation differs.
        like = near.get(near_key(name)) or next((each for each in absent if _is_near(name, each)), None)
        options = {"same": f"The same person as “{like}”", "other": "Somebody else"}
        text = f"“{name}” is very like “{like}”. Who is it?"
        if like and source.ask(f"name_{short_digest(name, like)}", text, options, lasting=True) == "same":
            spelling[name_key(name)] = like
        else:
            spelling[name_key(name)] = name
            near.setdefault(near_key(name), name)
    return {name: name if name in known else spelling[name_key(name)] for name in names}
