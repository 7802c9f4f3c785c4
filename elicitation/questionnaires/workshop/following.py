"""Where an expert's phone should be during a workshop."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

from django.urls import reverse

from elicitation.projects.models import Project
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
        project = expert.project
        return cls(expert, token, *_on_screen(project, project.created_at, project.change_count))

    @cached_property
    def asked(self) -> list[Answer]:
        """In the vote that is on the screen."""
        return list(votes.answers_of(self.vote).filter(expert=self.expert)) if self.vote else []

    @property
    def awaited(self) -> list[int]:
        return [each.pk for each in self.asked if self.vote and votes.is_awaited(each, self.vote)]

    @cached_property
    def missed(self) -> list[int]:
        found = votes.missed(self.workshop, self.expert) if self.workshop else []
        return [pk for pk, vote_id in found if not self.vote or vote_id != self.vote.pk]

    @property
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
        own = self.expert.answers.filter(questionnaire__round=round_id, task=answer.task_id, withdrawn=False)
        rows = dict(own.values_list("pk", "complete"))
        ids = list(rows)
        place = ids.index(answer.pk) if answer.pk in rows else 0
        return {
            "seat": self,
            "is_catching_up": not self.vote or (self.vote.round_id, self.vote.task_id) != (round_id, answer.task_id),
            "place": place + 1,
            "total": len(ids),
            "answered": sum(rows.values()),
            "previous_url": self.url_of(ids[place - 1]) if place else reverse("expert-home", args=[self.token]),
            "next_url": self.url_of(ids[place + 1]) if place + 1 < len(ids) else f"{self.room_url}?after={answer.pk}",
            "review_url": self.room_url,
        }


@lru_cache(maxsize=8)
def _on_screen(project: Project, *version: object) -> tuple[Workshop | None, Vote | None]:
    """Every phone asks at the same moment. They share what this gives, so nothing may alter it."""
    workshop = votes.running(project)
    return workshop, votes.current(workshop) if workshop else None
