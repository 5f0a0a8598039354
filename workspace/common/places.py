"""The page and the field that a finding belongs to."""

import re
from dataclasses import dataclass

from django.urls import reverse

from inventory.checks.calculators import CORRECTIONS_WAITING
from inventory.findings import Finding
from inventory.paths import describe as describe
from inventory.paths import steps_of as steps_of
from inventory.store.storage import Stored
from workspace.sheets.rows import cell_of

# The page that edits each top-level part of the document.
PAGES = {
    "enterprise": "enterprise",
    "first_year": "enterprise",
    "kind": "change-kind",
    "site": "site",
    "climate": "site",
    "sources": "sources",
    "mode_sets": "mode-sets",
    "substances": "substances",
    "groups": "substances",
    "receptors": "receptors",
    "buildings": "map",
    "plan": "plan",
    "situation": "situation",
    "gaussian": "weather-settings",
    "dossier": "dossier-text",
    "grid": "settings",
    "fixed_wind": "settings",
    "norms": "settings",
    "checked_limits": "substances",
    "measures": "measures",
    "answers": "doubts",
    "note": "enterprise",
}


@dataclass(frozen=True)
class Located:
    finding: Finding
    where: str
    url: str  # its cell in the grid, or else its field
    form_url: str


def page_of(place: str) -> str:
    return PAGES.get(str(next(iter(steps_of(place)), "")), "results")


def locate(stored: Stored, finding: Finding) -> Located:
    form_url = _url(stored, finding.place)
    is_waiting = finding.code == CORRECTIONS_WAITING
    url = reverse("corrections", args=[stored.project.pk]) if is_waiting else _cell_url(stored, finding.place)
    return Located(finding, describe(stored.document, finding.place), url or form_url, form_url)


def _cell_url(stored: Stored, place: str) -> str:
    match steps_of(place):
        case ["sources", _, "units", _, "calculator", *_] | ["sources", _, "ground_m" | "daily_hours", *_]:
            return ""
        case ["sources", _, "moisture_percent" | "oxygen_percent" | "reference_oxygen_percent" | "stack_limits", *_]:
            return ""
        case ["sources", int(source), "units", int(unit), "releases", int(release), *_]:
            row = stored.release_ids[stored.unit_ids[source][unit]][release]
        case ["sources", int(source), "units", int(unit), *_]:
            row = stored.unit_ids[source][unit]
        case ["sources", int(source), *_]:
            row = stored.source_ids[source]
        case _:
            return ""
    sheet, _row, column = cell_of(place) or ("", "", "")
    return f"{reverse('sheet', args=[stored.project.pk, sheet])}#{row}:{column}"


def _url(stored: Stored, place: str) -> str:
    page, ids, field = page_of(place), [], steps_of(place)
    match field:
        case ["sources", int(source), "units", int(unit), "calculator", *rest]:
            page, ids, field = "calculator", [stored.source_ids[source], stored.unit_ids[source][unit]], rest[-1:]
        case ["site", "outline"]:
            page = "receptors"
        case ["buildings", *_]:
            field = ["buildings"]
        case ["gaussian", "measurements", *_]:
            page, field = "measurements", field[1:]
        case ["sources", int(source), "units", int(unit), *rest]:
            page, ids, field = "unit", [stored.source_ids[source], stored.unit_ids[source][unit]], rest
        case ["sources", int(source), "stack_limits", int(limit), name]:
            page, ids, field = "source-screen", [stored.source_ids[source]], [f"limit{limit}-{name}"]
        case ["sources", int(source), *rest]:
            page, ids, field = "source", [stored.source_ids[source]], rest
        case ["substances", int(substance), *rest]:
            page, ids, field = "substance", [stored.substance_ids[substance]], rest
        case ["measures", int(measure), "cleaning", name]:
            field = ["measures", measure, "percent" if name in ("design_percent", "actual_percent") else "device"]
        case ["site", "background_mg_m3", *_]:
            field = ["background"]
    anchor = re.sub(r"__(\d+)(__|$)", r"-\1-", "__".join(map(str, field)))
    return reverse(page, args=[stored.project.pk, *ids]) + (f"#id_{anchor}" if anchor else "")
