from django.db import models

from elicitation.methods.risk.models.failures import MAX_TEXT, Failure
from elicitation.projects.models import Project, Task


class Placement(models.Model):
    """What the analyst made of a proposed failure.

    It goes by the words and the severity, so a proposal that an expert changes is a new one. It keeps them, so the
    old one can still be shown.
    """

    project = models.ForeignKey(Project, models.CASCADE, related_name="+")
    task = models.ForeignKey(Task, models.CASCADE, related_name="+")
    description = models.TextField(max_length=MAX_TEXT)
    consequence = models.TextField(max_length=MAX_TEXT, blank=True)
    severity = models.PositiveSmallIntegerField(null=True)
    failure = models.ForeignKey(Failure, models.CASCADE, null=True, related_name="+")
    made_failure = models.BooleanField(default=False)  # rather than joined one
    reason = models.TextField(max_length=MAX_TEXT, blank=True)  # for setting it aside; with no failure either, it waits

    class Meta:
        verbose_name = "proposed failure"

    def __str__(self) -> str:
        return self.description
