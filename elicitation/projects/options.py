"""A method's options in a project."""

import copy
from typing import Any, ClassVar, Self

from django.core.exceptions import ValidationError
from django.db import models

from elicitation.projects import changes
from elicitation.projects.models import Project, User


class MethodOptions(models.Model):
    """A project has a row only once its options have been changed."""

    project = models.OneToOneField(Project, models.CASCADE, primary_key=True, related_name="+")

    logged_as: ClassVar[str] = "changed the options"

    class Meta:
        abstract = True

    @classmethod
    def of(cls, project: Project) -> Self:
        return cls._default_manager.filter(project=project).first() or cls(project=project)

    @classmethod
    def change(cls, project: Project, user: User, values: dict[str, Any]) -> None:
        with changes.changing(project):
            options = cls._default_manager.get_or_create(project=project)[0]
            wanted = copy.copy(options)
            vars(wanted).update(values)
            if faults := wanted.faults():
                raise ValidationError(faults)
            changes.update(project, user, cls.logged_as, options, values)

    def faults(self) -> dict[str, str]:
        """Why these values will not do, by field."""
        return {}
