"""Where an expert's phone should be during a workshop."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property

from django.urls import reverse

from elicitation.projects.models import Project
from elicitation.questionnaires import screens, sharing
from elicitation.questionnaires.models import Answer, Expert, Vote, Workshop
from elicitation.questionnaires.workshop import votes
from elicitation.typed import Json


@dataclass(frozen=True)
class Seat:
    expert: Expert
    token: str
    workshop: Workshop | None = None
    vote: Vote | None = None  # the one on the screen

    @classmethod
    def of(cls, expert: Expert, token: str) -> "Seat":
        if expert.excluded_because:
            return cls(expert, token)
        return cls(expert, token, *sharing.in_room(expert.project).once(_on_screen, expert.project))

    @cached_property
    def asked(self) -> list[Answer]:
        """In the vote that is on the screen."""
        return list(votes.answers_of(self.vote).filter(expert=self.expert)) if self.vote and self._handed_in else []

    @cached_property
    def awaited(self) -> list[int]:
        if not any(self._handed_in.values()):
            return list(self._handed_in)
        return [each.pk for each in self.asked if self.vote and votes.is_awaited(each, self.vote)]

    @property
    def _handed_in(self) -> dict[int, bool]:
        return self._questions(self.vote.round_id, self.vote.task_id) if self.vote else {}

    def _questions(self, round_id: int, task_id: int | None) -> dict[int, bool]:
        return sharing.in_room(self.expert.project).once(_questions, round_id, task_id).get(self.expert.pk, {})

    @cached_property
    def missed(self) -> list[int]:
        shared = sharing.in_room(self.expert.project)
        found = votes.missed(self.workshop, self.expert, shared) if self.workshop else []
        return [pk for pk, vote_id in found if not self.vote or vote_id != self.vote.pk]

    @cached_property
    def room_url(self) -> str:
        return reverse("expert-room", args=[self.token])

    def url_of(self, answer_id: int) -> str:
        return reverse("expert-question", args=[self.token, answer_id])

    @property
    def call(self) -> str:
        turn = self.vote.turn if self.vote else 0
        return f"{self.workshop.started_at.timestamp():.0f}-{turn}" if self.workshop else "ended"

    @property
    def signal(self) -> Json:
        """What a phone asks for. A new `call` takes it to `url`; a new `state` only redraws its waiting page."""
        call, vote, awaited = self.call, self.vote, self.awaited
        state = f"{call}-{bool(vote and vote.revealed_at)}-{awaited}"
        return {"call": call, "state": state, "url": self.url_of(awaited[0]) if awaited else self.room_url}

    def around(self, answer: Answer, round_id: int) -> Json:
        """In place of a question's neighbours in its round."""
        ids, home = list(self._questions(round_id, answer.task_id)), reverse("expert-home", args=[self.token])
        return screens.place_among(ids, answer, home, f"{self.room_url}?after={answer.pk}") | {
            "seat": self,
            "is_catching_up": not self.vote or (self.vote.round_id, self.vote.task_id) != (round_id, answer.task_id),
            "review_url": self.room_url,
        }


def _on_screen(project: Project) -> tuple[Workshop | None, Vote | None]:
    workshop = votes.running(project)
    return workshop, votes.current(workshop) if workshop else None


def _questions(round_id: int, task_id: int | None) -> dict[int, dict[int, bool]]:
    """By the ids of the expert and of each answer, in the order asked: whether it was ever handed in."""
    found = defaultdict[int, dict[int, bool]](dict)
    asked = Answer.objects.filter(questionnaire__round=round_id, task=task_id, withdrawn=False)
    for expert_id, pk, counted in asked.values_list("expert_id", "pk", "counted"):
        found[expert_id][pk] = counted is not None
    return found
