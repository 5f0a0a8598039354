"""Any source as the round stack that article 6 calculates."""

import shapely

from dispersion.engine.ond86.source import Stack, lantern_diameter, rectangular_diameter
from inventory.document import Climate, Source
from inventory.outlets import outlet_of
from inventory.shapes import corners_of


def stack_of(source: Source, climate: Climate) -> Stack:
    assert source.height_m is not None
    assert climate.air_c is not None
    overheat = 0.0 if source.temperature_c is None else source.temperature_c - climate.air_c
    # 30.8 − 30.3 must not fall short of the 0.5 °C that makes a source hot.
    overheat = round(overheat, 9)
    outlet = outlet_of(source)
    if outlet is None:
        return Stack(source.height_m, 0.0, 0.0, overheat)
    if source.mouth_m:
        diameter = rectangular_diameter(*source.mouth_m)
    elif outlet.diameter_m is None:
        length = shapely.LineString(corners_of(source)).length
        diameter = lantern_diameter(length, outlet.velocity_m_s, outlet.flow_m3_s)
    else:
        diameter = outlet.diameter_m
    return Stack(source.height_m, diameter, outlet.velocity_m_s, overheat)
