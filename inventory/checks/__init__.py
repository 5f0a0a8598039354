"""Every domain rule, as a small function from the document to findings. Errors block a calculation; warnings do not."""

from collections.abc import Callable, Iterable

from inventory._filing_kinds import as_filed, is_checked_for
from inventory.checks import (
    _operation,
    _stack_limits,
    calculators,
    climate,
    enterprise,
    gaussian,
    geometry,
    limits,
    measures,
    settings,
    sources,
    substances,
    units,
)
from inventory.document import Document
from inventory.findings import BadInput, Finding, errors_in

Check = Callable[[Document], Iterable[Finding]]

CHECKS: tuple[Check, ...] = (
    enterprise.name,
    enterprise.particulars,
    enterprise.utm,
    enterprise.annex_1,
    climate.temperatures,
    climate.coefficients,
    climate.wind_rose,
    climate.station,
    substances.background,
    geometry.outline,
    sources.something_is_emitted,
    sources.numbers,
    sources.sizes,
    sources.outlets,
    sources.plausibility,
    _stack_limits.values,
    geometry.source_shapes,
    units.numbers,
    units.hours,
    units.open_surfaces,
    units.releases,
    units.cleaning,
    _operation.mode_sets,
    _operation.modes,
    _operation.short_releases,
    _operation.dust_parts,
    calculators.calculators,
    measures.measures,
    measures.chosen_together,
    substances.limits,
    substances.overridden_limits,
    substances.groups,
    substances.missing_background,
    geometry.receptors,
    geometry.extent,
    geometry.far_places,
    geometry.real_coordinates,
    geometry.plan,
    settings.grid,
    settings.fixed_wind,
    settings.first_year,
    gaussian.advice,
)


def check(document: Document) -> list[Finding]:
    """All findings that its kind has, errors first. The document must already hold what it takes from the catalogue."""
    if too_large := list(limits.sizes(document)):
        return too_large
    document = as_filed(document)
    found = (finding for rule in CHECKS for finding in rule(document))
    findings = [finding for finding in found if is_checked_for(document, finding.code, finding.place)]
    if not errors_in(findings):
        findings += [*geometry.sources_outside_fence(document), *geometry.receptor_outlines(document)]
        findings += _stack_limits.excesses(document)
    return sorted(findings, key=lambda finding: finding.severity != "error")


def require_calculable(document: Document) -> list[Finding]:
    """The warnings of a document without errors; otherwise BadInput."""
    findings = check(document)
    if errors := errors_in(findings):
        raise BadInput(errors)
    return findings
