from django.db import models
from django.utils import timezone

from elicitation.projects.models import Project, Task
from elicitation.projects.options import MethodOptions


class Options(MethodOptions):
    class Model(models.TextChoices):
        LINEAR = "linear", "Linear: one exact set of weights"
        RATIO = "ratio", "Ratio: a range for each weight, of which the midpoints are used"

    model = models.CharField(max_length=10, choices=Model.choices, default=Model.LINEAR)
    own_anchors = models.BooleanField(default=False)

    logged_as = "changed the"

    def __str__(self) -> str:
        return "HEART options"


class CatalogueItem(models.Model):
    """A project's own task type or condition, or its change to a standard one."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="+")
    name = models.CharField(max_length=200, blank=True)
    example = models.CharField(max_length=500, blank=True)
    reason = models.TextField(max_length=2000)

    class Meta:
        abstract = True


class TaskType(CatalogueItem):
    code = models.CharField(max_length=4)
    nominal = models.FloatField()
    p05 = models.FloatField(null=True, blank=True)
    p95 = models.FloatField(null=True, blank=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["project", "code"], name="one_task_type_a_code")]

    def __str__(self) -> str:
        return f"Type {self.code}"


class Condition(CatalogueItem):
    number = models.PositiveSmallIntegerField()
    multiplier = models.FloatField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["project", "number"], name="one_condition_a_number")]

    def __str__(self) -> str:
        return f"EPC {self.number}"


class Narrowing(models.Model):
    """The conditions on offer from a time on. The latest holds, and the report tells of the earlier ones too."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="+")
    held_back = models.JSONField(default=list)  # not those on offer, so that a condition added later is among them
    reason = models.TextField(max_length=2000, blank=True)
    since = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return "conditions on offer"


class Dismissal(models.Model):
    """The analyst's decision that a disagreement on a task changes nothing."""

    task = models.ForeignKey(Task, models.CASCADE, related_name="+")
    about = models.CharField(max_length=20)  # "views", or the method whose numbers are disputed
    extent = models.JSONField()  # what was dismissed, so that a wider disagreement is not
    reason = models.TextField(max_length=2000)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["task", "about"], name="one_dismissal_a_dispute")]

    def __str__(self) -> str:
        return str(self.task)


class Judgement(models.Model):
    """The analyst's own entry for a task, as `inputs.entry.Entry` describes it."""

    task = models.OneToOneField(Task, models.CASCADE, primary_key=True, related_name="+")
    entry = models.JSONField(default=dict)
    version = models.PositiveIntegerField(default=0)

    def __str__(self) -> str:
        return str(self.task)
