"""Telling a full disk from other faults."""

import errno
import shutil
import sqlite3
import tempfile
from pathlib import Path

# With less than this, the next dossier or calculation would not fit.
LEAST_FREE_BYTES = 20 * 2**20
_POSTGRESQL_DISK_FULL = "53100"
# SQLite gives the last two when the disk has no room for its log, or for that log's index.
_SQLITE_DISK_FULL = (sqlite3.SQLITE_FULL, sqlite3.SQLITE_IOERR_WRITE, sqlite3.SQLITE_IOERR_SHMSIZE)


def is_disk_full(problem: BaseException | None) -> bool:
    """Django wraps the database's own error, and the rollback after it may fail with another."""
    while problem:
        if (
            getattr(problem, "errno", None) in (errno.ENOSPC, errno.EDQUOT)
            or getattr(problem, "sqlite_errorcode", None) in _SQLITE_DISK_FULL
            or getattr(problem, "sqlstate", None) == _POSTGRESQL_DISK_FULL
        ):
            return True
        problem = problem.__cause__ or problem.__context__
    return False


def has_room(folder: Path | str) -> bool:
    """It writes a little, because the free space tells nothing of a quota or a read-only disk."""
    try:
        with tempfile.TemporaryFile(dir=folder) as probe:
            probe.write(bytes(4096))
        return shutil.disk_usage(folder).free >= LEAST_FREE_BYTES
    except OSError:
        return False
