"""Figures that a short form assumed. Each source's are one point to check, whose answer confirms them."""

from django.utils.translation import gettext as _

from dispersion.audit.doubt import doubt
from dispersion.audit.rules.rule import Doubts, rule
from inventory._assumed import Figure, basis_of, still_assumed
from inventory.checks.common import each_source
from inventory.document import Document, Source, Unit
from inventory.formatting import plain
from inventory.glossary import LABELS
from inventory.methods.declaration import Choice, Input, Quantity
from inventory.methods.registry import METHODS


@rule(
    "sources[i].assumed",
    "The source or one of its units still has a figure that was assumed",
    "project",
    "sources.assumed units.assumed",
)
def assumed_figures(document: Document) -> Doubts:
    for place, source in each_source(document):
        parts: dict[str, Source | Unit] = {place: source}
        parts |= {f"{place}.units[{j}]": unit for j, unit in enumerate(source.units)}
        marked = [(at, part, figures) for at, part in parts.items() if (figures := still_assumed(part))]
        if not marked:
            continue
        listed = " ".join(_in_words(part, figures) for _at, part, figures in marked)
        message = _("These figures were assumed. Do they match the plant?")
        at, part, figures = marked[0]
        name = next(iter(figures))
        field = f"{at}.calculator.inputs.{name}" if _input_of(part, name) else f"{at}.{name}"
        value = [figures for _at, _part, figures in marked]
        yield doubt(document, "assumed_figures", f"{place}.assumed", value, f"{message} {listed}", field)


def _input_of(part: Source | Unit, name: str) -> Input | None:
    calculator = part.calculator if isinstance(part, Unit) else None
    if calculator and name in calculator.inputs and calculator.method in METHODS:
        return METHODS[calculator.method].by_name.get(name)
    return None


def _in_words(part: Source | Unit, figures: dict[str, Figure]) -> str:
    listed = "; ".join(_figure_in_words(part, name, value) for name, value in figures.items())
    return f"{part.name or part.number} — {listed}." if isinstance(part, Unit) else f"{listed}."


def _figure_in_words(part: Source | Unit, name: str, value: Figure) -> str:
    shown = value if isinstance(value, str) else plain(value, 4)
    if name == "geometry":
        return f"{_('Position on the plan')}: ({shown})"
    declared = _input_of(part, name)
    if isinstance(declared, Choice):
        shown = str(declared.options.get(shown, shown))
    elif isinstance(declared, Quantity) and isinstance(part, Unit) and part.calculator:
        shown = f"{shown} {declared.unit_for(part.calculator.inputs)}".strip()
    if basis := basis_of(part, name):
        shown = f"{shown} ({basis})"
    return f"{declared.label if declared else LABELS.get(name, name)}: {shown}"
