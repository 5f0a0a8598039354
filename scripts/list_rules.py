"""Write the audit's conservative assumptions into docs/method.md from the code."""

import os
from collections.abc import Iterator
from pathlib import Path

import django

PAGE = Path(__file__).resolve().parent.parent / "docs" / "method.md"
START, END = "<!-- Written by scripts/list_rules.py -->", "<!-- End of the rules -->"


def _lines() -> Iterator[str]:
    from dispersion.audit import thresholds as at

    yield ""
    yield (
        "An assumption is **decisive** when the conservative assumption makes a complying substance or group exceed "
        f"its limit, or raises one that already exceeds its limit by more than {at.DECISIVE_RISE_PERCENT} %."
    )
    town = f"the largest town within {at.LARGE_TOWN_KM} km (Tbilisi: {at.CAPITAL_KM} km)"
    readings = {
        "site.outline": "No fence: the site is the convex hull of the sources",
        "site.status": "The plant is new, with the full background",
        "site.population": f"The background table's row for {town}, if that row is higher. "
        "A city too large for the table uses the highest row",
        "site.background_mg_m3": "The table's value for that town or for the entered population, "
        "if it is above the measured value",
        "site.dust_background": "`wide`",
        "receptors": "If annex 1 gives a distance of up to 500 m and no settlement matches it, "
        "a house is assumed at that distance, on the worst side",
        "receptors[i]": "The limit applies at the receptor, even if its kind is `other` "
        "or all or part of it is beyond the 500 m line",
        "substances[i]": "The limit and `coarse_dust` from the catalogue. "
        "A substance with the name of another substance is treated as that substance",
        "groups": "The groups from the catalogue",
        "fixed_wind": "The wind is not fixed",
        "climate.stratification": f"{at.STRATIFICATION:g}",
        "climate.wind_95_m_s": f"At least {at.CAUTIOUS_WIND_M_S:g} m/s",
        "sources[i].units[j]": "If a unit on a heated stack works more hours than the plant in annex 1, "
        "its annual emission is released in the plant's hours, if that gives a higher g/s. "
        "This applies only to releases that were typed in",
        "mode_sets[i]": "All the modes of the set run together",
        "…salvos_per_year": "The salvo counts like any other release, with its mean over 20 minutes",
        "…settling": "The default F, the F of the dust that it is a part of, or the F from the unit's calculator",
        "…cleaning": "The device's threshold in [`cleaning_too_good`](witnesses.md#the-rules). "
        "For a gas, a dry collector or an unrecognised device removes nothing",
        "receptors[i].height_m": "The [worst floor](buildings.md#in-the-audit) up to that height, "
        "instead of the ground",
        "buildings": "The [wakes of the buildings](buildings.md#in-the-audit) bring the plumes down",
        "climate.relief": "If η is above 1, the plant stands in [a hollow](buildings.md#in-the-audit)",
    }
    yield from ("", "| Place | Conservative assumption |", "|---|---|")
    yield from (f"| `{place}` | {reading} |" for place, reading in readings.items())


def page_with_list() -> str:
    page = PAGE.read_text(encoding="utf-8")
    return "\n".join([page.partition(START)[0] + START, *_lines(), "", END + page.partition(END)[2]])


if __name__ == "__main__":
    os.environ["DJANGO_SETTINGS_MODULE"] = "emissions_app.file_settings"
    django.setup()
    PAGE.write_text(page_with_list(), encoding="utf-8")
