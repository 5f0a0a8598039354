"""The kinds of document that a plant can file, and all that differs between them.

Law on Ambient Air Protection, articles 29¹ and 30. A row holds plain data, which the packages above look up.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Literal

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from inventory.document import Climate, Document
from inventory.findings import refusal
from inventory.labels import Label

Authority = Literal["regional", "national"]


@dataclass(frozen=True)
class FastProcedure:
    """A shorter deadline for a fee, whose receipt is attached."""

    authority: Authority
    working_days: int
    fee_gel: int


@dataclass(frozen=True)
class FilingKind:
    key: str
    name: Label
    description: Label
    # Whether its result is a calculation of dispersion, with a verdict. If not, the result is the emissions alone.
    has_dispersion: bool
    # Places of the document, without their indices. They stay stored, but no check, point to check or form has them.
    unused: tuple[str, ...]
    # The codes of further findings and points to check that it does without, though it uses their places.
    skipped_checks: tuple[str, ...]
    # The names of its steps' pages, before the closing step.
    steps: tuple[str, ...]
    # The function that gives its title page's words and its chapters.
    chapters: str
    # By the plant's region: who takes it, in turn. The last one decides.
    authorities: Mapping[str, tuple[Authority, ...]]
    decision_months: int
    fast_procedure: FastProcedure | None
    valid_months: int | None  # None: it has no term
    # Whether the authority entered it. Then the original is the document, and ZDG prints no chapters for it.
    is_entered: bool = False
    has_sources: bool = True  # Without them it has only its totals, and no result.

    def deciding_authority(self, region: str) -> Authority:
        return self.authorities[region][-1]

    def fast_procedure_in(self, region: str) -> FastProcedure | None:
        fast = self.fast_procedure
        return fast if fast and fast.authority == self.deciding_authority(region) else None

    def uses(self, path: str) -> bool:
        """Whatever the project holds. `is_used` also knows the places that only some projects need."""
        return not any(f"{path}.".startswith(f"{unused}.") for unused in self.unused)


FILING_KINDS = {
    kind.key: kind
    for kind in (
        FilingKind(
            key="norms",
            name=_("Project of emission norms"),
            description=_(
                "For a plant that needs an environmental decision: ZDG calculates the dispersion and sets the "
                "emission norms for five years."
            ),
            has_dispersion=True,
            unused=(
                "sources.units.product",
                "sources.units.releases.cleaning.required_uptime_percent",
                "sources.units.releases.cleaning.actual_uptime_percent",
            ),
            skipped_checks=(),
            steps=("enterprise", "site", "sources", "substances", "map", "results", "measures", "weather", "dossier"),
            chapters="reports.dossier._norm_project",
            authorities={
                "georgia": ("national",),
                "adjara": ("regional", "national"),
                "abkhazia": ("regional", "national"),
            },
            decision_months=1,
            fast_procedure=None,
            valid_months=60,
        ),
        FilingKind(
            key="inventory",
            name=_("Inventory report"),
            description=_(
                "For a plant that needs no environmental decision, such as a bakery or a filling station: the report "
                "lists the sources and their emissions, with no dispersion and no expiry date."
            ),
            has_dispersion=False,
            unused=(
                *("first_year", "climate", "groups", "receptors", "grid", "fixed_wind", "norms", "gaussian"),
                *("measures", "checked_limits", "dossier.climate_text", "dossier.relief_basis", "buildings.height_m"),
                *("site.status", "site.new_plant_background", "site.protected_area", "site.population"),
                *("site.background_mg_m3", "site.dust_background"),
                *("substances.mpc_once_mg_m3", "substances.mpc_daily_mg_m3", "substances.obuv_mg_m3"),
                *("substances.coarse_dust", "substances.origin"),
                *("sources.neighbour", "sources.max_cut_percent", "sources.ground_m", "sources.daily_hours"),
                "sources.units.releases.settling",
            ),
            skipped_checks=("empty_fence", "weak_wind", "title_year"),
            steps=("enterprise", "site", "sources", "substances", "map", "results", "dossier"),
            chapters="reports._inventory_report.chapters.contents",
            authorities={"georgia": ("national",), "adjara": ("regional",), "abkhazia": ("regional",)},
            decision_months=1,
            fast_procedure=FastProcedure("national", working_days=10, fee_gel=300),
            valid_months=None,
        ),
    )
}

# A submission's row, by its document's kind and by how it came. The law's rules are the same whichever way that was.
Route = Literal["zdg", "dossier", "paper"]
SUBMISSION_KINDS: dict[tuple[str, Route], FilingKind] = {
    **{(key, "zdg"): kind for key, kind in FILING_KINDS.items()},
    # A dossier made elsewhere, whether it waits for a decision or was agreed on paper.
    **{(key, "dossier"): replace(kind, is_entered=True) for key, kind in FILING_KINDS.items()},
    # A paper permit without its dossier.
    **{
        (key, "paper"): replace(kind, is_entered=True, has_sources=False, has_dispersion=False)
        for key, kind in FILING_KINDS.items()
    },
}


def kind_of(document: Document) -> FilingKind:
    return FILING_KINDS[document.kind]


def is_used(document: Document, place: str) -> bool:
    """Whether the document's kind has a use for a place, like sources[3].max_cut_percent."""
    path = re.sub(r"\[\d+\]", "", place)
    if kind_of(document).uses(path):
        return True
    if path == "climate.wind_95_m_s":
        calculators = (unit.calculator for source in document.sources for unit in source.units)
        return any(calculator and "wind_m_s" in calculator.from_project for calculator in calculators)
    # A neighbour's source is left out of the plant's own, so its mark must never be hidden.
    return path == "sources.neighbour" and any(source.neighbour for source in document.sources)


def is_checked_for(document: Document, code: str, place: str) -> bool:
    """Whether the document's kind has this finding or point to check."""
    return code not in kind_of(document).skipped_checks and is_used(document, place)


def as_filed(document: Document) -> Document:
    """Without the whole parts that its kind has no use for. Every source, unit and release keeps its index."""
    unused = set(kind_of(document).unused) & Document.model_fields.keys() - {"first_year"}
    parts = {name: Document.model_fields[name].default for name in unused}
    if "climate" in unused and is_used(document, "climate.wind_95_m_s"):
        parts["climate"] = Climate(wind_95_m_s=document.climate.wind_95_m_s)
    return document.changed(**parts) if any(getattr(document, name) != parts[name] for name in parts) else document


def require_dispersion(document: Document) -> None:
    if not kind_of(document).has_dispersion:
        message = gettext(
            "This project is an inventory report, so ZDG does not calculate its dispersion. To calculate it, change "
            "the project into a project of emission norms."
        )
        raise refusal("no_dispersion", message, "kind")
