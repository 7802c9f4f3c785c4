"""What to fix first, and the what-if."""

import re

from django.core.exceptions import ValidationError
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from elicitation.methods.scenarios.edits import plans
from elicitation.methods.scenarios.inputs import Lowering
from elicitation.methods.scenarios.reporting import advice
from elicitation.methods.scenarios.results import Outcome
from elicitation.projects.api.base import ProjectView
from elicitation.projects.tree import Tree
from elicitation.runs.status import Provisional, Status, standing_for
from elicitation.typed import dump, fields_of

_MEASURE = r"^([0-9]{1,2}):(0(?:\.[0-9]{1,20})?|1(?:\.0{1,20})?)(?::([0-9]{1,18}))?$"


class FixFirstReply(advice.FixFirst):
    status: Status
    provisional: Provisional


class WhatIfReply(Outcome, kw_only=True):
    status: Status
    provisional: Provisional


class FixFirst(ProjectView):
    @extend_schema(responses=FixFirstReply)
    def get(self, request: Request, project_id: int) -> Response:
        """The capped tasks; then the conditions, by how much removing each would lower the study and each scenario."""
        standing = standing_for(self.member)
        found = fields_of(advice.fix_first(standing))
        return Response(dump(FixFirstReply(**found, status=standing.status, provisional=standing.provisional)))


class WhatIf(ProjectView):
    @extend_schema(
        responses=WhatIfReply,
        parameters=[
            OpenApiParameter(
                "measure",
                {"type": "array", "items": {"type": "string", "pattern": _MEASURE}, "maxItems": plans.MAX_MEASURES},
                description="EPC:REDUCTION, or EPC:REDUCTION:TASK_ID for one task or branch. 2:0.5 halves EPC 2.",
            )
        ],
    )
    def get(self, request: Request, project_id: int) -> Response:
        """The study, its scenarios and its tasks, before and after some measures. Stores nothing."""
        given = request.query_params.getlist("measure")
        if unknown := request.query_params.keys() - {"measure"}:
            raise ValidationError({min(unknown): "There is no such parameter. Use: measure."})
        if len(given) > plans.MAX_MEASURES:
            raise ValidationError({"measure": f"Give at most {plans.MAX_MEASURES}."})
        standing = standing_for(self.member)
        found = fields_of(advice.what_if(self.project, standing, Tree(self.project), list(map(_measure, given))))
        return Response(dump(WhatIfReply(**found, status=standing.status, provisional=standing.provisional)))


def _measure(text: str) -> Lowering:
    if not (found := re.fullmatch(_MEASURE, text)):
        raise ValidationError(
            {"measure": "Write EPC:REDUCTION or EPC:REDUCTION:TASK_ID, with a reduction from 0 to 1."}
        )
    return Lowering(int(found[1]), float(found[2]), int(found[3]) if found[3] else None)
