from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from elicitation.methods.heart import catalogue
from elicitation.methods.heart.catalogue import narrowing
from elicitation.methods.heart.edits.narrowing import narrow
from elicitation.projects.api.base import ProjectView, Strict


class ConditionsOnOfferSerializer(Strict):
    epcs = serializers.ListField(
        child=serializers.IntegerField(), allow_null=True, help_text="Those that experts see first. Null: all alike."
    )
    reason = serializers.CharField(max_length=2000, allow_blank=True, default="", help_text="Needed, unless all are.")


class OnOffer(ProjectView):
    serializer_class = ConditionsOnOfferSerializer

    def get(self, request: Request, project_id: int) -> Response:
        now = narrowing.in_force(self.project)
        epcs = narrowing.on_offer(now, catalogue.of(self.project)) if now.held_back else None
        return self.reply({"epcs": epcs, "reason": now.reason})

    def put(self, request: Request, project_id: int) -> Response:
        """Narrows the conditions on offer. Experts can still choose any other, and no answer is withdrawn."""
        narrow(self.project, self.user, **self.valid())
        return self.get(request, project_id)
