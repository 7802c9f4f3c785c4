from typing import Any

from django.db import models
from django.utils import timezone

from elicitation import typed
from elicitation.projects.models import Project
from elicitation.runs import registry
from elicitation.runs.registry import Inputs, Results
from elicitation.typed import Json


class Schedule(models.Model):
    """Whether a project's results are due. They are while `finished` lags behind `wanted`, its count of changes."""

    project = models.OneToOneField(Project, models.CASCADE, primary_key=True, related_name="schedule")
    wanted = models.PositiveBigIntegerField(default=0)
    finished = models.PositiveBigIntegerField(default=0)
    due_since = models.DateTimeField(null=True, db_index=True)
    claim = models.UUIDField(null=True)
    claimed_until = models.DateTimeField(null=True)
    attempts = models.PositiveIntegerField(default=0)
    error = models.TextField(blank=True)

    def __str__(self) -> str:
        return f"{self.finished} of {self.wanted}"


class Part(models.Model):
    """The inputs and results of a `registry.Bulk`. It never changes, and goes with the last run that holds it."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="parts")
    method = models.CharField(max_length=30)
    name = models.CharField(max_length=50)
    digest = models.CharField(max_length=64)
    inputs = models.JSONField()
    results = models.JSONField()

    def __str__(self) -> str:
        return self.name


class Run(models.Model):
    """One calculation, with everything it read. Its inputs and results never change, and name experts by id only."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="runs")
    number = models.PositiveIntegerField()
    inputs = models.JSONField()  # by analysis, as are the results
    digest = models.CharField(max_length=64)
    results = models.JSONField()
    parts = models.ManyToManyField(Part, related_name="runs")
    seed = models.PositiveIntegerField()
    program_version = models.CharField(max_length=30)
    created_at = models.DateTimeField(default=timezone.now)
    kept = models.BooleanField(default=False)  # from pruning, because it was issued
    imported = models.BooleanField(default=False)  # its ids are those of the project that it came from

    class Meta:
        ordering = ["-number"]
        constraints = [models.UniqueConstraint(fields=["project", "number"], name="one_run_a_number")]

    def __str__(self) -> str:
        return f"Run {self.number}"

    @property
    def is_of_release_1(self) -> bool:
        return self.program_version == "0.1.0"

    def inputs_for(self, analysis: registry.Analysis[Inputs, Any]) -> Inputs:
        return typed.load(analysis.inputs, self.stored_inputs(analysis.method))

    def results_for(self, analysis: registry.Analysis[Any, Results]) -> Results:
        """In today's type, whichever version stored them."""
        return analysis.from_json(self.stored_results(analysis.method), self.is_of_release_1)

    def stored_inputs(self, method: str) -> Json:
        return self._with_parts("inputs", method)

    def stored_results(self, method: str) -> Json:
        return self._with_parts("results", method)

    def _with_parts(self, field: str, method: str) -> Json:
        own = dict(getattr(self, field).get(method, {}))
        if self.pk and registry.ANALYSES[method].parts:
            own.update(self.parts.filter(method=method).values_list("name", field))
        return own


class Figure(models.Model):
    run = models.ForeignKey(Run, models.CASCADE, related_name="figures")
    method = models.CharField(max_length=30)
    name = models.CharField(max_length=100)
    svg = models.TextField()

    def __str__(self) -> str:
        return self.name
