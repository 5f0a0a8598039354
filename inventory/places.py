"""A finding's place as a person would name it, and the field that it belongs to."""

import re
from dataclasses import dataclass

from django.urls import reverse
from django.utils.translation import gettext as _

from inventory.document import Document
from inventory.findings import Finding
from inventory.glossary import LABELS
from inventory.storage import Stored

# The page that edits each top-level part of the document.
PAGES = {
    "enterprise": "enterprise",
    "first_year": "enterprise",
    "site": "site",
    "climate": "site",
    "sources": "sources",
    "substances": "substances",
    "groups": "substances",
    "receptors": "receptors",
    "grid": "settings",
    "fixed_wind": "settings",
    "norms": "settings",
}


@dataclass(frozen=True)
class Located:
    finding: Finding
    where: str
    url: str


def steps_of(place: str) -> list[str | int]:
    return [int(index) if index else name for index, name in re.findall(r"\[(\d+)\]|([^.\[\]]+)", place)]


def page_of(place: str) -> str:
    return PAGES.get(str(next(iter(steps_of(place)), "")), "results")


def describe(document: Document, place: str) -> str:
    """Like "Source გ-1 › Unit 2 › 0301 › Before cleaning, g/s"."""
    words: list[str] = []
    value: object = document
    steps = steps_of(place)
    for before, step in zip(["", *steps], steps, strict=False):
        if isinstance(step, int):
            value = value[step] if isinstance(value, tuple) and step < len(value) else None
            names = (getattr(value, name, None) for name in ("number", "code", "substance", "name"))
            name = next(filter(None, names), f"#{step + 1}")
            kinds = {"sources": _("Source"), "units": _("Unit"), "releases": _("Substance")}
            words[-1:] = [f"{kinds[before]} {name}"] if before in kinds else [*words[-1:], str(name)]
        else:
            value = getattr(value, step, None)
            words.append(str(LABELS.get(step, step)))
    return " › ".join(words)


def locate(stored: Stored, finding: Finding) -> Located:
    return Located(finding, describe(stored.document, finding.place), _url(stored, finding.place))


def _url(stored: Stored, place: str) -> str:
    page, ids, field = page_of(place), [], steps_of(place)
    match field:
        case ["sources", int(source), "units", int(unit), *rest]:
            page, ids, field = "unit", [stored.source_ids[source], stored.unit_ids[source][unit]], rest
        case ["sources", int(source), *rest]:
            page, ids, field = "source", [stored.source_ids[source]], rest
        case ["substances", int(substance), *rest]:
            page, ids, field = "substance", [stored.substance_ids[substance]], rest
        case ["site", "background_mg_m3", *_]:
            field = ["background"]
    anchor = re.sub(r"__(\d+)(__|$)", r"-\1-", "__".join(map(str, field)))
    return reverse(page, args=[stored.project.pk, *ids]) + (f"#id_{anchor}" if anchor else "")
