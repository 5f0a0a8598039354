"""Units whose releases come from a calculator."""

from dataclasses import replace
from math import isclose

from django.utils.translation import gettext as _

from inventory.checks.common import Findings, each_unit
from inventory.document import Document, Unit
from inventory.findings import BadInput, error
from inventory.methods.registry import estimate


def calculators(document: Document) -> Findings:
    for place, _source, unit in each_unit(document):
        if unit.calculator:
            for finding in _of_unit(unit):
                step = {"method": ".method", "": ""}.get(finding.place, f".inputs.{finding.place}")
                yield replace(finding, place=f"{place}.calculator{step}")


def _of_unit(unit: Unit) -> Findings:
    assert unit.calculator is not None
    try:
        working = estimate(unit.calculator, unit)
    except BadInput as problem:
        yield from problem.findings
        return
    yield from working.warnings
    stored = [release for release in unit.releases if release.calculated]
    is_same = [r.substance for r in stored] == [r.substance for r in working.releases] and all(
        isclose(getattr(old, name) or 0, getattr(new, name), rel_tol=1e-9)
        for old, new in zip(stored, working.releases, strict=True)
        for name in ("g_s", "t_year")
    )
    if not is_same:
        message = _("The releases are not what the calculator gives. Open it and save it, or remove it to keep them.")
        yield error("calculator_differs", "", message)
