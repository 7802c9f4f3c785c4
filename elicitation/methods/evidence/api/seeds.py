"""Seeds, written or made from counts, and the method's options."""

from typing import Any

from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from elicitation.methods.evidence import edits, models
from elicitation.methods.evidence.edits import seed_tasks
from elicitation.methods.evidence.models import Seed
from elicitation.projects.api.base import BoundedList, Number, OptionsView, ProjectView, Strict
from elicitation.projects.api.listed import GrowingList, ItemSerializer, OneItem, confirming
from elicitation.projects.codes import MAX_TASKS


class SeedSerializer(ItemSerializer):
    truth = Number(help_text="The true value: a probability above 0 and at most 1. Experts are not shown it.")

    class Meta:
        model = Seed
        read_only_fields = ["number", "removed"]
        fields = [*read_only_fields, "name", "description", "truth", "source", "version"]
        extra_kwargs = {
            "name": {"help_text": "Experts read it."},
            "description": {"help_text": "Experts read it."},
            "source": {"help_text": "Where the true value comes from. Experts are not shown it."},
        }


class SeedTasksSerializer(Strict):
    tasks = BoundedList(
        child=serializers.IntegerField(), max_length=MAX_TASKS, help_text="The ids of the tasks that are seeds."
    )
    eligible = serializers.ListField(
        child=serializers.IntegerField(),
        read_only=True,
        help_text="The ids of all that can be: assessed, with at least one error counted.",
    )


class EvidenceOptionsSerializer(Strict):
    error_factor = Number(help_text="How far a judged HEP may be out, before any count: its 95% point over its median.")
    weights = serializers.ChoiceField(models.Options.Weights.choices, help_text="Of the experts, in the pool.")
    cutoff = Number(allow_null=True, help_text="The calibration below which an expert has no weight. Null: the best.")


class Seeds(GrowingList):
    """Questions with known answers, on which the experts are scored."""

    serializer_class = SeedSerializer

    def add(self, values: dict[str, Any]) -> Seed:
        return edits.add_seed(self.project, self.user, values)


@confirming(
    patch="Rewording a seed that has answers needs confirming.",
    delete="With answers it needs confirming. They are kept, and count again if it is restored.",
)
class OneSeed(OneItem):
    serializer_class = SeedSerializer

    def change(self, seed: Seed, values: dict[str, Any]) -> None:
        edits.change_seed(seed, self.user, values, self.confirmed)

    def remove(self, seed: Seed) -> None:
        edits.remove_seed(seed, self.user, self.confirmed)


class SeedTasks(ProjectView):
    serializer_class = SeedTasksSerializer

    def get(self, request: Request, project_id: int) -> Response:
        """The tasks whose counts give a seed's true value."""
        found = seed_tasks.candidates(self.project)
        chosen, eligible = [it.task.id for it in found if it.is_seed], [it.task.id for it in found if not it.obstacle]
        return self.reply({"tasks": chosen, "eligible": eligible})

    def put(self, request: Request, project_id: int) -> Response:
        """Makes seeds of these tasks, and of no others."""
        edits.set_seed_tasks(self.project, self.user, self.valid()["tasks"])
        return self.get(request, project_id)


class Options(OptionsView):
    serializer_class = EvidenceOptionsSerializer
    model = models.Options
