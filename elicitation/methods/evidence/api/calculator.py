from dataclasses import asdict
from typing import Any

from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from calculations import classical_model, counts
from calculations.classical_model import ENOUGH_SEEDS, Item, Pool
from elicitation.projects.api.base import BoundedList, Calculator, Number, Strict, numbers

_MOST_ITEMS, _MOST_EXPERTS, _MOST_QUANTILES = 500, 100, 9


class CountAndPriorSerializer(Strict):
    median = Number(help_text="The judged HEP: the median of a lognormal prior, which is cut off at 1.")
    errors = serializers.IntegerField(min_value=0, max_value=counts.MAX_DEMANDS)  # type: ignore[assignment]
    demands = serializers.IntegerField(min_value=0, max_value=counts.MAX_DEMANDS)
    error_factor = Number(default=10.0, help_text="The prior's 95% bound over its median. Above 1.")


class CountUpdateSerializer(serializers.Serializer):
    mean = serializers.FloatField()
    p05 = serializers.FloatField()
    p50 = serializers.FloatField()
    p95 = serializers.FloatField()
    log_likelihood = serializers.FloatField(help_text="Natural log of the chance of this count under the prior.")
    chance_of_so_few = serializers.FloatField(help_text="Of this many errors or fewer, under the prior.")
    chance_of_so_many = serializers.FloatField(help_text="Of this many errors or more, under the prior.")
    conflict = serializers.CharField(allow_null=True, help_text="`more` or `fewer`, where that chance is below 0.05.")
    demands_to_learn = serializers.IntegerField(help_text="The fewest without an error that halve the prior's p95.")


class Counts(Calculator):
    serializer_class = CountUpdateSerializer

    @extend_schema(request=CountAndPriorSerializer)
    def post(self, request: Request) -> Response:
        """A HEP updated from so many errors in so many demands. No demands give the prior."""
        given = self.valid(CountAndPriorSerializer)
        found = counts.update(**given)
        needed = counts.demands_to_learn(given["median"], given["error_factor"])
        return self.reply(asdict(found) | {"conflict": found.conflict, "demands_to_learn": needed})


@extend_schema_field({"oneOf": [{"type": "number", "minimum": 0, "maximum": 1}, {"type": "string", "enum": ["best"]}]})
class _Cutoff(Number):
    default_error_messages = {"invalid": 'Give a number from 0 to 1, or "best".'}

    def to_internal_value(self, data: Any) -> Any:
        return data if data == "best" else super().to_internal_value(data)


class ClassicalItemSerializer(Strict):
    scale = serializers.ChoiceField(["log", "linear"])
    truth = Number(required=False, allow_null=True, help_text="A seed's true value.")


class ClassicalStudySerializer(Strict):
    items = BoundedList(child=ClassicalItemSerializer(), max_length=_MOST_ITEMS)
    assessments = BoundedList(
        child=BoundedList(
            child=BoundedList(child=Number(), max_length=_MOST_QUANTILES, allow_null=True), max_length=_MOST_ITEMS
        ),
        max_length=_MOST_EXPERTS,
        help_text="By expert, then item: the quantiles in rising order, or null for no answer.",
    )
    quantiles = BoundedList(
        child=Number(), max_length=_MOST_QUANTILES, required=False, help_text="By default 0.05, 0.5 and 0.95."
    )
    weights = serializers.ChoiceField(
        ["equal", "global", "item"],
        required=False,
        help_text=f"By default `global`, or `equal` where `seeds_counted` is below {ENOUGH_SEEDS}.",
    )
    cutoff = _Cutoff(required=False, help_text="An expert with a lower calibration gets no weight. By default 0.")


class _ScoredSerializer(serializers.Serializer):
    calibration = serializers.FloatField(allow_null=True, help_text="Null where no seed was answered.")
    information = serializers.FloatField(allow_null=True, help_text="The mean over the seeds answered.")


class ClassicalExpertSerializer(_ScoredSerializer):
    seeds = serializers.IntegerField(help_text="How many the expert answered.")
    bins = serializers.ListField(child=serializers.IntegerField(), help_text="The true values in each, lowest first.")
    weight = serializers.FloatField(help_text="Scaled to 1 over the experts. With item weights, the global one.")


class ClassicalPoolSerializer(_ScoredSerializer):
    quantiles = serializers.ListField(
        child=numbers(allow_null=True), help_text="By item; null where nobody with weight answered. Not capped at 1."
    )
    shares = serializers.ListField(child=numbers(), help_text="By item, then expert: the weight in that item's pool.")


class ClassicalModelSerializer(serializers.Serializer):
    experts = ClassicalExpertSerializer(many=True)
    pooled = ClassicalPoolSerializer()
    weights = serializers.CharField(help_text="Those used.")
    cutoff = serializers.FloatField(help_text="The one used.")
    seeds_counted = serializers.IntegerField(help_text="The fewest seeds answered by an expert who answered any.")
    notes = serializers.ListField(child=serializers.CharField(), help_text="Choices made for you, and doubts.")


class ClassicalModel(Calculator):
    serializer_class = ClassicalModelSerializer
    may_take_long = True

    @extend_schema(request=ClassicalStudySerializer)
    def post(self, request: Request) -> Response:
        """Experts' quantiles, scored on the items with a `truth` and pooled by Cooke's classical model."""
        given = self.valid(ClassicalStudySerializer)
        given["items"] = [Item(**item) for item in given["items"]]
        found, weights = classical_model.pool(**given), given.get("weights", "equal")
        if "weights" not in given and found.seeds_counted >= ENOUGH_SEEDS:
            found, weights = classical_model.pool(**given, weights="global"), "global"
        notes = _notes(found, weights, given)
        return self.reply(vars(found) | {"pooled": found, "weights": weights, "notes": notes})


def _notes(found: Pool, weights: str, given: dict[str, Any]) -> list[str]:
    notes = []
    if found.seeds_counted < ENOUGH_SEEDS:
        too_few = f"The scores count {found.seeds_counted} of the {ENOUGH_SEEDS} seeds needed to tell experts apart"
        if "weights" not in given:
            notes.append(f"{too_few}, so the weights are equal.")
        elif weights != "equal":
            notes.append(f"{too_few}, so these weights may be down to chance.")
    if weights == "equal" and given.get("cutoff"):
        notes.append("The cutoff was not used: equal weights have none.")
    if weights != "equal" and (unscored := [str(at) for at, each in enumerate(found.experts) if not each.seeds]):
        notes.append(f"Experts who answered no seed have no weight: {', '.join(unscored)} (counting from 0).")
    return notes
