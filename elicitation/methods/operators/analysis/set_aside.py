"""What no longer counts must not leave an operator looking better, or better agreed, without a word."""

from functools import cache

from elicitation.formatting import listed, rounded
from elicitation.methods.operators import inputs, wording
from elicitation.methods.operators.analysis import grading, system, weights
from elicitation.methods.operators.analysis.flags.evaluation import hidden, poor
from elicitation.methods.operators.results import Group, Index, OnIndex, Operator
from elicitation.runs.flags import Flag
from elicitation.runs.set_aside import NOTICEABLE, Findings, Undone, flags_for
from elicitation.typed import replace


class SetAside:
    def __init__(self, judgements: inputs.Judgements, groups: list[Group]) -> None:
        self.judgements, self.today = judgements, grading.local_weights(groups)
        self.answers = {"excluded": judgements.excluded.answers, "withdrawn": judgements.withdrawn}
        self.reweighing = frozenset(change for change, answers in self.answers.items() if answers.weighings)
        self.every = judgements.with_removed or judgements.indices
        self.names, self.in_use = system.names(self.every), set(system.names(judgements.indices))
        self.weighed = cache(self._weighed)

    def of_weights(self) -> list[Flag]:
        def divided(undone: Undone) -> set[str]:
            groups, _ = self.weighed(undone, frozenset())
            return {wording.group(g, self.names) for g in groups if weights.is_divided(g.weights, g.experts)}

        def compare(change: str, before: Undone, after: Undone) -> Findings:
            lost = listed(sorted(divided(after) - divided(before)), 3)
            return {"weights": (0, f"the panel would disagree on the weights of {lost}.")} if lost else {}

        return list(flags_for(self.reweighing, compare, ""))

    def of_operator(self, given: inputs.Operator, now: Operator) -> list[Flag]:
        aside = {change: answers.ratings.get(given.number, []) for change, answers in self.answers.items()}
        every = given.ratings + [each for ratings in aside.values() for each in ratings]
        graded = {number for each in every for number, grade in each.grades.items() if grade}
        back = frozenset(graded & set(self.names) - self.in_use)
        is_mixed = {each.expert is None for each in every} == {True, False}
        applies = aside | {"own": is_mixed, "removed": back}

        @cache
        def evaluated(undone: Undone) -> Operator:
            if not undone:
                return now
            ratings = {each.expert: each for each in given.ratings}
            ratings |= {each.expert: each for change in aside if change in undone for each in aside[change]}
            kept = [each for expert, each in ratings.items() if expert is not None or "own" not in undone]
            _, indices = self.weighed(undone & self.reweighing, back if "removed" in undone else frozenset())
            return grading.evaluated(replace(given, ratings=kept), indices)

        def compare(change: str, before: Undone, after: Undone) -> Findings:
            return self._findings(change, evaluated(before), evaluated(after))

        changes = self.reweighing | {change for change, found in applies.items() if found}
        return list(flags_for(changes, compare, self._named(back) if back else ""))

    def _findings(self, change: str, kept: Operator, other: Operator) -> Findings:
        found: Findings = {}
        if other.reliability is not None:
            if _is_worse(other, kept):
                found["figure"] = other.reliability, f"it would be {rounded(other.reliability)}, grade {other.grade}."
            elif weak := _numbers(hidden(other)) - _numbers(poor(kept)):
                text = f"it would have grade 4 or worse on {listed((self.names[n] for n in sorted(weak)), 3)}."
                found["figure"] = other.reliability, text
        lost = [
            self.names[number]
            for number in other.disputed
            # An expert may well withdraw a view that was kinder than the others'.
            if number not in kept.disputed and (change == "excluded" or _worst(other, number) > _worst(kept, number))
        ]
        if lost:
            found["dispute"] = -len(lost), f"assessors would differ by two grades or more on {listed(lost, 3)}."
        return found

    def _weighed(self, undone: Undone, back: frozenset[int]) -> tuple[list[Group], list[Index]]:
        """The groups and the indices, with more experts' comparisons and with what it takes to grade `back`."""
        indices = self._with(back)
        more = [each for change, answers in self.answers.items() if change in undone for each in answers.weighings]
        groups = weights.by_group(replace(self.judgements, indices=indices, weighings=self.judgements.weighings + more))
        local = grading.local_weights(groups)
        # A group that was weighed again without an index keeps its proportions, and the index takes an equal share.
        for items in (group.items for group in groups if group.basis == "equal"):
            kept = self.in_use.intersection(items)
            local |= {item: self.today.get(item, 1.0) * len(kept) / len(items) for item in kept}
        return groups, [grading.weighed(index, local) for index in indices]

    def _with(self, back: frozenset[int]) -> list[inputs.Index]:
        wanted = self.in_use | back
        indices = [
            replace(index, sub_indices=[each for each in index.sub_indices if each.number in wanted])
            for index in self.every
        ]
        return [index for index in indices if index.number in wanted or index.sub_indices]

    def _named(self, back: frozenset[int]) -> str:
        """An index that went as a whole stands for its sub-indices."""
        gone = [
            each
            for index in self._with(back)
            for each in (index.sub_indices if index.number in self.in_use else [index])
            if each.number not in self.in_use
        ]
        return listed((f"“{each.name}”" for each in gone), 3)


def _is_worse(other: Operator, kept: Operator) -> bool:
    if other.grade is None or other.reliability is None:
        return False
    if kept.grade is None or kept.reliability is None:
        return True
    return kept.grade < other.grade or kept.reliability - other.reliability >= NOTICEABLE


def _worst(operator: Operator, number: int) -> int:
    return max((each.grades.get(number, 0) for each in operator.ratings), default=0)


def _numbers(indices: list[OnIndex]) -> set[int]:
    return {each.number for each in indices}
