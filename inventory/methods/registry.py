"""Every method, and running one for a unit."""

import hashlib
import json
from dataclasses import asdict
from typing import Any

from django.utils.translation import gettext as _

from inventory.document import Calculator, Document, Release, Unit
from inventory.findings import BadInput, refusal
from inventory.methods import bulk, general, mining, mining_defaults, petroleum, processing, roads, wastewater, workshop
from inventory.methods.declaration import Choice, Coefficient, Method, Quantity
from inventory.methods.working import Working, run
from inventory.values import quoted

_MODULES = (general, wastewater, roads, mining, mining_defaults, processing, bulk, petroleum, workshop)
METHODS: dict[str, Method] = {method.name: method for module in _MODULES for method in module.METHODS}


def method_named(name: str) -> Method:
    if name not in METHODS:
        raise refusal(
            "unknown_method",
            _("“%(value)s” is not one of: %(choices)s."),
            "method",
            value=quoted(name),
            choices=", ".join(METHODS),
        )
    return METHODS[name]


def estimate(calculator: Calculator, unit: Unit | None = None) -> Working:
    return run(method_named(calculator.method), calculator, {"hours_per_year": unit.hours_per_year} if unit else None)


def _fingerprint(calculator: Calculator, unit: Unit) -> str:
    asked = json.dumps([calculator.method, calculator.inputs, unit.hours_per_year], sort_keys=True)
    return hashlib.sha256(asked.encode()).hexdigest()[:16]


def followed(unit: Unit) -> Unit:
    """The unit with its calculated releases in step with its calculator's inputs.

    While the inputs stay the same nothing is computed, so no later release of the program changes a stored amount.
    """
    calculator = unit.calculator
    if calculator is None:
        typed = tuple(release.model_copy(update={"calculated": False}) for release in unit.releases)
        return unit.model_copy(update={"releases": typed}) if typed != unit.releases else unit
    if calculator.worked_for == (fingerprint := _fingerprint(calculator, unit)):
        return unit
    try:
        working = estimate(calculator, unit)
    except BadInput:
        return unit  # A check names the field, and blocks the calculation.
    old = {release.substance: release for release in unit.releases if release.calculated}
    had_cleaner = "cleaning_percent" in calculator.coefficients
    fresh = [_with_own_settings(release, old.get(release.substance), had_cleaner) for release in working.releases]
    calculator = Calculator(**dict(calculator) | {"coefficients": working.pinned, "worked_for": fingerprint})
    releases = (*fresh, *(release for release in unit.releases if not release.calculated))
    return unit.model_copy(update={"calculator": calculator, "releases": releases})


def _with_own_settings(new: Release, old: Release | None, had_cleaner: bool) -> Release:
    """F and the cleaning are the consultant's. A calculator's own device stays only while it is still chosen."""
    if old is None:
        return new
    cleaning = new.cleaning or (None if had_cleaner else old.cleaning)
    if new.cleaning and old.cleaning and new.cleaning.device == old.cleaning.device:
        cleaning = old.cleaning.model_copy(update={"design_percent": new.cleaning.design_percent})
    return new.model_copy(update={"settling": old.settling, "cleaning": cleaning})


def with_calculators(document: Document) -> Document:
    sources = []
    for source in document.sources:
        units = tuple(followed(u) if u.calculator or any(r.calculated for r in u.releases) else u for u in source.units)
        is_same = all(new is old for new, old in zip(units, source.units, strict=True))
        sources.append(source if is_same else source.model_copy(update={"units": units}))
    is_same = all(new is old for new, old in zip(sources, document.sources, strict=True))
    return document if is_same else document.changed(sources=tuple(sources))


def working_data(working: Working) -> dict[str, Any]:
    """As `zdg estimate --json` and the API give it."""
    return {
        "releases": [
            release.model_dump(include={"substance", "g_s", "t_year", "cleaning"}, exclude_none=True)
            for release in working.releases
        ],
        "working": [*map(asdict, working.used.values()), *map(asdict, working.steps)],
        "notes": working.notes,
        "findings": [asdict(finding) for finding in working.warnings],
    }


def method_data(method: Method) -> dict[str, Any]:
    inputs = []
    for declared in method.inputs:
        data = {"name": declared.name, "label": str(declared.label), "default": declared.default}
        if isinstance(declared, Quantity):
            data |= {
                "symbol": declared.symbol,
                "unit": str(declared.unit),
                "usual": declared.usual,
                "needs_source": declared.is_cited,
            }
        if isinstance(declared, Coefficient):
            data["looked_up_by"] = list(declared.by)
        if isinstance(declared, Choice):
            data["options"] = {key: str(label) for key, label in declared.options.items()}
        inputs.append(data)
    return {
        "name": method.name,
        "activity": method.activity,
        "title": str(method.title),
        "citation": str(method.citation),
        "inputs": inputs,
    }
