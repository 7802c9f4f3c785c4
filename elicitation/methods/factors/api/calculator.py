from dataclasses import asdict
from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from calculations import factor_weights
from elicitation.projects.api.base import Calculator, Number, Strict, numbers, table_of


class FactorMarksSerializer(Strict):
    marks = table_of(Number(allow_null=True))
    tolerance = Number(
        required=False, allow_null=True, help_text="φ: for n factors, from 0.01/n to 0.1/n, the default."
    )


def _with_gaps(**options: Any) -> serializers.ListField:
    return serializers.ListField(child=serializers.FloatField(allow_null=True), **options)


class FactorIterationSerializer(serializers.Serializer):
    means = numbers()
    weights = numbers()
    competence = _with_gaps()
    change = serializers.FloatField(allow_null=True, help_text="The largest move of a weight.")
    coefficients = table_of(serializers.FloatField(allow_null=True))


class FactorWeightsSerializer(serializers.Serializer):
    weights = numbers(allow_null=True)
    competence = _with_gaps(allow_null=True, help_text="Closeness to the group, not skill.")
    iterations = FactorIterationSerializer(many=True)
    tolerance = serializers.FloatField()
    converged = serializers.BooleanField()
    reason = serializers.CharField(allow_null=True, help_text="Why there are no weights.")


class FactorWeights(Calculator):
    serializer_class = FactorWeightsSerializer

    @extend_schema(request=FactorMarksSerializer)
    def post(self, request: Request) -> Response:
        """Weights from marks of 1 to 10. `marks` has a row a factor and a column an expert; null is a missing mark."""
        return self.reply(asdict(factor_weights.from_marks(**self.valid(FactorMarksSerializer))))
