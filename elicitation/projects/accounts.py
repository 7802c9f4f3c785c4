"""Accounts. There is no open sign-up: the first comes from `serve`'s link, the others from invitations."""

from typing import Any

from axes.utils import reset as forget_failed_sign_ins
from django.core import signing
from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from django.urls import reverse

from elicitation.projects import mail
from elicitation.projects.models import Installation, User, new_key


def first_account_link() -> str | None:
    if _anyone_can_sign_in():
        return None
    Installation.objects.get_or_create(pk=1)
    Installation.objects.filter(welcome_key="").update(welcome_key=new_key())
    token = signing.dumps(Installation.objects.get(pk=1).welcome_key, salt="first-account")
    return mail.absolute(reverse("first-account", args=[token]))


def opens_first_account(token: str) -> bool:
    return _welcomed_by(token).exists() and not _anyone_can_sign_in()


def use_up(token: str) -> None:
    if not _welcomed_by(token).update(welcome_key=""):
        raise ValidationError("This link has just been used.")


def follow_password(instance: User, **kwargs: Any) -> None:
    """However a password is set, failed sign-ins with the old one no longer lock the account."""
    if getattr(instance, "_password", None) is not None:
        forget_failed_sign_ins(username=instance.username)


def _welcomed_by(token: str) -> QuerySet[Installation]:
    try:
        key = signing.loads(token, salt="first-account", max_age=24 * 3600)
    except signing.BadSignature:
        return Installation.objects.none()
    return Installation.objects.filter(welcome_key=key)


def username_for(name_or_email: str) -> str:
    """The account that someone means by what they typed at sign-in."""
    for lookup in ("username", "username__iexact", "email__iexact"):
        found = list(User.objects.filter(**{lookup: name_or_email}).values_list("username", flat=True)[:2])
        if len(found) == 1:
            return found[0]
    return name_or_email


def _anyone_can_sign_in() -> bool:
    # An account made for an API token has no password, and must not use up the link.
    return User.objects.exclude(password__startswith="!").exists()
