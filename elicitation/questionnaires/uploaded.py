"""Experts' answers that arrive in a file rather than through a questionnaire."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

import msgspec
from django.core.exceptions import ValidationError
from django.utils import timezone

from elicitation.formatting import listed
from elicitation.projects import bulk
from elicitation.projects.uploads import Plan, Report
from elicitation.questionnaires import counted, experts, registry
from elicitation.questionnaires.models import Answer, Expert
from elicitation.tables.names import name_key
from elicitation.typed import Json

# An expert's id, a task's id or None, and a subject.
Slot = tuple[int, int | None, str]
_COLUMNS = ("expert", "task", "subject", "kind", "value", "comment", "counted", "question")


class Panel:
    """The experts as they will be after an upload."""

    def __init__(self, plan: Plan) -> None:
        self._plan, self.experts = plan, list(plan.project.experts.all())
        self._by_key = {name_key(each.name): each for each in self.experts}

    @property
    def names(self) -> list[str]:
        return [each.name for each in self.experts]

    def __contains__(self, name: str) -> bool:
        return name_key(name) in self._by_key

    def __getitem__(self, name: str) -> Expert:
        return self._by_key[name_key(name)]

    def add(self, values: dict[str, Any]) -> Expert:
        number = experts.free_number({each.number for each in self.experts})
        expert = Expert(project=self._plan.project, number=number, **self._checked(values, None))
        self._plan.log("added the expert", self._plan.add(expert))
        self.experts.append(expert)
        self._by_key[name_key(expert.name)] = expert
        return expert

    def change(self, expert: Expert, values: dict[str, Any]) -> None:
        """Their profile or groups."""
        address = expert.email
        self._plan.edit("edited the expert", expert, self._checked(values, expert))
        if expert.email.casefold() != address.casefold():
            self._plan.then(experts.follow_address, expert, self._plan.user, bool(address))

    def _checked(self, values: dict[str, Any], expert: Expert | None) -> dict[str, Any]:
        if faults := experts.clashes(values, (each for each in self.experts if each is not expert)):
            raise ValidationError(faults)
        if "groups" not in values:
            return values
        return values | {"groups": [name for name in registry.GROUPS if name in values["groups"]]}


@dataclass
class Replacement:
    added: list[Slot] = field(default_factory=list)
    changed: list[Slot] = field(default_factory=list)
    given_in_browser: list[Slot] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def tell(self, report: Report, noun: str, in_words: Callable[[Slot], str]) -> None:
        report.notes += self.notes
        report.add("Add", noun, list(map(in_words, self.added)))
        report.add("Replace", noun, list(map(in_words, self.changed)))
        report.consequences += [
            f"This replaces what was answered in the browser by {in_words(slot)}." for slot in self.given_in_browser
        ]


def replace(
    plan: Plan,
    panel: Panel,
    kinds: Collection[str],
    wanted: Iterable[tuple[Slot, Mapping[str, Json]]],
    history: list[counted.Counted],
    stale: Collection[int] = (),
    questions: Mapping[str, Json] | None = None,
) -> Replacement:
    """For each slot, the given working copies (by kind, and none abstaining) replace every answer of those `kinds`.

    `history` has those answers. An uploaded one whose id is in `stale` is replaced even by its like, which stands for
    today's wording. `questions` has the wording to record, by subject. The caller must `tell` the outcome.
    """
    past: dict[Slot, list[counted.Counted]] = defaultdict(list)
    for answer in history:
        past[answer.expert_id, answer.task_id, answer.subject].append(answer)
    outcome, slots = Replacement(), []
    asked = {subject: _text(question) for subject, question in (questions or {}).items()}
    new, superseded = list[tuple[Any, ...]](), list[int]()
    touched: dict[int, int] = defaultdict(int)
    for slot, copies in wanted:
        slots.append(slot)
        current = {answer.kind: answer for answer in past.get(slot, ())}
        if not (differing := _differing(kinds, current, copies, stale)):
            continue
        (outcome.changed if current else outcome.added).append(slot)
        touched[slot[0]] += 1
        if current:
            if any(kind in current and current[kind].round_id for kind in differing):
                outcome.given_in_browser.append(slot)
            superseded += [answer.id for answer in past[slot] if answer.kind in differing]
        new += [
            (*slot, kind, _text(copy["value"]), copy["comment"], _text(copy), asked.get(slot[2], "{}"))
            for kind in differing
            if (copy := copies.get(kind))
        ]
    outcome.notes = _about_absent(panel, past, slots)
    plan.then(_write, plan, superseded, new)
    for expert in (each for each in panel.experts if each.pk in touched):
        plan.log("uploaded answers of", expert, after={"items": touched[expert.pk]})
    return outcome


def _differing(
    kinds: Collection[str], current: Mapping[str, counted.Counted], copies: Mapping[str, Json], stale: Collection[int]
) -> list[str]:
    if not current:
        return [kind for kind in kinds if kind in copies]
    differing = [kind for kind in kinds if _essence(current.get(kind)) != (copies.get(kind) or {}).get("value")]
    # A new comment alone is a change too, wherever the old one stood.
    known = "\n".join(answer.comment for answer in current.values())
    differing += [
        kind
        for kind, copy in copies.items()
        if kind not in differing and any(line not in known for line in copy["comment"].splitlines())
    ]
    return differing + [
        kind
        for kind, answer in current.items()
        if kind in copies and kind not in differing and answer.id in stale and not answer.round_id
    ]


def _text(value: Json) -> str:
    return msgspec.json.encode(value).decode()


def _write(plan: Plan, superseded: list[int], new: list[tuple[Any, ...]]) -> None:
    now, real = timezone.now(), plan.real_ids.get
    bulk.set_all(Answer, superseded, replaced=True)
    rows = ((real(expert, expert), real(task, task), *rest) for expert, task, *rest in new)
    bulk.insert(Answer, _COLUMNS, rows, complete=True, saved_at=now, counted_at=now)


def _about_absent(panel: Panel, past: Collection[Slot], wanted: Collection[Slot]) -> list[str]:
    """Leaving an expert out of a file, or ignoring their column, withdraws nothing that they gave before."""
    topics, present = {slot[1:] for slot in wanted}, {slot[0] for slot in wanted}
    others = {slot[0] for slot in past if slot[1:] in topics} - present
    absent = listed(each for each in panel.experts if each.pk in others and not each.excluded_because)
    text = f"Earlier answers still count from experts of whom nothing was read: {absent}. To drop them, exclude these."
    return [text] if absent else []


def _essence(answer: counted.Counted | None) -> Json | None:
    """What an answer says. A file cannot tell an abstention from no answer."""
    return None if answer is None or answer.abstained else answer.value
