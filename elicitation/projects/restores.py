"""Refuses a form that was drawn from data which a restore has since taken back. Its ids may now mean other things."""

from django.core.exceptions import ValidationError
from django.http import HttpRequest

from elicitation.projects.models import Project

FIELD = "drawn_after"


def mark_of(project: Project) -> str:
    """Names the latest entry of the project's log."""
    latest = project.activity.values_list("pk", "at").first()
    return f"{latest[0]}.{latest[1].timestamp():.6f}" if latest else ""


def check(request: HttpRequest, project: Project) -> None:
    entry_id, _, time = request.POST.get(FIELD, "").partition(".")
    if not (entry_id.isdecimal() and len(entry_id) < 19):
        return
    at = project.activity.filter(pk=entry_id).values_list("at", flat=True).first()
    if at is None or f"{at.timestamp():.6f}" != time:
        raise ValidationError(
            "Nothing was saved: the site was restored from a backup after that page was opened. Check what is here "
            "now. Your browser's Back button still has what you typed."
        )
