"""The chapters that derive the emissions and list their parameters."""

from itertools import groupby

from django.utils.translation import gettext as _

from inventory._stack_gas import stack_concentrations
from inventory.emissions import AVERAGING_S, T_PER_G_S_HOUR, Emission
from inventory.formatting import amount, percent, plain
from inventory.methods.registry import estimate
from reports._stack_table import stack_table
from reports.annexes.inventory import annex_4, annex_5, annex_6, annex_7
from reports.blocks import Block, Cell, Chapter, Heading, Paragraph, Row, Table, code, head, heads, number, rounded
from reports.chapters.cut import labelled
from reports.chapters.plant import unit_title
from reports.study import Study
from reports.worksheet.calculator import filed_working


def calculation(study: Study) -> Chapter:
    factor = plain(T_PER_G_S_HOUR)
    blocks: list[Block] = [
        Paragraph(
            _(
                "Each unit generates M₀ grams of a substance per second, and G₀ tonnes per year. If G₀ is not given, "
                "it is calculated from T, the unit's working hours per year. M and G are the emissions after "
                "cleaning with an efficiency of k percent."
            )
        ),
        Paragraph(f"G₀ = M₀ × T × {factor};   M = M₀ × (1 − k/100);   G = G₀ × (1 − k/100)", "formula"),
        Paragraph(
            _(
                "In this and the following tables, each amount is rounded once, to three decimal places "
                "and at least three significant digits. A total is the sum of these rounded amounts."
            )
        ),
    ]
    for source in study.document.own_sources:
        for unit in source.units:
            if unit.calculator:
                working = estimate(unit.calculator, unit)
                names = {release.substance: study.title_of(release.substance) for release in working.releases}
                blocks += [
                    Heading(f"{unit_title(unit)} {_('Source')} {source.number}", 3),
                    *filed_working(working, names),
                ]
    groups: list[list[Row]] = []
    for _key, grouped in groupby(study.emissions, key=lambda emission: id(emission.unit)):
        emissions = list(grouped)
        first, *rest = map(_rows, emissions)
        title = f"{unit_title(emissions[0].unit)} {_('Source')} {emissions[0].source.number}"
        groups += [[[Cell(title, "band", columns=7)], *first], *rest]
    header = [
        [
            head(_("Code"), rows=2),
            head(_("Before cleaning"), columns=3),
            head("k, %", rows=2),
            head(_("Emitted"), columns=2),
        ],
        heads(f"M₀, {_('g/s')}", _("How G₀ was found"), f"G₀, {_('t/year')}", f"M, {_('g/s')}", f"G, {_('t/year')}"),
    ]
    notes = [_("Unless another basis is stated, the amounts are the enterprise's own data.")]
    blocks.append(labelled(study, Table(_("Amounts generated and emitted, by unit"), header, groups, notes=notes)))
    if study.document.dossier.stack_table:
        found = stack_concentrations(study.document)
        none = Paragraph(_("No source has a concentration in the stack, which needs a flow and a temperature."))
        blocks.append(labelled(study, stack_table(study.document, found)) if found else none)
    return Chapter(_("Calculation of the amounts of harmful substances emitted into the air"), blocks)


def _rows(emission: Emission) -> list[Row]:
    release = emission.release
    derived = f"{plain(release.g_s)} × {plain(emission.unit.hours_per_year)} × {plain(T_PER_G_S_HOUR)}"
    row = [
        code(emission.substance),
        number(amount(emission.generated_rate_g_s)),
        code(derived if release.t_year is None else _("calculated above") if release.calculated else _("given")),
        number(amount(emission.generated_t_year)),
        rounded(emission.cleaning_percent if release.cleaning else None, percent),
        number(amount(emission.g_s)),
        number(amount(emission.t_year)),
    ]
    remarks = filter(None, [release.basis, _averaging(emission)])
    return [row, *([Cell(f"{emission.substance}: {remark}", columns=7)] for remark in remarks)]


def _averaging(emission: Emission) -> str:
    if not emission.is_short:
        return ""
    seconds = plain(emission.unit.seconds_per_20_min)
    working = f"M = {amount(emission.rate_g_s)} × {seconds} / {plain(AVERAGING_S)}"
    return _("A short release, so M is the mean over 20 minutes: %(working)s") % {"working": working}


def parameters(study: Study) -> Chapter:
    annexes = [labelled(study, annex(study)) for annex in (annex_4, annex_5, annex_6, annex_7)]
    return Chapter(_("Parameters of the emission of harmful substances into the air"), annexes, is_landscape=True)
