"""What to fix first, and the what-if."""

import re

from django.core.exceptions import ValidationError
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from elicitation.methods.scenarios import advice, plans
from elicitation.methods.scenarios.api.results import (
    CappedTaskSerializer,
    FallSerializer,
    NumberedSerializer,
    OutcomeSerializer,
)
from elicitation.projects.api.base import ProjectView
from elicitation.projects.tree import Tree
from elicitation.runs import status
from elicitation.runs.api import FlagSerializer, ResultsSerializer
from elicitation.typed import Json

_MEASURE = r"^([0-9]{1,2}):(0(?:\.[0-9]{1,20})?|1(?:\.0{1,20})?)(?::([0-9]{1,18}))?$"


class _FromTheRunSerializer(serializers.Serializer):
    status = ResultsSerializer._declared_fields["status"]
    provisional = ResultsSerializer._declared_fields["provisional"]


class ConditionInScenarioSerializer(NumberedSerializer, FallSerializer):
    method = serializers.CharField(help_text="The one that gives the most without the condition.")
    rank = serializers.IntegerField()
    tasks = serializers.IntegerField()


class ConditionToFixSerializer(serializers.Serializer):
    epc = serializers.IntegerField()
    name = serializers.CharField()
    remedy = serializers.CharField()
    tasks = serializers.IntegerField(help_text="How many have it.")
    share = serializers.FloatField(help_text="By which the sum of the HEPs would fall without it.")
    capped_tasks = serializers.IntegerField(help_text="How many capped tasks need it removed along with others.")
    flags = FlagSerializer(many=True, help_text="Those of its tasks; of many alike, the first few.")
    scenarios = ConditionInScenarioSerializer(many=True)


class CappedTaskToFixSerializer(CappedTaskSerializer):
    remedy = serializers.CharField()


class FixFirstSerializer(_FromTheRunSerializer):
    capped = CappedTaskToFixSerializer(many=True)
    conditions = ConditionToFixSerializer(many=True)
    flags = FlagSerializer(many=True)


class WhatIfSerializer(_FromTheRunSerializer, OutcomeSerializer):
    pass


class FixFirst(ProjectView):
    serializer_class = FixFirstSerializer

    def get(self, request: Request, project_id: int) -> Response:
        """The capped tasks; then the conditions, by how much removing each would lower the study and each scenario."""
        standing = status.standing_for(self.member)
        return self.reply(_head(standing) | advice.before_fixing(standing) | {"conditions": advice.fix_first(standing)})


class WhatIf(ProjectView):
    serializer_class = WhatIfSerializer

    @extend_schema(
        parameters=[
            OpenApiParameter(
                "measure",
                {"type": "array", "items": {"type": "string", "pattern": _MEASURE}, "maxItems": plans.MAX_MEASURES},
                description="EPC:REDUCTION, or EPC:REDUCTION:TASK_ID for one task or branch. 2:0.5 halves EPC 2.",
            )
        ]
    )
    def get(self, request: Request, project_id: int) -> Response:
        """The study, its scenarios and its tasks, before and after some measures. Stores nothing."""
        given = request.query_params.getlist("measure")
        if unknown := request.query_params.keys() - {"measure"}:
            raise ValidationError({min(unknown): "There is no such parameter. Use: measure."})
        if len(given) > plans.MAX_MEASURES:
            raise ValidationError({"measure": f"Give at most {plans.MAX_MEASURES}."})
        standing = status.standing_for(self.member)
        return self.reply(_head(standing) | advice.what_if(standing, Tree(self.project), list(map(_measure, given))))


def _head(standing: status.Standing) -> Json:
    return {"status": standing.status, "provisional": standing.provisional}


def _measure(text: str) -> Json:
    if not (found := re.fullmatch(_MEASURE, text)):
        raise ValidationError(
            {"measure": "Write EPC:REDUCTION or EPC:REDUCTION:TASK_ID, with a reduction from 0 to 1."}
        )
    return {"epc": int(found[1]), "reduction": float(found[2]), "task": int(found[3]) if found[3] else None}
