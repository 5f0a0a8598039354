"""Shapefiles in a ZIP archive. Each is a layer."""

import codecs
import io
import re
import struct
import warnings
from contextlib import suppress
from pathlib import PurePosixPath
from typing import Any
from zipfile import ZipFile

import shapely
from django.utils.translation import gettext as _

from inventory.geography.map_files.features import MapFile, ReadPosition, east_first, require_few_positions
from inventory.geography.map_files.systems import system_in_prj
from inventory.geography.map_files.text import facts_in
from inventory.text_files import decode_table

LARGEST_RECORD_OF_POINT = 44
# By the language byte in the header of a .dbf. Programs write Western ones whatever the text is, so those say nothing.
_CODE_PAGES = {0x26: "cp866", 0x65: "cp866", 0xC9: "cp1251", 0xCA: "cp1254", 0xC8: "cp1250"}


def members_of(archive: ZipFile) -> dict[str, str]:
    """By name in small letters, without the copies that macOS adds."""
    names = (name for name in archive.namelist() if not re.search(r"(^|/)(__MACOSX/|\._)", name))
    return {name.casefold(): name for name in names}


def read_shapefiles(archive: ZipFile, found: MapFile) -> None:
    members = members_of(archive)
    for name in (name for name in members if name.endswith(".shp")):
        stem = name.removesuffix("shp")
        ends = ("shp", "shx", "dbf", "prj", "cpg")
        parts = {end: archive.read(members[stem + end]) for end in ends if stem + end in members}
        require_few_positions(len(parts["shp"]) // LARGEST_RECORD_OF_POINT)
        read: ReadPosition = east_first
        if parts.get("prj", b"").strip():
            read = system_in_prj(decode_table(parts["prj"]), found.remarks)
        layer = PurePosixPath(members[name]).stem
        for geometry, record in _shapes(parts, layer):
            if geometry is None:
                found.left_out["Null"] += 1
            else:
                found.add_geometry(geometry, read, **facts_in(record) | {"layer": layer})


def _shapes(parts: dict[str, bytes], layer: str) -> list[tuple[Any, dict[str, Any]]]:
    import shapefile

    try:
        if not _is_whole(parts["shp"]):
            raise ValueError("shorter than its header says")
        files = {"shp": io.BytesIO(_in_order(parts["shp"], parts.get("shx", b"")))}
        files |= {"dbf": io.BytesIO(parts["dbf"])} if "dbf" in parts else {}
        with warnings.catch_warnings(action="ignore"):
            reader = shapefile.Reader(**files, encoding=_encoding(parts), encodingErrors="replace")
            shapes = [
                _anticlockwise(shape.__geo_interface__) if shape.shapeType else None for shape in reader.iterShapes()
            ]
            records = reader.iterRecords(deleted_as_None=True) if "dbf" in files else []
            listed = [record and record.as_dict() for record in records] or [{}] * len(shapes)
            return [(shape, record) for shape, record in zip(shapes, listed, strict=True) if record is not None]
    except Exception:  # A damaged file can raise almost anything.
        raise ValueError(_("The shapefile “%(name)s” is incomplete or damaged.") % {"name": layer}) from None


def _in_order(shapes: bytes, index: bytes) -> bytes:
    """An editor writes a changed shape at the file's end, and only the index tells whose it is.

    pyshp takes the index to be in the file's order, so it is given a file in the index's.
    """
    if not _is_whole(index):
        return shapes
    records = bytearray()
    for offset, _length in struct.iter_unpack(">II", index[100 : 2 * int.from_bytes(index[24:28])]):
        start = 2 * offset
        records += shapes[start : start + 8 + 2 * int.from_bytes(shapes[start + 4 : start + 8])]
        if not 100 <= start < len(shapes) or len(records) > len(shapes):
            return shapes  # It is another file's index.
    return shapes[:24] + (50 + len(records) // 2).to_bytes(4) + shapes[28:100] + records


def _is_whole(part: bytes) -> bool:
    """Whether a .shp or a .shx is as long as its header says."""
    return len(part) >= max(100, 2 * int.from_bytes(part[24:28]))


def _anticlockwise(geometry: Any) -> Any:
    """As every other format lists an area's corners."""
    return shapely.orient_polygons(shapely.geometry.shape(geometry)).__geo_interface__


def _encoding(parts: dict[str, bytes]) -> str:
    """Text that is sound UTF-8 is that, whatever the file declares: no code page gives such bytes by chance."""
    table = parts.get("dbf", b"")
    text = table[int.from_bytes(table[8:10], "little") :]
    # A field may be cut in the middle of a Georgian letter.
    if re.search(rb"(\xe1\x83[\x90-\xbf]){2}", text) or text.decode("utf-8", "ignore").encode() == text:
        return "utf-8"
    declared = parts.get("cpg", b"")[:40].decode("ascii", "ignore").strip()
    if page := re.search(r"125\d|866", declared):
        return f"cp{page[0]}"
    with suppress(LookupError, ValueError):
        b"a".decode(name := re.sub(r"^(ISO\W?)?8859\W?", "iso8859-", declared))  # refuses what is no text encoding
        return codecs.lookup(name).name
    return _CODE_PAGES.get(int.from_bytes(table[29:30])) or max(
        ("cp1251", "cp866"), key=lambda page: len(re.findall("[А-я]", text.decode(page, "ignore")))
    )
