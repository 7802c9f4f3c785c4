from argparse import ArgumentParser
from typing import Any

from django.core.management.base import BaseCommand, CommandError

from elicitation import locales
from hra_site import extraction


class Command(BaseCommand):
    help = "For developers: brings the shipped .po files in line with the source, and lists what they lack."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--check", action="store_true", help="Write nothing, and fail if anything is lacking.")

    def handle(self, *args: Any, **options: Any) -> None:
        template, count = extraction.template(), 0
        for code, file in locales.shipped().items():
            if not options["check"]:
                extraction.update(file, template)
            for fault in extraction.faults(file, template):
                self.stdout.write(f"{code}: {fault}")
                count += 1
        if count and options["check"]:
            raise CommandError("The translations are not complete. See docs/translating.md.")
