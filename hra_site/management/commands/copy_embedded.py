from itertools import islice
from pathlib import Path
from typing import Any

from django.apps import apps
from django.conf import settings
from django.core.management import BaseCommand, CommandError, CommandParser, call_command
from django.core.management.color import no_style
from django.db import connection, connections, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.models import Model

from elicitation.projects.models import Installation, User
from hra_site import data_dir

_SOURCE = "embedded"
_BATCH = 200


class Command(BaseCommand):
    help = "Copies everything from an embedded installation into the empty database that DATABASE_URL names."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("folder", type=Path, help="the stopped installation's HRA_DATA_DIR, or a backup of it")

    def handle(self, *args: Any, folder: Path, **options: Any) -> None:
        if connection.vendor == "sqlite":
            raise CommandError("Set DATABASE_URL to the PostgreSQL database that is to take the data.")
        _open_source(folder)
        call_command("migrate", verbosity=0, interactive=False)
        if User.objects.exists():
            raise CommandError("The PostgreSQL database already has accounts. Copy into an empty one.")
        # `dumpdata` would round times to milliseconds, and the order of answers rests on them.
        models = [model for model in apps.get_models(include_auto_created=True) if _is_ours(model)]
        with transaction.atomic(), connection.cursor() as cursor:
            Installation.objects.all().delete()
            rows = sum(map(_copy, models))
            for statement in connection.ops.sequence_reset_sql(no_style(), models):
                cursor.execute(statement)
        self.stdout.write(f"Copied {rows:,} rows.")
        secret = folder / data_dir.SECRET
        if secret.exists() and secret.read_text().strip() not in (settings.SECRET_KEY, *settings.SECRET_KEY_FALLBACKS):
            self.stderr.write(f"The experts' links will not work until SECRET_KEY is set to the text in {secret}.")


def _open_source(folder: Path) -> None:
    file = folder / data_dir.DATABASE
    if not file.exists():
        raise CommandError(f"{folder} holds no {data_dir.DATABASE}.")
    source = {"ENGINE": "django.db.backends.sqlite3", "NAME": str(file)}
    connections.settings[_SOURCE] = connections.configure_settings({"default": source})["default"]
    executor = MigrationExecutor(connections[_SOURCE])
    if set(executor.loader.applied_migrations) != set(executor.loader.graph.nodes):
        raise CommandError("That data is of another version. Start it once with this version, then copy it.")


def _is_ours(model: type[Model]) -> bool:
    return model._meta.app_config.name.startswith("elicitation.")


def _copy(model: type[Model]) -> int:
    rows = model._base_manager.using(_SOURCE).order_by("pk").iterator(_BATCH)
    while batch := list(islice(rows, _BATCH)):
        model._base_manager.bulk_create(batch)
    return model._base_manager.count()
