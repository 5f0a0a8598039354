"""Many plants as one immutable value, in one system of coordinates."""

from functools import cached_property
from typing import Literal

import shapely
from shapely.geometry.base import BaseGeometry

from dispersion.engine.ond86.search import FASTEST_SKETCHED_M_S, Winds
from dispersion.result import Grid, Part
from inventory.catalogue import substance_name
from inventory.document import Group, Pair, ReceptorKind, Substance, Utm
from inventory.formatting import is_georgian


class Member(Part):
    """One plant at its norms. Its plumes are worked out with its own air temperature and relief."""

    key: int  # its file's index, or its submission's id
    name: str
    centre: Pair
    source_count: int
    station: str  # whose climate an inventory was given; empty for a project of norms
    wind_95_m_s: float | None
    without_norm: tuple[str, ...]  # substances that have no admissible norm, and count as entered
    emitters: tuple[tuple[str, float, float, float, float], ...]  # the shape as WKB, H, F, Xm and Um
    plumes: tuple[tuple[int, str, float, int], ...]  # the emitter, the substance, Cm in mg/m³ and the mode
    set_of_mode: tuple[int, ...]
    at_once: tuple[int, ...]  # for each set


class Place(Part):
    """A project's receptor, or the centre of a town on the register's map."""

    member: int | None  # the index of the plant that lists it
    name: str
    name_en: str = ""
    kind: ReceptorKind
    limit: float
    wkb: str

    @property
    def shown_name(self) -> str:
        return ("" if is_georgian() else self.name_en) or self.name

    @cached_property
    def ground(self) -> BaseGeometry:
        return shapely.from_wkb(self.wkb)


class LeftOut(Part):
    key: int
    name: str
    reason: Literal["no_position", "no_sources"]


class Town(Part):
    origin: Utm
    grid: Grid
    limit: float  # of the map; each place has its own
    members: tuple[Member, ...]
    places: tuple[Place, ...]
    left_out: tuple[LeftOut, ...]
    substances: tuple[Substance, ...]  # all that are emitted, with the limits that count
    groups: tuple[Group, ...]
    limits_from_projects: tuple[str, ...]  # the codes for which the installation has no limit
    other_limits: tuple[str, ...]  # those for which a project has another limit than the installation
    # The last member may be a submission under review, which would take the place of its plant's present norms.
    has_added: bool = False
    replaced: Member | None = None

    @cached_property
    def limits(self) -> dict[str, float]:
        """In mg/m³, of the substances that are dispersed."""
        return {substance.code: substance.mpc_mg_m3 for substance in self.substances if substance.mpc_mg_m3}

    @cached_property
    def codes(self) -> list[str]:
        """Of the criteria, in the order of every result."""
        return [*self.limits, *(group.code for group in self.groups)]

    def title_of(self, code: str) -> str:
        names = {substance.code: substance for substance in self.substances}
        return f"{code} {' + '.join(substance_name(names[member]) for member in code.split('+'))}"

    @cached_property
    def wind_95_m_s(self) -> float | None:
        return max(filter(None, (member.wind_95_m_s for member in self.members)), default=None)

    @property
    def winds(self) -> Winds:
        """Inventories alone give no u*. A wider range of speeds can only raise the result."""
        return Winds(self.wind_95_m_s or FASTEST_SKETCHED_M_S)

    @cached_property
    def before_approval(self) -> "Town":
        """Without the added submission. It keeps the criteria and the places, so that the two can be compared."""
        members = (*self.members[:-1], *filter(None, [self.replaced]))
        fields = {name: getattr(self, name) for name in Town.model_fields}
        return Town(**fields | {"members": members, "has_added": False, "replaced": None})
