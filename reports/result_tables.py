"""The results beyond the official forms, for the pages, the command line and the dossier alike."""

from collections.abc import Sequence
from decimal import ROUND_CEILING, ROUND_FLOOR, Decimal
from functools import partial

from django.utils.translation import gettext as _

from dispersion.result import CriterionResult, Norm, Place, ReceptorPlace
from inventory._modes import most_at_once
from inventory.document import Point
from inventory.emissions import default_settling
from inventory.formatting import DASH, amount, fixed, percent, plain, round_amount, share
from inventory.glossary import CHOICES
from reports.annexes.results import share_cell
from reports.blocks import Cell, Row, Table, code, head, heads, number, rounded, sharing, simple_table, text
from reports.chapters._operation import running_in_words, runs_all_at_once
from reports.study import Study
from reports.verdict import direction, largest_contributors, place_name


def regime_name(regime: str) -> str:
    names = {"hot": _("hot"), "hot-weak": _("hot, Vm < 0.5"), "cold": _("cold"), "cold-weak": _("cold, V'm < 0.5")}
    return names[regime]


def _neighbour_note(study: Study) -> list[str]:
    return [_("* A neighbouring plant's source.")] if any(plume.neighbour for plume in study.result.plumes) else []


def source_parameters(study: Study) -> Table:
    rows: dict[tuple[str, str, float], list[Row]] = {}
    for plume in study.result.plumes:
        mpc = study.document.substance_by_code[plume.substance].mpc_mg_m3
        values = [
            number(plain(plume.settling)),
            rounded(plume.g_s, amount),
            rounded(plume.cm_mg_m3, amount),
            rounded(plume.cm_mg_m3 / mpc if mpc else None, partial(share, limit=study.document.site.limit)),
        ]
        xm_m, influence_m = (plume.xm_m, plume.influence_m) if plume.g_s else (None, None)
        values += [number(fixed(xm_m, 1)), number(fixed(influence_m, 0))]
        key = (plume.source + "*" * plume.neighbour, plume.regime, plume.um_m_s)
        rows.setdefault(key, []).append([code(plume.substance), *values])
    groups = [
        sharing([code(source), text(regime_name(regime)), number(fixed(speed, 2))], listed)
        for (source, regime, speed), listed in rows.items()
    ]
    titles = [
        _("Source"),
        _("Regime"),
        _("Um, m/s"),
        _("Code"),
        "F",
        _("M, g/s"),
        _("Cm, mg/m³"),
        _("Cm/MPC"),
        _("Xm, m"),
    ]
    notes = []
    if not all(isinstance(source.geometry, Point) for source in study.document.sources):
        notes.append(_("For a line or area source, the values are for one point source with the same total emission."))
    if not runs_all_at_once(study.document):
        notes.append(_("M is the most that the source emits at one time, as a mean over 20 minutes, without salvos."))
    return Table(
        _("Parameters of the sources"),
        [heads(*titles, _("Zone of influence, m"))],
        groups,
        notes=notes + _neighbour_note(study),
    )


def _places(criterion: CriterionResult) -> list[Place]:
    return [criterion.boundary, *criterion.receptors]


def _place_cell(place: Place) -> Cell:
    is_free = isinstance(place, ReceptorPlace) and not place.binding
    return text(f"{place_name(place)} ({_('limit does not apply')})" if is_free else place_name(place))


def _total_cell(place: Place, limit: float) -> Cell:
    is_free = isinstance(place, ReceptorPlace) and not place.binding
    return rounded(place.total_share, partial(share, limit=limit)) if is_free else share_cell(place, limit)


def _under_bands(study: Study, rows: dict[str, list[Row]], columns: int) -> list[list[Row]]:
    groups: list[list[Row]] = []
    for key, (first, *rest) in rows.items():
        groups += [[[Cell(study.title_of(key), "band", columns=columns)], first], *([row] for row in rest)]
    return groups


def control_points(study: Study, criteria: Sequence[CriterionResult]) -> Table:
    rows: dict[str, list[Row]] = {}
    for criterion in criteria:
        for place in _places(criterion):
            wind = [direction(place), fixed(place.wind_m_s, 1)] if place.contributors else [DASH, DASH]
            row = [
                _place_cell(place),
                number(fixed(place.x, 0)),
                number(fixed(place.y, 0)),
                _total_cell(place, criterion.limit),
            ]
            row += [
                rounded(place.own_share, partial(share, limit=criterion.limit)),
                *map(number, wind),
                text(largest_contributors(place)),
            ]
            rows.setdefault(criterion.code, []).append(row)
            if place.contributors and (running := running_in_words(place)):
                rows[criterion.code].append([text(f"{_('Modes that run')} – {running}", columns=len(row))])
    titles = [_("Place"), _("X, m"), _("Y, m"), _("Total share"), _("Own share"), _("Wind from, °"), _("Wind, m/s")]
    header = [heads(*titles, _("Largest contributions"))]
    return Table(
        _("Control points, each with its worst wind"),
        header,
        _under_bands(study, rows, 8),
        notes=_neighbour_note(study),
    )


def contributions(study: Study, place: Place, limit: float) -> Table:
    """Every source's part at one place."""
    names = {source.number: source.name for source in study.document.sources}

    def row(source: str, name: str, value: float) -> Row:
        return [
            code(source),
            text(name),
            number(share(value, limit)),
            number(percent(100 * value / place.total_share, 1, most_places=2)),
        ]

    rows = [
        row(c.source + "*" * c.neighbour, names[c.source], c.share)
        for c in place.contributors
        if c.share >= 1e-4 * place.total_share
    ]
    if place.background_share:
        rows.append(row("", _("Background"), place.background_share))
    notes = [_("Sources that contribute less than 0.01 percent of the total are left out."), *_neighbour_note(study)]
    return simple_table("", [_("Source"), _("Name"), _("Share of the MPC"), _("Contribution, %")], rows, notes)


def before_and_after(study: Study, after: Sequence[CriterionResult]) -> Table:
    """The control points as calculated and as tried. A change can make a group apply, or cease to."""
    old, new = (
        {criterion.code: _places(criterion) for criterion in criteria} for criteria in (study.result.criteria, after)
    )
    limit = study.document.site.limit
    rows: dict[str, list[Row]] = {}
    for key, places in (old | new).items():
        for i, place in enumerate(places):
            cells = [_total_cell(found[key][i], limit) if key in found else number(DASH) for found in (old, new)]
            rows.setdefault(key, []).append([_place_cell(place), *cells])
    changed = {key: listed for key, listed in rows.items() if any(row[1] != row[2] for row in listed)}
    notes = [_("The other substances and groups do not change.")] if len(changed) < len(rows) else []
    return Table("", [heads(_("Place"), _("Before"), _("After"))], _under_bands(study, changed, 3), notes=notes)


def needed_percent(norm: Norm) -> str:
    """Rounded up, so that the printed efficiency is enough."""
    if norm.needed_cleaning_percent is None:
        return DASH
    needed = Decimal(f"{norm.needed_cleaning_percent:.12g}")
    raised = (needed.quantize(Decimal(1).scaleb(-places), ROUND_CEILING) for places in range(2, 9))
    return fixed(
        value := next((value for value in raised if value < 100), needed), max(2, -int(value.as_tuple().exponent))
    )


def cuts(study: Study) -> Table:
    """Both ways of cutting side by side, for every source and substance that either one cuts."""
    result, chosen = study.result, study.document.norms.method
    ways = {method: {(n.source, n.substance): n for n in way.norms} for method, way in result.ways.items()}
    touched = {n.substance for way in result.ways.values() for n in way.norms if n.factor < 1}
    rows: dict[str, list[Row]] = {}
    for key in sorted(
        (key for key in study.by_outlet if key[1] in touched and study.emitted[key].g_s), key=lambda key: key[1]
    ):
        norms = [way.get(key) for way in ways.values()]
        present = next(norm for norm in norms if norm).cleaning_percent
        row = [code(key[0]), number(amount(study.emitted[key].g_s)), number(percent(present or None))]
        for norm in norms:
            values = (
                [
                    amount(round_amount(norm.g_s, down=norm.factor < 1)),
                    percent(100 - 100 * norm.factor or None),
                    needed_percent(norm),
                ]
                if norm
                else [DASH] * 3
            )
            row += map(number, values)
        rows.setdefault(key[1], []).append(row)
    names = {
        method: f"{CHOICES['method'][method]}" + (f" ({_('used for the norms')})" if method == chosen else "")
        for method in ways
    }
    header = [
        [
            head(_("Source"), rows=2),
            head(_("After the measures") if study.result.before_measures else _("As entered"), columns=2),
            *(head(name, columns=3) for name in names.values()),
        ],
        heads(_("g/s"), _("Cleaning, %"), *[_("g/s"), _("Reduction, %"), _("Needed cleaning, %")] * len(ways)),
    ]
    return Table(
        _("Reductions that make the plant comply"),
        header,
        _under_bands(study, rows, 3 + 3 * len(ways)),
        notes=_cut_notes(study),
    )


def _cut_notes(study: Study) -> list[str]:
    result = study.result
    notes = [_("Needed cleaning is the total efficiency, calculated from the amount that the source's units generate.")]
    if not any(way.obstacles for way in result.ways.values()):
        kept = {method: plain(value, 4) for method, value in result.kept_g_s_over_mpc.items()}
        notes.append(
            _(
                "Sum of the remaining emissions, each as g/s divided by the MPC: %(equal)s with the equal reduction, "
                "%(least_cut)s with the smallest reduction."
            )
            % kept
        )
    for method, way in result.ways.items():
        if way.obstacles:
            note = _("%(method)s: there is no permissible norm for %(codes)s.")
            notes.append(
                note % {"method": CHOICES["method"][method], "codes": ", ".join(o.code for o in way.obstacles)}
            )
    if any(_changes_settling(study, norm) for way in result.ways.values() for norm in way.norms):
        notes.append(
            _(
                "Better cleaning leaves finer dust, which has a lower F and travels farther. Calculate again with "
                "the efficiency that you choose."
            )
        )
    return notes


def _changes_settling(study: Study, norm: Norm) -> bool:
    is_coarse, needed = study.document.substance_by_code[norm.substance].coarse_dust, norm.needed_cleaning_percent
    if needed is None or needed >= 100:
        return False
    emissions = [e for e in study.by_outlet[norm.source, norm.substance] if not e.release.part_of]
    return any(e.release.settling is None and default_settling(is_coarse, needed) != e.settling for e in emissions)


def growth(study: Study) -> Table:
    rows = []
    for key, factor in study.result.growth.items():
        g_s = most_at_once(study.by_substance[key])
        # Rounded down, so that the printed factor still complies.
        times = Decimal(factor).quantize(Decimal("0.01" if factor < 100 else "1"), ROUND_FLOOR) if factor else None
        most = round_amount(g_s * factor, down=True) if factor else None
        rows.append(
            [
                text(study.title_of(key)),
                number(amount(g_s)),
                number(plain(None if times is None else float(times))),
                number(amount(most)),
            ]
        )
    present = _("After the measures, g/s") if study.result.before_measures else _("As entered, g/s")
    titles = [_("Substance"), present, _("Margin (factor)"), _("Up to, g/s")]
    note = _(
        "The margin is the factor by which the emission of one substance could grow, equally at all its sources, "
        "before a control point reaches the limit. The other substances stay unchanged."
    )
    return simple_table(_("Room to grow"), titles, rows, [note])
