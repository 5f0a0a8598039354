"""Opening a zip archive within the limits."""

import io
import re
import zipfile

from django.utils.translation import gettext as _

from inventory.findings import BadInput, refusal
from inventory.importing.files._empty_rows import read_without_empty_end
from inventory.importing.grid import LARGEST_UNPACKED_BYTES

MOST_PARTS = 5000
_LARGEST_WITH_EMPTY_ROWS_BYTES = 400 * 2**20


def open_archive(content: bytes) -> zipfile.ZipFile:
    """Refused before it is unpacked, if that would be too much."""
    archive = zipfile.ZipFile(io.BytesIO(content))
    size = sum(part.file_size for part in archive.infolist())
    if size > _LARGEST_WITH_EMPTY_ROWS_BYTES or len(archive.infolist()) > MOST_PARTS:
        raise too_large_unpacked()
    return archive if size <= LARGEST_UNPACKED_BYTES else _without_empty_rows(archive)


def _without_empty_rows(archive: zipfile.ZipFile) -> zipfile.ZipFile:
    """A workbook that is too large only because it is formatted to its last row."""
    sheets = {name for name in archive.namelist() if re.fullmatch(r"xl/worksheets/[^/]+\.xml", name)}
    room = LARGEST_UNPACKED_BYTES - sum(part.file_size for part in archive.infolist() if part.filename not in sheets)
    if room < 0:
        raise too_large_unpacked()
    with zipfile.ZipFile(content := io.BytesIO(), "w") as smaller:
        for part in archive.infolist():
            with archive.open(part) as file:
                kept = read_without_empty_end(file, room) if part.filename in sheets else file.read()
            if kept is None:
                raise too_large_unpacked()
            room -= len(kept) if part.filename in sheets else 0
            smaller.writestr(part.filename, kept)
    return zipfile.ZipFile(content)


def too_large_unpacked() -> BadInput:
    message = _("After unpacking, the file is larger than %(size)s MB, which is the limit. Use a smaller file.")
    return refusal("file_too_large", message, size=LARGEST_UNPACKED_BYTES // 2**20)
