"""Which region a spreadsheet's words name. Only Adjara and Abkhazia have services of their own."""

import re
from functools import cache

from inventory.geography.surroundings import region_distances_km, towns_by_size

# A smaller place may share its name with a village in another region.
_LEAST_POPULATION = 5000
_COUNTRY = ("georgia", "საქართველო", "грузи")
# The beginnings of words.
_REGIONS = {
    "adjara": ("adjar", "adzhar", "ajar", "achar", "აჭარ", "аджар"),
    "abkhazia": ("abkhaz", "apkhaz", "აფხაზ", "абхаз"),
    "georgia": (
        *("guria", "imeret", "kakhet", "kartli", "mtianet", "racha", "lechkhum", "samegrel", "svanet", "samtskh"),
        *("გურია", "იმერეთ", "კახეთ", "ქართლ", "მთიანეთ", "რაჭა", "ლეჩხუმ", "სამეგრელ", "სვანეთ", "სამცხ"),
        *("гури", "имерет", "кахет", "картли", "мтианет", "рача", "лечхум", "самегрел", "сванет", "самцх", "тбилис"),
    ),
}
# Seats of municipalities that the list of towns has as small, or not in this spelling.
_SEATS = {
    "adjara": "keda khulo shuakhevi khelvachauri ქედა ხულო შუახევი ხელვაჩაური батуми кобулети хелвачаури",
    "abkhazia": "sukhumi gali gulripshi გალი გულრიფში сухуми гагра гудаута очамчира гали",
}


@cache
def _regions_of_towns() -> dict[str, str]:
    regions = {name: region for region, names in _SEATS.items() for name in names.split()}
    for town in towns_by_size():
        if (town.population or 0) >= _LEAST_POPULATION:
            distances = region_distances_km(town.longitude, town.latitude)
            for name in filter(None, (town.name_en, town.name_ka)):
                regions.setdefault(" ".join(_words(name)), min(distances, key=distances.__getitem__))
    return regions


def _words(text: str) -> list[str]:
    return re.findall(r"\w+", re.sub(r"['’]", "", text.casefold()))


def regions_named(text: str) -> set[str]:
    """By their own names, or by those of their towns. The country alone stands for its other regions."""
    words, towns = _words(text), _regions_of_towns()
    named = {region for region, starts in _REGIONS.items() if any(word.startswith(starts) for word in words)}
    named |= {towns[name] for word in words for name in (word, word.removesuffix("ს")) if name in towns}
    return named or ({"georgia"} if any(word.startswith(_COUNTRY) for word in words) else set())
