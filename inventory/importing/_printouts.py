"""A dispersion program's printed table of sources, in which each source's substances have a heading of their own."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from django.utils.translation import gettext as _

from inventory.importing.grid import Grid, Value, text_of
from inventory.importing.headings import AMOUNTS, ANNEXES, recognise
from inventory.importing.reading import Notes
from inventory.importing.tables import DEEPEST_HEADING, is_data, normalised, survey_tables

_OF_A_SUBSTANCE = ("code", "substance", *AMOUNTS)
# Эколог prints 0 for what is not given.
_ZERO_IS_NONE = ("size", "velocity_m_s", "flow_m3_s")


def with_flat_printouts(file: str, grids: Sequence[Grid], notes: Notes) -> list[Grid]:
    """A printout beside an annex 5 only repeats it, and is left out."""
    flat = [_flattened(grid) for grid in grids]
    if not any(flat):
        return list(grids)
    others = [grid for grid, printout in zip(grids, flat, strict=True) if not printout]
    tables = survey_tables([(file, others)], ANNEXES, {}).tables
    if any("height_m" in table.fields and "g_s" in table.fields for table in tables):
        for grid in filter(None, flat):
            notes.leave_out(file, _("A program's printout, which repeats annex 5."), grid.name)
        return others
    return [printout or grid for grid, printout in zip(grids, flat, strict=True)]


def _fields(row: list[Value]) -> list[str]:
    return recognise([[normalised(text_of(value)[:300])] if value != "" else [] for value in row])


def _is_inner_heading(row: list[Value]) -> bool:
    return sum(value != "" for value in row) > 2 and not is_data(row) and {"code", "g_s"} <= set(_fields(row))


def _flattened(grid: Grid) -> Grid | None:
    """With the substances in columns of their own, after the sources'. Rows keep their numbers."""
    top = grid.rows[: 3 * DEEPEST_HEADING]
    first = next((y for y in range(2, len(top)) if is_data(top[y - 1]) and _is_inner_heading(top[y])), None)
    if first is None:
        return None
    above = replace(grid, rows=grid.rows[:first], is_hidden=False)
    sources = survey_tables([("", [above])], ANNEXES, {}).tables[:1]
    if not sources or not {"source", "height_m"} <= set(sources[0].fields) or {*AMOUNTS} & set(sources[0].fields):
        return None
    fields, start, inner = sources[0].fields, sources[0].rows[0], grid.rows[first]
    width = max(map(len, grid.rows))
    # F is not imported, and the preview says so.
    moved = [x for x, name in enumerate(_fields(inner)) if name in _OF_A_SUBSTANCE or inner[x] == "F"]
    heading = max(y for y in range(start) if grid.rows[y] and not is_data(grid.rows[y]))
    rows = [*grid.rows[:start], *_body(grid.rows[start:], fields, inner, moved, width)]
    rows[heading] = [*rows[heading], *[""] * (width - len(rows[heading])), *(inner[x] for x in moved)]
    doubts = {place: doubt for place, doubt in grid.doubts.items() if rows[place[0]][: place[1] + 1][-1:] != [""]}
    for y in (y for y in range(start, len(rows)) if rows[y][:1] in (["+"], ["-"])):
        message = _("The printout marks this source with “%(sign)s”. Check that it is the plant's own and is counted.")
        doubts[y, fields.index("source")] = message % {"sign": rows[y][0]}
    return replace(grid, rows=rows, merged=[span for span in grid.merged if span[0] < start], doubts=doubts)


def _body(
    rows: Sequence[list[Value]], fields: Sequence[str], inner: list[Value], moved: Sequence[int], width: int
) -> Iterator[list[Value]]:
    """A substance's row has no cell that its heading lacks, and fewer cells than a source's."""
    headed = {x for x, value in enumerate(inner) if value != ""}
    for row, following in zip(rows, [*rows[1:], []], strict=True):
        filled = {x for x, value in enumerate(row) if value != ""}
        if row == inner:
            yield []
        elif is_data(row) and following != inner and filled <= headed:
            yield [*[""] * width, *(row[x] if x < len(row) else "" for x in moved)]
        else:
            names = [*fields, *[""] * width]
            yield ["" if names[x] in _ZERO_IS_NONE and _is_zero(value) else value for x, value in enumerate(row)]


def _is_zero(value: Value) -> bool:
    return not text_of(value).strip("0.,")
