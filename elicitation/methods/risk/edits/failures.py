"""The analyst's changes to the failure table."""

from typing import Any

from django.db.models import Max

from elicitation.methods.risk.models import Failure
from elicitation.projects import changes, lifecycle
from elicitation.projects.models import Project, User


def add(project: Project, user: User, values: dict[str, Any]) -> Failure:
    """`values` has the model's fields, with `task_id`."""
    with changes.changing(project):
        lifecycle.use_method(project, user, "risk")
        last = Failure.objects.filter(project=project).aggregate(last=Max("number"))["last"] or 0
        failure = Failure.objects.create(project=project, number=last + 1, **values)
        changes.log(project, user, "added the failure", failure, after=values)
    return failure
