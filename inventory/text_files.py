"""The one place where a user's file becomes text, and a user's text a file's name."""

import codecs
import json
import re

from django.utils.translation import gettext as _

from inventory.findings import BadInput, error

LARGEST_FILE_BYTES = 20 * 2**20


def decode(content: bytes) -> str:
    """Unicode in any of its encodings. A legacy code page is refused, since a wrong guess would garble names."""
    if len(content) > LARGEST_FILE_BYTES:
        message = _("The file is larger than %(size)s MB.")
        raise BadInput([error("file_too_large", "", message, size=LARGEST_FILE_BYTES // 2**20)])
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
