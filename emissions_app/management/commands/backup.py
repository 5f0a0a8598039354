from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.db import Error

from emissions_app.backups import back_up


class Command(BaseCommand):
    help = "Write the database and the files, as of one moment, into one ZIP file."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path)

    def handle(self, *_args: Any, **options: Any) -> None:
        try:
            lost = back_up(options["file"])
        except (OSError, Error) as problem:
            raise CommandError(f"No backup was written: {problem}", returncode=2) from None
        if lost:
            raise CommandError(f"The backup is written, but the storage has lost these files: {', '.join(lost)}")
