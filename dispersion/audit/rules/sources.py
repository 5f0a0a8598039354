"""The sources' places, sizes and cleaning."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from dispersion.audit import thresholds as at
from dispersion.audit.doubt import doubt
from dispersion.audit.facts import ceiling_percent
from dispersion.audit.rules._assumed import assumed_figures
from dispersion.audit.rules.rule import Doubts, rule
from dispersion.audit.rules.site import looks_like
from dispersion.stacks import stack_of
from inventory.checks._operation import most_hours
from inventory.checks.common import each_release, each_source
from inventory.checks.units import efficiency_field
from inventory.document import Cleaning, Climate, Document, Point, Source, Substance
from inventory.emissions import T_PER_G_S_HOUR
from inventory.formatting import fixed, plain
from inventory.geography.positions import real_kind
from inventory.methods.common import device_name
from inventory.outlets import has_outlet, outlet_of
from inventory.shapes import corners_of, shape_of, site_shape

# A stack's diameter does not depend on it, and an inventory report has none.
_ANY_CLIMATE = Climate(hottest_month_c=0)


@rule("sources[i].geometry", "Its coordinates look like degrees or UTM", "physics", "geometry.coordinates")
def source_coordinates(document: Document) -> Doubts:
    """A plant that is wholly in UTM gets one doubt, at its first source."""
    found = [(place, s, system) for place, s in each_source(document) if (system := real_kind(corners_of(s)))]
    for place, source, system in found[:1] if len(found) == len(document.sources) else found:
        yield doubt(document, "source_coordinates", f"{place}.geometry", corners_of(source), looks_like(system))


@rule(
    "sources[i].neighbour",
    "A neighbour's source lies inside the plant's own fence",
    "project",
    "sources.neighbour geometry.coordinates",
)
def neighbour_inside_fence(document: Document) -> Doubts:
    fence = site_shape(document)
    for place, source in each_source(document) if document.site.outline else ():
        if source.neighbour and fence.contains(shape_of(source).representative_point()):
            message = _(
                "This source is inside the fence, but it is marked as a neighbour's source, so its emissions do not "
                "count as the plant's."
            )
            yield doubt(document, "neighbour_inside_fence", f"{place}.neighbour", corners_of(source), message)


@rule(
    "sources[i].height_m",
    f"A fugitive source is over {at.TALL_M} m high",
    "physics",
    "sources.height_m measures.height_m",
)
def tall_fugitive(document: Document) -> Doubts:
    for place, source in each_source(document):
        if (source.height_m or 0) > at.TALL_M and not has_outlet(source):
            message = _("This fugitive source is %(height)s m high. Is a decimal point missing?")
            message %= {"height": plain(source.height_m)}
            yield doubt(document, "tall_fugitive", f"{place}.height_m", source.height_m, message)


@rule(
    "sources[i].height_m",
    f"The height is over {at.TALL_M} m and over {at.DIAMETERS_IN_HEIGHT} times the diameter",
    "physics",
    "sources.height_m measures.height_m sources.diameter_m sources.mouth_m",
)
def slender_stack(document: Document) -> Doubts:
    for place, source in each_source(document):
        height = source.height_m or 0
        diameter = stack_of(source, _ANY_CLIMATE).diameter_m if height > at.TALL_M else 0
        if diameter and height > at.DIAMETERS_IN_HEIGHT * diameter:
            message = _("The stack is %(height)s m high and %(diameter)s m wide. Is a decimal point missing?")
            message %= {"height": plain(height), "diameter": plain(diameter, 3)}
            yield doubt(document, "slender_stack", f"{place}.height_m", [height, round(diameter, 4)], message)


@rule(
    "sources[i].diameter_m",
    f"A point source's entered diameter is over {at.WIDE_M} m and over 1/{at.LEAST_DIAMETERS_IN_HEIGHT} of the height",
    "physics",
    "sources.diameter_m",
)
def wide_stack(document: Document) -> Doubts:
    for place, source in each_source(document):
        diameter, height = source.diameter_m or 0, source.height_m or 0
        if isinstance(source.geometry, Point) and diameter > max(at.WIDE_M, height / at.LEAST_DIAMETERS_IN_HEIGHT):
            message = _(
                "The stack is %(diameter)s m wide and %(height)s m high. Was the diameter entered in centimetres?"
            )
            message %= {"height": plain(height), "diameter": plain(diameter)}
            yield doubt(document, "wide_stack", f"{place}.diameter_m", [diameter, height], message)


@rule(
    "sources[i].velocity_m_s",
    f"The exit speed, entered or calculated from the flow, is over {at.FAST_M_S} m/s",
    "physics",
    "sources.velocity_m_s sources.flow_m3_s sources.diameter_m sources.mouth_m",
)
def fast_jet(document: Document) -> Doubts:
    for place, source in each_source(document):
        if (outlet := outlet_of(source)) and outlet.velocity_m_s > at.FAST_M_S:
            message = _(
                "The exit speed is %(speed)s m/s, which makes the plume rise higher. Was the flow entered in m³/h "
                "instead of m³/s?"
            )
            message %= {"speed": fixed(outlet.velocity_m_s, 0)}
            field = f"{place}.velocity_m_s" if source.flow_m3_s is None else f"{place}.flow_m3_s"
            yield doubt(document, "fast_jet", f"{place}.velocity_m_s", round(outlet.velocity_m_s, 2), message, field)


@rule("sources[i].temperature_c", f"The gas temperature is over {at.HOT_C} °C", "physics", "sources.temperature_c")
def hot_gas(document: Document) -> Doubts:
    for place, source in each_source(document):
        if (source.temperature_c or 0) > at.HOT_C:
            message = _(
                "The gas leaves at %(temperature)s °C, which makes the plume rise higher. Is that the temperature in "
                "the furnace instead of at the outlet?"
            )
            message %= {"temperature": plain(source.temperature_c)}
            yield doubt(document, "hot_gas", f"{place}.temperature_c", source.temperature_c, message)


@rule(
    "…g_s",
    f"The annual emission, averaged over the unit's hours, is more than {at.MEAN_OVER_PEAK} times this rate",
    "physics",
    "releases.g_s releases.t_year units.hours_per_year",
)
def rate_below_mean(document: Document) -> Doubts:
    for place, source, unit, release in each_release(document):
        # A blast's calculated g/s is a mean over 20 minutes, however short the blast itself is.
        hours = unit.hours_per_year if unit.hours_per_year and unit.salvos_per_year is None else most_hours(unit)
        mean = (release.t_year or 0) / (hours * T_PER_G_S_HOUR)
        if mean > at.MEAN_OVER_PEAK * (release.g_s or 0) and not source.neighbour:
            message = _(
                "%(tonnes)s t in %(hours)s hours is %(mean)s g/s on average, but the maximum emission rate entered "
                "is %(g_s)s g/s."
            )
            annual = {"tonnes": plain(release.t_year), "hours": plain(hours)}
            message %= annual | {"mean": plain(mean, 3), "g_s": plain(release.g_s)}
            yield doubt(document, "rate_below_mean", f"{place}.g_s", [release.g_s, release.t_year, hours], message)


def each_cleaning(document: Document) -> Iterator[tuple[str, Source, Cleaning, Substance]]:
    """Those that catch anything."""
    for place, source, _unit, release in each_release(document):
        if release.cleaning and release.cleaning.percent:
            yield f"{place}.cleaning", source, release.cleaning, document.substance_by_code[release.substance]


@rule("…cleaning", "One of the plant's own sources has cleaning, but no device is named", "project", "cleaning.device")
def nameless_device(document: Document) -> Doubts:
    for place, source, cleaning, _substance in each_cleaning(document):
        if not (source.neighbour or any(map(str.isalnum, cleaning.device))):
            message = _("The calculation includes cleaning of %(percent)s percent, but no cleaning device is named.")
            message %= {"percent": plain(cleaning.percent)}
            yield doubt(document, "nameless_device", place, cleaning.percent, message, f"{place}.device")


@rule(
    "…cleaning",
    "A dry dust collector, such as a cyclone or a filter, is entered for a gas",
    "physics",
    "cleaning.design_percent cleaning.actual_percent",
)
def collector_on_gas(document: Document) -> Doubts:
    for place, _source, cleaning, substance in each_cleaning(document):
        if ceiling_percent(cleaning.device, substance) == 0:
            message = _("“%(device)s” is a dust collector, but it is entered as removing %(percent)s percent of a gas.")
            message %= {"device": device_name(cleaning.device), "percent": plain(cleaning.percent)}
            value = [cleaning.device, cleaning.percent]
            yield doubt(document, "collector_on_gas", place, value, message, efficiency_field(place, cleaning))


@rule(
    "…cleaning",
    "The efficiency is over {cyclone} % for a cyclone, {unknown} % for a device that is not recognised, "
    "{scrubber} % for a scrubber, or {filter} % for any device. "
    "For devices in series, the highest of their thresholds applies".format(**at.CEILING_PERCENT),
    "physics",
    "cleaning.design_percent cleaning.actual_percent inputs.cleaning_percent",
)
def cleaning_too_good(document: Document) -> Doubts:
    for place, _source, cleaning, substance in each_cleaning(document):
        if 0 < (ceiling := ceiling_percent(cleaning.device, substance)) < (cleaning.percent or 0):
            message = _(
                "An efficiency of %(percent)s percent is above the %(ceiling)s percent that ZDG accepts without "
                "evidence for “%(device)s”. What is the evidence for this efficiency?"
            )
            device = device_name(cleaning.device) or "?"
            message %= {"percent": plain(cleaning.percent), "ceiling": plain(ceiling), "device": device}
            value = [cleaning.device, cleaning.percent]
            yield doubt(document, "cleaning_too_good", place, value, message, efficiency_field(place, cleaning))


RULES = (
    source_coordinates,
    neighbour_inside_fence,
    tall_fugitive,
    slender_stack,
    wide_stack,
    fast_jet,
    hot_gas,
    rate_below_mean,
    nameless_device,
    collector_on_gas,
    cleaning_too_good,
    assumed_figures,
)
