"""A sheet that is formatted to its last row holds a million empty ones. They are cut off before it is parsed."""

import re
from typing import IO

_END = b"sheetData>"
# What a cell with anything in it has, with or without a prefix.
_SIGNS_OF_A_VALUE = (b"v>", b"is>", b"f>", b"<f ", b":f ")
_CHUNK_BYTES = 2**20


def without_empty_end(xml: bytes) -> bytes:
    end = xml.rfind(_END)
    last_value = max(xml.rfind(sign, 0, end) for sign in _SIGNS_OF_A_VALUE)
    if end < 0 or not (row_end := re.compile(rb"</(\w+:)?row>").search(xml, max(last_value, 0), end)):
        return xml
    return xml[: row_end.end()] + xml[xml.rfind(b"<", 0, end) :]


def read_without_empty_end(sheet: IO[bytes], most_bytes: int) -> bytes | None:
    """Nothing if there is a value after `most_bytes`. No more than that is held in memory."""
    head = sheet.read(most_bytes)
    window = head[-100:]
    while _END not in window and (chunk := sheet.read(_CHUNK_BYTES)):
        window = window[-100:] + chunk
        if any(sign in window.partition(_END)[0] for sign in _SIGNS_OF_A_VALUE):
            return None
    if len(head) < most_bytes:
        return without_empty_end(head)
    if _END not in window:
        return None
    tail = window[window.rfind(b"<", 0, window.find(_END)) :] + sheet.read(most_bytes)
    xml = without_empty_end(head + tail)
    return xml if len(xml) < most_bytes else None
