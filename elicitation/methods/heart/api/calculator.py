"""Calculators, which store nothing."""

from dataclasses import asdict
from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from calculations import consistency, heart
from elicitation.methods.heart import catalogue
from elicitation.methods.heart.analysis.best_worst import SOLVERS
from elicitation.methods.heart.edits.catalogue import TYPE_CODE
from elicitation.methods.heart.inputs import entry as entries
from elicitation.methods.heart.inputs.entry import EXTRA_PEOPLE, INACTIVITY
from elicitation.projects.api.base import BoundedList, Calculator, Number, Strict, numbers

_MOST_CRITERIA = 100
# With labels of their own, the schema tells these choices from the same in the results.
_MODELS = {"linear": "One exact set of weights", "ratio": "A range for each weight"}


class HeartConditionSerializer(Strict):
    epc = serializers.IntegerField(
        min_value=1, max_value=catalogue.GREATEST_EPC, help_text="From 39 it needs a multiplier."
    )
    apoa = Number(min_value=0, max_value=1)
    multiplier = Number(min_value=1, max_value=catalogue.GREATEST_MULTIPLIER, required=False)

    def validate(self, condition: dict[str, Any]) -> dict[str, Any]:
        if condition["epc"] not in heart.MULTIPLIERS and "multiplier" not in condition:
            raise serializers.ValidationError({"epc": "HEART's own run from 1 to 38. Give any other its multiplier."})
        return condition


class HeartSerializer(Strict):
    gtt = serializers.RegexField(f"^{TYPE_CODE.pattern}$", help_text="A to H or M; any other needs its `nominal`.")
    conditions = HeartConditionSerializer(many=True, required=False, max_length=catalogue.GREATEST_EPC)  # type: ignore[call-arg]
    nominal = Number(min_value=catalogue.LEAST_NOMINAL, max_value=1, required=False)
    hours = Number(min_value=0, max_value=entries.MAX_HOURS, required=False, help_text="For EPC 34.")
    extra_people = serializers.IntegerField(
        min_value=0, max_value=entries.MAX_EXTRA_PEOPLE, required=False, help_text="For EPC 37."
    )

    def validate(self, task: dict[str, Any]) -> dict[str, Any]:
        if task["gtt"] not in heart.TASK_TYPES and "nominal" not in task:
            cause = f"Choose from: {', '.join(heart.TASK_TYPES)}. Give any other type its nominal value."
            raise serializers.ValidationError({"gtt": cause})
        return task

    def validate_conditions(self, conditions: list[dict[str, Any]]) -> list[dict[str, Any]]:
        epcs = [each["epc"] for each in conditions]
        if repeated := [epc for epc in epcs if epcs.count(epc) > 1]:
            raise serializers.ValidationError(f"EPC {repeated[0]} is given twice.")
        return conditions


class HeartReplySerializer(serializers.Serializer):
    hep = serializers.FloatField()
    uncapped_hep = serializers.FloatField()
    capped = serializers.BooleanField()
    nominal = serializers.FloatField()
    multipliers = numbers()
    effects = numbers()


class BwmSerializer(Strict):
    best_to_others = BoundedList(child=serializers.IntegerField(min_value=1, max_value=9), max_length=_MOST_CRITERIA)
    others_to_worst = BoundedList(child=serializers.IntegerField(min_value=1, max_value=9), max_length=_MOST_CRITERIA)
    best = serializers.IntegerField(
        required=False, allow_null=True, min_value=0, max_value=_MOST_CRITERIA, help_text="From 0."
    )
    worst = serializers.IntegerField(
        required=False, allow_null=True, min_value=0, max_value=_MOST_CRITERIA, help_text="From 0."
    )
    model = serializers.ChoiceField(list(_MODELS.items()), default="linear")


class BwmReplySerializer(serializers.Serializer):
    model = serializers.CharField()
    weights = numbers()
    lower = numbers(required=False, help_text="Ratio model only.")
    upper = numbers(required=False, help_text="Ratio model only.")
    xi = serializers.FloatField()
    best = serializers.IntegerField()
    worst = serializers.IntegerField()
    input_cr = serializers.FloatField()
    threshold = serializers.FloatField()
    threshold_published = serializers.BooleanField()
    output_cr = serializers.FloatField(allow_null=True)
    consistent = serializers.BooleanField()
    above_best_to_worst = serializers.ListField(child=serializers.IntegerField())
    reversed_pairs = serializers.ListField(child=serializers.ListField(child=serializers.IntegerField()))
    to_reconsider = serializers.ListField(child=serializers.DictField())


class Heart(Calculator):
    serializer_class = HeartReplySerializer

    @extend_schema(request=HeartSerializer)
    def post(self, request: Request) -> Response:
        given = self.valid(HeartSerializer)
        conditions, listed = given.get("conditions", []), dict(heart.MULTIPLIERS)
        if "hours" in given:
            listed[INACTIVITY] = heart.inactivity_multiplier(given["hours"])
        if "extra_people" in given:
            listed[EXTRA_PEOPLE] = heart.team_multiplier(given["extra_people"])
        nominal = given.get("nominal") or heart.TASK_TYPES[given["gtt"]].nominal
        multipliers = [each.get("multiplier") or listed[each["epc"]] for each in conditions]
        result = heart.assess(nominal, multipliers, [each["apoa"] for each in conditions])
        return self.reply(asdict(result) | {"nominal": nominal, "multipliers": multipliers})


class Bwm(Calculator):
    serializer_class = BwmReplySerializer

    @extend_schema(request=BwmSerializer)
    def post(self, request: Request) -> Response:
        problem = self.valid(BwmSerializer)
        model = problem.pop("model")
        solved = SOLVERS[model](**problem)
        check = consistency.check(**problem)
        output_cr = consistency.output_ratio(float(solved.xi), check.best_to_worst)
        return self.reply(asdict(check) | vars(solved) | {"model": model, "output_cr": output_cr})
