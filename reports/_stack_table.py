"""The concentrations in the stacks, for the dossier, the source screen and the command line."""

from collections.abc import Sequence
from functools import partial
from itertools import groupby
from math import inf

from django.utils.translation import gettext as _

from inventory._stack_gas import StackConcentration, gas_temperature_c
from inventory.catalogue import substance_name
from inventory.document import Document, Source
from inventory.formatting import against, amount, plain
from inventory.glossary import LABELS
from reports.blocks import Cell, Row, Table, heads, number, rounded, text


def stack_table(document: Document, found: Sequence[StackConcentration], is_narrow: bool = False) -> Table:
    titles = [_("Substance"), _("Emitted, g/s"), _("Concentration, mg/Nm³")]
    if any(one.limit for one in found):
        titles += [str(LABELS["mg_nm3"]), _("The limit as an emission, g/s")]
        titles += [] if is_narrow else [_("Verdict"), _("Where the limit comes from")]
    groups: list[list[Row]] = []
    for _number, grouped in groupby(found, lambda one: one.source.number):
        own = list(grouped)
        first, *rest = (_row(document, one)[: len(titles)] for one in own)
        band = Cell(_gas_in_words(document, own[0].source), "band", columns=len(titles))
        groups.append([[band], first])
        groups.extend([row] for row in rest)
    note = _(
        "The concentrations are in dry gas at 0 °C and 101.325 kPa, at the source's reference oxygen if it has one. "
        "The emission is after cleaning, in the worst mode, while the source emits. Fugitive sources and salvos are "
        "left out."
    )
    return Table(_("Concentrations in the stacks"), [heads(*titles)], groups, notes=[note])


def _gas_in_words(document: Document, source: Source) -> str:
    words = _("Source %(number)s: %(celsius)s °C, moisture %(moisture)s %%")
    if source.reference_oxygen_percent is not None:
        words += _(", oxygen %(oxygen)s %%, reference oxygen %(reference)s %%")
    return words % {
        "number": source.number,
        "celsius": plain(gas_temperature_c(document, source)),
        "moisture": plain(source.moisture_percent),
        "oxygen": plain(source.oxygen_percent),
        "reference": plain(source.reference_oxygen_percent),
    }


def _row(document: Document, one: StackConcentration) -> list[Cell]:
    known = document.substance_by_code.get(one.substance)
    # A value that equals its limit, to a rounding error, needs no more decimals.
    printer = partial(against, limit=(one.limit_mg_nm3 or 0.0) if one.is_over else inf, places=1, digits=3)
    verdict = _("Exceeds the limit") if one.is_over else _("Complies")
    return [
        text(f"{substance_name(known)} ({one.substance})" if known else one.substance),
        rounded(one.g_s, amount),
        rounded(one.mg_nm3, printer, one.is_over),
        number(plain(one.limit_mg_nm3)),
        rounded(one.limit_g_s, amount),
        Cell(verdict, is_alert=one.is_over) if one.limit else text(None),
        text(one.limit and one.limit.origin),
    ]
