"""A source's real outlet: any two of size, speed and flow give the third."""

from dataclasses import dataclass
from math import pi, sqrt

from inventory.document import LineString, Source


@dataclass(frozen=True)
class Outlet:
    """One of a source's `count` outlets. A rectangular mouth and a roof lantern have no diameter."""

    diameter_m: float | None
    velocity_m_s: float
    flow_m3_s: float


def has_outlet(source: Source) -> bool:
    """Old tables fill a fugitive source's row with zeros, which mean the same as nothing."""
    return any((source.diameter_m, source.velocity_m_s, source.flow_m3_s, *(source.mouth_m or ())))


def section_m2(source: Source) -> float | None:
    if source.mouth_m:
        return source.mouth_m[0] * source.mouth_m[1]
    return None if source.diameter_m is None else pi * source.diameter_m**2 / 4


def outlet_of(source: Source) -> Outlet | None:
    """None for a fugitive source. Given all three, the flow governs. The source must have passed its checks."""
    if not has_outlet(source):
        return None
    section, velocity, flow = section_m2(source), source.velocity_m_s, source.flow_m3_s
    if section is None:
        assert velocity is not None
        assert flow is not None
        is_lantern = isinstance(source.geometry, LineString)
        return Outlet(None if is_lantern else sqrt(4 * flow / (pi * velocity)), velocity, flow)
    if flow is not None:
        return Outlet(source.diameter_m, flow / section, flow)
    assert velocity is not None
    return Outlet(source.diameter_m, velocity, velocity * section)
