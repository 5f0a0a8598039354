"""Where an installation with no configuration keeps its database, its files and its secret."""

import os
import secrets
import tempfile
from contextlib import suppress
from pathlib import Path

from django.core.exceptions import ImproperlyConfigured


def data_folder() -> Path:
    default = Path(os.environ.get("XDG_DATA_HOME") or "~/.local/share") / "zdg"
    folder = Path(os.environ.get("ZDG_DATA_DIR") or default).expanduser().resolve()
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError as problem:
        raise ImproperlyConfigured(f"Cannot use {folder} for data: {problem.strerror}. Set ZDG_DATA_DIR.") from None
    return folder


def stored_secret(folder: Path) -> str:
    path = folder / "secret"
    if not path.exists():
        # Linked into place when complete, so that processes which start together agree on one secret.
        with tempfile.NamedTemporaryFile("w", dir=folder) as draft, suppress(FileExistsError):
            draft.write(secrets.token_urlsafe(48))
            draft.flush()
            os.link(draft.name, path)
    return path.read_text().strip()
