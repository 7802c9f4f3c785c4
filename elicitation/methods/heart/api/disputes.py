from functools import partial

from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from elicitation.methods.heart import wording
from elicitation.methods.heart.analysis.disputes import VIEWS
from elicitation.methods.heart.edits import disputes as decisions
from elicitation.methods.heart.results.task import Dispute
from elicitation.projects.api import previews
from elicitation.projects.api.base import ProjectView, Strict
from elicitation.projects.api.typed_schema import TypedField
from elicitation.projects.models import Task
from elicitation.typed import dump


class DisputesSerializer(serializers.Serializer):
    disputes = TypedField(list[Dispute])


class DecisionSerializer(Strict):
    about = serializers.ChoiceField([VIEWS, *wording.METHOD_NAMES])
    action = serializers.ChoiceField(["adopt", "dismiss", "reopen"], help_text="`reopen` takes a dismissal back.")
    reason = serializers.CharField(required=False, max_length=2000, help_text="Needed to adopt or dismiss.")
    gtt = serializers.CharField(required=False, help_text="To adopt. With no `gtt` or `epcs`: the highest view's.")
    epcs = serializers.ListField(child=serializers.IntegerField(), required=False, help_text="To adopt.")


class Disputes(ProjectView):
    serializer_class = DisputesSerializer
    dry_runs = ("POST",)

    def task(self) -> Task:
        return get_object_or_404(self.project.tasks, pk=self.kwargs["task_id"], deleted_at=None)

    def get(self, request: Request, **ids: int) -> Response:
        """Where the experts differ enough to move the task's HEP far."""
        return Response({"disputes": dump(decisions.as_it_stands(self.task())[2])})

    @extend_schema(
        request=DecisionSerializer, parameters=[previews.PREVIEW], responses=previews.or_preview(DisputesSerializer)
    )
    def post(self, request: Request, **ids: int) -> Response:
        """Decides one. To put them to the panel, open a round with the scope `disputed`."""
        task, given = self.task(), self.valid(DecisionSerializer)
        on, reason = (task, self.user, given["about"]), given.get("reason", "")
        change = {
            "adopt": partial(decisions.adopt, *on, reason, given.get("gtt"), given.get("epcs")),
            "dismiss": partial(decisions.dismiss, *on, reason),
            "reopen": partial(decisions.reopen, *on),
        }[given["action"]]
        if self.flag("dry_run"):
            return previews.reply(self.project, change)
        change()
        return self.get(request)
