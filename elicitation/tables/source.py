"""An upload with the user's choices of how to read it, and the doubts that came up while it was read."""

import hashlib
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

from elicitation.formatting import listed

from .cells import is_ditto
from .code_pages import CODE_PAGES, guess_code_page
from .decoding import needs_code_page
from .faults import Question, TableError, quoted
from .limits import MAX_LINES
from .sheets import Sheet

if TYPE_CHECKING:
    from .grid import Grid

Choices = dict[str, str]
COLUMN, ANSWER = "column:", "answer:"
# A change to one of these gives other columns, so the roles chosen for the old ones no longer hold.
PLACING = ("sheet", "heading_row", "heading_rows", "turned")
ALL_SHEETS = "*"  # a sheet's name cannot hold this sign
# Kept with remembered choices: a code page holds while we guess the same, and a sheet among the same sheets.
GUESSED, SHEET = ANSWER + "guessed", ANSWER + "sheet"
SETTLED = ANSWER + "settled"  # likewise: the doubts that the chosen roles answered
_YES_NO = ("yes", "no")
_ALLOWED = {"heading_rows": ("1", "2"), "turned": _YES_NO, "fresh": _YES_NO, "code_page": tuple(CODE_PAGES)}
_NAMES = (*PLACING, "code_page", "fresh")
_LONGEST_DITTO = 10
_VARIES = re.compile(
    r"\?|^others?$|\b(?:above|below|previous|same|ditto|idem|see|as (?:for|per|in|before|task|step|\d+)|refer|various"
    r"|varies|depends|unknown|pending|tb[acd]|to be (?:agreed|confirmed|decided))\b",
    re.I,
)


@dataclass
class Source:
    """Good for one reading, which fills in the fields after `remembered`."""

    content: bytes | str
    name: str = ""  # only for messages: the content decides the format
    choices: Choices = field(default_factory=dict)
    remembered: Sequence[tuple[str, Choices]] = ()  # earlier choices, by the digest of the headings they were for
    recalled: Choices = field(default_factory=dict)  # those of them that were used
    settled: Sequence[str] = ()  # the doubts that those roles were chosen in spite of
    sheets: dict[str, str] = field(default_factory=dict)  # what `sheet` could be, in words
    sheet_names: Sequence[str] = ()
    skipped: Sequence[Sheet] = ()  # the visible sheets that were not read
    passed_over: Sequence[str] = ()  # the names of those that could have been read, where the user chose another
    grid: "Grid | None" = None
    questions: dict[str, Question] = field(default_factory=dict)  # answered ones too
    _lasting: set[str] = field(default_factory=set)
    _met: Choices = field(default_factory=dict)
    _echoes: dict[str, str] = field(default_factory=dict)  # the answers that only repeated the cell above

    @classmethod
    def of(cls, given: "Source | bytes | str") -> "Source":
        return given if isinstance(given, Source) else cls(given)

    def start_again(self) -> None:
        """Makes it good for another reading."""
        vars(self).update(vars(Source(self.content, self.name, self.choices, self.remembered)))

    @property
    def in_force(self) -> Choices:
        return self.recalled | self.choices

    def chosen(self, name: str) -> str:
        return self.choices.get(name) or self.recalled.get(name, "")

    def ask(
        self,
        name: str,
        text: str,
        options: Mapping[str, str],
        *,
        row: int | None = None,
        column: str | None = None,
        lasting: bool = False,
    ) -> str | None:
        """The user's answer, or None while there is none. A `lasting` one holds for any file with these headings."""
        if lasting:
            self._lasting.add(ANSWER + name)
        return self.put(Question(text, row, column, choice=ANSWER + name, options=tuple(options.items())))

    def ask_about_words(
        self,
        name: str,
        words: str,
        text: str,
        options: Mapping[str, str],
        *,
        at: tuple[int, int],
        column: str | None = None,
        above: str | None = None,
    ) -> str | None:
        """Once and for later files too, unless the words may mean something else in each cell, as “see above” does.

        `above` is the option that the cell above stands for. A short word that the user says is the same may be a
        ditto in any language, so it is asked again under anything else.
        """
        everywhere = f"{name}_{short_digest(words)}"
        echo = self._echoes.get(everywhere)
        if _VARIES.search(words) or is_ditto(words) or echo not in (None, above):
            return self.ask(f"{everywhere}_{at[0]}_{at[1]}", text, options, row=at[0], column=column)
        is_new = ANSWER + everywhere not in self.questions and ANSWER + everywhere not in self.recalled
        answer = self.ask(everywhere, text, options, row=at[0], column=column)
        if is_new and answer and answer == above and len(words) <= _LONGEST_DITTO:
            self._echoes[everywhere] = answer
        elif echo is None:
            self._lasting.add(ANSWER + everywhere)
        return answer

    def met_before(self, name: str, *facts: str) -> bool:
        """Whether these facts held when the recalled choices were made. They are remembered with this file's too."""
        key = f"{ANSWER}{name}_{short_digest(*facts)}"
        self._met[key] = "yes"
        return key in self.recalled

    def put(self, question: Question) -> str | None:
        return self.answer_to(self.questions.setdefault(question.choice, question))

    def answer_to(self, question: Question) -> str | None:
        answer = self.chosen(question.choice)
        return answer if answer in dict(question.options) else None

    @property
    def unanswered(self) -> list[Question]:
        return [each for each in self.questions.values() if self.answer_to(each) is None]

    def require_answers(self) -> None:
        if self.unanswered:
            raise TableError(self.unanswered)

    @cached_property
    def has_code_page(self) -> bool:
        return isinstance(self.content, bytes) and needs_code_page(self.content)

    @property
    def code_page(self) -> str:
        """The one in use, or "" for a file that names its encoding, or whose code page cannot be guessed."""
        return (self.chosen("code_page") or self.guessed_code_page) if self.has_code_page else ""

    @cached_property
    def guessed_code_page(self) -> str:
        try:
            return guess_code_page(self.content)[0] if isinstance(self.content, bytes) and self.has_code_page else ""
        except TableError:
            return ""

    @property
    def worth_remembering(self) -> Choices:
        """Roles go by letter, since a heading may be somebody's name. So may a sheet's."""
        if self.grid is None or self.chosen("sheet") == ALL_SHEETS:
            return {}
        made = self.in_force
        kept = {name: made[name] for name in ("turned", "code_page", *self._lasting) if name in made} | self._met
        kept |= {COLUMN + column.letter: column.role for column in self.grid.columns if column.chosen}
        if doubts := sorted(self.grid.overruled):
            kept[SETTLED] = " ".join(doubts)
        if "code_page" in kept:
            kept[GUESSED] = self.guessed_code_page
        if "sheet" in made:
            kept[SHEET] = short_digest(made["sheet"], *self.sheet_names)
        if kept or made.keys() & set(PLACING):
            kept["heading_rows"] = str(self.grid.header.depth)
        return kept


def short_digest(*texts: str) -> str:
    """Names a question about a text without holding the text, which may be somebody's name."""
    return hashlib.sha256(repr(texts).encode()).hexdigest()[:8]


def checked_choices(given: Any) -> Choices:
    """Raises ValueError for what is no choice, as a misspelt one could otherwise leave a wrong guess standing."""
    if not isinstance(given, Mapping):
        raise ValueError('Give the choices as an object, such as {"sheet": "Tasks", "column:F": "ignore"}.')
    choices = {}
    for name, value in given.items():
        if name not in _NAMES and not name.startswith((COLUMN, ANSWER)):
            raise ValueError(f"There is no choice {quoted(name)}. Use {listed(_NAMES)}, column:LETTER or answer:NAME.")
        if not isinstance(value, str | int):
            raise ValueError(f"Give {quoted(name)} as a text or a whole number.")
        text = _YES_NO[not value] if isinstance(value, bool) else str(value).strip()
        if text and name in _ALLOWED and text not in _ALLOWED[name]:
            raise ValueError(f"{name} cannot be {quoted(text)}. Use {listed(_ALLOWED[name], 30)}.")
        if text and name == "heading_row" and not (re.fullmatch("[0-9]{1,7}", text) and 0 < int(text) <= MAX_LINES):
            raise ValueError(f"heading_row cannot be {quoted(text)}. Give the row's number, counting from 1.")
        if text:
            choices[name] = text
    return choices
