"""Which type or condition a text names, by the catalogue's wording or by a customary term."""

import re
import unicodedata
from collections.abc import Callable, Mapping, Sequence
from functools import cache, lru_cache
from typing import Generic, TypeVar

from elicitation.methods.heart.catalogue import Catalogue, terms

Key = TypeVar("Key", str, int)
_SMALL_WORDS = {"a", "an", "the", "of", "and", "or", "to", "in", "for", "on"}
_DENIALS = {"no", "not", "non", "without", "never"}
_SPELLINGS = {"practiced": "practised", "judgment": "judgement", "judgments": "judgements"}


@lru_cache(maxsize=4096)
def _words(text: str) -> tuple[str, ...]:
    found = re.findall(r"[^\W_]+", unicodedata.normalize("NFKC", text).casefold())
    return tuple(_SPELLINGS.get(word, word) for word in found if word not in _SMALL_WORDS)


class Names(Generic[Key]):
    def __init__(self, names: Mapping[Key, str], phrases: Mapping[Key, Sequence[str]]) -> None:
        self._names: Mapping[Key, str] = names
        self._phrases: list[tuple[Key, str]] = [
            (key, " ".join(_words(each))) for key, own in phrases.items() for each in own
        ]
        self._exact: dict[str, Key] = {phrase: key for key, phrase in self._phrases}
        self._exact |= {" ".join(_words(name)): key for key, name in names.items() if _words(name)}
        self.all_in: Callable[[str], list[Key]] = cache(self._all_in)

    def _all_in(self, text: str) -> list[Key]:
        plain = " ".join(_words(text))
        if plain in self._exact:
            return [self._exact[plain]]
        found = []
        for key, phrase in self._phrases:
            before, is_there, _ = f" {plain} ".partition(f" {phrase} ")
            if is_there and not _DENIALS.intersection(before.split()[-1:]):
                found.append(key)
        return list(dict.fromkeys(found))

    def one_in(self, text: str) -> Key | None:
        """None unless the text names exactly one."""
        found = self.all_in(text)
        return found[0] if len(found) == 1 else None

    def likeliest(self, text: str) -> list[Key]:
        """All of them, those that share the most word stems with the text first."""
        stems = {word[:5] for word in _words(text)}
        own = {key: {word[:5] for word in _words(name)} for key, name in self._names.items()}
        for key, phrase in self._phrases:
            own[key] |= {word[:5] for word in phrase.split()}
        return sorted(own, key=lambda key: (key not in self.all_in(text), -len(own[key] & stems)))


def of_types(catalogue: Catalogue) -> Names[str]:
    return Names({code: each.name for code, each in catalogue.types.items()}, terms.TYPE_PHRASES)


def of_conditions(catalogue: Catalogue) -> Names[int]:
    return Names({number: each.name for number, each in catalogue.conditions.items()}, terms.CONDITION_PHRASES)
