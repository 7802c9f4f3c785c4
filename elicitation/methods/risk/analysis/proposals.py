"""Where the failure table says less, or something milder, than the panel did."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from elicitation.formatting import count_of, listed
from elicitation.methods.risk.inputs import Inputs
from elicitation.methods.risk.inputs.proposals import Proposal
from elicitation.runs.flags import Flag

_MOST_NAMED = 8
# What the study's flags say of the tasks that have a flag of each kind.
_OF_STUDY = {
    "decide": "Failures that experts proposed are not in the table yet",
    "override": "The table has a lower severity than an expert gave",
    "dismissed": "A proposal that is more severe than anything in the table was set aside",
    "excluded": "An excluded expert gave a higher severity than the table has",
    "stale": "A higher severity was taken back, or a proposal was given under other words",
}


class Panel:
    def __init__(self, given: Inputs) -> None:
        self._given, self._failures = given, {each.number: each for each in given.failures}
        self._merged: dict[int | None, list[Proposal]] = defaultdict(list)
        by_task, worst = defaultdict(list), defaultdict[int, int](int)
        for failure in given.failures:
            worst[failure.task] = max(worst[failure.task], failure.severity or 0)
        for each in given.proposals:
            if each.failure in self._failures:
                self._merged[each.failure].append(each)
            else:
                by_task[each.task].append(each)
        self.flags: dict[int, list[Flag]] = defaultdict(list)  # by task id
        for task_id, own in by_task.items():
            self.flags[task_id] += self._of_unmerged(own, worst[task_id])
        for number, failure in self._failures.items():
            self.flags[failure.task] += self._of_merged(self._merged[number], f"F{number}", failure.severity or 0)

    def severities(self, failure: int) -> list[int | None]:
        """Each expert's worst, the worst first."""
        by_expert = defaultdict(list)
        for each in self._merged[failure]:
            for expert in each.experts:
                by_expert[expert].append(each.severity or 0)
        return [each or None for each in sorted(map(max, by_expert.values()), reverse=True)]

    def flags_of_study(self) -> Iterator[Flag]:
        """Screened-out tasks and branches are among these, though they have no place in the ranking."""
        for kind, text in _OF_STUDY.items():
            codes = [task.code for task in self._given.tasks if any(it.kind == kind for it in self.flags[task.id])]
            if codes:
                yield Flag(kind, f"{text}, in {count_of(len(codes), 'task')}: {listed(codes, _MOST_NAMED)}.")
        if awaited := self._given.awaited:
            yield Flag(
                "provisional", f"{count_of(awaited, 'expert')} still to say what could go wrong, in an open round."
            )

    def _of_unmerged(self, proposals: Sequence[Proposal], severity: int) -> Iterator[Flag]:
        unplaced = [each for each in proposals if not each.set_aside_because]
        if waiting := [each for each in unplaced if each.experts]:
            rated = f" The worst is rated {self._words(worst)}." if (worst := _worst(waiting)) else ""
            higher = " The task could rank higher." * (worst > severity or not all(each.severity for each in waiting))
            yield Flag("decide", f"Not in the table yet: {count_of(len(waiting), 'proposed failure')}.{rated}{higher}")
        for each in proposals:
            if each.set_aside_because and each.experts and (each.severity or 0) > severity:
                what = f"A proposed failure of severity {self._words(each.severity or 0)}"
                yield Flag("dismissed", f"{what} was set aside: “{each.set_aside_because}”")
        yield from self._of_lapsed(unplaced, "a failure that is not in the table", severity)

    def _of_merged(self, proposals: Sequence[Proposal], name: str, severity: int) -> Iterator[Flag]:
        if higher := [each for each in proposals if each.experts and (each.severity or 0) > severity]:
            experts = count_of(len({expert for each in higher for expert in each.experts}), "expert")
            own = f"is rated {self._words(severity)}" if severity else "has no severity"
            yield Flag("override", f"{name} {own}, but {experts} rated it higher, up to {self._words(_worst(higher))}.")
        if any(each.stale for each in proposals):
            yield Flag("stale", f"The task or the severities were reworded after experts proposed {name}. Ask again.")
        yield from self._of_lapsed(proposals, name, severity)

    def _of_lapsed(self, proposals: Sequence[Proposal], name: str, severity: int) -> Iterator[Flag]:
        if (worst := _worst([each for each in proposals if each.standing == "excluded"])) > severity:
            yield Flag("excluded", f"An excluded expert gave {name} the severity {self._words(worst)}.")
        if (worst := _worst([each for each in proposals if each.standing == "taken_back"])) > severity:
            yield Flag("stale", f"An expert gave {name} the severity {self._words(worst)}, and has taken that back.")

    def _words(self, severity: int) -> str:
        return f"{severity} {self._given.severities[severity - 1]}"


def _worst(proposals: Sequence[Proposal]) -> int:
    return max((each.severity or 0 for each in proposals), default=0)
