"""From the plants' documents to a town. It needs no models, so the command and the jobs share it."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from math import ceil, floor

import numpy as np
import shapely
from django.utils.translation import gettext as _

from dispersion.engine.ond86._modes import ALWAYS
from dispersion.result import Grid
from dispersion.scene import Scene
from inventory import earth
from inventory._filing_kinds import as_filed, kind_of
from inventory.document import Climate, Document, Group, Site, Substance, Utm
from inventory.findings import refusal
from inventory.geography.surroundings import nearest_town_with_station
from inventory.shapes import ground_of, site_shape
from review._at_norms import Factors, moved, sources_at_norms
from review.town._town import LeftOut, Member, Place, Town

CELLS_ACROSS = 201
# The map reaches this far beyond each source, or twice as far as its peak if that is more.
LEAST_MARGIN_M = 1000
MOST_PLANTS = 2500
MOST_SOURCES = 40_000
MOST_RECEPTORS = 10_000
# The search keeps a table of winds for each substance of each mode.
MOST_RELEASES_IN_MODES = 5000


@dataclass(frozen=True)
class Catalogues:
    """The installation's."""

    substances: Mapping[str, Substance]
    groups: Sequence[Group]
    stations: Mapping[str, Climate]


@dataclass(frozen=True)
class Permitted:
    """A checked document with what its norms allow."""

    key: int
    document: Document
    factors: Factors
    without_norm: Iterable[str] = ()


def require_few_plants(count: int) -> None:
    _require_at_most(MOST_PLANTS, count, _("plants"))


def _require_at_most(most: int, count: int, things: str) -> None:
    if count > most:
        message = _("Too many %(things)s to calculate together. The maximum is %(most)s. Choose fewer plants.")
        raise refusal("too_many", message, things=things, most=most)


@dataclass
class Tally:
    """Refuses a town as soon as it is too large."""

    sources: int = 0
    receptors: int = 0
    releases_in_modes: int = 0

    def count(self, document: Document) -> None:
        sources = document.own_sources
        self.sources += len(sources)
        self.receptors += len(as_filed(document).receptors)
        self.releases_in_modes += sum(len(u.releases) for source in sources for u in source.units if u.mode_set)
        _require_at_most(MOST_SOURCES, self.sources, _("sources"))
        _require_at_most(MOST_RECEPTORS, self.receptors, _("receptors"))
        _require_at_most(MOST_RELEASES_IN_MODES, self.releases_in_modes, _("releases in sets of modes"))


def left_out(key: int, document: Document) -> LeftOut | None:
    origin, name = document.enterprise.utm, document.enterprise.name
    if not any(unit.releases for source in document.own_sources for unit in source.units):
        return LeftOut(key=key, name=name, reason="no_sources")
    if not (earth.is_complete(origin) and earth.is_in_georgia(origin)):
        return LeftOut(key=key, name=name, reason="no_position")
    return None


@dataclass
class Gathering:
    """It takes one plant at a time and keeps no document, so that thousands fit into memory."""

    origin: Utm
    catalogues: Catalogues
    members: list[Member] = field(default_factory=list)
    places: list[Place] = field(default_factory=list)
    _described: dict[str, Substance] = field(default_factory=dict)  # by the projects, with the lowest of their limits
    _own_limits: set[tuple[str, float | None]] = field(default_factory=set)
    _site_limits: set[float] = field(default_factory=set)

    def add(self, plant: Permitted) -> None:
        document = as_filed(plant.document)
        grounds = moved([ground_of(r) for r in document.receptors], document.enterprise.utm, self.origin)
        self.places += [
            Place(member=len(self.members), name=r.name, kind=r.kind, limit=document.site.limit, wkb=ground.wkb_hex)
            for r, ground in zip(document.receptors, grounds, strict=True)
        ]
        self.members.append(self.member_of(plant))
        is_checked = kind_of(document).has_dispersion  # Nobody has checked an inventory's limits.
        if is_checked:
            self._site_limits.add(document.site.limit)
            self._own_limits |= {(own.code, own.mpc_mg_m3) for own in document.substances}
        for own in document.substances:
            offered = own if is_checked else Substance(code=own.code, name=own.name, name_en=own.name_en)
            known = self._described.get(own.code, offered)
            self._described[own.code] = min(known, offered, key=lambda each: each.mpc_mg_m3 or np.inf)

    def member_of(self, plant: Permitted) -> Member:
        document = as_filed(plant.document)
        origin, has_climate = document.enterprise.utm, kind_of(document).has_dispersion
        climate = document.climate if has_climate else self._nearest_climate(origin)
        sources = tuple(sources_at_norms(document, plant.factors, {s.name: s.name for s in document.mode_sets}))
        # The town's limits are known only at the end. With limits of 1 mg/m³, a share is a concentration.
        neutral = tuple(Substance(code=code, mpc_once_mg_m3=1) for code in document.substance_by_code)
        scene = Scene(
            document.changed(sources=sources, substances=neutral, groups=(), measures=(), site=Site(), climate=climate)
        )
        emitters, modes = scene.sources.emitters, scene.plant.modes
        centre, *shapes = moved([site_shape(document).centroid, *(e.shape for e in emitters)], origin, self.origin)
        mode_of = modes.of_plume.tolist() if modes else [ALWAYS] * len(scene.dispersed)
        plumes = zip(scene.plant.emitter.tolist(), scene.dispersed, mode_of, strict=True)
        return Member(
            key=plant.key,
            name=document.enterprise.name,
            centre=(centre.x, centre.y),
            source_count=len(sources),
            station="" if has_climate else climate.station,
            wind_95_m_s=document.climate.wind_95_m_s,
            without_norm=tuple(sorted(plant.without_norm)),
            emitters=tuple(
                (shape.wkb_hex, e.height_m, e.settling, e.xm_m, e.um_m_s)
                for shape, e in zip(shapes, emitters, strict=True)
            ),
            plumes=tuple((emitter, plume.substance, plume.cm_mg_m3, mode) for emitter, plume, mode in plumes),
            set_of_mode=tuple(modes.set_of.tolist()) if modes else (),
            at_once=tuple(modes.at_once.tolist()) if modes else (),
        )

    def _nearest_climate(self, origin: Utm) -> Climate:
        return self.catalogues.stations[nearest_town_with_station(*earth.on_earth(origin)).stations[0]]

    @property
    def limit(self) -> float:
        """The map has the stricter limit of a resort only if every project lies in one."""
        return max(self._site_limits, default=1.0)

    def town(self, missing: Iterable[LeftOut], cells_across: int) -> Town:
        if not self.members:
            raise refusal("no_plants", _("None of these plants has both sources and a position in Georgia."))
        peaks = [(code, cm) for member in self.members for _emitter, code, cm, _mode in member.plumes]
        substances = [self._substance(code) for code in sorted({code for code, _cm in peaks})]
        limited = {substance.code for substance in substances if substance.mpc_mg_m3}
        # A group applies when the town emits all its members, whichever plants they come from.
        emitted = limited & {code for code, cm in peaks if cm > 0}
        groups = {g.code: g for g in self.catalogues.groups if len(g.members) > 1 and emitted.issuperset(g.members)}
        listed = {
            substance.code: substance.mpc_mg_m3 for substance in substances if self._has_listed_limit(substance.code)
        }
        return Town(
            origin=self.origin,
            grid=_grid_over(self.members, cells_across),
            limit=self.limit,
            members=tuple(self.members),
            places=tuple(self.places),
            left_out=tuple(missing),
            substances=tuple(substances),
            groups=tuple(groups[code] for code in sorted(groups)),
            limits_from_projects=tuple(sorted(limited - set(listed))),
            other_limits=tuple(sorted({code for code, own in self._own_limits if listed.get(code, own) != own})),
        )

    def _has_listed_limit(self, code: str) -> bool:
        return code in self.catalogues.substances and bool(self.catalogues.substances[code].mpc_mg_m3)

    def _substance(self, code: str) -> Substance:
        return self.catalogues.substances[code] if self._has_listed_limit(code) else self._described[code]


def _grid_over(members: Sequence[Member], cells_across: int) -> Grid:
    emitters = [emitter for member in members for emitter in member.emitters]
    bounds = shapely.bounds(shapely.from_wkb([wkb for wkb, *_form in emitters]))
    margins = np.array([[max(2 * xm_m, LEAST_MARGIN_M)] for *_rest, xm_m, _um in emitters])
    low, high = (bounds[:, :2] - margins).min(axis=0), (bounds[:, 2:] + margins).max(axis=0)
    step = ceil((high - low).max() / (cells_across - 1))
    # Off the whole metres, where stacks stand: at a stack itself the method gives zero.
    x_min, y_min = (floor(middle - step * (cells_across - 1) / 2) + 0.25 for middle in (low + high) / 2)
    return Grid(x_min=x_min, y_min=y_min, step_m=step, columns=cells_across, rows=cells_across)
