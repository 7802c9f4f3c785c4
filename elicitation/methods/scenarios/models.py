from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models

from calculations.fault_tree import DEPENDENCE
from elicitation.methods.risk.models import Action
from elicitation.projects.listed import Numbered
from elicitation.projects.models import Task
from elicitation.projects.options import MethodOptions

GATES = ("and", "or")
LEAVES = ("task", "event", "figure")
HUMAN = ("task", "figure")  # the leaves that are human failures
CREDIT_LIMIT = 1e-5
MAX_LABEL, MAX_TEXT = 500, 2000
GREATEST_AMOUNT = 1e12

_SHARE = [MinValueValidator(0.0), MaxValueValidator(1.0)]
_AMOUNT = [MinValueValidator(0.0), MaxValueValidator(GREATEST_AMOUNT)]


class Options(MethodOptions):
    credit_limit = models.FloatField(default=CREDIT_LIMIT, validators=_SHARE)

    logged_as = "changed the"

    def __str__(self) -> str:
        return "options of the scenarios"


class Scenario(Numbered):
    target = models.FloatField(null=True, blank=True, validators=_SHARE)
    demands_per_year = models.FloatField(null=True, blank=True, validators=_AMOUNT)

    # The branch that it was made from, and the tasks that were then taken out, so that a new task can be told apart.
    made_from = models.ForeignKey(Task, models.SET_NULL, null=True, blank=True, related_name="+")
    taken_out = models.ManyToManyField(Task, blank=True, related_name="+")

    most = 50


class Node(models.Model):
    """A line of a scenario's tree, read as an outline: a gate's inputs follow it, one level deeper."""

    scenario = models.ForeignKey(Scenario, models.CASCADE, related_name="nodes")
    position = models.PositiveIntegerField()  # from 1
    depth = models.PositiveIntegerField()  # from 0
    kind = models.CharField(max_length=10, choices=[(each, each) for each in (*GATES, *LEAVES, "scenario")])
    label = models.CharField(max_length=MAX_LABEL, blank=True)  # of a gate, an event or a figure
    task = models.ForeignKey(Task, models.CASCADE, null=True, related_name="+")
    probability = models.FloatField(null=True, validators=_SHARE)  # an event's, with its source
    source = models.TextField(max_length=MAX_TEXT, blank=True)
    method = models.CharField(max_length=30, blank=True)  # which offers the figure, under the key
    key = models.CharField(max_length=200, blank=True)
    included = models.ForeignKey(Scenario, models.CASCADE, null=True, related_name="+")
    dependence = models.CharField(max_length=10, choices=[(each, each) for each in DEPENDENCE], default="zero")
    reason = models.TextField(max_length=MAX_TEXT, blank=True)  # for the dependence

    class Meta:
        ordering = ["scenario_id", "position"]
        constraints = [models.UniqueConstraint(fields=["scenario", "position"], name="one_node_a_position")]

    def __str__(self) -> str:
        return self.label or self.kind


class Plan(Numbered):
    most = 20


class Measure(models.Model):
    """An action, with what a plan expects it to achieve and to cost."""

    plan = models.ForeignKey(Plan, models.CASCADE, related_name="measures")
    epc = models.PositiveIntegerField()
    reduction = models.FloatField(validators=_SHARE)  # the share of the APOA that it takes away
    task = models.ForeignKey(Task, models.CASCADE, null=True, related_name="+")  # or a branch; null: every task
    as_action = models.OneToOneField(Action, models.CASCADE, related_name="+")
    cost = models.FloatField(null=True, validators=_AMOUNT)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"EPC {self.epc}"
