"""Inviting and reminding experts by email."""

from collections.abc import Collection
from typing import Any

from django.conf import settings
from django.core.exceptions import ValidationError
from django.http import HttpRequest
from django.template.loader import render_to_string
from django.utils import translation
from django.utils.translation import gettext, gettext_lazy

from elicitation.projects import bulk, changes, mail
from elicitation.projects.models import Activity, Mail, Project, Role, User
from elicitation.questionnaires import languages, links, progress
from elicitation.questionnaires.models import Expert, Round
from elicitation.questionnaires.welcome import first_page

_BODY = "questionnaires/invitation.txt"
_INVITATION = gettext_lazy("Your questionnaire for “%(study)s”")
_MORE = gettext_lazy("More questions for “%(study)s”")
_REMINDER = gettext_lazy("Reminder: your questionnaire for “%(study)s”")


def send(
    round: Round,
    user: User | None,
    expert_ids: Collection[int] | None = None,
    request: HttpRequest | None = None,
    has_more: Collection[int] = (),
) -> tuple[list[Expert], list[Expert]]:
    """Mails those who have not submitted. Returns them, and those with no address or no working link.

    `has_more` has those who had submitted, and have been given more questions.
    """
    if set(expert_ids or ()) - set(round.project.experts.values_list("pk", flat=True)):
        raise ValidationError({"experts": "Name only experts of this project."})
    if not settings.MAIL_ENABLED:
        raise ValidationError("This site sends no mail (EMAIL_URL is not set). Copy each link and send it yourself.")
    project = round.project
    mailed, unreachable = [], []
    with changes.locked(project):
        round.refresh_from_db()
        if not round.is_open:
            raise ValidationError("This round is closed, so there is nothing to invite anyone to.")
        sender = user or User.objects.filter(memberships__project=project, memberships__role=Role.ANALYST).first()
        awaited = round.questionnaires.filter(submitted_at=None)
        if expert_ids is not None:
            awaited = awaited.filter(expert__in=expert_ids)
        letters, entries, welcome = [], [], first_page.for_mail(project, awaited)
        for questionnaire in progress.with_progress(awaited):
            expert = questionnaire.expert
            link = links.link_of(expert, request)
            if not (expert.email and link):
                unreachable.append(expert)
                continue
            last = expert.last_mail
            reminder = last is not None and last.created_at >= round.opened_at and not last.error
            subject = _MORE if expert.pk in has_more else _REMINDER if reminder else _INVITATION
            context = {"questionnaire": questionnaire, "round": round, "link": link, "reminder": reminder, **welcome}
            context["has_more"] = expert.pk in has_more
            letters.append(_letter(project, expert, subject, context, sender.email if sender else ""))
            entries.append(("reminded" if reminder else "invited", str(expert), changes.key_of(expert)))
            mailed.append(expert)
        mail.cancel(pk__in=[expert.last_mail_id for expert in mailed], attempts__gt=0)
        mail.queue_all(letters)
        for expert, letter in zip(mailed, letters, strict=True):
            expert.last_mail = letter
        bulk.update(Expert, ["last_mail"], [(expert.last_mail_id, expert.pk) for expert in mailed])
        username = user.username if user else ""
        bulk.insert(Activity, ("action", "subject", "subject_key"), entries, project=project, username=username)
    return mailed, unreachable


def _letter(project: Project, expert: Expert, subject: Any, context: dict[str, Any], reply_to: str) -> Mail:
    """The English stands below a model's translation. A link that switched to it would be followed by mail scanners."""
    language = languages.of(expert)
    with translation.override(language.locale):
        letter = mail.composed(project, expert.email, subject % {"study": project.name}, _BODY, context, reply_to)
        # Translators: in a mail, above the same mail in English.
        note = " ".join([language.caveat, gettext("The English follows.")])
    if language.model_translated:
        with translation.override(settings.LANGUAGE_CODE):
            letter.body += f"\n\n{note}\n\n----------\n\n{render_to_string(_BODY, context)}"
    return letter


def tell(round: Round, expert_ids: Collection[int], has_more: Collection[int] = ()) -> None:
    """Mails them unasked, if the round sends mail. A copy of a project does not, until its analyst has sent some."""
    project = round.project
    if not (expert_ids and round.send_mail and settings.MAIL_ENABLED and project.deleted_at is None):
        return
    if round.opened_at >= project.created_at or Mail.objects.filter(project=project).exists():
        send(round, None, expert_ids, has_more=has_more)


def send_new_links(project: Project, expert_ids: Collection[int]) -> None:
    for round in project.rounds.filter(closed_at=None):
        tell(round, expert_ids)


def renew_copied_links(project: Project, user: User | None) -> list[Expert]:
    with changes.locked(project):
        renewed = list(links.copied(project))
        for expert in renewed:
            links.renew(expert, user)
        send_new_links(project, [expert.pk for expert in renewed])
    return renewed


def is_outdated(waiting: Mail) -> bool:
    """Its expert has submitted or is no longer asked."""
    expert = Expert.objects.filter(project=waiting.project_id or 0, email__iexact=waiting.to).first()
    if expert is None or links.token_of(expert) not in waiting.body:
        return False
    awaited = expert.questionnaires.filter(round__closed_at=None, round__project__deleted_at=None, submitted_at=None)
    return not progress.with_questions(awaited).exists()
