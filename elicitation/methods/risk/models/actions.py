from django.db import models

from elicitation.methods.risk import catalogue
from elicitation.methods.risk.models.failures import MAX_TEXT, Failure
from elicitation.projects.listed import MAX_NAME
from elicitation.projects.models import Project, Task


class Owner(models.Model):
    """Who carries out actions. Runs know an owner only by number, so that they hold no person's name."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="+")
    number = models.PositiveIntegerField()
    name = models.CharField(max_length=MAX_NAME)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["project", "number"], name="one_action_owner_a_number")]

    def __str__(self) -> str:
        return self.name


class Action(models.Model):
    """Something to be done about failures or conditions. It never changes a HEP: only a new judgement does."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="+")
    number = models.PositiveIntegerField()
    description = models.TextField(max_length=MAX_TEXT)
    owner = models.ForeignKey(Owner, models.CASCADE, null=True, related_name="+")
    due = models.DateField(null=True, blank=True)
    status = models.CharField(max_length=10, choices=list(catalogue.STATUSES.items()), default="open")
    level = models.CharField(max_length=10, choices=list(catalogue.LEVELS.items()), blank=True)
    failures = models.ManyToManyField(Failure, blank=True, related_name="actions")
    conditions = models.JSONField(default=list, blank=True)  # EPC numbers
    task = models.ForeignKey(Task, models.SET_NULL, null=True, blank=True, related_name="+")  # of the conditions
    closed_on = models.DateField(null=True)
    outcome = models.TextField(max_length=MAX_TEXT, blank=True)  # what was done, or why it was dropped
    removed = models.BooleanField(default=False)
    version = models.PositiveIntegerField(default=1)

    class Meta:
        ordering = ["number"]
        constraints = [models.UniqueConstraint(fields=["project", "number"], name="one_action_a_number")]

    def __str__(self) -> str:
        return f"Action {self.number}: {self.description}"

    @classmethod
    def of(cls, project: Project) -> models.QuerySet["Action"]:
        return cls.objects.filter(project=project, removed=False)
