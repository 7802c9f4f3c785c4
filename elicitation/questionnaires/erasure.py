"""Erasing who an expert is, while what they answered goes on counting."""

import copy

from django.db.models import Q, QuerySet
from django.dispatch import Signal

from elicitation.projects import bulk, changes
from elicitation.projects.models import Mail, User
from elicitation.projects.work import gate
from elicitation.questionnaires import mentions
from elicitation.questionnaires.experts import PROFILE_FIELDS
from elicitation.questionnaires.models import Answer, Expert, new_link_key

# Sent with `expert` and `cleaned` before the lock is taken, for slow work. A receiver notes in `cleaned` what it did.
removing_comments = Signal()
# Sent with those and `with_comments`, inside the transaction, for whatever else keeps their details.
expert_erased = Signal()


def erase(expert: Expert, user: User, remove_comments: bool = False) -> list[str]:
    """Gives the places where their name or address was typed, and so still stands."""
    project, cleaned = expert.project, set[int]()
    if remove_comments:
        removing_comments.send(Expert, expert=expert, cleaned=cleaned)
    with changes.changing(project):
        expert.refresh_from_db()
        known_as = {expert.name, expert.email}
        expert.name, expert.email = f"{expert.pseudonym} (erased)", ""
        expert.education, expert.experience_years, expert.field = "", None, ""
        expert.language = expert.chosen_language = ""
        expert.link_key, expert.link_revoked, expert.last_mail = new_link_key(), True, None
        expert.link_known_to = ""
        expert.save()
        erased = {*PROFILE_FIELDS, "chosen_language", *(["comment"] if remove_comments else [])}
        for entry in project.activity.filter(subject_key=changes.key_of(expert)):
            entry.subject = expert.name
            for side in filter(None, (entry.before, entry.after)):
                known_as |= {side.get("email", ""), side.get("name", "")}
                side.update(dict.fromkeys(side.keys() & erased, "(erased)"))
            entry.save()
        Mail.objects.filter(project=project, to__in=known_as).delete()
        project.uploads.all().delete()  # a file that waits for its go-ahead may name them
        if remove_comments:
            _remove_comments(expert)
        expert_erased.send(Expert, expert=expert, with_comments=remove_comments, cleaned=cleaned)
        what = "personal details and comments" if remove_comments else "personal details"
        changes.log(project, user, f"erased the {what} of", expert)
    return mentions.of(expert, [each for each in known_as if "(erased)" not in each])


def mentions_after(expert: Expert, user: User, remove_comments: bool = False) -> list[str]:
    """Afterwards nothing is left to search for, so the places are shown first."""
    gate.hand_over_if_large(expert.project, "Looking for an expert's name")
    with changes.changing(expert.project, dry_run=True):
        return erase(copy.copy(expert), user, remove_comments)


def comments_of(expert: Expert) -> QuerySet[Answer]:
    return expert.answers.filter(~Q(comment="") | Q(counted__isnull=False) & ~Q(counted__comment=""))


def consequences(expert: Expert) -> list[str]:
    return [
        f"The name, address, education, experience, field and language of {expert} are erased for good, from issued "
        "revisions and the activity log too. Their link stops working.",
        f"Their answers stay and go on counting, as those of {expert.pseudonym}.",
        "Downloaded files, backups and duplicates of this project keep their own copies.",
    ]


def _remove_comments(expert: Expert) -> None:
    list(expert.questionnaires.select_for_update())  # waits for a save that is under way
    rows = list(comments_of(expert).values_list("counted", "pk"))
    bulk.update(
        Answer, ["comment", "counted"], [("", copy and bulk.as_json(copy | {"comment": ""}), pk) for copy, pk in rows]
    )
