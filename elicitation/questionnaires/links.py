"""An expert's personal link. It is itself the authority to answer, so no session can time out under an answer."""

import re
from typing import Any

from django.core import signing
from django.db.models import QuerySet
from django.http import HttpRequest
from django.urls import is_valid_path, reverse
from django.utils import timezone
from django.utils.crypto import constant_time_compare, salted_hmac
from django.utils.translation import gettext_lazy as _

from elicitation.formatting import count_of
from elicitation.projects import changes, mail
from elicitation.projects.models import Member, Project, User
from elicitation.questionnaires.models import Expert, link_expiry, new_link_key

# The signature has a fixed length.
_LINK_AT_START = re.compile(r"(?P<home>/q/\d+\.\w+\.[\w-]{43})(?P<page>/[a-z\d/-]*)?", re.ASCII)


class DeadLink(Exception):
    def __init__(self, cause: object, status: int = 410, expert: Expert | None = None) -> None:
        """`cause` may be lazy, as the language to say it in is that of the `expert` whose link it was."""
        super().__init__(cause)
        self.status, self.expert = status, expert


class Ended(DeadLink):
    """The link itself opens nothing, so a device should keep no copy of its pages."""


class BadLink(Ended):
    """Not a link that this site gave out."""


def token_of(expert: Expert) -> str:
    return _signer().sign(f"{expert.pk}.{expert.link_key}")


def link_of(expert: Expert, request: HttpRequest | None = None) -> str | None:
    return mail.absolute(reverse("expert-home", args=[token_of(expert)]), request) if expert.link_works else None


def read(token: str) -> tuple[int, str]:
    """The expert's id and the link's key. Raises `BadSignature`."""
    expert_id, key = _signer().unsign(token).split(".")
    return int(expert_id), key


def expert_for(token: str) -> Expert:
    try:
        expert_id, key = read(token)
    except signing.BadSignature:
        raise BadLink(
            _("This link is not complete. Copy all of it from the message, or ask for a new one."), 404
        ) from None
    expert = next(iter(Expert.objects.select_related("project").filter(pk=expert_id).order_by()), None)
    if expert is None or expert.project.deleted_at:
        raise Ended(_("This study has ended, or you are no longer on its panel."), expert=expert)
    if expert.link_revoked or not constant_time_compare(key, expert.link_key):
        raise Ended(_("This link was revoked. What you saved is kept. Ask the analyst for a new link."), expert=expert)
    if expert.link_expires_at <= timezone.now():
        raise Ended(_("This link has expired. What you saved is kept. Ask the analyst for a new link."), expert=expert)
    return expert


def mended(path: str) -> str | None:
    """The page that was meant, where a message's punctuation or next words have been taken for part of a link."""
    if not (found := _LINK_AT_START.match(path)):
        return None
    meant = found["home"] + "/" + (found["page"] or "").strip("/")
    return next((each for each in (meant.rstrip("/") + "/", found["home"] + "/") if is_valid_path(each)), None)


def storage_key(expert: Expert) -> str:
    """Names the expert's unsent answers in a browser, across new links and without giving the link away."""
    return salted_hmac("expert-storage", f"{expert.pk}.{expert.project.created_at.isoformat()}").hexdigest()[:16]


def revoke(expert: Expert, user: User | None) -> None:
    replace(expert, user, revoked=True)


def renew(expert: Expert, user: User | None) -> None:
    replace(expert, user, revoked=False)


def replace(expert: Expert, user: User | None, revoked: bool) -> None:
    with changes.locked(expert.project):
        mail.cancel(pk=expert.last_mail_id)
        expert.link_key, expert.link_revoked, expert.link_expires_at = new_link_key(), revoked, link_expiry()
        expert.last_mail, expert.link_known_to = None, ""
        expert.save(update_fields=["link_key", "link_revoked", "link_expires_at", "last_mail", "link_known_to"])
        changes.log(expert.project, user, "revoked the link of" if revoked else "issued a new link to", expert)


def mark_as_known(member: Member, **kwargs: Any) -> str:
    """Expired ones too, as the next round brings them back."""
    if not (count := member.project.experts.filter(link_revoked=False).update(link_known_to=member.user.username)):
        return ""
    return f"{member} could have copied {count_of(count, 'link')} of experts. They can be renewed under Experts."


def copied(project: Project) -> QuerySet[Expert]:
    return project.experts.exclude(link_known_to="")


def keep_copied(project: Project, user: User) -> None:
    with changes.locked(project):
        if copied(project).update(link_known_to=""):
            changes.log(project, user, "kept the links that a former analyst could have copied")


def _signer() -> signing.Signer:
    return signing.Signer(salt="expert-link", sep=".")
