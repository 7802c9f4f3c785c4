"""What no longer counts must not leave an operator looking better, or better agreed, without a word."""

from functools import cache

from elicitation.formatting import rounded
from elicitation.methods.operators import wording
from elicitation.methods.operators.analysis import evaluation_flags, grading, system, weights
from elicitation.runs.flags import Flag
from elicitation.runs.set_aside import NOTICEABLE, Findings, Undone, flags_for
from elicitation.typed import Json

_ANSWERS = ("excluded", "withdrawn")  # keys of the snapshot


class SetAside:
    def __init__(self, snapshot: Json, groups: list[Json]) -> None:
        self.snapshot, self.today = snapshot, grading.local_weights(groups)
        self.answers = {key: snapshot.get(key) or {"weighings": [], "ratings": {}} for key in _ANSWERS}
        self.reweighing = frozenset(key for key in _ANSWERS if self.answers[key]["weighings"])
        self.every: list[Json] = snapshot.get("with_removed") or snapshot["indices"]
        self.names, self.in_use = system.names(self.every), set(system.names(snapshot["indices"]))
        self.weighed = cache(self._weighed)

    def of_weights(self) -> list[Flag]:
        def divided(undone: Undone) -> set[str]:
            groups, _ = self.weighed(undone, frozenset())
            return {wording.group(g, self.names) for g in groups if weights.is_divided(g["weights"], g["experts"])}

        def compare(change: str, before: Undone, after: Undone) -> Findings:
            lost = wording.some(sorted(divided(after) - divided(before)), 3)
            return {"weights": (0, f"the panel would disagree on the weights of {lost}.")} if lost else {}

        return list(flags_for(self.reweighing, compare, ""))

    def of_operator(self, given: Json, now: Json) -> list[Flag]:
        aside = {key: self.answers[key]["ratings"].get(str(given["number"]), []) for key in _ANSWERS}
        every = [*given["ratings"], *aside["excluded"], *aside["withdrawn"]]
        graded = {int(number) for each in every for number, grade in each["grades"].items() if grade}
        back = frozenset(graded & set(self.names) - self.in_use)
        is_mixed = {each["expert"] is None for each in every} == {True, False}
        applies = aside | {"own": is_mixed, "removed": back}

        @cache
        def evaluated(undone: Undone) -> Json:
            if not undone:
                return now
            ratings = {each["expert"]: each for each in given["ratings"]}
            ratings |= {each["expert"]: each for key in _ANSWERS if key in undone for each in aside[key]}
            kept = [each for expert, each in ratings.items() if expert is not None or "own" not in undone]
            _, indices = self.weighed(undone & self.reweighing, back if "removed" in undone else frozenset())
            return grading.evaluated(given | {"ratings": kept}, indices)

        def compare(change: str, before: Undone, after: Undone) -> Findings:
            return self._findings(change, evaluated(before), evaluated(after))

        changes = self.reweighing | {change for change, found in applies.items() if found}
        return list(flags_for(changes, compare, self._named(back) if back else ""))

    def _findings(self, change: str, kept: Json, other: Json) -> Findings:
        found: Findings = {}
        if _is_worse(other, kept):
            text = f"it would be {rounded(other['reliability'])}, grade {other['grade']}."
            found["figure"] = other["reliability"], text
        elif poor := _numbers(evaluation_flags.hidden(other)) - _numbers(evaluation_flags.poor(kept)):
            text = f"it would have grade 4 or worse on {wording.some((self.names[n] for n in sorted(poor)), 3)}."
            found["figure"] = other["reliability"], text
        lost = [
            self.names[number]
            for number in other["disputed"]
            # An expert may well withdraw a view that was kinder than the others'.
            if number not in kept["disputed"] and (change == "excluded" or _worst(other, number) > _worst(kept, number))
        ]
        if lost:
            found["dispute"] = -len(lost), f"assessors would differ by two grades or more on {wording.some(lost, 3)}."
        return found

    def _weighed(self, undone: Undone, back: frozenset[int]) -> tuple[list[Json], list[Json]]:
        """The groups and the indices, with more experts' comparisons and with what it takes to grade `back`."""
        indices = self._with(back)
        more = [each for key in _ANSWERS if key in undone for each in self.answers[key]["weighings"]]
        groups = weights.by_group(self.snapshot | {"indices": indices, "weighings": self.snapshot["weighings"] + more})
        local = grading.local_weights(groups)
        # A group that was weighed again without an index keeps its proportions, and the index takes an equal share.
        for items in (group["items"] for group in groups if group["basis"] == "equal"):
            kept = self.in_use.intersection(items)
            local |= {item: self.today.get(item, 1.0) * len(kept) / len(items) for item in kept}
        return groups, [grading.weighed(index, local) for index in indices]

    def _with(self, back: frozenset[int]) -> list[Json]:
        wanted = self.in_use | back
        indices = [
            index | {"sub_indices": [each for each in index["sub_indices"] if each["number"] in wanted]}
            for index in self.every
        ]
        return [index for index in indices if index["number"] in wanted or index["sub_indices"]]

    def _named(self, back: frozenset[int]) -> str:
        """An index that went as a whole stands for its sub-indices."""
        gone = [
            each
            for index in self._with(back)
            for each in (index["sub_indices"] if index["number"] in self.in_use else [index])
            if each["number"] not in self.in_use
        ]
        return wording.some((f"“{each['name']}”" for each in gone), 3)


def _is_worse(other: Json, kept: Json) -> bool:
    if other["grade"] is None or kept["grade"] is None:
        return other["grade"] is not None
    return bool(kept["grade"] < other["grade"] or kept["reliability"] - other["reliability"] >= NOTICEABLE)


def _worst(operator: Json, number: int) -> int:
    return max((each["grades"].get(str(number), 0) for each in operator["ratings"]), default=0)


def _numbers(indices: list[Json]) -> set[int]:
    return {each["number"] for each in indices}
