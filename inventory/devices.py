"""The kinds of cleaning device that a name speaks of, in Georgian, English or Russian."""

import re
from functools import lru_cache
from typing import Literal

Kind = Literal["gas cleaner", "scrubber", "filter", "cyclone", "unknown"]

DRY_COLLECTORS: frozenset[Kind] = frozenset({"filter", "cyclone"})

# In this order, and each takes its words away: a carbon filter is no dust filter, and a wet cyclone is no dry one.
_WORDS: dict[Kind, str] = {
    "gas cleaner": (
        r"(carbon|charcoal|bio|chemical)[ -]?filter|adsor|sorbent|activated|injection|afterburn|oxidi[sz]er|incinerat"
        r"|catalyt|catalyst|\bs(n)?cr\b|\bfgd\b|desul(ph|f)ur|vapou?r recovery|condenser|flare"
        r"|(ნახშირის|ქიმიური|ბიო) ?ფილტრ|ადსორბ|სორბენტ|აქტივირებულ|კატალი|დამწვავ|რეკუპერ|კონდენსატორ|ჩირაღდ"
        r"|(угольн|химическ|ионообменн)\w* фильтр|биофильтр|адсорб|сорбент|активированн|катали|дожиг|рекупер"
        r"|конденсатор|сероочист|факел"
    ),
    "scrubber": (
        r"scrubber|venturi|absor|washer|spray tower|packed (tower|column)"
        r"|\bwet\b[ -]*(cyclone|filter|dust)?|hydro ?filter"
        r"|სკრუბერ|ვენტური|აბსორბ|სველ\w* ?(ციკლონ|ფილტრ|მტვერ)?|ჰიდროფილტრ"
        r"|скруббер|вентури|абсорб|промыват|мокр\w* ?(циклон|фильтр|пыле)?|пенн\w+|гидрофильтр|ротоклон"
    ),
    "filter": (
        r"(?<!cyclone )filter|bag ?house|precipitator|electrostatic|\besp\b|cartridge|\bhepa\b|silotop"
        r"|(?<!ციკლონური )ფილტრ|სახელო|ელექტროსტატ|(?<!циклонный )фильтр|рукав|\b(фрки|фри|фрир|смц)\b"
    ),
    "cyclone": (
        r"cyclon|multiclone|settling chamber|inertial|ციკლონ|დამლექ|ინერციულ"
        r"|dust (collect|catch|separat|trap)|მტვერდამჭერ|пылеулов|пылеулав|пылеотдел"
        r"|циклон|осадительн|инерционн|\b(цн|сцн|бц|цол|сиот)\b"
    ),
}
_STAGES = re.compile(r"[+;→]|\s(?:and|then|და|и)\s")


@lru_cache(maxsize=1024)
def kinds_of(device: str) -> frozenset[Kind]:
    """A chain has several. A stage that is not recognised is `unknown`."""
    return frozenset(kind for stage in _STAGES.split(device.casefold()) for kind in _kinds_in(stage))


def _kinds_in(stage: str) -> list[Kind]:
    found = []
    for kind, words in _WORDS.items():
        stage, count = re.subn(words, " ", stage)
        if count:
            found.append(kind)
    return found or ["unknown"]
