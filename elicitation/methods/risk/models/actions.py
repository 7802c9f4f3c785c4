from django.core.exceptions import ValidationError
from django.db import models
from django.utils import timezone

from elicitation.methods.heart.catalogue import GREATEST_EPC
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
        return f"{self.number}: {self.title}"

    @classmethod
    def of(cls, project: Project) -> models.QuerySet["Action"]:
        return cls.objects.filter(project=project, removed=False)

    @property
    def title(self) -> str:
        """A plan's measure need not say what will be done."""
        return self.description or "Reduce " + " and ".join(f"EPC {each}" for each in self.conditions)

    @property
    def owner_name(self) -> str:
        return self.owner.name if self.owner else ""

    @property
    def is_overdue(self) -> bool:
        return self.status == "open" and self.due is not None and self.due < timezone.localdate()

    def clean(self) -> None:
        found = {}
        if self.status not in catalogue.STATUSES:
            found["status"] = f"There is no such status. Use {', '.join(catalogue.STATUSES)}."
        if self.level not in ("", *catalogue.LEVELS):
            found["level"] = f"There is no such level of control. Use {', '.join(catalogue.LEVELS)}."
        epcs = self.conditions
        if not isinstance(epcs, list) or not all(type(each) is int and 0 < each <= GREATEST_EPC for each in epcs):
            found["conditions"] = "Give a list of EPC numbers."
        if found:
            raise ValidationError(found)


class Review(models.Model):
    """A closed action's call for a new judgement of one task. It is met by one, or by saying that the old stands."""

    action = models.ForeignKey(Action, models.CASCADE, related_name="reviews")
    task = models.ForeignKey(Task, models.CASCADE, related_name="+")
    since = models.DateTimeField()
    judgement = models.JSONField(default=dict)  # the figures of the analyst's entry at that moment
    stands = models.BooleanField(default=False)
    reason = models.TextField(max_length=MAX_TEXT, blank=True)  # why it stands

    class Meta:
        constraints = [models.UniqueConstraint(fields=["action", "task"], name="one_review_a_task")]

    def __str__(self) -> str:
        return str(self.task)
