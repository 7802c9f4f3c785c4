from functools import cached_property
from typing import Any, cast

from django.db import models
from django.db.models.functions import Cast
from django.utils import timezone
from msgspec import Raw

from elicitation import typed
from elicitation.projects.models import Member, Project
from elicitation.runs import last_shown, packed, registry
from elicitation.runs.flags import Flag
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
    seen_at = models.DateTimeField(null=True)  # by a worker that had no lane free for it
    seconds = models.FloatField(default=0)  # of processor time, for the last run
    gists = models.JSONField(
        default=dict
    )  # of the last run: `Analysis.gist` or null, for each method that is not empty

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
    # By method, as are the results. Both can be huge: defer them, and ask `inputs_for` and `results_for`.
    inputs = packed.PackedField()
    digest = models.CharField(max_length=64)
    results = packed.PackedField()
    methods = models.JSONField(default=list)  # the keys of both
    parts = models.ManyToManyField(Part, related_name="runs")
    seed = models.PositiveIntegerField()
    program_version = models.CharField(max_length=30)
    created_at = models.DateTimeField(default=timezone.now)
    erasures = models.PositiveIntegerField(default=0)  # of an expert's comments: the one change that a run may undergo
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

    def mark_as_imported(self, new_ids: object) -> None:
        self.imported, self.methods = True, list(typed.members_of(packed.as_json(self.inputs)))

    def inputs_for(self, analysis: registry.Analysis[Inputs, Any]) -> Inputs:
        return typed.decoded(analysis.inputs, self.inputs_as_text(analysis.method))

    def results_for(self, analysis: registry.Analysis[Any, Results]) -> Results:
        """In today's type, whichever version stored them. Others may be given the same, so leave them as they are."""
        method, loaded = analysis.method, self._unpacked.loaded
        if self.is_of_release_1:
            return analysis.from_json(self.stored_results(method), of_release_1=True)
        if analysis.parts:
            return analysis.from_text(self.results_as_text(method))
        if method not in loaded:
            loaded[method] = analysis.from_text(self.results_as_text(method))
        return cast(Results, loaded[method])

    def as_read_by(self, member: Member, analysis: registry.Analysis[Any, Results], results: Results) -> Results:
        """A method's results, with what checks found against them, and without what this member may not see."""
        results = self.as_checked(analysis, results)
        return analysis.for_viewers.results(results) if analysis.for_viewers and not member.can_edit else results

    def as_checked(self, analysis: registry.Analysis[Any, Results], results: Results) -> Results:
        if analysis.take_flags and self.against_heps:
            return analysis.take_flags(results, self.against_heps)
        return results

    def is_read_as_stored(self, member: Member, analysis: registry.Analysis[Any, Any]) -> bool:
        return not (analysis.hides_part_from(member) or (analysis.take_flags and self.against_heps))

    @cached_property
    def against_heps(self) -> dict[int, list[Flag]]:
        checks = (each for each in registry.checks() if each.method in self.methods)
        return registry.against_heps({each.method: self.results_for(each) for each in checks})

    def stored_results(self, method: str) -> Json:
        return typed.decoded(Json, self.results_as_text(method))

    def inputs_as_text(self, method: str) -> Raw:
        return self._with_parts("inputs", method, self.own_inputs)

    def results_as_text(self, method: str) -> Raw:
        return self._with_parts("results", method, self.own_results)

    @cached_property
    def own_inputs(self) -> dict[str, Raw]:
        """By method, as text, and without the parts that runs share."""
        return typed.members_of(packed.unpack(self._packed("inputs")))

    @property
    def own_results(self) -> dict[str, Raw]:
        return self._unpacked.texts

    @cached_property
    def _unpacked(self) -> last_shown.Unpacked:
        return last_shown.unpacked(self._packed("results"))

    def _packed(self, field: str) -> bytes:
        if field in self.get_deferred_fields():
            return packed.as_stored(Run.objects.filter(pk=self.pk), field)
        return packed.pack(getattr(self, field))

    def _with_parts(self, field: str, method: str, by_method: dict[str, Raw]) -> Raw:
        own = by_method.get(method, Raw(b"{}"))
        if not (self.pk and registry.ANALYSES[method].parts):
            return own
        parts = self.parts.filter(method=method).values_list("name", Cast(field, models.TextField()))
        return Raw(packed.as_json(typed.members_of(own) | {name: Raw(text) for name, text in parts}))


class Figure(models.Model):
    run = models.ForeignKey(Run, models.CASCADE, related_name="figures")
    method = models.CharField(max_length=30)
    name = models.CharField(max_length=100)
    svg = models.TextField()

    def __str__(self) -> str:
        return self.name
