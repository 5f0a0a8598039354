"""Write the audit's rules and thresholds into docs/method.md from the code."""

import os
from collections.abc import Iterator
from pathlib import Path

import django

PAGE = Path(__file__).resolve().parent.parent / "docs" / "method.md"
START, END = "<!-- Written by scripts/list_rules.py -->", "<!-- End of the rules -->"


def _lines() -> Iterator[str]:
    from dispersion.audit import thresholds as at
    from dispersion.audit.rules import MEASURE_RULES, RESULT_RULES, RULES

    yield from ("", "| Place | Implausible when |", "|---|---|")
    yield from (f"| `{rule.place}` | {rule.when} |" for rule in (*RULES, *MEASURE_RULES, *RESULT_RULES))
    yield ""
    yield (
        "An assumption is **decisive** when, under its cautious reading, a substance or group turns from complying to "
        f"failing, or a failing one rises by over {at.DECISIVE_RISE_PERCENT} %."
    )
    town = f"the largest town within {at.LARGE_TOWN_KM} km (Tbilisi: {at.CAPITAL_KM} km)"
    readings = {
        "site.outline": "No fence: the hull of the sources",
        "site.status": "New, with the full background",
        "site.population": f"The row of {town}, where that is higher. A city takes the highest row",
        "site.background_mg_m3": "That row, or the entered population's, where it is above the measured value",
        "site.dust_background": "`wide`",
        "receptors": "Where no settlement matches annex 1's distance, up to 500 m: a house there, on the worst side",
        "receptors[i]": "It binds, though its kind is `other`, or it or a part of it lies beyond the 500 m line",
        "substances[i]": "The catalogue's limit and `coarse_dust`. Under another's name, it is that substance",
        "groups": "The catalogue's",
        "fixed_wind": "None",
        "climate.stratification": f"{at.STRATIFICATION:g}",
        "climate.wind_95_m_s": f"At least {at.CAUTIOUS_WIND_M_S:g} m/s",
        "sources[i].units[j]": "For typed releases from a heated stack that works more hours than annex 1's plant: "
        "its tonnes in the plant's hours, if that is more",
        "…settling": "The default F, or its calculator's",
        "…cleaning": "The device's ceiling above; on a gas, none for a dry collector or an unrecognised device",
    }
    yield from ("", "| Place | Cautious reading |", "|---|---|")
    yield from (f"| `{place}` | {reading} |" for place, reading in readings.items())


def page_with_list() -> str:
    page = PAGE.read_text(encoding="utf-8")
    return "\n".join([page.partition(START)[0] + START, *_lines(), "", END + page.partition(END)[2]])


if __name__ == "__main__":
    os.environ["DJANGO_SETTINGS_MODULE"] = "emissions_app.file_settings"
    django.setup()
    PAGE.write_text(page_with_list(), encoding="utf-8")
