"""The bundled fonts, and how wide a text is in them."""

from functools import cache, lru_cache
from pathlib import Path

from django.conf import settings
from PIL import ImageFont

_UNITS_IN_EM = 200
FILES = {
    "regular": "firago/firago-latin-400-normal.ttf",
    "bold": "firago/firago-latin-600-normal.ttf",
    "italic": "firago/firago-latin-400-italic.ttf",
    "bold-italic": "firago/firago-latin-600-italic.ttf",
    "capitals": "noto-sans-georgian/noto-sans-georgian-georgian-400-normal.ttf",
    "signs": "dejavu/DejaVuSans.ttf",
}


def font_path(name: str) -> Path:
    return Path(settings.ASSETS_DIR, "static", "vendor", FILES[name])


@cache
def _font(name: str) -> ImageFont.FreeTypeFont:
    return ImageFont.truetype(font_path(name), _UNITS_IN_EM, layout_engine=ImageFont.Layout.BASIC)


@lru_cache(maxsize=4096)
def _letter_em(letter: str, name: str) -> float:
    # Tables use the digits that are all as wide as a zero.
    return _font(name).getlength("0" if letter.isdigit() else letter) / _UNITS_IN_EM


@cache
def _covered() -> frozenset[int]:
    from fontTools.ttLib import TTFont

    return frozenset(
        code for name in ("regular", "capitals", "signs") for code in TTFont(font_path(name)).getBestCmap()
    )


def missing_signs(text: str) -> list[str]:
    """Those that no bundled font has."""
    return [sign for sign in dict.fromkeys(text) if not sign.isspace() and ord(sign) not in _covered()]


def width_em(text: str, is_bold: bool = False) -> float:
    return sum(_letter_em(letter, "bold" if is_bold else "regular") for letter in text)
