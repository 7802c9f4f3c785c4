import hashlib
import json
from typing import Any, ClassVar

from django.db import models

from elicitation.projects.listed import Numbered
from elicitation.projects.models import Project
from elicitation.projects.options import MethodOptions
from elicitation.questionnaires.models import Expert


class Options(MethodOptions):
    class Labels(models.TextChoices):
        RECORD = "record", "The grades or counts of unsafe acts in the record"
        EVALUATION = "evaluation", "The grades from the fuzzy evaluation"
        BOTH = "both", "The record's where it has one, else the fuzzy evaluation's"

    pseudonyms = models.BooleanField(default=False)
    only_consistent = models.BooleanField(default=False)
    labels = models.CharField(max_length=10, choices=Labels.choices, default=Labels.RECORD)
    variance = models.FloatField(default=0.85)
    components = models.PositiveSmallIntegerField(null=True, blank=True)
    clip = models.FloatField(null=True, blank=True)

    def __str__(self) -> str:
        return "Operator evaluation options"

    def faults(self) -> dict[str, str]:
        found = {}
        if not 0 < self.variance <= 1:
            found["variance"] = "Give a share above 0 and up to 1, such as 0.85 or 85%."
        if self.components is not None and not 1 <= self.components <= Indicator.most:
            found["components"] = f"Give a number from 1 to {Indicator.most}, or none."
        if self.clip is not None and not 1 <= self.clip <= 10:
            found["clip"] = "Give 1 to 10 standard deviations, or none."
        return found


class Index(Numbered):
    """An index, or with a `parent` one of its sub-indices."""

    parent = models.PositiveIntegerField(null=True, blank=True)  # an index's number

    most: ClassVar[int] = 500  # `edits.indices` holds each group to ten


class Operator(Numbered):
    assessed = models.BooleanField(default=True)  # whether assessors are asked to grade them
    assessors = models.ManyToManyField(Expert, blank=True, related_name="+")  # none: the whole panel
    grades = models.JSONField(default=dict, blank=True)  # the analyst's own, by sub-index number

    most: ClassVar[int] = 10_000

    @property
    def pseudonym(self) -> str:
        return pseudonym(self.number)


def pseudonym(number: int) -> str:
    return f"Operator #{number}"


class Indicator(Numbered):
    """A column of the record. It holds numbers, unless it has `words`."""

    reverse = models.BooleanField(default=False)  # more is worse
    words = models.JSONField(default=list, blank=True)  # all that uploads have brought
    order = models.JSONField(default=list, blank=True)  # of the words, from worst to best

    most: ClassVar[int] = 500


class Record(models.Model):
    """Every operator's indicators in one row, so that its digest alone tells whether anything has changed.

    `rows` holds by operator number: a "grade", a count of "unsafe_acts", and "values", whose place is the
    indicator's number less one. Each may be null, and the list may end early.
    """

    project = models.OneToOneField(Project, models.CASCADE, primary_key=True, related_name="+")
    rows = models.JSONField(default=dict)
    digest = models.CharField(max_length=64)
    size = models.PositiveIntegerField(default=0)

    def __str__(self) -> str:
        return "The operators' record"

    def save(self, *args: Any, **kwargs: Any) -> None:
        vars(self).update(self.summary_of(self.rows))
        super().save(*args, **kwargs)

    @staticmethod
    def summary_of(rows: dict[str, Any]) -> dict[str, Any]:
        return {"digest": hashlib.sha256(json.dumps(rows, sort_keys=True).encode()).hexdigest(), "size": len(rows)}

    @classmethod
    def of(cls, project: Project) -> "Record":
        """Its rows are read only if they are used."""
        return cls.objects.filter(project=project).defer("rows").first() or cls(project=project)
