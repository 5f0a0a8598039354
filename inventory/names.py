"""Which of the built-in list's substances a name means, in Georgian, English or Russian, or as a formula."""

import re
import unicodedata
from collections import defaultdict
from functools import cache

from inventory.catalogue import substance_rows
from inventory.document import Substance

# What dossiers write in place of the list's own names.
_OTHER_NAMES = {
    "0301": ("NO2", "აზოტის ორჟანგი", "двуокись азота", "NOx", "nitrogen oxides", "აზოტის ოქსიდები", "оксиды азота"),
    "0303": ("NH3",),
    "0304": ("NO", "nitric oxide", "оксид азота"),
    "0330": ("SO2", "sulfur dioxide", "გოგირდის ორჟანგი", "გოგირდოვანი ანჰიდრიდი", "диоксид серы", "двуокись серы"),
    "0333": ("H2S", "hydrogen sulfide", "сероводород"),
    "0337": ("CO", "ნახშირჟანგი", "ნახშირბადის მონოქსიდი", "оксид углерода", "окись углерода"),
}
_REMARK = re.compile(r"\((?:[^()]|\([^()]*\))*\)|/[^/]*/")


def _words(name: str) -> frozenset[str]:
    """Their order differs from list to list."""
    return frozenset(re.findall(r"\w+", unicodedata.normalize("NFKC", name).casefold()))


@cache
def _codes_by_words() -> dict[frozenset[str], set[str]]:
    codes = defaultdict(set)
    for code, row in substance_rows().items():
        for name in (row["name_ka"], row["name_en"], row["name_ru"], *_OTHER_NAMES.get(code, ())):
            codes[_words(name)].add(code)
            codes[_words(_REMARK.sub(" ", name))].add(code)
    codes.pop(frozenset(), None)
    return dict(codes)


def codes_named(name: str) -> set[str]:
    """By the whole name; failing that, without its remarks in brackets; failing that, without a formula after it."""
    bare = _REMARK.sub(" ", name)
    spellings = (name, bare, re.sub(r"[,\s]+[A-Z][A-Z\d₀-₉]+\s*$", "", bare))
    return next(filter(None, (_codes_by_words().get(_words(spelling)) for spelling in spellings)), set())


def other_code_named(substance: Substance) -> str | None:
    """The one code that the substance's name belongs to, if that is not its own."""
    for name in (substance.name, substance.name_en):
        codes = codes_named(name)
        if len(codes) == 1 and substance.code not in codes:
            return min(codes)
    return None
