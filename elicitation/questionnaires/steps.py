"""What an analyst can do next in a stage of rounds."""

from django.urls import reverse

from elicitation.formatting import count_of, listed
from elicitation.projects.models import Member, Project
from elicitation.projects.registry import Step
from elicitation.questionnaires import progress
from elicitation.questionnaires.registry import Stage


def can_open_round(member: Member, method: str) -> bool:
    project = member.project
    under_way = project.rounds.filter(closed_at=None), project.workshops.filter(ended_at=None)
    return member.can_edit and not any(each.filter(method=method).exists() for each in under_way)


def of_stage(project: Project, stage: Stage, gaps: int, noun: str, is_reached: bool) -> Step:
    """`gaps` counts the items that still lack this stage's answers."""
    held = list(project.rounds.filter(stage=stage.name))
    if stage.in_room and project.workshops.filter(method=stage.method, ended_at=None).exists():
        workshop_url = reverse("workshop", args=[project.pk])
        return Step(stage.label, False, "A workshop is under way.", "Go to the workshop", workshop_url)
    if current := next((round for round in held if round.is_open), None):
        questionnaires = list(progress.with_questions(current.questionnaires.select_related("expert")))
        late = [each.expert.name for each in questionnaires if each.submitted_at is None]
        detail = f"{len(questionnaires) - len(late)} of {count_of(len(questionnaires), 'expert')} submitted."
        if late:
            detail += f" {'Overdue:' if current.is_overdue else 'Waiting for'} {listed(late, 4)}."
        return Step(stage.label, False, detail, "Follow the round", reverse("round", args=[project.pk, current.pk]))
    open_url = reverse("open-round", args=[project.pk, stage.name])
    if held and gaps:
        detail = f"{count_of(gaps, noun)} still without a usable answer. Ask again, or fill the gaps yourself."
        return Step(stage.label, False, detail, "Ask again", f"{open_url}?scope=missing")
    if held:
        return Step(
            stage.label,
            True,
            f"{count_of(len(held), 'round')} held.",
            "See the round",
            reverse("round", args=[project.pk, held[-1].pk]),
        )
    if is_reached and not gaps:
        return Step(stage.label, True, "Settled without a round.", "Ask the panel anyway", open_url)
    return Step(stage.label, False, f"The experts will be asked: “{stage.purpose}”", "Open the round", open_url)
