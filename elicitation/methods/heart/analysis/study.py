"""A snapshot, arranged by task with only the answers in force."""

import dataclasses
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import TypeVar

from elicitation.methods.heart.inputs import Dismissal, Inputs
from elicitation.methods.heart.inputs.answers import Answer, Apoas, Compared, Identified, Ratings
from elicitation.methods.heart.inputs.comparisons import Comparisons
from elicitation.methods.heart.inputs.entry import Entry
from elicitation.methods.heart.results.task import Abstention, Comment
from elicitation.methods.heart.wording import Method
from elicitation.runs.set_aside import never_withdrawn
from elicitation.typed import fields_of, replace

T = TypeVar("T")
InForce = dict[int, dict[tuple[int, str], Answer]]  # by task, then by expert and kind


@dataclass
class TaskAnswers:
    """What the analyst and each expert (by id) said of one task."""

    id: int
    code: str
    title: str
    entry: Entry
    put_to_panel: bool
    dismissed: dict[str, Dismissal]  # by what the disagreement is about
    silent: dict[str, int]  # by kind, how many were asked and never answered
    type_votes: dict[int, str] = field(default_factory=dict)
    condition_votes: dict[int, list[int]] = field(default_factory=dict)
    importance: dict[int, dict[int, int]] = field(default_factory=dict)
    apoas: dict[int, dict[int, float]] = field(default_factory=dict)
    comparisons: dict[int, Comparisons] = field(default_factory=dict)
    on_other_wording: set[int] = field(default_factory=set)
    on_reworded_entry: dict[str, set[int]] = field(default_factory=dict)  # by a label such as "EPC 2"
    abstained: list[Abstention] = field(default_factory=list)
    comments: list[Comment] = field(default_factory=list)

    def take(self, answer: Answer) -> None:
        expert = answer.expert
        if answer.comment:
            self.comments.append(Comment(expert, answer.kind, answer.comment))
        if answer.stale and answer.value is not None:
            self.on_other_wording.add(expert)
        for label in answer.reworded if answer.value is not None else ():
            self.on_reworded_entry.setdefault(label, set()).add(expert)
        match value := answer.value:
            case None:
                self.abstained.append(Abstention(expert, answer.kind))
            case Identified():
                if value.gtt is not None:
                    self.type_votes[expert] = value.gtt
                if value.epcs is not None:
                    self.condition_votes[expert] = value.epcs
            case Ratings():
                self.importance[expert] = value.importance
            case Apoas():
                self.apoas[expert] = value.apoa
            case Compared():
                self.comparisons[expert] = value.comparisons

    @property
    def voters(self) -> list[int]:
        return sorted({*self.type_votes, *self.condition_votes})

    def without(self, expert: int) -> "TaskAnswers":
        def rest(by_expert: dict[int, T]) -> dict[int, T]:
            return {who: own for who, own in by_expert.items() if who != expert}

        return dataclasses.replace(
            self,
            type_votes=rest(self.type_votes),
            condition_votes=rest(self.condition_votes),
            importance=rest(self.importance),
            apoas=rest(self.apoas),
            comparisons=rest(self.comparisons),
        )


def last_words(answers: Iterable[Answer]) -> InForce:
    """The answers are oldest first, and each expert's last word on a question stands."""
    by_task: InForce = defaultdict(dict)
    for answer in answers:
        by_task[answer.task][answer.expert, answer.kind] = answer
    return by_task


class Study:
    """Its parts are worked out when they are first asked for, so one task of a large study costs little."""

    def __init__(self, inputs: Inputs) -> None:
        self.inputs = inputs
        self.model = inputs.model
        self.own_anchors = inputs.own_anchors
        self.catalogue = inputs.catalogue.indexed()
        self.nominals = {code: each.nominal for code, each in self.catalogue.types.items()}
        self.listed = {task.id: task for task in inputs.tasks}
        included = [expert for expert in inputs.experts if not expert.excluded_because]
        self.groups = {group for expert in included for group in expert.groups}
        self.traditional_group = {expert.id for expert in included if "traditional" in expert.groups}
        included_ids = {expert.id for expert in included}
        self.history = [answer for answer in inputs.answers if answer.expert in included_ids]

    @cached_property
    def in_force(self) -> InForce:
        return last_words(self.history)

    @cached_property
    def tasks(self) -> list[TaskAnswers]:
        return [self.task(task_id) for task_id in self.listed]

    def task(self, task_id: int, answers: InForce | None = None) -> TaskAnswers:
        """With the answers in force, unless others are given."""
        task = TaskAnswers(**fields_of(self.listed[task_id]))
        own = (self.in_force if answers is None else answers).get(task_id, {})
        for topic in sorted(own):
            task.take(own[topic])
        return task

    @cached_property
    def most_voters(self) -> int:
        votes = last_words(answer for answer in self.history if answer.kind == "identify")
        return max((len(self.task(task_id, votes).voters) for task_id in votes), default=0)

    @cached_property
    def uses_bwm(self) -> bool:
        return (
            "bwm" in self.groups
            or any(task.entry.importance or task.entry.best or task.entry.worst for task in self.inputs.tasks)
            or self._has_answers("importance", "compare")
        )

    @cached_property
    def uses_traditional(self) -> bool:
        """A study that has given no numbers yet is a traditional one."""
        return (
            "traditional" in self.groups
            or not self.uses_bwm
            or any(task.entry.apoa or task.entry.recorded_hep for task in self.inputs.tasks)
            or self._has_answers("apoa")
        )

    @property
    def uses(self) -> dict[Method, bool]:
        return {"heart": self.uses_traditional, "heart_bwm": self.uses_bwm}

    def _has_answers(self, *kinds: str) -> bool:
        latest = last_words(answer for answer in self.history if answer.kind in kinds)
        return any(answer.value is not None for own in latest.values() for answer in own.values())

    @cached_property
    def with_excluded(self) -> "Study | None":
        """As if nobody were excluded. None if that would add no answer."""
        if len(self.history) == len(self.inputs.answers):
            return None
        experts = [replace(each, excluded_because="") for each in self.inputs.experts]
        return Study(replace(self.inputs, experts=experts))

    @cached_property
    def with_withdrawn(self) -> "Study | None":
        """As if nobody had taken an answer back by abstaining in a later round. None if nobody has."""
        if all(answer.value is not None for answer in self.history):
            return None
        kept = never_withdrawn(self.history, lambda each: each.topic)
        return Study(replace(self.inputs, answers=kept)) if len(kept) < len(self.history) else None

    def nominal(self, task: TaskAnswers, gtt: str) -> float:
        return task.entry.nominals.get(gtt) or self.catalogue.types[gtt].nominal

    def multiplier(self, task: TaskAnswers, epc: int) -> float:
        return task.entry.multipliers.get(epc) or task.entry.listed_multiplier(self.catalogue, epc)
