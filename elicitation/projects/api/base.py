"""What the REST views share."""

import math
from collections.abc import Mapping
from typing import Any, cast

from django.http import HttpRequest, HttpResponse, HttpResponseBase
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import generics, permissions, serializers
from rest_framework.request import Request
from rest_framework.response import Response

from elicitation.projects import access, changes, limits
from elicitation.projects.models import Member, Project, User
from elicitation.projects.options import MethodOptions
from elicitation.projects.pages import whole_number
from elicitation.projects.work import gate

CONFIRM = OpenApiParameter("confirm", bool, description="Accepts the consequences that a 409 reply listed.")
DRY_RUN = OpenApiParameter("dry_run", bool, description="Only reports what would change.")
_YES, _NO = ("true", "1", "yes"), ("", "false", "0", "no")
_LONG_ABOVE = 500_000  # bytes
_MOST_FAULTS = 20  # named in one list or object: naming one costs fifty times as much as reading it


class Strict(serializers.Serializer):
    """Refuses unknown fields: a misspelt one, silently ignored, could change a safety figure."""

    def to_internal_value(self, data: Any) -> Any:
        known = {*self.fields, "warnings"}  # a client may send a reply back
        if isinstance(data, Mapping) and (unknown := [name for name in data if name not in known]):
            cause = f"There is no such field. Use: {', '.join(n for n, f in self.fields.items() if not f.read_only)}."
            raise serializers.ValidationError({name: [cause] for name in unknown[:_MOST_FAULTS]})
        return super().to_internal_value(data)


class Number(serializers.FloatField):
    def to_internal_value(self, data: Any) -> float:
        number = super().to_internal_value(data)
        if isinstance(data, bool) or not math.isfinite(number):
            self.fail("invalid")
        return number


class BoundedList(serializers.ListField):
    """Checks its length before its items, and stops at the first few faults."""

    def run_child_validation(self, data: Any) -> list[Any]:
        if self.max_length is not None and len(data) > self.max_length:
            self.fail("max_length", max_length=self.max_length)
        items, faults = [], {}
        for place, item in enumerate(data):
            try:
                items.append(self.child.run_validation(item))
            except serializers.ValidationError as error:
                faults[place] = error.detail
                if len(faults) == _MOST_FAULTS:
                    break
        if faults:
            raise serializers.ValidationError(faults)  # type: ignore[arg-type]
        return items


class Ids(BoundedList):
    """A many-to-many field as ids, which the use case checks against the project."""

    child = serializers.IntegerField()

    def to_representation(self, data: Any) -> list[int]:
        return sorted(each.pk for each in data.all())


def numbers(**options: Any) -> serializers.ListField:
    return serializers.ListField(child=serializers.FloatField(), **options)


def table_of(cell: serializers.Field) -> serializers.ListField:
    """A row an item and a column an expert."""
    return BoundedList(child=BoundedList(child=cell, max_length=200), max_length=200)


class FileSerializer(serializers.Serializer):
    file = serializers.FileField()


class View(generics.GenericAPIView):
    dry_runs: tuple[str, ...] = ()  # the methods that take `dry_run`
    # In bytes of the request: a larger one takes its turn with the account's other costly work, or goes to a worker.
    light_up_to, for_a_worker_above = 10_000, 100_000
    may_take_long = False  # in a worker, even if the request is not very large

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        with changes.gathering_warnings() as warnings:
            response = super().dispatch(request, *args, **kwargs)
        reply = getattr(response, "data", None)
        if warnings and response.status_code < 300 and isinstance(reply, dict):
            reply["warnings"] = [*reply.get("warnings", []), *dict.fromkeys(warnings)]
            if "applied" in reply:  # an upload's notes hold its warnings too
                reply["notes"] = [*reply["notes"], *dict.fromkeys(warnings)]
        return response

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        self._check_dry_run(request)
        project = self.enter(request, **kwargs)
        is_form = request.content_type.startswith("multipart/")  # a file is weighed by its reader
        size = 0 if is_form else whole_number(str(request.META.get("CONTENT_LENGTH", ""))) or 0
        if size > self.light_up_to:
            gate.take_turn()
        if size > self.for_a_worker_above and request.data:
            gate.hand_over(gate.Work("A large request", self.may_take_long or size > _LONG_ABOVE, project))

    def enter(self, request: Request, **arguments: Any) -> Project | None:
        """Checks the access to a project, if the route is in one."""
        return None

    def _check_dry_run(self, request: Request) -> None:
        asked = request.query_params.get("dry_run", "").lower()
        if request.method in permissions.SAFE_METHODS or asked in _NO:
            return
        # Ignoring it would make the very change that the client wanted only to see.
        if asked not in _YES:
            raise serializers.ValidationError({"dry_run": ["Give true or false."]})
        if request.method not in self.dry_runs and not getattr(self, "stores_nothing", False):
            raise serializers.ValidationError({"dry_run": ["This request has no dry run. Nothing was changed."]})

    @property
    def user(self) -> User:
        return cast(User, self.request.user)

    @property
    def confirmed(self) -> bool:
        return self.flag("confirm")

    def flag(self, name: str) -> bool:
        """A yes or no in the query, or beside an uploaded file."""
        in_form = self.request.data.get(name) if self.request.content_type.startswith("multipart/") else None
        return str(in_form or self.request.query_params.get(name, "")).lower() in _YES

    def valid(self, serializer: type[serializers.BaseSerializer] | None = None) -> dict[str, Any]:
        checked = (serializer or self.get_serializer_class())(
            data=self.request.data,
            partial=self.request.method == "PATCH",
            context=self.get_serializer_context(),
        )
        checked.is_valid(raise_exception=True)
        return dict(checked.validated_data)

    def reply(self, instance: Any, status: int = 200) -> Response:
        return Response(self.get_serializer(instance).data, status)


class ProjectView(View):
    analysts_only = False
    is_always_light = False  # however large the project
    member: Member
    project: Project

    def enter(self, request: Request, **arguments: Any) -> Project:
        edit = self.analysts_only or request.method not in permissions.SAFE_METHODS
        self.member = access.member_of(self.user, arguments["project_id"], edit=edit)
        self.project = self.member.project
        if not self.is_always_light:
            gate.take_turn_if_large(self.project)
        return self.project


# The base views have comments where a docstring would become the description of a route.
class Listing(View, generics.ListAPIView):
    def items(self) -> Any:
        raise NotImplementedError

    def list(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        return self.get_paginated_response(self.get_serializer(self.paginate_queryset(self.items()), many=True).data)


class OptionsView(ProjectView):
    """The method's options in this project."""

    model: type[MethodOptions]

    def get(self, request: Request, project_id: int) -> Response:
        return self.reply(self.model.of(self.project))

    def patch(self, request: Request, project_id: int) -> Response:
        self.model.change(self.project, self.user, self.valid())
        return self.reply(self.model.of(self.project))


class DownloadView(ProjectView):
    hands_over_by_itself = False

    def file(self, **arguments: Any) -> HttpResponse:
        raise NotImplementedError

    def perform_content_negotiation(self, request: Request, force: bool = False) -> Any:
        return super().perform_content_negotiation(request, force=True)  # a client may rightly accept only text/csv

    @extend_schema(responses={(200, "*/*"): OpenApiTypes.BINARY})
    def get(self, request: Request, project_id: int, **arguments: Any) -> HttpResponse:
        if not self.hands_over_by_itself:
            gate.hand_over_if_large(self.project, "A download")
        return self.file(**arguments)


class Calculator(View):
    stores_nothing = True
    throttle_classes = [limits.Calculators]
    light_up_to, for_a_worker_above = 4000, 30_000

    def check_throttles(self, request: Request) -> None:
        if not gate.is_in_job():  # the web server has counted it
            super().check_throttles(request)

    def hand_over(self) -> None:
        """For a short request that proves costly. In a worker it returns."""
        gate.hand_over(gate.Work("A calculation", is_large=True))
