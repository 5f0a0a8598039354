"""`zdg together`: the plants of many project files on one map."""

import sys
from argparse import Namespace
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from django.utils.translation import gettext as _
from pydantic_core import to_json

from dispersion.engine.arrays import Floats
from emissions_app.file_commands import _naming, _read, _show_progress
from inventory.catalogue import with_catalogue
from inventory.checks import require_calculable
from inventory.checks.common import repeats
from inventory.document import Document
from inventory.findings import BadInput, error
from inventory.formatting import plain, point, share
from inventory.project_file import read_project
from review.town._from_files import town_of_files
from review.town._gathering import Tally, left_out, require_few_plants
from review.town._searching import Exposures, TownSearch, largest_parts
from review.town._town import Town
from review.town._words import REASONS, method_in_words, remarks_on

MOST_ROWS_SHOWN = 200


def together(options: Namespace) -> None:
    town = town_of_files(_documents(options.files), options.cells, partial(_show_progress, "norms"))
    search = TownSearch(town)
    if options.json:
        _print_as_json(search, options.fields)
    else:
        _print_as_text(search, options.fields)


def _documents(paths: list[Path]) -> list[Document]:
    require_few_plants(len(paths))
    documents, tally, problems = [], Tally(), []
    for key, path in enumerate(paths):
        with _naming(path):
            documents.append(document := with_catalogue(read_project(_read(path))))
        if missing := left_out(key, document):
            problems.append(error(missing.reason, str(path), f"{_('Left out')}. {REASONS[missing.reason]}"))
            continue
        tally.count(document)
        with _naming(path):
            require_calculable(document)
    if len(problems) == len(paths):
        raise BadInput(problems)
    twice = _("This file is given more than once, so its plant counts more than once.")
    problems += [error("repeated", name, twice) for name, _path in repeats((str(p), str(p.resolve())) for p in paths)]
    for problem in problems:
        print(f"{_('Warning')}: {problem}", file=sys.stderr)
    return documents


def _fields(search: TownSearch) -> Floats:
    town = search.town
    _show_progress("grid", 0)
    cells = search.cells(slice(None), partial(_show_progress, "grid"))
    return cells.reshape(len(town.codes), town.grid.rows, town.grid.columns)


def _print_as_json(search: TownSearch, has_fields: bool) -> None:
    town = search.town
    print(*remarks_on(town), sep="\n", file=sys.stderr)
    _show_progress("places", 0)
    exposures = search.exposures([place.ground for place in town.places], partial(_show_progress, "places"))
    sys.stdout.writelines(_json_pieces(search, exposures, _fields(search) if has_fields else None))


def _json_pieces(search: TownSearch, exposures: Exposures, fields: Floats | None) -> Iterator[str]:
    """A receptor at a time, since a large town has more parts than the memory can hold."""
    town, keys = search.town, [member.key for member in search.town.members]
    missing = [{"plant": plant.key, "reason": plant.reason} for plant in town.left_out]
    yield f'{{"utm":{_json(town.origin)},"grid":{_json(town.grid)},"left_out":{_json(missing)},"criteria":['
    for i, code in enumerate(town.codes):
        yield f'{"," * bool(i)}{{"code":{_json(code)},"receptors":['
        for k, (place, exposure) in enumerate(zip(town.places, exposures[:, i], strict=True)):
            assert place.member is not None
            parts = [
                {"plant": keys[member], "share": part} for member, part in largest_parts(search.parts(i, exposure))
            ]
            found = {
                "plant": keys[place.member],
                "name": place.name,
                "share": float(exposure["share"]),
                "plants": parts,
            }
            yield "," * bool(k) + _json(found)
        yield "]}" if fields is None else f'],"field":{_json(fields[i].tolist())}}}'
    yield "]}\n"


def _json(value: object) -> str:
    return to_json(value).decode()


def _print_as_text(search: TownSearch, has_fields: bool) -> None:
    from reports.blocks import Paragraph
    from reports.text import blocks_as_text
    from review.town import _tables as tables
    from review.town._outcome import Outcome, read_places

    town = search.town
    _show_progress("places", 0)
    readings = read_places(search, None, town.places, partial(_show_progress, "places"))
    outcome = Outcome(town, readings, _fields(search) if has_fields else None)
    words = map(Paragraph, [*tables.verdict(outcome), method_in_words(), *remarks_on(town)])
    shares = tables.criteria_table(outcome), tables.excesses_table(outcome, MOST_ROWS_SHOWN)
    print(blocks_as_text([*words, *shares, tables.members_table(town), tables.left_out_table(town.left_out)]))
    if outcome.fields is not None:
        _print_fields(town, outcome.fields)


def _print_fields(town: Town, fields: Floats) -> None:
    """Tab-separated, with the north at the top."""
    grid = {"corner": point(town.grid.x_min, town.grid.y_min, 2), "step": plain(town.grid.step_m)}
    for code, field in zip(town.codes, fields, strict=True):
        print()
        print(_("%(code)s: total share on the grid from %(corner)s, in steps of %(step)s m") % (grid | {"code": code}))
        for row in field[::-1].tolist():
            print("\t".join(share(value, town.limit) for value in row))
