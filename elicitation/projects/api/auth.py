from typing import Any

from drf_spectacular.authentication import TokenScheme
from rest_framework import authentication, exceptions, permissions
from rest_framework.request import Request

from elicitation.projects import tokens
from elicitation.projects.models import ApiToken, User
from elicitation.projects.work.requests import Replayed


class TokenAuthentication(authentication.TokenAuthentication):
    def authenticate(self, request: Request) -> tuple[Any, Any] | None:
        if isinstance(replayed := request._request, Replayed):
            return replayed.job.user, replayed.job.token
        return super().authenticate(request)

    def authenticate_credentials(self, key: str) -> tuple[User, ApiToken]:
        token = tokens.find(key)
        if token is None:
            raise exceptions.AuthenticationFailed("This token is unknown or has been revoked.")
        return token.user, token


class TokenAllows(permissions.BasePermission):
    message = "This token is read-only."

    def has_permission(self, request: Request, view: Any) -> bool:
        if not isinstance(request.auth, ApiToken):
            return False
        only_reads = request.method in permissions.SAFE_METHODS or getattr(view, "stores_nothing", False)
        return only_reads or not request.auth.read_only


class _DocumentedScheme(TokenScheme):
    target_class = f"{__name__}.TokenAuthentication"
    priority = 0
