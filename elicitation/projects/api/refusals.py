"""Turns the use cases' refusals into 4xx replies that name the field or row and the cause."""

from typing import Any

from django.core.exceptions import ValidationError
from rest_framework.response import Response
from rest_framework.views import exception_handler

from calculations import InputError
from elicitation.projects import too_large
from elicitation.projects.changes import NeedsConfirmation, Outdated
from elicitation.tables import TableError


def of_table(error: TableError) -> dict[str, Any]:
    faults = [{"message": each.message, "row": each.row, "column": each.column} for each in error.faults]
    return {"file": list(map(str, error.faults)), "faults": faults}


def as_json(error: Exception, context: dict[str, Any]) -> Response | None:
    if isinstance(error, NeedsConfirmation):
        detail = "Nothing was changed. Repeat the request with ?confirm=true to accept these consequences."
        return Response({"detail": detail, "consequences": error.consequences}, 409)
    if isinstance(error, ValidationError):
        causes: Any = error.message_dict if hasattr(error, "error_dict") else {"detail": " ".join(error.messages)}
        return Response(causes, 409 if isinstance(error, Outdated) else 400)
    if isinstance(error, TableError):
        return Response(of_table(error), 400)
    if isinstance(error, InputError):
        return Response({error.field: [str(error)]}, 400)
    if cause := too_large.cause_of(error):
        return Response({"detail": f"The request is too large. {cause}"}, 413)
    return exception_handler(error, context)
