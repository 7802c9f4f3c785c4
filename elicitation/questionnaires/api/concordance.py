from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from calculations import concordance
from elicitation.projects.api.base import Calculator, Number, Strict, numbers, table_of

_PERMUTATIONS = (9_999, 4_999, 1_999, 999, 499)
# What one call may shuffle, in ranks: about 0.15 s. Each shuffle of an expert costs as much as a few ranks more.
_MOST_RANKS, _RANKS_A_SHUFFLE = 25_000_000, 6


class ConcordanceSerializer(Strict):
    scores = table_of(Number(allow_null=True))
    alpha = Number(default=0.05)


class ConcordanceReplySerializer(serializers.Serializer):
    w = serializers.FloatField(allow_null=True)
    s = serializers.FloatField(allow_null=True)
    chi_square = serializers.FloatField(allow_null=True)
    df = serializers.IntegerField(allow_null=True)
    p_value = serializers.FloatField(allow_null=True)
    permutation_p = serializers.FloatField(allow_null=True)
    permutation_exact = serializers.BooleanField()
    permutations = serializers.IntegerField(
        allow_null=True, help_text="The random orders behind `permutation_p`: 9,999, or fewer for a large table."
    )
    permutation_note = serializers.CharField(allow_null=True, help_text="Says so where there were fewer.")
    satisfactory = serializers.BooleanField(allow_null=True)
    significant = serializers.BooleanField(allow_null=True)
    ranks = table_of(serializers.FloatField(allow_null=True))
    rank_sums = numbers()
    left_out = serializers.ListField(child=serializers.IntegerField(), help_text="Experts with a gap, from 0.")
    reason = serializers.CharField(allow_null=True, help_text="Why W is undefined.")


class Concordance(Calculator):
    serializer_class = ConcordanceReplySerializer
    light_up_to = 500  # every score is shuffled thousands of times

    @extend_schema(request=ConcordanceSerializer)
    def post(self, request: Request) -> Response:
        """Kendall's W with ties. `scores` has a row an item and a column an expert; null is a missing score."""
        given = self.valid(ConcordanceSerializer)
        count = _permutations_for(given["scores"])
        found = concordance.kendall_w(**given, permutations=count)
        used = None if found.permutation_p is None or found.permutation_exact else count
        return self.reply(vars(found) | {"permutations": used, "permutation_note": _note(used)})


def _permutations_for(scores: list[list[float | None]]) -> int:
    """By the table's size and not by the clock, so that the same request always has the same reply."""
    experts = sum(None not in column for column in zip(*scores, strict=False))
    ranks = experts * (len(scores) + _RANKS_A_SHUFFLE)
    return next((count for count in _PERMUTATIONS if count * ranks <= _MOST_RANKS), _PERMUTATIONS[-1])


def _note(used: int | None) -> str | None:
    if used is None or used == _PERMUTATIONS[0]:
        return None
    return (
        f"The table is large, so the permutation p comes from {used:,} random orders, not {_PERMUTATIONS[0]:,}. "
        f"It is less precise, and cannot be below {1 / (used + 1):g}. The other figures are not affected."
    )
