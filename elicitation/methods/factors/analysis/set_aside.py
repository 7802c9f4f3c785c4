"""What no longer counts must not leave a P looking better, or better agreed, without a word."""

from collections.abc import Callable, Iterator
from functools import cache

from elicitation.methods.factors import wording
from elicitation.methods.factors.analysis import flags, marks, shortlist
from elicitation.methods.factors.analysis.study import Study
from elicitation.methods.factors.inputs import Inputs
from elicitation.methods.factors.results import Results
from elicitation.runs.flags import Flag
from elicitation.runs.set_aside import NOTICEABLE, Findings, Undone, flags_for, never_withdrawn
from elicitation.typed import replace


class SetAside:
    def __init__(self, inputs: Inputs, results: Results) -> None:
        self.inputs, self.results, removed = inputs, results, inputs.removed
        self.answers = inputs.answers + removed.answers
        # Dropping a factor first must not hide its removal.
        factors = [replace(each, decision="panel") if each.decision == "drop" else each for each in removed.factors]
        marked = {each.factor for each in removed.answers if each.stage == "mark" and each.value}
        kept = {
            each.number for each in shortlist.kept(Study(replace(inputs, factors=factors, answers=removed.answers)))
        }
        self.removed = {each.number: each for each in factors if each.number in marked & kept}
        self.never_withdrawn = never_withdrawn(self.answers, lambda each: (each.expert, each.factor, each.stage))
        applies = {
            "excluded": any(each.excluded_because for each in inputs.experts),
            "withdrawn": len(self.never_withdrawn) < len(self.answers),
        }
        self.changes = frozenset(change for change, found in applies.items() if found)
        self.study = cache(self._study)

    def of_study(self) -> list[Flag]:
        return list(self._flags(frozenset(self.removed), self._of_study))

    def of_assessment(self, at: int) -> list[Flag]:
        scores = self.inputs.assessments[at].scores
        back = frozenset(number for number in self.removed if number in scores)
        return list(self._flags(back, lambda kept, other: _of_assessment(kept, other, at)))

    def _of_study(self, kept: Results, other: Results) -> Findings:
        found: Findings = {}
        if _loses_agreement(kept, other):
            found["agreement"] = 0, f"the weights would not be agreed: W = {other.concordance.w:.3f}."
        # A removed factor is held against each P that it would lower, and not against all.
        known = {each.number for each in kept.factors} | set(self.removed)
        if lost := [each for each in other.factors if each.number not in known]:
            found["factors"] = -len(lost), f"P would include {wording.codes(lost)}."
        known |= {each.number for each in lost} | {each.number for each in kept.shortlist if each.is_undecided}
        if split := [each for each in other.shortlist if each.is_undecided and each.number not in known]:
            found["votes"] = -len(split), f"a third of the voters or more would keep {wording.codes(split)}."
        return found

    def _flags(self, back: frozenset[int], findings: Callable[[Results, Results], Findings]) -> Iterator[Flag]:
        def compare(change: str, before: Undone, after: Undone) -> Findings:
            kept, other = (self.study(each, back if "removed" in each else frozenset()) for each in (before, after))
            return findings(kept, other)

        changes = self.changes | {"removed"} if back else self.changes
        names = ", ".join(f"“{self.removed[number].name}”" for number in sorted(back))
        return flags_for(changes, compare, names)

    def _study(self, undone: Undone, back: frozenset[int]) -> Results:
        if not undone:
            return self.results
        inputs = replace(
            self.inputs,
            factors=self.inputs.factors + [self.removed[number] for number in sorted(back)],
            answers=self.never_withdrawn if "withdrawn" in undone else self.answers,
        )
        if "excluded" in undone:
            inputs.experts = [replace(each, excluded_because="") for each in inputs.experts]
        return marks.analyse(Study(inputs), seed=None)


def _of_assessment(kept: Results, other: Results, at: int) -> Findings:
    now, then = kept.assessments[at], other.assessments[at]
    p = now.reliability
    found: Findings = {}
    if p is None or then.reliability is None:
        return {}
    if p - then.reliability >= NOTICEABLE:
        found["figure"] = then.reliability, f"P would be {wording.reliability(then.reliability)}."
    dissent = flags.dissent(other, then)
    is_said = flags.dissent(kept, now) or _loses_agreement(kept, other)
    if dissent and not is_said and p - dissent[0] >= NOTICEABLE:
        found["dissent"] = dissent[0], f"the panel would disagree: by {dissent[1]}"
    return found


def _loses_agreement(kept: Results, other: Results) -> bool:
    return kept.agreed is not False and other.agreed is False
