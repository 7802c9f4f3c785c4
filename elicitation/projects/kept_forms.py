"""Keeps what was typed into a form whose session had ended, until its author has signed in again.

Every form carries a signed mark of the account that it was drawn for. Only a form with such a mark is kept, and only
that account is shown it. It is kept as a session of its own, so signing in or out does not touch it.
"""

from collections.abc import Callable
from datetime import timedelta
from typing import Any
from urllib.parse import urlencode, urlsplit

from django.contrib import messages
from django.contrib.sessions.backends.base import VALID_KEY_CHARS
from django.contrib.sessions.backends.db import SessionStore
from django.contrib.sessions.models import Session
from django.core import signing
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.shortcuts import redirect
from django.urls import reverse
from django.utils import timezone
from django.utils.crypto import get_random_string, salted_hmac
from django.utils.http import url_has_allowed_host_and_scheme
from django.views import csrf

from elicitation.projects import form_words

Handler = Callable[[HttpRequest], HttpResponse]
AUTHOR, KEY = "form_author", "kept_form"  # the names of hidden fields
_LASTS = timedelta(days=1)
# Without `confirm`, consequences are shown again as they are by then.
_NOT_KEPT = ("csrfmiddlewaretoken", "confirm", AUTHOR, KEY, form_words.FIELD)
_SIGNER_SALT = "form-author"


def mark_of(user: Any) -> str:
    return signing.Signer(salt=_SIGNER_SALT).sign(_account(user))


def find(key: str) -> dict[str, Any] | None:
    return SessionStore(key).get("form") if key.isascii() and key.isalnum() else None


def is_by(form: dict[str, Any], user: Any) -> bool:
    return bool(user.is_authenticated and form["author"] == _account(user))


def waiting_for(user: Any) -> dict[str, dict[str, Any]]:
    """By key, oldest first."""
    rows = Session.objects.filter(session_key__startswith=_prefix(_account(user)), expire_date__gt=timezone.now())
    forms = {row.pk: row.get_decoded().get("form", {}) for row in rows.order_by("expire_date")}
    return {key: form for key, form in forms.items() if "action" in form and is_by(form, user)}


def forget(key: str, user: Any) -> None:
    """Leaves only where it came from, as a reply may lead back to the page that showed it."""
    if (form := find(key)) and is_by(form, user):
        _store(key, {"author": form["author"], "page": form["page"]})


def middleware(get_response: Handler) -> Handler:
    def keep_if_signed_out(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        # Only the analysts' forms pass the CSRF check, and it has read their fields.
        if request.method != "POST" or not getattr(request, "csrf_processing_done", False):
            return response
        if response.get("Location", "").startswith(f"{reverse('sign-in')}?next="):
            return _keep(request) or response
        if response.status_code < 400:
            forget(request.POST.get(KEY, ""), request.user)
        return response

    return keep_if_signed_out


def csrf_failure(request: HttpRequest, reason: str = "") -> HttpResponse:
    """Signing in anywhere changes the token. A form that came from another site is never kept."""
    if reason.startswith(("Origin checking", "Referer checking")):
        return csrf.csrf_failure(request, reason)
    if request.path == reverse("sign-in") and request.user.is_authenticated:
        messages.info(request, f"You have already signed in as {request.user.get_username()}, in another tab.")
        wanted = request.POST.get("next") or request.GET.get("next", "")
        is_ours = wanted.startswith("/") and url_has_allowed_host_and_scheme(wanted, None)
        return HttpResponseRedirect(wanted if is_ours else reverse("projects"))
    return _keep(request) or csrf.csrf_failure(request, reason)


def discard_old() -> None:
    if Session.objects.filter(expire_date__lt=timezone.now()).exists():
        SessionStore.clear_expired()


def _account(user: Any) -> str:
    """After a restore, an id alone may be somebody else's."""
    return f"{user.pk}.{user.date_joined.timestamp():.0f}"


def _keep(request: HttpRequest) -> HttpResponse | None:
    try:
        author = signing.Signer(salt=_SIGNER_SALT).unsign(request.POST.get(AUTHOR, ""))
    except signing.BadSignature:
        return None
    posted = [(name, value) for name, values in request.POST.lists() if name not in _NOT_KEPT for value in values]
    earlier = find(request.POST.get(KEY, "")) or {}
    earlier = earlier if earlier.get("author") == author else {}
    form: dict[str, Any] = {
        "author": author,
        "action": request.get_full_path(),
        "page": earlier.get("page") or _page_of(request),
        "words": earlier.get("words", "") if earlier else request.POST.get(form_words.FIELD, ""),
        "fields": [(name, value) for name, value in posted if not _is_password(name, value)],
        "passwords": [name for name, value in posted if _is_password(name, value)],
        "files": [(name, file.name) for name in request.FILES for file in request.FILES.getlist(name)],
    }
    if not (posted or form["files"]):
        messages.warning(request, "Nothing was done, as your session had ended. Try it again.")
        return redirect(form["page"])
    key = request.POST[KEY] if earlier else _prefix(author) + get_random_string(32, VALID_KEY_CHARS)
    _store(key, form)
    if not request.user.is_authenticated:
        messages.warning(request, "Your session ended, so nothing was saved. Sign in, and what you entered is kept.")
    return redirect(f"{reverse('kept-form')}?{urlencode({'key': key})}")


def _store(key: str, form: dict[str, Any]) -> None:
    Session.objects.save(key, {"form": form}, timezone.now() + _LASTS)


def _prefix(account: str) -> str:
    """Starts the keys of all the account's forms, so that they can be listed."""
    return salted_hmac("kept-forms", account, algorithm="sha256").hexdigest()[:8]


def _is_password(name: str, value: str) -> bool:
    """A button may have such a name too, but it has no value."""
    return "password" in name.lower() and bool(value)


def _page_of(request: HttpRequest) -> str:
    referrer = request.headers.get("Referer", "")
    if not url_has_allowed_host_and_scheme(referrer, {request.get_host()}):
        return reverse("projects")
    parts = urlsplit(referrer)
    return "/" + parts._replace(scheme="", netloc="", fragment="").geturl().lstrip("/\\")
