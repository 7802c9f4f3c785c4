from typing import Any

from django.http import HttpResponse
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request

from calculations import factor_weights
from elicitation.projects.api.base import Calculator, Number, Strict, numbers, table_of
from elicitation.typed import encoded

# The reply has a coefficient for every mark in every iteration. So many take about 30 ms.
_LIGHT_COEFFICIENTS, _MOST_ITERATIONS = 50_000, 100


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
    may_take_long = True

    @extend_schema(request=FactorMarksSerializer)
    def post(self, request: Request) -> HttpResponse:
        """Weights from marks of 1 to 10. `marks` has a row a factor and a column an expert; null is a missing mark."""
        given = self.valid(FactorMarksSerializer)
        marks = sum(map(len, given["marks"]))
        light = min(max(_LIGHT_COEFFICIENTS // max(marks, 1), 1), _MOST_ITERATIONS)
        found = factor_weights.from_marks(**given, max_iterations=light)
        if not (found.converged or found.reason or light == _MOST_ITERATIONS):
            self.hand_over()
            found = factor_weights.from_marks(**given, max_iterations=_MOST_ITERATIONS)
        return HttpResponse(encoded(found), content_type="application/json")
