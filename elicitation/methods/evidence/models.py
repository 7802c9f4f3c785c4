from django.db import models

from calculations import counts
from elicitation.projects.listed import Numbered
from elicitation.projects.models import Project, Task
from elicitation.projects.options import MethodOptions

MOST_DEMANDS = counts.MAX_DEMANDS
FEW_ERRORS = 5  # with fewer, chance alone moves a rate by half of itself or more
_ERROR_FACTORS = (1.5, 100)  # beyond 100, a lognormal's mean nears its 95th percentile


class Options(MethodOptions):
    class Weights(models.TextChoices):
        AUTO = "auto", "Global weights from eight seeds on, and equal ones until then"
        EQUAL = "equal", "Equal: every expert counts the same"
        GLOBAL = "global", "Global: by each expert's score on the seeds"
        ITEM = "item", "By item: also by how narrow each of their ranges is"

    error_factor = models.FloatField(default=10)
    weights = models.CharField(max_length=10, choices=Weights.choices, default=Weights.AUTO)
    cutoff = models.FloatField(null=True, blank=True, default=0)  # null: the best, which often leaves one expert

    logged_as = "changed the"

    def __str__(self) -> str:
        return "options for evidence"

    def faults(self) -> dict[str, str]:
        found, (least, most) = {}, _ERROR_FACTORS
        if not least <= self.error_factor <= most:
            found["error_factor"] = f"Give an error factor from {least} to {most}."
        if self.weights not in self.Weights.values:
            found["weights"] = "Choose auto, equal, global or item."
        if self.cutoff is not None and not 0 <= self.cutoff <= 1:
            found["cutoff"] = "Give a cutoff from 0 to 1, or none for the best."
        return found


class Count(models.Model):
    """Errors in so many demands. Scenarios refer to it, so it keeps its task, and is hidden, not deleted."""

    class Source(models.TextChoices):
        RECORDS = "records", "Records"
        OBSERVATION = "observation", "Observation"
        DRILL = "drill", "A drill"

    project = models.ForeignKey(Project, models.CASCADE, related_name="+")
    task = models.ForeignKey(Task, models.CASCADE, related_name="+")
    number = models.PositiveIntegerField()
    errors = models.PositiveBigIntegerField()
    demands = models.PositiveBigIntegerField()
    period = models.CharField(max_length=200, blank=True)
    source = models.CharField(max_length=20, choices=Source.choices, blank=True)
    definition = models.TextField(max_length=2000, blank=True)  # what counted as an error
    task_title = models.CharField(max_length=500, blank=True)  # when the count was last saved
    removed = models.BooleanField(default=False)
    version = models.PositiveIntegerField(default=1)

    class Meta:
        ordering = ["number"]
        constraints = [models.UniqueConstraint(fields=["project", "number"], name="one_count_a_number")]

    def __str__(self) -> str:
        return f"C{self.number}: {self.errors:,} in {self.demands:,}"

    @classmethod
    def of(cls, project: Project) -> models.QuerySet["Count"]:
        return cls.objects.filter(project=project, removed=False, task__deleted_at=None)


class Seed(Numbered):
    """A question with a known answer. Experts read its name and description, and never the rest."""

    truth = models.FloatField()  # a probability
    source = models.TextField(max_length=2000, blank=True)

    most = 100


class SeedTask(models.Model):
    """A task whose counts give a seed's true value. Experts are asked about it once, as about any other task."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="+")
    task = models.OneToOneField(Task, models.CASCADE, related_name="+")
    removed = models.BooleanField(default=False)

    def __str__(self) -> str:
        return str(self.task)
