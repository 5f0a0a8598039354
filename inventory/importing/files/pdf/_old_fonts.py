"""The old Georgian fonts, whose letters a PDF gives as Latin ones."""

import re
from collections import defaultdict
from collections.abc import Callable
from itertools import groupby

from inventory.importing.acadnusx import in_font, to_georgian
from inventory.importing.files.pdf._drawing import Char

# The code page Georgian-PS, which stands in the place of the accented Latin letters.
_ACCENTED = str.maketrans(dict(enumerate("აბგდევზჱთიკლმნჲოპჟრსტჳუფქღყშჩცძწჭხჴჯჰჵ", start=0xC0)))
_TELLING_WORDS = re.compile("ნივთიერებ|დასახელებ|გაფრქვევ|ობიექტ|აზოტის|ნახშირ|მტვერ|ცხრილ")


def _from_accented(text: str) -> str:
    return text.translate(_ACCENTED)


def spellings(text: str) -> list[str]:
    """A page's text as it may be meant, whatever its fonts."""
    return [text] if _TELLING_WORDS.search(text) and "nivTier" not in text else [text, *(to(text) for to in _READINGS)]


_READINGS = (to_georgian, _from_accented)


class OldFonts:
    """Many programs rename a PDF's fonts, so a font is also known by the words in it, on this page or an earlier."""

    def __init__(self) -> None:
        self._readings: dict[str, Callable[[str], str]] = {}

    def as_seen(self, chars: list[Char]) -> list[Char]:
        texts = defaultdict(list)
        for char in chars:
            texts[char["fontname"]].append(char["text"])
        for font, letters in texts.items():
            if font not in self._readings and (reading := _reading_of(str(font), "".join(letters))):
                self._readings[font] = reading
        if not texts.keys() & self._readings.keys():
            return chars
        seen = []
        for font, run in groupby(chars, key=lambda char: char["fontname"]):
            seen += _converted(list(run), self._readings.get(font, str))
        return seen


def _reading_of(font: str, text: str) -> Callable[[str], str] | None:
    if re.search("[ა-ჰ]", text):  # Unicode fonts have such names too.
        return None
    named = to_georgian if in_font("a", font) != "a" else None
    return next((reading for reading in _READINGS if _TELLING_WORDS.search(reading(text))), named)


def _converted(chars: list[Char], reading: Callable[[str], str]) -> list[Char]:
    """The sign between the digits of 2x3 or 1e-5 stays."""
    text = "".join(char["text"][:1] or " " for char in chars)
    kept = {found.start() for found in re.finditer(r"(?<=\d)[xeE×](?=[-+]?\d)", text)}
    return [char if i in kept else char | {"text": reading(char["text"])} for i, char in enumerate(chars)]
