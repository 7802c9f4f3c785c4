"""A workbook's drop-downs. Each choice starts with its value, so that it is read whatever words follow it."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from functools import cached_property

from django.utils.translation import get_language_bidi

from elicitation.questionnaires import languages
from elicitation.questionnaires.registry import Prompt
from elicitation.tables import normalise_code


def labels(prompt: Prompt) -> dict[str, str]:
    lead = "\u200f" * get_language_bidi()  # a spreadsheet would go by a value's Latin letter
    numbers = {} if languages.active().code == languages.ENGLISH else _numbers(prompt)
    return {
        value: f"{lead}{numbers.get(value, value)}: {words}" if words and words != value else value
        for value, words in prompt.options
    }


def _numbers(prompt: Prompt) -> dict[str, str]:
    """In a translation they stand for values that are English words, as CREAM's levels are."""
    values = [value for value, _ in prompt.options]
    is_wordy = len(values) > 2 and all(value.replace(" ", "").isalpha() and value.islower() for value in values)
    return {value: str(number) for number, value in enumerate(values, 1) if is_wordy}


class Reader:
    """For one question. `translated` gives its prompts in the other languages, which are seldom needed."""

    def __init__(self, prompts: list[Prompt], translated: Callable[[], Iterable[Prompt]]) -> None:
        self._prompts, self._translated = prompts, translated

    def value_of(self, prompt: Prompt, text: str) -> str | None:
        text, values = _key(text), {_key(value): value for value, _ in prompt.options}
        own = {_key(f"{value}: {words}"): value for value, words in (*prompt.options, *prompt.former_options)}
        if found := values.get(text) or own.get(text):
            return found
        meant = {value for field, value in self._by_words.get(text, ()) if field == prompt.field}
        if len(meant) == 1:
            return meant.pop()
        start, colon, words = (part.strip() for part in text.partition(":"))
        numbered = {number: value for value, number in _numbers(prompt).items()}
        value = (values | numbered).get(start) if colon else None
        # Words that we do not know have been reworded since. Those of another choice contradict the value.
        known = self._by_words.get(words)
        return value if not known or (prompt.field, value) in known else None

    @cached_property
    def _by_words(self) -> dict[str, set[tuple[str, str]]]:
        found = defaultdict(set)
        for prompt in (*self._prompts, *self._translated()):
            for value, words in (*prompt.options, *prompt.former_options):
                found[_key(str(words))].add((prompt.field, value))
        return found


def _key(text: str) -> str:
    return normalise_code(text).casefold()
