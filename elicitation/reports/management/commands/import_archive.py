from pathlib import Path
from typing import Any

from django.core.exceptions import ValidationError
from django.core.management import BaseCommand, CommandError, CommandParser

from elicitation.projects.models import User
from elicitation.reports import archive


class Command(BaseCommand):
    help = "Makes a project from an archive of any size."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, help="archive.json or archive.json.gz")
        parser.add_argument("user", help="the account that becomes its analyst")

    def handle(self, *args: Any, file: Path, user: str, **options: Any) -> None:
        analyst = User.objects.filter(username=user, is_active=True).first()
        if analyst is None:
            raise CommandError(f"No active account is called “{user}”.", returncode=2)
        try:
            with file.open("rb") as content:
                project = archive.read(archive.opened(content, any_size=True), analyst)
        except OSError as error:
            raise CommandError(f"Cannot read {file}: {error.strerror}.", returncode=2) from error
        except ValidationError as error:
            raise CommandError(" ".join(error.messages), returncode=2) from error
        self.stdout.write(f"Imported “{project.name}” as project {project.pk}.")
