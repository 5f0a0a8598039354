"""Figures that a server has drawn, kept so that a dossier whose text alone has changed draws none again."""

import os
import time
from collections.abc import Callable
from contextlib import suppress
from hashlib import sha256
from pathlib import Path
from typing import TYPE_CHECKING
from uuid import uuid4

from django.conf import settings

from reports.figures.canvas import render
from reports.figures.fingerprints import Fingerprints

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Drawing

KEPT_FOR_DAYS = 14
_DIGEST_BYTES = sha256().digest_size


def _folder() -> Path | None:
    """The commands that work on files have no data folder, and keep nothing."""
    return getattr(settings, "ZDG_FIGURES_DIR", None)


class KeptFigures:
    """Those of one dossier, in one format. A full or read-only disk only means that they are drawn again."""

    def __init__(self, file_format: str) -> None:
        self._file_format = file_format
        self._fingerprints = Fingerprints()

    def _path(self, draw: Callable[[], object]) -> Path | None:
        folder = _folder()
        name = folder and self._fingerprints.of(draw)
        return folder / f"{name}.{self._file_format}" if folder and name else None

    def find(self, draw: Callable[[], object]) -> bytes | None:
        if path := self._path(draw):
            with suppress(OSError):
                stored = path.read_bytes()
                content, digest = stored[:-_DIGEST_BYTES], stored[-_DIGEST_BYTES:]
                if sha256(content).digest() == digest:
                    os.utime(path)
                    return content
        return None

    def keep(self, draw: Callable[[], object], content: bytes) -> None:
        """Its digest follows it, since a power cut can leave a file half written."""
        if path := self._path(draw):
            with suppress(OSError):
                path.parent.mkdir(exist_ok=True)
                draft = path.with_name(f"{uuid4()}.part")
                try:
                    draft.write_bytes(content + sha256(content).digest())
                    draft.replace(path)
                finally:
                    draft.unlink(missing_ok=True)

    def rendered(self, draw: Callable[[], "Drawing"]) -> bytes:
        if not (content := self.find(draw)):
            self.keep(draw, content := render(draw, self._file_format))
        return content


def forget_unused() -> None:
    folder, since = _folder(), time.time() - KEPT_FOR_DAYS * 24 * 3600
    for path in folder.glob("*") if folder else ():
        with suppress(OSError):
            if path.stat().st_mtime < since:
                path.unlink()
