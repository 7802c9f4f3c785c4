"""What the routes of a method's numbered lists share."""

from typing import Any

from django.shortcuts import get_object_or_404
from django.urls import URLPattern, path
from drf_spectacular.utils import OpenApiParameter, extend_schema, extend_schema_view
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from elicitation.projects import listed
from elicitation.projects.api.base import CONFIRM, Listing, ProjectView, Strict


def confirming(**causes: str) -> Any:
    """Describes, by HTTP method, when a view asks for confirmation."""
    return extend_schema_view(
        **{method: extend_schema(parameters=[CONFIRM], description=cause) for method, cause in causes.items()}
    )


class ItemSerializer(Strict, serializers.ModelSerializer):
    version = serializers.IntegerField(
        required=False, help_text="If sent with an edit, an item changed since is refused with 409."
    )


class ItemList(ProjectView, Listing):
    serializer_class: Any

    def items(self) -> Any:
        return self.serializer_class.Meta.model.objects.filter(project=self.project, removed=self.flag("removed"))

    @extend_schema(parameters=[OpenApiParameter("removed", bool, description="Lists the removed ones instead.")])
    def get(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        return self.list(request)


class GrowingList(ItemList):
    new_serializer_class: Any = None  # if a new item takes more than an edit does

    def add(self, values: dict[str, Any]) -> listed.Numbered:
        raise NotImplementedError

    def post(self, request: Request, project_id: int) -> Response:
        """Adds one, and switches the method on if it was off. Its figures are in the results."""
        return self.reply(self.add(self.valid(self.new_serializer_class)), 201)


class _ItemView(ProjectView):
    serializer_class: Any

    def item(self) -> Any:
        return get_object_or_404(self.serializer_class.Meta.model, project=self.project, number=self.kwargs["number"])


class OneItem(_ItemView):
    def change(self, item: Any, values: dict[str, Any]) -> None:
        raise NotImplementedError

    def remove(self, item: Any) -> None:
        listed.set_removed(item, self.user, True)

    def get(self, request: Request, **ids: int) -> Response:
        return self.reply(self.item())

    def patch(self, request: Request, **ids: int) -> Response:
        self.change(self.item(), self.valid())
        return self.reply(self.item())

    def delete(self, request: Request, **ids: int) -> Response:
        """Leaves it out of the results. What is known of it is kept, and counts again if it is restored."""
        self.remove(self.item())
        return Response(status=204)


class RestoreItem(_ItemView):
    def restore(self, item: Any) -> None:
        listed.set_removed(item, self.user, False)

    @extend_schema(request=None)
    def post(self, request: Request, **ids: int) -> Response:
        """Brings back one that was removed, with all that was said about it."""
        self.restore(self.item())
        return self.reply(self.item())


def routes(
    prefix: str, every: type[ItemList], one: type[OneItem], restore: type[RestoreItem] = RestoreItem
) -> list[URLPattern]:
    restoring = restore.as_view(serializer_class=one.serializer_class, analysts_only=one.analysts_only)
    return [
        path(prefix, every.as_view()),
        path(prefix + "<int:number>/", one.as_view()),
        path(prefix + "<int:number>/restore/", restoring),
    ]
