"""The old Georgian fonts, in which Latin letters are drawn as Georgian ones."""

import re

_LETTERS = str.maketrans("abgdevzTiklmnopJrstufqRySCcZwWxjh", "აბგდევზთიკლმნოპჟრსტუფქღყშჩცძწჭხჯჰ")
_FONTS = re.compile(r"nusx|mtavr", re.IGNORECASE)
_NUMERIC = re.compile(r"[-+\d.,\s]*\d\s*[xeE]\s*[-+]?\d[\d.,\s]*")


def to_georgian(text: str) -> str:
    return text if _NUMERIC.fullmatch(text) else text.translate(_LETTERS)


def in_font(text: str, font: str | None) -> str:
    """The text as a reader sees it."""
    return to_georgian(text) if font and _FONTS.search(font) else text
