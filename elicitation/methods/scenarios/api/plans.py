from typing import Any

from rest_framework import serializers

from elicitation.methods.heart.catalogue import GREATEST_EPC
from elicitation.methods.scenarios.api.nested import GREATEST_ID
from elicitation.methods.scenarios.edits import plans
from elicitation.methods.scenarios.models import GREATEST_AMOUNT, MAX_TEXT, Plan
from elicitation.projects import listed
from elicitation.projects.api.base import Number, Strict
from elicitation.projects.api.listed import GrowingList, ItemSerializer, OneItem, RestoreItem


class MeasureSerializer(Strict):
    epc = serializers.IntegerField(min_value=1, max_value=GREATEST_EPC)
    reduction = Number(min_value=0, max_value=1, help_text="The share of the APOA that it takes away; 1 removes it.")
    task = serializers.IntegerField(
        required=False, allow_null=True, min_value=1, max_value=GREATEST_ID, help_text="A task or a branch; null: all."
    )
    action = serializers.CharField(required=False, allow_blank=True, max_length=MAX_TEXT)
    owner = serializers.CharField(required=False, allow_blank=True, max_length=listed.MAX_NAME)
    cost = Number(required=False, allow_null=True, min_value=0, max_value=GREATEST_AMOUNT)


class PlanSerializer(ItemSerializer):
    measures = MeasureSerializer(many=True, max_length=plans.MAX_MEASURES, help_text="An edit replaces them all.")  # type: ignore[call-arg]
    actions = serializers.ListField(
        child=serializers.IntegerField(), read_only=True, help_text="The id of the action that each measure is."
    )

    class Meta:
        model = Plan
        read_only_fields = ["number", "removed"]
        fields = [*read_only_fields, "name", "description", "measures", "actions", "version"]

    def to_representation(self, plan: Any) -> Any:
        measures = plans.measures_of(plan, with_action_ids=True)
        actions = [each["action_id"] for each in measures]
        return super().to_representation(vars(plan) | {"measures": measures, "actions": actions})


class Plans(GrowingList):
    serializer_class = PlanSerializer

    def add(self, values: dict[str, Any]) -> Plan:
        return plans.add(self.project, self.user, values)


class OnePlan(OneItem):
    serializer_class = PlanSerializer

    def change(self, plan: Plan, values: dict[str, Any]) -> None:
        plans.change(plan, self.user, values)

    def remove(self, plan: Plan) -> None:
        plans.set_removed(plan, self.user, True)


class RestorePlan(RestoreItem):
    def restore(self, plan: Plan) -> None:
        plans.set_removed(plan, self.user, False)
