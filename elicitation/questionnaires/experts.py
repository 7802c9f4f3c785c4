"""The panel: who is on it, in which groups, and for which branches of the tree."""

import copy
import re
import secrets
from collections.abc import Collection, Iterable
from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import Q

from elicitation.projects import changes, mail
from elicitation.projects.models import Member, Project, Task, User
from elicitation.questionnaires import foresight, invitations, language_names, languages, links, registry, rounds
from elicitation.questionnaires.models import Expert
from elicitation.tables.names import name_key

MAX_EXPERTS = 500
PROFILE_FIELDS = ("name", "email", "education", "experience_years", "field", "language")


def hides_names(member: Member) -> bool:
    return member.project.anonymous and not member.can_edit


def names_for(member: Member) -> dict[int, str]:
    """What this member may call each expert. Every page, reply and export takes names from here."""
    hidden = hides_names(member)
    return {expert.pk: expert.pseudonym if hidden else expert.name for expert in member.project.experts.all()}


def add(project: Project, user: User, values: dict[str, Any]) -> Expert:
    with foresight.changing_as_rehearsed(project, lambda: _add(project, user, values)):
        return _add(project, user, values)


def _add(project: Project, user: User, values: dict[str, Any]) -> Expert:
    expert = Expert(project=project, number=free_number(set(project.experts.values_list("number", flat=True))))
    values, branches = _checked(expert, values)
    for name, value in values.items():
        setattr(expert, name, value)
    expert.save()
    expert.branches.set(branches or [])
    changes.log(project, user, "added the expert", expert)
    return expert


def free_number(taken: Collection[int]) -> int:
    if len(taken) >= MAX_EXPERTS:
        raise ValidationError(f"A panel holds at most {MAX_EXPERTS} experts.")
    return secrets.choice([n for n in range(101, 200 + len(taken)) if n not in taken])


def clashes(values: dict[str, Any], others: Iterable[Expert]) -> dict[str, str]:
    faults = {}
    for other in others:
        if name_key(other.name) == name_key(values.get("name", "")):
            faults["name"] = f"The panel already has a “{other.name}”. Worksheets tell experts apart by name."
        if other.email and other.email.casefold() == values.get("email", "").casefold():
            faults["email"] = f"{other.name} already has this address."
    return faults


def change(expert: Expert, user: User, values: dict[str, Any]) -> None:
    with foresight.changing_as_rehearsed(expert.project, lambda: _change(copy.copy(expert), user, values)):
        _change(expert, user, values)


def _change(expert: Expert, user: User, values: dict[str, Any]) -> None:
    values, branches = _checked(expert, values)
    old_address = Expert.objects.get(pk=expert.pk).email
    changes.update(expert.project, user, _action(expert, values), expert, values)
    if expert.email.casefold() != old_address.casefold():
        follow_address(expert, user, had_one=bool(old_address))
    if branches is not None:
        before = {"branches": sorted(task.code for task in expert.branches.all())}
        expert.branches.set(branches)
        after = {"branches": sorted(task.code for task in branches)}
        changes.log(expert.project, user, "assigned branches to", expert, before=before, after=after)


def remove(expert: Expert, user: User) -> None:
    with changes.changing(expert.project):
        list(expert.questionnaires.select_for_update())  # waits for a save that is under way
        if expert.answers.filter(Q(version__gt=0) | Q(counted__isnull=False)).exists():
            raise ValidationError(f"{expert} has given answers, which are never deleted. Exclude them instead.")
        changes.log(expert.project, user, "removed the expert", expert)
        awaited_in = [each.round for each in expert.questionnaires.filter(round__closed_at=None, submitted_at=None)]
        mail.cancel(pk=expert.last_mail_id)
        expert.delete()
        for round in awaited_in:
            rounds.close_if_all_submitted(round)


def follow_address(expert: Expert, user: User, had_one: bool) -> None:
    """Whoever reads the old address must not keep the link."""
    if had_one:
        links.replace(expert, user, revoked=expert.link_revoked)
    if not expert.excluded_because:
        invitations.send_new_links(expert.project, [expert.pk])


def _action(expert: Expert, values: dict[str, Any]) -> str:
    was, now = bool(expert.excluded_because), bool(values.get("excluded_because", expert.excluded_because))
    return "edited the expert" if was == now else "excluded the expert" if now else "again included the expert"


def fault_of_reason(text: str, project: Project) -> str:
    """Of an analyst's reason that viewers will read. Empty if there is none."""
    named = project.anonymous and _named_in(text, project)
    return f"Viewers can read this, and the project hides names. Leave out “{named}”." if named else ""


def _named_in(text: str, project: Project) -> str | None:
    """An initial that stands for a name cannot be told from a word."""
    names = (name for name in project.experts.values_list("name", flat=True) if len(name) > 2)
    return next(
        (name for name in names if re.search(rf"(?<!\w){re.escape(name_key(name))}(?!\w)", name_key(text))), None
    )


def _checked(expert: Expert, values: dict[str, Any]) -> tuple[dict[str, Any], list[Task] | None]:
    project, values = expert.project, dict(values)
    faults = clashes(values, project.experts.exclude(pk=expert.pk)) if values.keys() & {"name", "email"} else {}
    reason = values.get("excluded_because", "")
    if reason not in ("", expert.excluded_because) and (fault := fault_of_reason(reason, project)):
        faults["excluded_because"] = fault
    if values.get("language", "") not in ("", expert.language):
        values["language"] = language_names.code_of(values["language"])
        if values["language"] is None:
            faults["language"] = f"Leave it blank, or choose from: {', '.join(languages.available())}."
    if "groups" in values:
        if set(values["groups"]) - set(registry.GROUPS):
            faults["groups"] = f"Choose from: {', '.join(registry.GROUPS)}."
        values["groups"] = [name for name in registry.GROUPS if name in values["groups"]]
    branches = None
    if (branch_ids := values.pop("branches", None)) is not None:
        known = set(branch_ids).intersection(project.tasks.values_list("pk", flat=True) if branch_ids else ())
        branches = list(project.tasks.filter(pk__in=known))
        if len(branches) != len(set(branch_ids)):
            faults["branches"] = "Name only tasks of this project."
    if faults:
        raise ValidationError(faults)
    return values, branches
