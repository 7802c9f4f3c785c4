from typing import Any

from django.conf import settings
from django.contrib import messages
from django.contrib.auth import login, update_session_auth_hash
from django.contrib.auth import views as auth_views
from django.contrib.auth.decorators import login_required
from django.contrib.auth.forms import PasswordChangeForm
from django.core.exceptions import ValidationError
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse_lazy
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from elicitation.projects import accounts, examples, invitations, limits, tokens
from elicitation.projects.account_forms import EmailForm, NewAccountForm, ResetForm, TokenForm
from elicitation.projects.models import Invitation, User
from elicitation.projects.pages import carried_out, posted, user_of


class AskForReset(auth_views.PasswordResetView):
    form_class = ResetForm
    template_name = "accounts/ask_for_reset.html"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(mail_enabled=settings.MAIL_ENABLED, **kwargs)

    def form_valid(self, form: Any) -> HttpResponse:
        if not settings.MAIL_ENABLED:
            return self.form_invalid(form)
        if seconds := limits.PasswordResets().seconds_to_wait(self.request):
            form.add_error("email", "Several links have been asked for. Use the latest one, or try again in an hour.")
            return self.render_to_response(
                self.get_context_data(form=form), status=429, headers={"Retry-After": str(seconds)}
            )
        form.save(request=self.request, use_https=self.request.is_secure())
        messages.success(self.request, "If an account has that address, a link to reset its password is on its way.")
        return redirect("sign-in")


class Reset(auth_views.PasswordResetConfirmView):
    template_name = "accounts/reset.html"
    success_url = reverse_lazy("sign-in")

    def render_to_response(self, context: dict[str, Any], **options: Any) -> HttpResponse:
        if not self.validlink:
            return _dead_link(self.request, "This link has been used or has expired. Ask for a new one from Sign in.")
        return super().render_to_response(context, **options)

    def form_valid(self, form: Any) -> HttpResponse:
        messages.success(self.request, "Your password is changed. Sign in with it.")
        return super().form_valid(form)


@never_cache
def first_account(request: HttpRequest, token: str) -> HttpResponse:
    if not accounts.opens_first_account(token):
        return _dead_link(request, "This link creates the first account. It has been used, or is over a day old.")
    form = NewAccountForm(posted(request))

    def create(values: dict[str, Any]) -> None:
        with transaction.atomic():
            accounts.use_up(token)
            examples.keep_promise(form.save())
        _sign_in(request, form.instance)

    if carried_out(form, create):
        return redirect("projects")
    return render(request, "accounts/new_account.html", {"form": form})


@never_cache
def join(request: HttpRequest, token: str) -> HttpResponse:
    invitation = invitations.opened_by(token)
    if invitation is None:
        return _dead_link(request, "This invitation has been used, withdrawn or has expired. Ask for a new one.")
    if request.user.is_authenticated:
        if request.method != "POST":
            return render(request, "accounts/join.html", {"invitation": invitation})
        try:
            invitations.accept(token, invitation.project, user_of(request))
        except ValidationError as refusal:
            return _dead_link(request, refusal.messages[0])
        return redirect("project", invitation.project_id)
    form = NewAccountForm(posted(request), initial={"email": invitation.email})
    if carried_out(form, lambda _: _join_with_new_account(request, form, token, invitation)):
        return redirect("project", invitation.project_id)
    return render(request, "accounts/new_account.html", {"form": form, "invitation": invitation})


@login_required
@never_cache
def account(request: HttpRequest) -> HttpResponse:
    user = user_of(request)
    email_form = EmailForm(posted(request, "change_email"), instance=User.objects.get(pk=user.pk))
    password_form = PasswordChangeForm(user, posted(request, "change_password"))
    password_form.fields["old_password"].widget.attrs.pop("autofocus")
    token_form = TokenForm(posted(request, "create_token"))
    new_key = None
    for form in (email_form, password_form):
        if form.is_valid():
            update_session_auth_hash(request, form.save())
            messages.success(request, "Saved.")
            return redirect("account")
    if token_form.is_valid():
        new_key, token_form = tokens.issue(user, **token_form.cleaned_data)[1], TokenForm()
    forms = {"email_form": email_form, "password_form": password_form, "token_form": token_form}
    return render(request, "accounts/account.html", forms | {"new_key": new_key, "tokens": user.tokens.order_by("pk")})


@login_required
@require_POST
def revoke_token(request: HttpRequest, token_id: int) -> HttpResponse:
    get_object_or_404(user_of(request).tokens, pk=token_id).delete()
    messages.success(request, "The token is revoked.")
    return redirect("account")


def _join_with_new_account(request: HttpRequest, form: NewAccountForm, token: str, invitation: Invitation) -> None:
    with transaction.atomic():
        user = form.save()
        invitations.accept(token, invitation.project, user)
    _sign_in(request, user)


def _sign_in(request: HttpRequest, user: User) -> None:
    login(request, user, backend="django.contrib.auth.backends.ModelBackend")


def _dead_link(request: HttpRequest, cause: str) -> HttpResponse:
    seconds = limits.BadLinks().seconds_to_wait(request)
    response = render(request, "accounts/dead_link.html", {"cause": limits.BadLinks.cause if seconds else cause})
    response.status_code = 429 if seconds else 410
    if seconds:
        response["Retry-After"] = seconds
    return response
