"""A backup: one ZIP with every row, as of one moment, and every file that those rows name.

It is the same for SQLite and PostgreSQL. It names its migrations, so a later release restores it as it was and
migrates from there.
"""

import errno
import json
import os
import shutil
from base64 import b64decode, b64encode
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from datetime import timedelta
from itertools import islice
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any
from uuid import uuid4
from zipfile import ZIP_DEFLATED, ZipFile

from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.core.management import CommandError, call_command
from django.core.management.color import no_style
from django.db import OperationalError, connection, models, transaction
from django.db.migrations.executor import MigrationExecutor
from django.utils import timezone

from inventory.store import uploads
from inventory.store._disk import has_room

FORMAT = "zdg-backup/1"
APPS = ("accounts", "inventory", "dispersion", "reports", "review", "monitoring", "authtoken")
ROWS_AT_ONCE = 200
MARKS = "running-backups"
# An older mark was left by a backup that was killed.
LONGEST_BACKUP = timedelta(days=1)


def _models(migrations: list[tuple[str, str]]) -> list[Any]:
    """As those migrations leave them, and so without the guards that keep a submission frozen."""
    state = MigrationExecutor(connection).loader.project_state(migrations)
    return [model for model in state.apps.get_models() if model._meta.app_label in APPS and not model._meta.proxy]


def _as_json(value: Any) -> str:
    return b64encode(value).decode() if isinstance(value, bytes | memoryview) else str(value.isoformat())


@contextmanager
def _marked_as_running() -> Iterator[None]:
    """In the storage, which the sweep of unused files shares from any machine."""
    try:
        mark = default_storage.save(f"{MARKS}/{uuid4().hex}", ContentFile(b""))
    except OSError:  # A full or read-only storage needs its backup most of all.
        mark = ""
    try:
        yield
    finally:
        if mark:
            default_storage.delete(mark)


def is_running() -> bool:
    marks = default_storage.listdir(MARKS)[1] if default_storage.exists(MARKS) else []
    since = timezone.now() - LONGEST_BACKUP
    return any(default_storage.get_modified_time(f"{MARKS}/{mark}") > since for mark in marks)


@contextmanager
def _connected(writable: Path) -> Iterator[None]:
    """SQLite cannot open a database whose folder is read-only or full, unless a server has it open already.

    Then nobody is writing it either, so a copy is as good.
    """
    database = connection.settings_dict["NAME"]
    with ExitStack() as afterwards:
        try:
            connection.ensure_connection()
        except OperationalError:
            if connection.vendor != "sqlite" or has_room(Path(database).parent):
                raise
            copy = Path(afterwards.enter_context(TemporaryDirectory(dir=writable)), "copy")
            shutil.copyfile(database, copy)
            with suppress(FileNotFoundError):  # After a crash, the last changes are only in this log.
                shutil.copyfile(f"{database}-wal", f"{copy}-wal")
            afterwards.callback(connection.settings_dict.update, NAME=database)
            afterwards.callback(connection.close)
            connection.settings_dict["NAME"] = copy
            connection.ensure_connection()
        yield


def back_up(path: Path) -> list[str]:
    """People can go on working meanwhile. Returns the files that a row names but the storage has lost."""
    if path.is_dir():
        raise IsADirectoryError(errno.EISDIR, os.strerror(errno.EISDIR), str(path))
    draft, names, lost = path.with_name(f".{path.name}.part"), set[str](), []
    draft.touch(0o600)
    try:
        with _marked_as_running(), _connected(path.parent), ZipFile(draft, "w", ZIP_DEFLATED) as archive:
            if connection.vendor == "sqlite":
                connection.transaction_mode = None  # type: ignore[attr-defined]  # A snapshot, without the writer's lock.
            with transaction.atomic():
                if connection.vendor == "postgresql":
                    connection.cursor().execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY")
                migrations = sorted(MigrationExecutor(connection).loader.applied_migrations)
                archive.writestr("backup.json", json.dumps({"format": FORMAT, "migrations": migrations}))
                for model in _models(migrations):
                    files = [field.attname for field in model._meta.fields if isinstance(field, models.FileField)]
                    with archive.open(f"rows/{model._meta.label_lower}.jsonl", "w", force_zip64=True) as rows:
                        for row in model._base_manager.order_by("pk").values().iterator(ROWS_AT_ONCE):
                            rows.write(json.dumps(row, default=_as_json).encode() + b"\n")
                            names.update(row[name] for name in files if row[name])
            for name in sorted(names):
                try:
                    archive.writestr(name, uploads.read(name))
                except FileNotFoundError:
                    lost.append(name)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
    return lost


def _rows(archive: ZipFile, model: Any) -> Iterator[Any]:
    binary = [field.attname for field in model._meta.fields if isinstance(field, models.BinaryField)]
    for field in model._meta.fields:
        field.auto_now = field.auto_now_add = False
    for line in archive.open(f"rows/{model._meta.label_lower}.jsonl"):
        row = json.loads(line)
        yield model(**row | {name: b64decode(row[name]) for name in binary})


def restore(path: Path) -> None:
    """Only into an installation that has no users, so that it can destroy nothing."""
    with ZipFile(path) as archive:
        facts = json.loads(archive.read("backup.json"))
        executor, migrations = MigrationExecutor(connection), [(app, name) for app, name in facts["migrations"]]
        if archive.testzip():
            raise CommandError("The backup is damaged.")
        if facts["format"] != FORMAT or set(migrations) - set(executor.loader.graph.nodes):
            raise CommandError("The backup comes from a later release. Upgrade first.")
        if "accounts_user" in connection.introspection.table_names():
            with connection.cursor() as cursor:
                cursor.execute("SELECT 1 FROM accounts_user LIMIT 1")
                if cursor.fetchone():
                    raise CommandError("This installation has users. Restore into an empty database.")
        for target in dict(migrations).items():
            MigrationExecutor(connection).migrate([target])
        for name in archive.namelist():
            if name.startswith(f"{uploads.FOLDER}/"):
                default_storage.delete(name)
                default_storage.save(name, ContentFile(archive.read(name)))
        restored = _models(migrations)
        with transaction.atomic(), connection.cursor() as cursor:
            for model in restored:
                model._base_manager.all().delete()
            for model in restored:
                rows = _rows(archive, model)
                while some := list(islice(rows, ROWS_AT_ONCE)):
                    model._base_manager.bulk_create(some)
            for statement in connection.ops.sequence_reset_sql(no_style(), restored):
                cursor.execute(statement)
    call_command("migrate", verbosity=0)
