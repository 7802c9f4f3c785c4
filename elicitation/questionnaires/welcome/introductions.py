"""What a method says of each kind of question before it is asked: how long one takes, and an example to try."""

from collections.abc import Callable
from dataclasses import dataclass, field

from elicitation.projects.models import Project
from elicitation.questionnaires.registry import Fields, QuestionKind
from elicitation.typed import Json

READING = 15  # seconds to take in what a question is about. Like all the times, it is assumed and not measured.


@dataclass(frozen=True)
class Practice:
    """In the expert's language. It is about everyday life, so that its answer suggests none of the study's."""

    title: str
    story: str
    kind: QuestionKind  # which may know made-up items in place of the project's
    details: Json
    value: Json  # a reasoned answer
    reasons: list[str]
    fields: Fields = field(default_factory=dict)  # filled in from the start
    context: Json = field(default_factory=dict)  # in place of parts of the kind's own


@dataclass(frozen=True)
class Introduction:
    kind: str
    seconds: Callable[[Json], int]  # from a question's details
    practice: Callable[[Project], Practice]


INTRODUCTIONS: dict[str, Introduction] = {}
