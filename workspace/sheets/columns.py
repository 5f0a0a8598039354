"""Each sheet's columns, and the way between a part of the document and its row's values."""

from dataclasses import dataclass
from functools import cache
from typing import Any

from django.conf import settings
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, override
from django_stubs_ext import StrOrPromise

from inventory._filing_kinds import FILING_KINDS
from inventory.document import Cleaning, LineString, Pair, Part, Point, Polygon, Source
from inventory.findings import refusal
from inventory.formatting import exact
from inventory.glossary import _TOP_FLOOR, CHOICES, LABELS
from inventory.importing.annexes import receptor_kind
from inventory.values import parse_flag, parse_size, parse_source_number, parse_text, quoted
from workspace.forms.fields import Codec, NumberField, RingsField, WholeField, show_section


def _kinds_by_name() -> dict[str, str]:
    """In every language, with and without the explanation in brackets."""
    kinds = {kind: kind for kind in CHOICES["kind"]}
    kinds["other (does not bind)"] = "other"  # As cells that were copied from an earlier release have it.
    for language, _name in settings.LANGUAGES:
        with override(language):
            names = {str(name).casefold(): kind for kind, name in CHOICES["kind"].items()}
        kinds |= names | {name.partition(" (")[0]: kind for name, kind in names.items()}
    return kinds


def _parse_kind(text: str) -> str:
    if kind := _kinds_by_name().get(text.strip().casefold()):
        return kind
    # The kind that lifts the limit is never guessed from a part of the text.
    if (kind := receptor_kind(text)) and kind != "other":
        return kind
    message = _("“%(value)s” is not one of: %(choices)s.")
    raise ValueError(message % {"value": quoted(text), "choices": "; ".join(map(str, CHOICES["kind"].values()))})


def as_lines(corners: str) -> str:
    return corners.replace("||", "\n\n").replace("|", "\n")


def as_cell(corners: str) -> str:
    return corners.replace("\n\n", " || ").replace("\n", " | ")


def _parse_rings(text: str) -> Any:
    return RingsField.codec.parse(as_lines(text))


def _show_rings(rings: tuple[tuple[Pair, ...], ...]) -> str:
    return as_cell(RingsField.codec.show(rings))


def _without_noise(value: float) -> float:
    """Ten digits, so that 0.749999999999 is shown as 0.75. A cell that is not typed in keeps its stored value."""
    return float(f"{value:.10g}")


def _show_number(value: float) -> str:
    return exact(_without_noise(value))


def _show_size(size: float | Pair) -> str:
    if isinstance(size, tuple):
        return show_section((_without_noise(size[0]), _without_noise(size[1])))
    return _show_number(size)


TEXT, NUMBER, WHOLE = Codec(parse_text, str), Codec(NumberField.codec.parse, _show_number), WholeField.codec
# In full: when one of a point's two cells is typed in, both are read back.
ORDINATE = NumberField.codec
SOURCE = Codec(parse_source_number, str)
SIZE = Codec(parse_size, _show_size)
FLAG = Codec(parse_flag, lambda flag: _("yes") if flag else "")
KIND = Codec(_parse_kind, lambda kind: str(CHOICES["kind"][kind]))
RINGS = Codec(_parse_rings, _show_rings)
CORNERS = Codec(lambda text: sum(_parse_rings(text), ()), lambda corners: _show_rings((corners,)))


@dataclass(frozen=True)
class Column:
    """One without a codec is worked out, and cannot be edited."""

    name: str
    codec: Codec | None = NUMBER
    width: int = 96
    label: StrOrPromise = ""
    choices: str = ""  # the id of the page's list of suggestions

    @property
    def title(self) -> str:
        return str(self.label or LABELS[self.name.removeprefix("cleaning__")])

    def text(self, value: Any) -> str:
        return "" if value is None or self.codec is None else self.codec.show(value)

    def reads_as(self, text: str, shown: str) -> bool:
        """Whether the text means the shown value. Its page may have been opened in the other language."""
        if text.replace(",", ".") == shown.replace(",", "."):
            return True
        try:
            return bool(text and self.codec and self.text(self.codec.parse(text)) == shown)
        except ValueError:
            return False


_SOURCE = Column("source", SOURCE, 76, gettext_lazy("Source"), "source-numbers")
SHEETS = {
    "sources": (
        Column("number", SOURCE, 76),
        Column("name", TEXT, 220),
        Column("height_m", width=84),
        Column("size", SIZE, 110, gettext_lazy("Diameter or size of the section, m")),
        Column("velocity_m_s"),
        Column("flow_m3_s"),
        Column("temperature_c", width=112),
        Column("x", ORDINATE, 70),
        Column("y", ORDINATE, 70),
        Column("x2", ORDINATE, 76, gettext_lazy("A line's other end: X₂, m")),
        Column("y2", ORDINATE, 70, gettext_lazy("Y₂, m")),
        Column("width_m"),
        Column("corners", RINGS, 240, gettext_lazy("Corners, m: x; y | x; y | … An area ends with its first corner")),
        Column("count", WHOLE),
        Column("max_cut_percent"),
        Column("neighbour", FLAG),
    ),
    "units": (
        _SOURCE,
        Column("number", WHOLE, 76),
        Column("name", TEXT, 280),
        Column("workshop", TEXT, 260),
        Column("count", WHOLE),
        Column("hours_per_day"),
        Column("hours_per_year"),
        Column("mode_set", TEXT, 150, choices="mode-sets"),
        Column("mode", TEXT, 130),
        Column("seconds_per_20_min", width=130),
        Column("salvos_per_year", WHOLE, 120),
        Column("salvo_reason", TEXT, 200),
    ),
    "releases": (
        _SOURCE,
        Column("unit", WHOLE, 110, gettext_lazy("Generating unit's number")),
        Column("substance", TEXT, 190, choices="substances"),
        Column("g_s", width=104),
        Column("t_year", width=104),
        Column("cleaning__device", TEXT, 150),
        Column("cleaning__count", WHOLE),
        Column("cleaning__design_percent", width=110),
        Column("cleaning__actual_percent", width=110),
        Column("cleaning__utilised_percent", width=120),
        Column("settling", width=110),
        Column("emitted_g_s", None, label=gettext_lazy("Emitted, g/s")),
        Column("emitted_t_year", None, label=gettext_lazy("Emitted, t/year")),
        Column("part_of", TEXT, 110, choices="substances"),
    ),
    "receptors": (
        Column("name", TEXT, 190),
        Column("kind", KIND, 200, choices="kinds"),
        Column("x", ORDINATE, 76),
        Column("y", ORDINATE, 76),
        Column("outline", CORNERS, 210, gettext_lazy("Or an outline, m: x; y | x; y | …")),
        Column("height_m", width=130, label=_TOP_FLOOR),
    ),
    "buildings": (
        Column("name", TEXT, 260),
        Column("height_m", width=110),
        Column("outline", CORNERS, 560, gettext_lazy("Outline, m: x; y | x; y | …")),
    ),
}
# A sheet had so many columns at first, and a script may still send no more.
FIRST_WIDTHS = {"receptors": 4, "units": 7, "releases": 13}
_LATER_WIDTHS = {"receptors": 5}
POINTS = (("x", "y"), ("x2", "y2"))
PATHS = ("corners", "outline")
PLACE = ("x", "y", "x2", "y2", "corners")
CLEANING = {f"cleaning__{name}": field.default for name, field in Cleaning.model_fields.items()}
_UPTIMES = ("cleaning__required_uptime_percent", "cleaning__actual_uptime_percent")
# Those that a project of norms does not have, by the column that they follow.
_FURTHER_COLUMNS = {
    "workshop": (Column("product", TEXT, 200),),
    "cleaning__utilised_percent": tuple(Column(name, width=150) for name in _UPTIMES),
}
_PLACES = {
    "sources": "sources",
    "units": "sources.units",
    "releases": "sources.units.releases",
    "buildings": "buildings",
}


@cache
def _columns_for(kind: str, sheet: str) -> tuple[Column, ...]:
    """Those that a kind of filing shows. A row keeps the values of the others."""
    if sheet not in _PLACES:
        return SHEETS[sheet]
    every = (one for column in SHEETS[sheet] for one in (column, *_FURTHER_COLUMNS.get(column.name, ())))
    uses = FILING_KINDS[kind].uses
    return tuple(column for column in every if uses(f"{_PLACES[sheet]}.{column.name.replace('__', '.')}"))


def values_of(part: Part) -> dict[str, Any]:
    values = dict(part)
    if isinstance(part, Source):
        values |= dict.fromkeys(PLACE) | {"size": values.pop("mouth_m") or values["diameter_m"]}
        del values["diameter_m"]
        match values.pop("geometry"):
            case Point(coordinates=(x, y)):
                values |= {"x": x, "y": y}
            case LineString(coordinates=((x, y), (x2, y2))):
                values |= {"x": x, "y": y, "x2": x2, "y2": y2}
            case LineString(coordinates=path):
                values["corners"] = (path,)
            case Polygon(coordinates=rings):
                values["corners"] = tuple(r if r[:1] == r[-1:] else (*r, r[0]) for r in rings)
    elif "cleaning" in values:
        cleaning = values.pop("cleaning")
        values |= {name: getattr(cleaning, name.removeprefix("cleaning__"), None) for name in CLEANING}
    return values


def data_of(part: Part, typed: dict[str, Any]) -> dict[str, Any]:
    """The part's fields with the typed values written into them."""
    values = values_of(part) | typed
    if isinstance(part, Source):
        place, size = [values.pop(name) for name in PLACE], values.pop("size")
        # A ring-shaped line would read back as an area, so an untouched shape is left as it is.
        values["geometry"] = _geometry(*place) if typed.keys() & set(PLACE) else part.geometry
        sizes = {"mouth_m" if isinstance(size, tuple) else "diameter_m": size}
        values |= sizes if "size" in typed else {"mouth_m": part.mouth_m, "diameter_m": part.diameter_m}
    elif "cleaning__device" in values:
        given = {name: values.pop(name) for name in CLEANING}
        # A working time that was stored earlier may be hidden now, so it alone does not keep a cleaning.
        counted = given.keys() - (set(_UPTIMES) - typed.keys())
        if any(given[name] not in (None, CLEANING[name]) for name in counted):
            values["cleaning"] = {name.removeprefix("cleaning__"): value for name, value in given.items()}
    return values


def _geometry(x: Any, y: Any, x2: Any, y2: Any, rings: Any) -> dict[str, Any] | None:
    if rings:
        if (x, y, x2, y2) != (None,) * 4:
            raise refusal("two_places", _("Give either X and Y or the corners."), "corners")
        if len(rings) > 1 or (len(rings[0]) > 3 and rings[0][0] == rings[0][-1]):
            return {"type": "Polygon", "coordinates": rings}
        return {"type": "LineString", "coordinates": rings[0]}
    if (x, y, x2, y2) == (None,) * 4:
        return None
    needed = {"x": x, "y": y} | ({} if x2 is None and y2 is None else {"x2": x2, "y2": y2})
    for name, value in needed.items():
        if value is None:
            raise refusal("missing_value", _("Enter both coordinates."), name)
    if "x2" in needed:
        return {"type": "LineString", "coordinates": ((x, y), (x2, y2))}
    return {"type": "Point", "coordinates": (x, y)}


def column_of(sheet: str, field: str) -> str:
    """Where a finding on one of the part's fields is shown."""
    aliases = {"diameter_m": "size", "mouth_m": "size", "geometry": "x"}
    name = aliases.get(field.split(".")[0].split("[")[0], field.replace(".", "__"))
    is_shown = any(column.name == name for kind in FILING_KINDS for column in _columns_for(kind, sheet))
    return name if is_shown else SHEETS[sheet][0].name
