"""Handing out the example studies that the methods register."""

from collections.abc import Callable

from django.db import transaction

from elicitation.projects import registry
from elicitation.projects.models import Installation, Project, User

# It makes a project without holding anyone up. The app that can copy projects puts it here.
MADE_APART: list[Callable[[Callable[[User], Project], User], object]] = []


def give(user: User) -> None:
    """Each example arrives whole or not at all."""
    (make_apart,) = MADE_APART
    for create_example in reversed(registry.EXAMPLES):  # the list of projects shows the newest first
        make_apart(create_example, user)


def promise_to_first_account() -> None:
    Installation.objects.update_or_create(pk=1, defaults={"examples_promised": True})
    if first := User.objects.order_by("pk").first():
        keep_promise(first)


@transaction.atomic
def keep_promise(user: User) -> None:
    """In one transaction, as a new site has nobody to hold up."""
    if Installation.objects.filter(examples_promised=True, examples_given=False).update(examples_given=True):
        for create_example in reversed(registry.EXAMPLES):
            create_example(user)
