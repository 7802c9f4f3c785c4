from typing import Any

from django.core.exceptions import ValidationError
from django.core.management import BaseCommand, CommandError, CommandParser, call_command
from django.db import connection

from elicitation.projects import examples, tokens
from elicitation.projects.models import User


class Command(BaseCommand):
    help = "Prints a new API token for a user."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("user")
        parser.add_argument("--create-user", action="store_true", help="create the account if there is none")
        parser.add_argument("--read-only", action="store_true", help="make a token that can change nothing")

    def handle(self, *args: Any, **options: Any) -> None:
        if User._meta.db_table not in connection.introspection.table_names():
            call_command("migrate", verbosity=0, interactive=False)
        name = options["user"]
        user = User.objects.filter(username=name).first()
        if user is None:
            if not options["create_user"]:
                raise CommandError(f"No account is called “{name}”. Add --create-user to make one.", returncode=2)
            try:
                User._meta.get_field("username").clean(name, None)
            except ValidationError as error:
                raise CommandError(" ".join(error.messages), returncode=2) from error
            user = User.objects.create_user(name)
            examples.keep_promise(user)
        if not user.is_active:
            raise CommandError(f"{name} has been shut out. See: hra shut_out --help", returncode=2)
        self.stdout.write(tokens.issue(user, "Command line", options["read_only"])[1])
