from django.db import models

from elicitation.methods.cream import catalogue
from elicitation.methods.cream.catalogue import spellings
from elicitation.projects.listed import MAX_NAME, Numbered
from elicitation.projects.models import Project, Task
from elicitation.projects.options import MethodOptions


class Options(MethodOptions):
    class Scale(models.TextChoices):
        LEVELS = "levels", "By level: one tap a condition"
        SCORES = "scores", "From 0 to 100"

    scale = models.CharField(max_length=10, choices=Scale.choices, default=Scale.LEVELS)
    min_support = models.FloatField(default=0.2)
    min_confidence = models.FloatField(default=0.6)
    min_lift = models.FloatField(default=1)
    max_set_size = models.PositiveSmallIntegerField(default=3)
    k = models.FloatField(default=0.25)
    # With both of these, k follows from them instead.
    cfp_min = models.FloatField(null=True, blank=True)
    cfp_max = models.FloatField(null=True, blank=True)

    def __str__(self) -> str:
        return "CREAM options"

    def faults(self) -> dict[str, str]:
        low, high = self.cfp_min, self.cfp_max
        if found := catalogue.out_of_range(vars(self)):
            return found
        if (low is None) != (high is None):
            return {"cfp_min" if low is None else "cfp_max": "Give both ends of the range, or neither."}
        if low and high and low >= high:
            return {"cfp_min": "The lowest probability must be below the highest."}
        return {}


class Position(Numbered):
    """A job or a task whose working conditions are rated."""

    task = models.OneToOneField(Task, models.SET_NULL, null=True, blank=True, related_name="+")
    # The analyst's own, by CPC: a level, a score or probabilities by level. Each takes the place of the panel's.
    ratings = models.JSONField(default=dict, blank=True)
    reason = models.TextField(blank=True, max_length=2000)
    # Of the panel's disagreement: the reason, and how large the disagreement was then.
    dismissal = models.JSONField(null=True, blank=True)


class ContextFactor(Numbered):
    weight = models.FloatField(null=True, blank=True)  # null: from the accident records
    reason = models.TextField(blank=True, max_length=2000)

    most = 30

    class Meta(Numbered.Meta):
        verbose_name = "factor"

    @property
    def cpc(self) -> str | None:
        return spellings.exact_condition(self.name)


class Accident(models.Model):
    project = models.ForeignKey(Project, models.CASCADE, related_name="+")
    reference = models.CharField(max_length=MAX_NAME)
    factors = models.JSONField(default=list, blank=True)  # the numbers of those that were present

    most = 5000

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.reference

    @classmethod
    def of(cls, project: Project) -> models.QuerySet["Accident"]:
        return cls.objects.filter(project=project)


class CognitiveStep(Numbered):
    class Function(models.TextChoices):
        OBSERVATION = "observation"
        INTERPRETATION = "interpretation"
        PLANNING = "planning"
        EXECUTION = "execution"

    function = models.CharField(max_length=20, choices=Function.choices)
    basic_probability = models.FloatField()
    # The number of the position whose conditions hold wherever `effects` is silent.
    position = models.PositiveIntegerField(null=True, blank=True)
    effects = models.JSONField(default=dict, blank=True)  # by factor number: improved, neutral or reduced

    class Meta(Numbered.Meta):
        verbose_name = "step"
