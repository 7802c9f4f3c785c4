from typing import Any

from django.core.management.commands import compilemessages


class Command(compilemessages.Command):
    """Compiles a site's own translations. The shipped ones are read from their .po files, and may be read-only."""

    def handle(self, **options: Any) -> None:
        options["ignore_patterns"] = [*options["ignore_patterns"], "*elicitation/locale"]
        super().handle(**options)
