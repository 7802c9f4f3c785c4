"""Creating, changing and deleting a project."""

from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import QuerySet
from django.http import Http404
from django.utils import timezone

from elicitation.projects import asked_failures, backstage, changes, registry
from elicitation.projects.models import Member, Project, Role, User


@transaction.atomic
def create(user: User, **values: Any) -> Project:
    project = Project.objects.create(**values)
    Member.objects.create(project=project, user=user, role=Role.ANALYST)
    changes.log(project, user, "created the project", project)
    _start_methods(project)
    return project


def change(project: Project, user: User, values: dict[str, Any]) -> None:
    with changes.changing(project):
        project.refresh_from_db()
        if project.anonymous and values.get("anonymous") is False and registry.has_expert_answers(project):
            raise ValidationError({"anonymous": "Experts have answered under this promise, so it cannot be withdrawn."})
        for method in registry.methods_of(project):
            if method.name not in values.get("methods", project.methods) and (why := method.why_it_stays_on(project)):
                raise ValidationError({"methods": why})
        with asked_failures.changing(project, user):  # they come and go with the method that keeps them
            changes.update(project, user, "changed the project", project, values)
        _start_methods(project)


def use_method(project: Project, user: User, method: str) -> None:
    """Switches a method on, for one who enters its data without having asked for it."""
    with changes.changing(project):
        project.refresh_from_db(fields=["methods"])
        if method not in project.methods:
            change(project, user, {"methods": [*project.methods, method]})


def delete(project: Project, user: User, confirmed: bool) -> None:
    changes.confirm(
        [
            f"“{project.name}” will close for its members and experts. Its analysts can restore it from the "
            "project list."
        ],
        confirmed,
    )
    _set_deleted(project, user, True)


def restore(project: Project, user: User) -> None:
    _set_deleted(project, user, False)


def purge(project: Project, confirmed: bool) -> None:
    changes.confirm(
        [f"“{project.name}” will be erased with all its answers and revisions. This cannot be undone."], confirmed
    )
    if not backstage.condemn(project):
        raise Http404("There is no such deleted project.")
    backstage.erase(project)


def deleted_projects(user: User) -> QuerySet[Project]:
    own = Project.with_deleted.filter(members__user=user, members__role=Role.ANALYST)
    return own.exclude(deleted_at=None).exclude(backstage.IS_BACKSTAGE)


def _start_methods(project: Project) -> None:
    for method in registry.methods_of(project):
        method.start(project)


def _set_deleted(project: Project, user: User, deleted: bool) -> None:
    with changes.locked(project):
        if not Project.with_deleted.filter(pk=project.pk).exclude(backstage.IS_BACKSTAGE).exists():
            raise Http404("There is no such project.")
        project.deleted_at = timezone.now() if deleted else None
        project.save(update_fields=["deleted_at"])
        changes.log(project, user, "deleted the project" if deleted else "restored the project", project)
