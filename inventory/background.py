"""Background concentrations: measured, or by population from the table of article 5, paragraph 8."""

from inventory.document import Site

LARGEST_TABULATED_POPULATION = 250_000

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
