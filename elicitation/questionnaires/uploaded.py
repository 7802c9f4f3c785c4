"""Experts' answers that arrive in a file rather than through a questionnaire."""

from collections import defaultdict
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field

from django.utils import timezone

from elicitation.formatting import listed
from elicitation.projects import changes
from elicitation.projects.models import Project, User
from elicitation.projects.uploads import Report
from elicitation.questionnaires import counted
from elicitation.questionnaires.models import Answer, Expert
from elicitation.typed import Json

# An expert's id, a task's id or None, and a subject.
Slot = tuple[int, int | None, str]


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
    project: Project,
    user: User,
    kinds: Collection[str],
    wanted: Mapping[Slot, Mapping[str, Json]],
    stale: Collection[int] = (),
) -> Replacement:
    """For each slot, the given working copies (by kind) take the place of every answer of those `kinds`.

    An uploaded answer whose id is in `stale` is replaced even by its like, which stands for today's wording.
    The caller is inside `changes.changing`, and must `tell` the outcome.
    """
    past: dict[Slot, list[counted.Counted]] = defaultdict(list)
    for answer in counted.history(project, kind__in=kinds):
        past[answer.expert_id, answer.task_id, answer.subject].append(answer)
    outcome, now = Replacement(notes=_about_absent(past, wanted)), timezone.now()
    new, superseded = [], []
    touched: dict[int, int] = defaultdict(int)
    for slot, copies in wanted.items():
        current = {answer.kind: answer for answer in past[slot]}
        differing = [kind for kind in kinds if _essence(current.get(kind)) != _essence(copies.get(kind))]
        # A new comment alone is a change too, wherever the old one stood.
        known = "\n".join(answer.comment for answer in current.values())
        differing += [
            kind
            for kind, copy in copies.items()
            if kind not in differing and any(line not in known for line in copy["comment"].splitlines())
        ]
        differing += [
            kind
            for kind, answer in current.items()
            if kind in copies and kind not in differing and answer.id in stale and not answer.round_id
        ]
        if not differing:
            continue
        (outcome.changed if current else outcome.added).append(slot)
        touched[slot[0]] += 1
        if any(kind in current and current[kind].round_id for kind in differing):
            outcome.given_in_browser.append(slot)
        superseded += [Answer(pk=answer.id, replaced=True) for answer in past[slot] if answer.kind in differing]
        new += [
            Answer(
                expert_id=slot[0],
                task_id=slot[1],
                subject=slot[2],
                kind=kind,
                complete=True,
                saved_at=now,
                counted=copies[kind],
                counted_at=now,
                **copies[kind],
            )
            for kind in differing
            if kind in copies
        ]
    Answer.objects.bulk_update(superseded, ["replaced"], batch_size=200)
    Answer.objects.bulk_create(new, batch_size=500)
    for expert in Expert.objects.filter(pk__in=touched):
        changes.log(project, user, "uploaded answers of", expert, after={"items": touched[expert.pk]})
    return outcome


def _about_absent(past: Mapping[Slot, list[counted.Counted]], wanted: Collection[Slot]) -> list[str]:
    """Leaving an expert out of a file, or ignoring their column, withdraws nothing that they gave before."""
    topics, present = {slot[1:] for slot in wanted}, {slot[0] for slot in wanted}
    others = {slot[0] for slot, answers in past.items() if answers and slot[1:] in topics} - present
    absent = listed(Expert.objects.filter(pk__in=others, excluded_because="").order_by("pk"))
    text = f"Earlier answers still count from experts of whom nothing was read: {absent}. To drop them, exclude these."
    return [text] if absent else []


def _essence(answer: counted.Counted | Json | None) -> Json | None:
    """What an answer says. A file cannot tell an abstention from no answer."""
    copy = vars(answer) if isinstance(answer, counted.Counted) else answer
    return None if copy is None or copy["abstained"] else copy["value"]
