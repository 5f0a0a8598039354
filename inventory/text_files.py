"""The one place where a user's file becomes text, and a user's text a file's name."""

import codecs
import json
import re

from django.utils.translation import gettext as _

from inventory.findings import BadInput, error, refusal

LARGEST_FILE_BYTES = 20 * 2**20
# A project file carries its pictures and attachments.
LARGEST_PROJECT_BYTES = 100 * 2**20


def require_size(content: bytes, largest: int = LARGEST_FILE_BYTES) -> None:
    if len(content) > largest:
        raise refusal(
            "file_too_large",
            _("The file is larger than %(size)s MB, which is the limit. Use a smaller file."),
            size=largest // 2**20,
        )


def decode_table(content: bytes) -> str:
    """Like `decode`, and Windows-1251 too, in which a Russian Excel saves its text files."""
    try:
        return decode(content)
    except BadInput as problem:
        if problem.findings[0].code != "not_unicode" or json.detect_encoding(content) != "utf-8":
            raise
        if re.search(rb"\xe1\x83[\x90-\xb0]", content):  # Georgian in UTF-8, so the file is damaged or mixed.
            raise
    return content.decode("cp1252" if _is_western(content) else "cp1251", errors="replace").rstrip("\x1a")


def _is_western(content: bytes) -> bool:
    return all(
        letter.isascii() or letter in "°²³×–—·µ\xa0“”‘’" for letter in content.decode("cp1252", errors="replace")
    )


def decode(content: bytes) -> str:
    """Unicode in any of its encodings. A legacy code page is refused, since a wrong guess would garble names."""
    require_size(content, LARGEST_PROJECT_BYTES)
    if content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"%PDF")):
        raise BadInput([error("not_text", "", _("This is an Excel, Word or PDF file, but a text file is expected."))])
    try:
        text = codecs.decode(content, json.detect_encoding(content))
    except UnicodeDecodeError as problem:
        message = _("Line %(line)s is not Unicode text. Save the file as UTF-8.")
        raise BadInput([error("not_unicode", "", message, line=content.count(b"\n", 0, problem.start) + 1)]) from None
    text = text.lstrip("\ufeff").rstrip("\x1a")
    if not text.strip():
        raise BadInput([error("empty_file", "", _("The file is empty."))])
    return text


def file_name(title: str, ending: str) -> str:
    """A download's name from a user's text. Django's slugify would drop every Georgian letter."""
    words = "-".join(re.findall(r"\w+", title))[:60].strip("-")
    return f"{words or 'zdg'}.{ending}"
