from typing import Any

from django.conf import settings
from django.contrib.auth import views as auth_views
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.crypto import constant_time_compare, salted_hmac

from elicitation.projects import accounts, limits
from elicitation.projects.account_forms import SignInForm
from elicitation.projects.models import User

_KNOWN_BROWSER = "signed_in_before"
_A_YEAR = 365 * 24 * 3600


class SignIn(auth_views.LoginView):
    form_class = SignInForm
    template_name = "accounts/sign_in.html"
    guards = (limits.SignInsFromNetwork, limits.SignInsWithPassword)

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(no_accounts=not User.objects.exists(), **kwargs)

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        # Before the password is tried, so that a refusal does not show whether it was right.
        for guard in self.guards:
            if (seconds := guard().seconds_barred(request)) and not self.is_known_browser():
                refusal = render(request, "accounts/locked.html", {"cause": guard.cause}, status=429)
                refusal["Retry-After"] = seconds
                return refusal
        return super().post(request, *args, **kwargs)

    def form_invalid(self, form: Any) -> HttpResponse:
        if form.non_field_errors():
            for guard in self.guards:
                guard().count_failure(self.request)
        return super().form_invalid(form)

    def form_valid(self, form: Any) -> HttpResponse:
        response = super().form_valid(form)
        response.set_cookie(
            _KNOWN_BROWSER,
            _mark_of(form.get_user().username),
            max_age=_A_YEAR,
            path=self.request.path,
            secure=settings.SESSION_COOKIE_SECURE,
            httponly=True,
            samesite="Strict",
        )
        return response

    def is_known_browser(self) -> bool:
        """One that has signed in to this very account is not shut out by a guesser at the next desk."""
        name = accounts.username_for(self.request.POST.get("username", "").replace("\0", "").strip())
        return constant_time_compare(self.request.COOKIES.get(_KNOWN_BROWSER, ""), _mark_of(name))


def _mark_of(username: str) -> str:
    return salted_hmac("known-browser", username, algorithm="sha256").hexdigest()
