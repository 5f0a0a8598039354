"""Telling a weather file's layout by its content."""

import zipfile
import zlib
from contextlib import suppress
from dataclasses import replace

from django.utils.translation import gettext as _

from dispersion.weather.archives import (
    _ghcnh,
    _visual_crossing,
    aermet,
    epw,
    era5,
    iowa,
    isc,
    isd,
    isd_lite,
    meteostat,
    nasa_power,
    open_meteo,
    rp5,
)
from dispersion.weather.columns import WORDS
from dispersion.weather.observations import Record, WeatherFile
from dispersion.weather.table import observations_in
from inventory.findings import BadInput, refusal
from inventory.importing.assembly import tables_among
from inventory.importing.files.formats import open_archive, read_grids, unpacked
from inventory.importing.grid import Grid
from inventory.text_files import decode_table, require_size

_OF_TEXT = (isc.read, aermet.read, epw.read, isd.read_text, isd_lite.read, _ghcnh.read_text)
_OF_GRIDS = (
    *(rp5.read, iowa.read, isd.read_grid, _ghcnh.read_grid, open_meteo.read),
    *(nasa_power.read, era5.read, meteostat.read, _visual_crossing.read),
)
_NOT_TABLES = {b"CDF\x01": "NetCDF", b"CDF\x02": "NetCDF", b"CDF\x05": "NetCDF", b"\x89HDF": "NetCDF", b"GRIB": "GRIB"}


def read_record(file: WeatherFile, content: bytes) -> Record:
    try:
        content = _taken_out(content)
        if record := _read_text(file, content):
            return record
        grids = read_grids(content, file.notes, file.name)
    except BadInput as problem:
        raise BadInput([replace(found, place=found.place or file.name) for found in problem.findings]) from None
    if record := _read_archive(file, grids):
        return record
    tables = [table for table in tables_among([(file.name, grids)], WORDS, file.notes) if table.kind]
    return Record("", [found for table in tables for found in observations_in(file, table)])


def _taken_out(content: bytes) -> bytes:
    """Archives give out their files gzipped, or alone in a zip."""
    require_size(content)
    content = unpacked(content)
    if content.startswith(b"PK\x03\x04"):
        with suppress(zipfile.BadZipFile, zlib.error, OSError, RuntimeError, ValueError, EOFError):
            archive = open_archive(content)
            names = archive.namelist()
            # An EPW comes with the same year in other programs' formats.
            wanted = [name for name in names if name.casefold().endswith(".epw")] or names
            content = archive.read(wanted[0]) if len(wanted) == 1 else content
    if name := _NOT_TABLES.get(content[:4]):
        raise refusal("not_a_table", _("This is a %(format)s file. Download the same data as CSV."), format=name)
    return content


def _read_text(file: WeatherFile, content: bytes) -> Record | None:
    try:
        text = decode_table(content)
    except BadInput:
        return None
    return next(filter(None, (read(file, text) for read in _OF_TEXT)), None)


def _read_archive(file: WeatherFile, grids: list[Grid]) -> Record | None:
    """A workbook may have a sheet for each year."""
    records, others = [], []
    for grid in grids:
        record = None if grid.is_hidden else next(filter(None, (read(file, grid) for read in _OF_GRIDS)), None)
        records += [record] if record else []
        others += [grid.name] if grid.rows and not record else []
    if records and others:
        file.warn("left_out", _("These sheets are left out: %(names)s."), names="; ".join(others))
    observations = [found for record in records for found in record.observations]
    return replace(records[0], observations=observations) if records else None
