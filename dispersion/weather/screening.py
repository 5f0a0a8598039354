"""One source by the South African guideline, for each substance that has a threshold limit value."""

from dispersion.engine.gaussian import chimney
from dispersion.result import Part
from inventory._modes import most_at_once
from inventory._stack_gas import normal_m3
from inventory.checks.gaussian import by_substance
from inventory.document import Document, Source
from inventory.emissions import emissions_of
from inventory.findings import BadInput
from inventory.measures.applying import source_after
from inventory.outlets import outlet_of

_OWN_SETTINGS = ("gaussian.tlv_", "gaussian.molar_mass")


class Screening(Part):
    code: str
    tlv_mg_m3: float
    greatest_mg_m3: float  # in stable air, from the present height without the rise
    greatest_at_m: float
    neutral_mg_m3: float
    least_height_m: float
    least_height_with_rise_m: float
    gas_mg_nm3: float | None
    gas_ppm: float | None


def screen(document: Document, source: Source) -> list[Screening]:
    if wrong := [found for found in by_substance(document) if found.place.startswith(_OWN_SETTINGS)]:
        raise BadInput(wrong)
    source = source_after(document, source)
    settings, outlet, found = document.gaussian, outlet_of(source), []
    celsius = chimney.AIR_K - chimney.ZERO_C_K if source.temperature_c is None else source.temperature_c
    flow, height = outlet.flow_m3_s if outlet else 0.0, max(source.height_m or 0.0, 0.1)
    by_volume = {
        code: ppm * settings.molar_mass[code] / chimney.MOLAR_VOLUME_L for code, ppm in settings.tlv_ppm.items()
    }
    emissions = emissions_of(document.changed(sources=(source,)))
    for code, tlv in sorted((by_volume | settings.tlv_mg_m3).items()):
        own = [emission for emission in emissions if emission.substance == code]
        if g_s := most_at_once(own):
            (greatest, distance), least = chimney.greatest_mg_m3(g_s, height), chimney.least_height_m(g_s, tlv)
            rate_g_s = most_at_once(own, lambda emission: emission.rate_g_s)
            dry_flow = flow * source.count * normal_m3(celsius, source.moisture_percent)
            in_gas = 1000 * rate_g_s / dry_flow if flow else None
            mass = settings.molar_mass.get(code)
            found.append(
                Screening(
                    code=code,
                    tlv_mg_m3=tlv,
                    greatest_mg_m3=greatest,
                    greatest_at_m=distance,
                    neutral_mg_m3=chimney.greatest_mg_m3(g_s, height, "neutral")[0],
                    least_height_m=least,
                    least_height_with_rise_m=max(least - chimney.rise_m(flow, celsius), 0.0),
                    gas_mg_nm3=in_gas,
                    gas_ppm=in_gas * chimney.MOLAR_VOLUME_L / mass if in_gas and mass else None,
                )
            )
    return found
