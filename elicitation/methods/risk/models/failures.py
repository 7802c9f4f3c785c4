from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models

from elicitation.methods.risk import catalogue
from elicitation.projects.models import Project, Task
from elicitation.projects.options import MethodOptions

MAX_TEXT = 2000

_SEVERITY = [MinValueValidator(1), MaxValueValidator(len(catalogue.SEVERITIES))]
_LISTS = list(catalogue.GUIDEWORD_LISTS.items())


def default_severities() -> list[str]:
    return list(catalogue.SEVERITIES)


class Options(MethodOptions):
    guideword_list = models.CharField(max_length=10, choices=_LISTS, default="hse")  # for new failures
    severities = models.JSONField(default=default_severities)  # the words for 1 to 5
    severe_from = models.PositiveSmallIntegerField(default=catalogue.SEVERE_FROM, validators=_SEVERITY)

    logged_as = "changed the"

    def __str__(self) -> str:
        return "options of the failure table"


class Failure(models.Model):
    """One way in which a lowest-level task goes wrong. It is hidden rather than deleted, so no number is used twice."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="+")
    task = models.ForeignKey(Task, models.CASCADE, related_name="+")
    number = models.PositiveIntegerField()
    guideword = models.CharField(max_length=3, blank=True)
    guideword_list = models.CharField(max_length=10, choices=_LISTS, default="hse")
    description = models.TextField(max_length=MAX_TEXT)
    consequence = models.TextField(max_length=MAX_TEXT, blank=True)
    severity = models.PositiveSmallIntegerField(null=True, blank=True, validators=_SEVERITY)
    recovery = models.TextField(max_length=MAX_TEXT, blank=True)  # how it could be noticed and put right
    influences = models.TextField(max_length=MAX_TEXT, blank=True)  # what makes it likelier
    controls = models.TextField(max_length=MAX_TEXT, blank=True)  # those in place
    control_level = models.CharField(max_length=10, choices=list(catalogue.LEVELS.items()), blank=True)  # the strongest
    removed = models.BooleanField(default=False)
    version = models.PositiveIntegerField(default=1)

    class Meta:
        ordering = ["number"]
        constraints = [models.UniqueConstraint(fields=["project", "number"], name="one_failure_a_number")]

    def __str__(self) -> str:
        return f"F{self.number} {self.description}"

    @classmethod
    def of(cls, project: Project) -> models.QuerySet["Failure"]:
        return cls.objects.filter(project=project, removed=False, task__deleted_at=None)
