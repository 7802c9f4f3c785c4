from typing import Any

from django.core.management import BaseCommand, CommandError, CommandParser, call_command
from django.db import Error, connection

from elicitation.projects import accounts, examples


class Command(BaseCommand):
    help = "Migrates the database. With no account yet, prints a one-time link to create the first."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--demo", action="store_true", help="give the first account the example studies")

    def handle(self, *args: Any, **options: Any) -> None:
        try:
            connection.ensure_connection()
        except Error as error:
            cure = "Check HRA_DATA_DIR" if connection.vendor == "sqlite" else "Start it, or check DATABASE_URL"
            raise CommandError(f"The database cannot be opened. {cure}.\n{str(error).strip()}") from error
        call_command("migrate", verbosity=0, interactive=False)
        if options["demo"]:
            examples.promise_to_first_account()
        if link := accounts.first_account_link():
            self.stdout.write(f"Create the first account: {link}")
