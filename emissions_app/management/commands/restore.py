import zlib
from typing import Any
from zipfile import BadZipFile

from django.core.management.base import CommandError
from django.db import Error

from emissions_app.backups import restore
from emissions_app.management.commands import backup


class Command(backup.Command):
    help = "Restore a backup into an installation that has no users yet."

    def handle(self, *_args: Any, **options: Any) -> None:
        try:
            restore(options["file"])
        except (OSError, Error, BadZipFile, KeyError, zlib.error) as problem:
            raise CommandError(f"Nothing was restored: {problem}", returncode=2) from None
