"""The examples that an expert can try. They use the real controls, and nothing is sent or stored."""

from typing import Any

from django.db.models import Min, QuerySet

from elicitation.projects.models import Project
from elicitation.questionnaires import registry
from elicitation.questionnaires.models import Answer, Expert, Round
from elicitation.questionnaires.welcome.introductions import INTRODUCTIONS
from elicitation.questionnaires.workshop import votes


def awaited(expert: Expert) -> QuerySet[Answer]:
    """In the rounds that they answer by link."""
    rounds = Round.objects.filter(project=expert.project, closed_at=None, in_room=False)
    return expert.answers.filter(withdrawn=False, questionnaire__round__in=rounds, questionnaire__submitted_at=None)


def kinds_for(expert: Expert) -> list[str]:
    """Those that they are being asked, by link or in a workshop. With none, those of the next method to ask them."""
    stages = registry.stages_of(expert.project)
    in_room = [stage for stage in stages if stage.in_room] if votes.running(expert.project) else []
    places = awaited(expert).values_list("kind").annotate(Min("questionnaire"), Min("position"))
    kinds = [kind for stage in in_room for kind in stage.asks(expert)]
    kinds += [kind for kind, *_ in sorted(places, key=lambda row: row[1:])]
    if not kinds:
        met = set(expert.answers.values_list("kind", flat=True).order_by().distinct())
        ahead = [(stage.method, kind) for stage in stages for kind in stage.asks(expert) if kind not in met]
        kinds = [kind for method, kind in ahead if method == ahead[0][0]]
    return list(dict.fromkeys(kinds))


def shown(project: Project, kind_name: str) -> dict[str, Any]:
    """The context of the kind's own template, and of the answer that follows it."""
    practice = INTRODUCTIONS[kind_name].practice(project)
    kind, details = practice.kind, practice.details
    return {
        "practice": practice,
        "kind": kind,
        "answer": Answer(kind=kind_name, question=details),
        "reasoned": kind.describe(details, practice.value),
        **kind.context(details, practice.fields),
        **practice.context,
    }
