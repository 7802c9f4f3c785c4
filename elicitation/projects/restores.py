"""Refuses a form that was drawn from data which a restore has since taken back. Its ids may now mean other things."""

from django.core.exceptions import ValidationError
from django.http import HttpRequest

from elicitation.projects.models import Project

FIELD = "drawn_after"


def mark_of(project: Project) -> str:
    """Names the latest entry of the project's log."""
    latest = project.activity.values_list("pk", "at").first()
    return f"{latest[0]}.{latest[1].timestamp():.6f}" if latest else ""


def took_back(mark: str, project: Project) -> bool:
    entry_id, _, time = mark.partition(".")
    if not (entry_id.isdecimal() and len(entry_id) < 19):
        return False
    at = project.activity.filter(pk=entry_id).values_list("at", flat=True).first()
    return at is None or f"{at.timestamp():.6f}" != time


def check(request: HttpRequest, project: Project) -> None:
    if took_back(request.POST.get(FIELD, ""), project):
        raise ValidationError(
            "Nothing was saved: the site was restored from a backup after that page was opened. Check what is here "
            "now. Your browser's Back button still has what you typed."
        )
