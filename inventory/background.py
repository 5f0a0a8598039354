"""Background concentrations: measured, or by population from the table of article 5, paragraph 8."""

import re

from inventory.document import Document, Site, Substance

LARGEST_TABULATED_POPULATION = 250_000
DUST = "2902"
# A dust with a lower limit would fail on the table's background alone.
LEAST_LIMIT_OF_WIDE_DUST_MG_M3 = 0.3

# mg/m³ from 125,000, from 50,000 and from 10,000 people. Below that it is zero.
_LEAST_POPULATIONS = (125_000, 50_000, 10_000)
TABLE = {
    "0301": (0.03, 0.015, 0.008),
    "0330": (0.05, 0.05, 0.02),
    "0337": (1.5, 0.8, 0.4),
    "2902": (0.2, 0.15, 0.1),
    "2909": (0.2, 0.15, 0.1),
}


def tabulated_background(population: int | None, code: str) -> float | None:
    """None where the table gives nothing."""
    if code not in TABLE or population is None or population > LARGEST_TABULATED_POPULATION:
        return None
    return next(
        (value for least, value in zip(_LEAST_POPULATIONS, TABLE[code], strict=True) if population >= least), 0.0
    )


def background_of(site: Site, code: str) -> float | None:
    """mg/m³. A measured value wins over the table."""
    return site.background_mg_m3.get(code, tabulated_background(site.population, code))


def population_row(population: int) -> int:
    """0 for the table's row with no background, up to 4 for a city that is too large for the table."""
    return sum(population >= least for least in _LEAST_POPULATIONS) + (population > LARGEST_TABULATED_POPULATION)


def is_wide_dust(substance: Substance) -> bool:
    """Whether it gets the table's dust only where `dust_background` is `wide`."""
    is_other_dust = substance.code not in TABLE and bool(re.fullmatch(r"29\d\d", substance.code))
    return is_other_dust and (substance.mpc_mg_m3 or 0.0) >= LEAST_LIMIT_OF_WIDE_DUST_MG_M3


def table_column(document: Document, code: str) -> str | None:
    """The code under which the table has this substance's background."""
    if document.site.dust_background == "wide" and is_wide_dust(document.substance_by_code[code]):
        return DUST
    return code if code in TABLE else None


def background_in(document: Document, code: str) -> float | None:
    """mg/m³ of one of the document's substances. A measured value wins over the table."""
    tabulated = tabulated_background(document.site.population, table_column(document, code) or "")
    return document.site.background_mg_m3.get(code, tabulated)
