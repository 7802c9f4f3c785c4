from django.db import models

from elicitation.projects.listed import Numbered
from elicitation.projects.models import Project
from elicitation.projects.options import MethodOptions


class Options(MethodOptions):
    alpha = models.FloatField(default=0.05)
    # φ must lie between 0.01/n and 0.1/n, so φ itself would fall out of range as factors come and go.
    tolerance_times_n = models.FloatField(default=0.1)

    def __str__(self) -> str:
        return "Factor study options"

    def faults(self) -> dict[str, str]:
        found = {}
        if not 0 < self.alpha < 1:
            found["alpha"] = "The significance level must be above 0 and below 1."
        if not 0.01 <= self.tolerance_times_n <= 0.1:
            found["tolerance_times_n"] = "Give a number from 0.01 to 0.1."
        return found


class Factor(Numbered):
    class Decision(models.TextChoices):
        PANEL = "panel", "Leave it to the panel's votes"
        KEEP = "keep", "Keep it on the shortlist"
        DROP = "drop", "Leave it off the shortlist"

    decision = models.CharField(max_length=10, choices=Decision.choices, default=Decision.PANEL)
    reason = models.TextField(blank=True, max_length=2000)

    most = 100


class Assessment(Numbered):
    """A workplace or an operator, with the analyst's score F from 0 to 1 by factor number."""

    scores = models.JSONField(default=dict, blank=True)


class Placement(models.Model):
    """What the analyst made of a proposal. It goes by the words, so a proposal that is reworded is a new one."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="+")
    wording = models.TextField()  # as `listed.key` gives it
    factor = models.ForeignKey(Factor, models.CASCADE, null=True, related_name="+")  # null: set aside

    class Meta:
        constraints = [models.UniqueConstraint(fields=["project", "wording"], name="one_placement_a_wording")]

    def __str__(self) -> str:
        return self.wording
