"""One person's best-worst comparisons for a task, by condition number."""

from collections.abc import Collection
from dataclasses import replace

from elicitation.questionnaires.best_worst import comparisons
from elicitation.questionnaires.best_worst.comparisons import VECTORS, Cause


class Comparisons(comparisons.Comparisons):
    @property
    def epcs(self) -> list[int]:
        return self.items

    def completed(self, epcs: Collection[int] | None = None) -> tuple["Comparisons", list[Cause]]:
        """A whole set for `epcs`, with the first anchors that fit where none is marked, or what prevents it."""
        wanted = sorted(self.epcs if epcs is None else epcs)
        if strangers := [epc for epc in self.epcs if epc not in wanted]:
            return self, [
                (
                    "best_to_others",
                    strangers[0],
                    f"EPC {strangers[0]} is compared, but is not one of the conditions.",
                )
            ]
        bests = [self.best] if self.best else [epc for epc in wanted if self.best_to_others.get(epc) == 1]
        worsts = [self.worst] if self.worst else [epc for epc in wanted if self.others_to_worst.get(epc) == 1]
        if not bests or not worsts:
            role = "worst" if bests else "best"
            return self, [(role, None, f"No condition is the {role}. Mark one, or compare one with itself as 1.")]
        pairs = [(best, worst) for best in bests for worst in worsts if best != worst or len(wanted) == 1]
        if not pairs:
            return self, [
                (
                    "worst",
                    None,
                    f"EPC {bests[0]} cannot be both the best and the worst. Correct the comparisons.",
                )
            ]
        attempts = [replace(self, best=best, worst=worst).with_implied("EPC {}".format) for best, worst in pairs]
        for attempt, causes in attempts:
            causes += [
                (name, epc, f"The comparison for EPC {epc} is missing. Give all of them, or none.")
                for name in VECTORS
                for epc in wanted
                if epc not in getattr(attempt, name) and not (name == "others_to_worst" and epc == attempt.best)
            ]
        fitting = [attempt for attempt, causes in attempts if not causes]
        return (replace(fitting[0], guessed=len(fitting) > 1), []) if fitting else attempts[0]
