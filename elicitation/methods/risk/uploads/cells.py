"""Reads the cells that hold one of a few things: a guideword, a severity, a kind of control."""

import re
from collections.abc import Mapping, Sequence

from elicitation.methods.risk import catalogue
from elicitation.methods.risk.uploads.columns import CODE
from elicitation.tables import Row, Table, legends, normalise_code
from elicitation.tables.cells import is_ditto
from elicitation.tables.faults import quoted
from elicitation.tables.names import name_key, near_key
from elicitation.tables.numerals import readings
from elicitation.tables.source import short_digest

_NONE = "none"
_BLANK = ("", "na", "none", "notrated", "unrated", "notapplicable", "tbd", "tbc", "unknown")
_LIST = re.compile(r"\(?\b(hse|sherpa)\b\)?", re.I)
_RANGE = re.compile(r"(\d+) ?(?:-|–|to|\.\.) ?(\d+)|out of (\d+)")
_ENDS = re.compile(
    r"\b([15]) ?(?:=|:|-|–|is|means) ?(?:the |very )?"
    r"(?:(least|low|negligible|trivial|insignificant|no harm)|most|worst|high|catastroph|fatal|severe)",
    re.I,
)
_LEVELS = {
    near_key(words): level
    for level, more in {
        "remove": ("eliminate", "elimination"),
        "engineer": ("engineering", "engineered", "engineering control", "engineering controls"),
        "simplify": (),
        "procedures": ("procedure", "procedural", "training", "administrative", "administrative controls"),
    }.items()
    for words in (level, dict[str, str](catalogue.LEVELS.items())[level], *more)
}


class Cells:
    def __init__(self, table: Table, severities: Sequence[str], guideword_list: str) -> None:
        self._table, self._list = table, guideword_list
        self._scale = {str(number): f"{number} {words}" for number, words in enumerate(severities, 1)}
        self._severities = {near_key(words): number for number, words in enumerate(severities, 1)}
        self._headings = {each.role: each.heading for each in table.grid.columns}
        span = _RANGE.search(self._headings.get("severity", ""))
        self._has_other_scale = bool(span and span.groups() not in (("1", "5", None), (None, None, "5")))
        self._is_backwards = (
            "severity" in table.columns
            and not self._has_other_scale
            and legends.runs_backwards(table.grid, 1, 5, "5 is the worst", high_is_good=False, ends=_ENDS)
        )
        self.assumed_list = False  # for a code that means something else in the other

    def severity(self, row: Row) -> int | None:
        text = normalise_code(row.text("severity"))
        is_number, key = bool(readings(text)), near_key(text)
        if is_number and not self._has_other_scale:
            number = row.whole_number_in("severity", 1, len(self._scale))
            return number and (len(self._scale) + 1 - number if self._is_backwards else number)
        if not is_number and key in self._severities:
            return self._severities[key]
        if key in _BLANK:
            return None
        for words, number in self._severities.items():
            if not is_number and key in (f"{number}{words}", f"{words}{number}"):
                return number
        cause = f"The heading {quoted(self._headings['severity'])} has another scale than 1 to 5. " * is_number
        answer = self._ask(row, "severity", f"{cause}Which severity is {quoted(text)}?", self._scale, "Not rated")
        return int(answer) if answer else None

    def disagrees(self, row: Row, severity: int | None) -> bool:
        """With the words beside the number, as when only those were edited."""
        return self._severities.get(near_key(row.text("severity_in_words")), severity) != severity

    def control_level(self, row: Row) -> str:
        if (key := near_key(text := row.text("control_level"))) in _BLANK:
            return ""
        levels = dict[str, str](catalogue.LEVELS.items())
        question = f"Which kind of control is {quoted(text)}?"
        return _LEVELS.get(key) or self._ask(row, "control_level", question, levels, "Leave it blank")

    def guideword(self, row: Row) -> dict[str, str]:
        """With its `guideword_list` if the file settles that."""
        typed = normalise_code(row.text("guideword"))
        if near_key(typed) in _BLANK:
            return {"guideword": ""}
        named = _LIST.search(f"{typed} {row.text('guideword_list')} {self._headings['guideword']}")
        if not (row.blank("guideword_list") or _LIST.search(row.text("guideword_list"))):
            row.fault("guideword_list", f"{quoted(row.text('guideword_list'))} is no list. Write HSE or SHERPA.")
        name, text = named[1].lower() if named else "", _LIST.sub("", typed)
        if len(found := CODE.findall(text)) > 1:
            row.fault("guideword", f"{quoted(typed)} has several guidewords. Give each failure a row of its own.")
            return {}
        code, words = "".join(found[0]).upper() if found else "", CODE.sub("", text).strip(" -:.()")
        for each in [name] if name else dict.fromkeys([self._list, *catalogue.GUIDEWORDS]):
            for own, meaning in catalogue.GUIDEWORDS[each].items():
                if words and near_key(meaning) == near_key(words) and code in ("", own):
                    return {"guideword": own, "guideword_list": each}
        if not code:
            name = name or self._list
            options = {own: catalogue.code_with_words(name, own) for own in catalogue.GUIDEWORDS[name]}
            answer = self._ask(row, "guideword", f"Which guideword is {quoted(typed)}?", options, "None")
            return {"guideword": answer} | ({"guideword_list": name} if answer else {})
        meanings = {each: codes[code] for each, codes in catalogue.GUIDEWORDS.items() if code in codes}
        differs = len(set(meanings.values())) > 1
        if not name and meanings and (self._list not in meanings or (differs and words)):
            question = f"HSE and SHERPA do not agree on {code}. Which list do the file's guidewords come from?"
            name = self._table.source.ask("list", question, catalogue.GUIDEWORD_LISTS) or next(iter(meanings))
        elif not name:
            name = self._table.source.chosen("answer:list")
        self.assumed_list |= differs and not name
        if (name or self._list) not in meanings:
            title, codes = catalogue.GUIDEWORD_LISTS[name or self._list], catalogue.GUIDEWORDS[name or self._list]
            row.fault("guideword", f"The {title} list has no guideword {quoted(code)}. Use {', '.join(codes)}.")
        return {"guideword": code} | ({"guideword_list": name} if name else {})

    def _ask(self, row: Row, column: str, text: str, options: Mapping[str, str], none: str) -> str:
        """An answer holds for later files too, while the options mean the same."""
        words = " ".join((name_key(row.text(column)), *options.values()))
        answer = self._table.source.ask(
            f"{column}_{short_digest(words)}",
            text,
            {**options, _NONE: none},
            row=row.number,
            column=column,
            lasting=not is_ditto(row.text(column)),
        )
        return "" if answer in (None, _NONE) else str(answer)
