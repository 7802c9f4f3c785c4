"""Rate limits. They count in the database, so all web processes agree, and none shuts an address out of the site."""

import hashlib
import math
from typing import Any

from django.conf import settings
from django.http import HttpRequest
from django.utils.crypto import salted_hmac
from django.utils.translation import gettext_lazy
from rest_framework.throttling import SimpleRateThrottle

from elicitation.projects import clients


class _Limit(SimpleRateThrottle):
    """Django REST framework's sliding window, keyed by any text."""

    def get_rate(self) -> str:
        return str(settings.RATE_LIMITS[self.scope or ""])

    def who(self, request: Any) -> str:
        raise NotImplementedError

    def get_cache_key(self, request: Any, view: Any) -> str:
        return f"{self.scope}-{hashlib.sha256(self.who(request).encode()).hexdigest()}"

    def seconds_to_wait(self, request: Any) -> int:
        """Counts this attempt, unless it is over the limit. Zero if it may go ahead."""
        return 0 if self.allow_request(request, None) else math.ceil(self.wait() or 1)  # type: ignore[arg-type]


class Calculators(_Limit):
    scope = "calculators"

    def who(self, request: Any) -> str:
        return str(request.user.pk)


class PasswordResets(_Limit):
    """By the address that was typed, known or not, so that a refusal does not show who has an account."""

    scope = "password-resets"

    def who(self, request: HttpRequest) -> str:
        return request.POST.get("email", "").strip().casefold()


class BadLinks(_Limit):
    """Consulted only once a link has failed, so that good links go on working from the same address."""

    scope = "bad-links"
    cause = gettext_lazy("Too many links that do not work came from your network. Check that you copied all of yours.")

    def who(self, request: HttpRequest) -> str:
        return clients.network(request)


class _FailedSignIns(_Limit):
    """Counts failures alone, so that a whole shift can sign in at once."""

    cause: str

    def seconds_barred(self, request: HttpRequest) -> int:
        """Zero if an attempt may go ahead. Counts nothing."""
        allowed, seconds = self.parse_rate(self.get_rate())
        assert allowed and seconds
        latest_first = self.cache.get(self.get_cache_key(request, None), [])
        return (
            max(0, math.ceil(latest_first[allowed - 1] + seconds - self.timer())) if latest_first[allowed - 1 :] else 0
        )

    def count_failure(self, request: HttpRequest) -> None:
        self.seconds_to_wait(request)


class SignInsFromNetwork(_FailedSignIns):
    scope = "sign-ins-from-network"
    cause = "Too many sign-ins from your network have failed. Try again in a minute."

    def who(self, request: HttpRequest) -> str:
        return clients.network(request)

    def count_failure(self, request: HttpRequest) -> None:
        if not clients.is_hidden_by_proxy(request):  # or one guesser would shut everyone out
            super().count_failure(request)


class SignInsWithPassword(_FailedSignIns):
    """Counts the names that one password has failed for, from anywhere. It bars nobody who has another password."""

    scope = "sign-ins-with-password"
    cause = "That password has been tried for too many accounts. If it is yours, try again in an hour."

    def who(self, request: HttpRequest) -> str:
        # A failed password may be someone's real one, so too little is kept to recover it from.
        return salted_hmac("failed-password", request.POST.get("password", "")).hexdigest()[:5]

    def count_failure(self, request: HttpRequest) -> None:
        name = salted_hmac("failed-name", request.POST.get("username", "").strip().casefold()).hexdigest()
        if self.cache.add(f"{self.get_cache_key(request, None)}-{name}", True, self.parse_rate(self.get_rate())[1]):
            super().count_failure(request)
