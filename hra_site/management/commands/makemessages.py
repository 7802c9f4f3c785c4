from typing import Any

from django.core.management.commands import makemessages


class Command(makemessages.Command):
    """Django would send the messages to the nearest `locale` folder, which is the shipped one, and not the site's."""

    def handle(self, *args: Any, **options: Any) -> None:
        options["ignore_patterns"] = [*options["ignore_patterns"], "*elicitation/locale"]
        super().handle(*args, **options)
