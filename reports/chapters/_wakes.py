"""Buildings in the Gaussian model's results: the stacks in wakes, their cavities, and the places without a value."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from django.utils.translation import gettext as _

from dispersion.engine.arrays import Floats
from dispersion.weather._wakes import CavityEstimate, InWake, ground_without_value
from dispersion.weather.runs import Run
from inventory.document import Document
from inventory.formatting import DASH, plain, share
from reports.blocks import Block, Cell, Figure, Paragraph, Row, code, number, simple_table, text
from reports.figures.heights import value_map_mm
from reports.figures.plumes import value_map
from reports.study import without_texts


def at_least(cell: Cell, hours_without_value: int, value: float | None) -> Cell:
    """A figure that omits some hours of a stack is only a lower bound, and must not look like clean air."""
    if not hours_without_value or value is None or cell.text == DASH:
        return cell
    words = _("No value") if value < 0.0001 else f"≥ {cell.text}"
    return replace(cell, text=words, is_alert=True, unrounded=None)


def map_with_gaps(caption: str, document: Document, run: Run, field: Floats, unit: str, limit: float) -> Figure:
    """A map of values, hatched where the model lacks some."""
    shown, grid, gaps = without_texts(document), run.outcome.grid, ground_without_value(document, run.outcome.wakes)
    assert grid is not None
    draw = partial(value_map, shown, grid, field, unit, limit, gaps)
    return Figure(caption, draw, value_map_mm(shown, grid, has_gaps=not gaps.is_empty))


def gaps_in_words(run: Run) -> str:
    """Empty if every receptor has a value in every hour."""
    by_receptor = zip(*(found.receptors for found in run.outcome.substances), strict=True)
    counts = [(own[0].name or DASH, max(at.hours_without_value for at in own)) for own in by_receptor]
    has_hours = run.outcome.weather == "series"
    form = _("%(name)s (hours: %(count)s)") if has_hours else "%(name)s"
    if not (places := "; ".join(form % {"name": name, "count": count} for name, count in counts if count)):
        return ""
    return _(
        "The model has no value close behind a stack in a building's wake, where the air may be at its worst. So the "
        "real concentrations may be much higher than shown at: %(places)s. See the estimates for the cavities."
    ) % {"places": places}


def wake_blocks(document: Document, run: Run) -> list[Block]:
    if not document.buildings:
        return []
    gaps, wakes = gaps_in_words(run), run.outcome.wakes
    if not wakes:
        return [Paragraph(gaps or _("No stack stands in the wake of a building."), "note")]
    titles = [
        _("Source"),
        _("In the wake of"),
        _("Stack height needed to clear the wake, m"),
        _("Distance without a model result, m"),
    ]
    titles += [_("Cavity's length, m"), _("Code"), _("In the cavity, µg/m³"), _("Share of the MPC")]
    notes = [
        _(
            "A cavity is the eddy just behind a building. Its estimate is for one hour and one stack, and is never "
            "added to the other values. The table shows the cavity and the substance with the highest share."
        ),
        _("Each building is treated alone: ZDG does not join close buildings or the tiers of one building."),
    ]
    rows = [_row(document, wake, [c for c in run.outcome.cavities if c.source == wake.source]) for wake in wakes]
    table = simple_table(_("Stacks in the wakes of buildings"), titles, rows, notes)
    return [*([Paragraph(gaps, "alert")] if gaps else []), table]


def _row(document: Document, wake: InWake, cavities: Sequence[CavityEstimate]) -> Row:
    def share_of(key: str, ug_m3: float) -> float:
        mpc = document.substance_by_code[key].mpc_mg_m3
        return ug_m3 / (1000 * mpc) if mpc else 0.0

    start = [code(wake.source), text("; ".join(filter(None, wake.buildings)))]
    start += [number(plain(wake.clear_height_m)), number(plain(wake.no_value_within_m, 3))]
    held = [(share_of(key, v), v, key, c.length_m) for c in cavities for key, v in c.ug_m3.items() if v]
    if not held:
        return [*start, text(_("The plume escapes the cavity."), columns=4)]
    (part, ug_m3, key, length_m), limit = max(held), document.site.limit
    shown = number(share(part or None, limit), part > limit)
    return [*start, number(plain(length_m, 3)), code(key), number(plain(ug_m3, 3)), shown]
