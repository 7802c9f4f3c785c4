"""What is kept of a worksheet once it is checked. The reader's own objects take several times the memory."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import msgspec

from elicitation.methods.heart.uploads.judged import Judged
from elicitation.methods.heart.uploads.reading import Worksheet
from elicitation.typed import Json

_NUMBERS = {"apoa": "APOA", "importance": "importance", "best_to_other": "best to other", "other_to_worst": "to worst"}


class Judging(NamedTuple):
    """One person's, of one task."""

    key: str
    person: str
    gtt: str | None
    conditions: dict[int, str]  # each with its numbers in words
    recorded_hep: float | None
    has_no_conditions: bool
    answers: bytes  # an expert's working copies, as JSON


class Gist:
    def __init__(self, sheet: Worksheet, warnings: list[str]) -> None:
        """It takes the experts' judgements out of the sheet, with all that only the checks need."""
        self.sheet, self.warnings = sheet, warnings
        self.groups: dict[str, set[str]] = defaultdict(set)  # by person, those whose numbers they gave
        self.judgings: list[Judging] = []
        self._words: dict[tuple[object, ...], str] = {}
        sheet.said, sheet.owners, sheet.table.rows = [], {}, []
        sheet.table.grid.drop_caches()
        for key, person in list(sheet.judged):
            judged = sheet.judged.pop((key, person)) if person else sheet.judged[key, person]
            self.groups[person] |= judged.groups
            self.judgings.append(
                Judging(
                    key,
                    person,
                    gtt := judged.gtt,
                    self._conditions(judged),
                    judged.single.get("recorded_hep"),
                    bool(judged.none_row or (gtt and not judged.rows)),
                    msgspec.json.encode(judged.as_answers() if person else {}),
                )
            )

    def answers(self) -> Iterator[tuple[Judging, dict[str, Json]]]:
        return ((each, copies) for each in self.judgings if (copies := msgspec.json.decode(each.answers)))

    def _conditions(self, judged: Judged) -> dict[int, str]:
        apoa, importance, above, below = (judged.numbers[name].get for name in _NUMBERS)
        best, worst, chosen = judged.single.get("best"), judged.single.get("worst"), judged.numbers["chosen"]
        unchosen, found = "does not apply" if judged.is_analyst else "not a vote", {}
        for epc in judged.rows:
            marks = "best" * (epc == best), "worst" * (epc == worst), "" if chosen[epc] else unchosen
            numbers = apoa(epc), importance(epc), above(epc), below(epc)
            if (words := self._words.get((numbers, marks))) is None:
                pairs = zip(_NUMBERS.values(), numbers, strict=True)
                parts = [*(f"{label} {own:.4g}" for label, own in pairs if own is not None), *filter(None, marks)]
                words = self._words[numbers, marks] = "".join(f", {each}" for each in parts)
            found[epc] = words
        return found
