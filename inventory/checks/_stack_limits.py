"""The gas in a stack, and the limits on it."""

from django.utils.translation import gettext as _

from inventory._stack_gas import AIR_OXYGEN_PERCENT, stack_concentrations
from inventory.checks.common import Findings, each_source, repeats, required, within
from inventory.document import Document
from inventory.findings import error, warning
from inventory.formatting import against, plain
from inventory.measures.applying import after_measures


def oxygen(place: str, measured: float | None, reference: float | None) -> Findings:
    """Of a source or a sample."""
    yield from within(f"{place}.oxygen_percent", measured, 0, AIR_OXYGEN_PERCENT)
    if reference is None:
        return
    yield from within(f"{place}.reference_oxygen_percent", reference, 0, AIR_OXYGEN_PERCENT)
    yield from required(f"{place}.oxygen_percent", measured, _("A reference oxygen needs the oxygen in the dry gas."))
    for name, percent in (("oxygen_percent", measured), ("reference_oxygen_percent", reference)):
        if percent == AIR_OXYGEN_PERCENT:
            message = _("The conversion to a reference oxygen needs less than the 21 % of pure air.")
            yield error("impossible_value", f"{place}.{name}", message)


def values(document: Document) -> Findings:
    for place, source in each_source(document):
        yield from within(f"{place}.moisture_percent", source.moisture_percent, 0, 99)
        yield from oxygen(place, source.oxygen_percent, source.reference_oxygen_percent)
        limits = [(f"{place}.stack_limits[{i}]", limit) for i, limit in enumerate(source.stack_limits)]
        for at, limit in limits:
            for name in ("substance", "mg_nm3"):
                yield from required(f"{at}.{name}", getattr(limit, name), _("This value is required."))
            yield from within(f"{at}.mg_nm3", limit.mg_nm3, 1e-12, 1e7)
        for at, code in repeats((at, limit.substance) for at, limit in limits if limit.substance):
            yield error("duplicate_substance", f"{at}.substance", _("Substance %(code)s is listed twice."), code=code)


def excesses(document: Document) -> Findings:
    """Only for a document without errors. Like the results, they describe the plant after its chosen measures."""
    if not any(source.stack_limits for source in document.sources):
        return
    found = {(one.source.number, one.substance): one for one in stack_concentrations(after_measures(document))}
    for place, source in each_source(document):
        for i, limit in enumerate(source.stack_limits):
            if (one := found.get((source.number, limit.substance))) is None:
                message = _(
                    "ZDG cannot check this limit. The source must be the plant's own, have a flow and a temperature, "
                    "and release this substance other than in salvos."
                )
                yield warning("unchecked_stack_limit", f"{place}.stack_limits[{i}].substance", message)
            elif one.is_over:
                message = _("The concentration in the stack is %(value)s mg/Nm³, above this limit of %(limit)s mg/Nm³.")
                figures = {"value": against(one.mg_nm3, limit.mg_nm3 or 0.0, 0, 3), "limit": plain(limit.mg_nm3)}
                yield warning("over_stack_limit", f"{place}.stack_limits[{i}].mg_nm3", message, **figures)
