"""The operators, the indices and the indicators. Only analysts may even read them."""

from functools import partial
from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from elicitation.methods.operators import edits
from elicitation.methods.operators.edits import indices
from elicitation.methods.operators.models import Index, Indicator, Operator
from elicitation.projects.api import previews
from elicitation.projects.api.base import Ids
from elicitation.projects.api.listed import GrowingList, ItemList, ItemSerializer, OneItem, RestoreItem, confirming


class OperatorSerializer(ItemSerializer):
    pseudonym = serializers.CharField(read_only=True)
    assessors = Ids(required=False, help_text="Expert ids. None means the whole panel.")
    grades = serializers.DictField(
        child=serializers.IntegerField(allow_null=True, min_value=1, max_value=5),
        required=False,
        help_text="The analyst's own, by sub-index number; 1 is strongly reliable. An edit keeps those that it does "
        "not give; null clears one.",
    )

    class Meta:
        model = Operator
        read_only_fields = ["number", "removed"]
        fields = [*read_only_fields, "name", "pseudonym", "description", "assessed", "assessors", "grades", "version"]


class OperatorIndexSerializer(ItemSerializer):
    parent = serializers.IntegerField(  # type: ignore[assignment]
        required=False, allow_null=True, min_value=1, max_value=2**31 - 1, help_text="For a sub-index: its index."
    )

    class Meta:
        model = Index
        read_only_fields = ["number", "removed"]
        fields = [*read_only_fields, "name", "description", "parent", "version"]


class OperatorIndicatorSerializer(ItemSerializer):
    words = serializers.ListField(child=serializers.CharField(), read_only=True, help_text="None: it holds numbers.")
    order = serializers.ListField(
        child=serializers.CharField(), required=False, max_length=edits.MOST_WORDS, help_text="From worst to best."
    )

    class Meta:
        model = Indicator
        read_only_fields = ["number", "removed"]
        fields = [*read_only_fields, "name", "reverse", "words", "order", "version"]


class Operators(GrowingList):
    serializer_class = OperatorSerializer
    analysts_only = True

    def items(self) -> Any:
        return super().items().prefetch_related("assessors")

    def add(self, values: dict[str, Any]) -> Operator:
        return edits.add_operator(self.project, self.user, values)


@confirming(
    patch="Renaming an operator whom assessors have graded needs confirming.",
    delete="With answers it needs confirming. They are kept, and count again if it is restored.",
)
class OneOperator(OneItem):
    serializer_class = OperatorSerializer
    analysts_only = True
    dry_runs = ("PATCH",)

    @extend_schema(parameters=[previews.PREVIEW], responses=previews.or_preview(OperatorSerializer))
    def patch(self, request: Request, **ids: int) -> Response:
        if self.flag("dry_run"):
            change = partial(edits.change_operator, self.item(), self.user, self.valid(), confirmed=True)
            return previews.reply(self.project, change)
        return super().patch(request, **ids)

    def change(self, operator: Operator, values: dict[str, Any]) -> None:
        edits.change_operator(operator, self.user, values, self.confirmed)

    def remove(self, operator: Operator) -> None:
        edits.remove_operator(operator, self.user, self.confirmed)


@confirming(post="Adding to a group that has been weighed needs confirming.")
class Indices(GrowingList):
    serializer_class = OperatorIndexSerializer
    analysts_only = True

    def add(self, values: dict[str, Any]) -> Index:
        return indices.add(self.project, self.user, values, self.confirmed)


@confirming(
    patch="Rewording an index that has been weighed or graded needs confirming.",
    delete="Its sub-indices go with it. Comparisons and grades are kept, and count again if it is restored.",
)
class OneIndex(OneItem):
    serializer_class = OperatorIndexSerializer
    analysts_only = True
    dry_runs = ("DELETE",)

    @extend_schema(parameters=[previews.PREVIEW], responses={200: previews.PreviewSerializer, 204: None})
    def delete(self, request: Request, **ids: int) -> Response:
        if self.flag("dry_run"):
            return previews.reply(self.project, partial(indices.remove, self.item(), self.user, confirmed=True))
        return super().delete(request, **ids)

    def change(self, index: Index, values: dict[str, Any]) -> None:
        indices.change(index, self.user, values, self.confirmed)

    def remove(self, index: Index) -> None:
        indices.remove(index, self.user, self.confirmed)


@confirming(post="Brings it back. If its group was weighed without it, that needs confirming.")
class RestoreIndex(RestoreItem):
    def restore(self, index: Index) -> None:
        indices.restore(index, self.user, self.confirmed)


class Indicators(ItemList):
    """The columns of the record. An upload adds them."""

    serializer_class = OperatorIndicatorSerializer
    analysts_only = True


@confirming(patch="An order that leaves out a word of the record needs confirming.")
class OneIndicator(OneItem):
    serializer_class = OperatorIndicatorSerializer
    analysts_only = True

    def change(self, indicator: Indicator, values: dict[str, Any]) -> None:
        edits.change_indicator(indicator, self.user, values, self.confirmed)
