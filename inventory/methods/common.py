"""Inputs, units and steps that several methods share."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from django.utils.translation import gettext_lazy as _
from django.utils.translation import override

from inventory.document import Cleaning
from inventory.glossary import LABELS
from inventory.labels import Label
from inventory.methods import corrections
from inventory.methods.declaration import (
    FINE_AEROSOL,
    PERCENT,
    TINY,
    Choice,
    Code,
    Coefficient,
    Input,
    Nature,
    Quantity,
    Shares,
)
from inventory.methods.overlaps import control_name, counted
from inventory.methods.working import Working

METRE, M2, M3, M_S, TONNE = _("m"), _("m²"), _("m³"), _("m/s"), _("t")
KG_T, KG_H, KG_YEAR, T_H, T_YEAR, M3_H = _("kg/t"), _("kg/h"), _("kg/year"), _("t/h"), _("t/year"), _("m³/h")
MG_M3, G_M3 = _("mg/m³"), _("g/m³")
FACTOR, TOTAL_DUST = _("Emission factor"), _("Total dust")
FULL_LOAD, A_YEAR = _("Amount at full load"), _("Amount in a year")
_FUEL_FULL_LOAD, _FUEL_A_YEAR = _("Fuel burnt at full load"), _("Fuel burnt in a year")
YES_NO = {"no": _("no"), "yes": _("yes")}

SUBSTANCE = Code("substance", LABELS["substance"])
HOURS = Quantity("hours_per_year", LABELS["hours_per_year"], "T", _("h"), possible=(0, 8784))
TONNAGE = (Quantity("t_per_hour", FULL_LOAD, "A", T_H), Quantity("t_per_year", A_YEAR, "B", T_YEAR))
MOISTURE = Quantity("moisture_percent", _("Moisture"), "W", "%", possible=(TINY, 100))
SILT = Quantity("silt_percent", _("Silt content"), "s", "%", possible=PERCENT)
RAIN = Quantity("rain_days", _("Days with rain in a year"), "p", possible=(0, 365))
AT_ONCE = Quantity("count", _("Number working at the same time"), "n", default=1.0)
WIND = Quantity("wind_m_s", _("Wind speed"), "U", M_S, possible=(0, 60))
PEAK_WIND = replace(WIND, label=_("Wind speed for g/s"))
MEAN_WIND = Quantity("mean_wind_m_s", _("Mean wind speed, for t/year"), "Um", M_S, possible=(0, 60))
MOLAR_MASS = Quantity("molar_mass", _("Molar mass"), "m", _("g/mol"), possible=(1, 2000))
DUST_CODE = Code("substance", _("Code of the dust"), default="2902")
VOC_CODE = Code("voc_substance", _("Code of the volatile organic compounds"))
OWN_CONTROLS = Quantity(
    "control_percent", _("Other reductions at the source, each"), "R", "%", possible=PERCENT, many=True, is_cited=True
)
PM10 = Choice("pm10", _("Also add PM10 as a separate release"), YES_NO, default="no")
OPERATION = _("Operation")
DUST = (
    DUST_CODE,
    OWN_CONTROLS,
    PM10,
    Shares("metals", _("Metals in the dust, code: %")),
)
CONTROLS = {
    "watering": _("Watering, 2 l/m² per hour"),
    "heavy-watering": _("Watering, more than 2 l/m² per hour"),
    "sprays": _("Water sprays"),
    "surfactant": _("Sprays with a surfactant"),
    "chemical-sprays": _("Chemical sprays"),
    "stacker": _("Stacker of variable height"),
    "chute": _("Telescopic chute with sprays"),
    "partial-enclosure": _("Partial enclosure"),
    "enclosure": _("Enclosure"),
    "wind-breaks": _("Wind breaks"),
    "revegetation": _("Revegetation"),
    "pit": _("Retention in the pit"),
    "vapour-return": _("Vapour return"),
    "submerged": _("Submerged loading"),
    "deflectors": _("Deflector discs"),
}
DEVICES = {"cyclone": _("Cyclone"), "scrubber": _("Scrubber"), "filter": _("Fabric filter")}
PIT_PM10_PERCENT = 5


def constant(name: str, label: Label, unit: Label, value: float, origin: Label) -> Coefficient:
    return Coefficient(name.lower(), label, name, unit, lookup=lambda: value, origin=origin)


def columns(
    rows: Mapping[str, Sequence[float | None]], by: str, names: str, unit: Label, origin: Label
) -> list[Coefficient]:
    """One coefficient for each column of a table: k_0301, k_tsp and so on."""
    return [
        Coefficient(f"k_{name.lower()}", FACTOR, f"k_{name}", unit, [by], lambda key, i=i: rows[key][i], origin)
        for i, name in enumerate(names.split())
    ]


def controls(
    percents: Mapping[str, float], origin: Label, by: str = "", fits: Mapping[str, Mapping[str, float]] | None = None
) -> list[Input]:
    """Suppression at the source. With `fits`, its per cent depends on the choice named in `by`."""
    keys = list(dict.fromkeys([*percents, *(key for found in (fits or {}).values() for key in found)]))
    options = {key: CONTROLS[key] for key in keys}
    fitting = _fitting(by, [key for key in keys if key not in percents], fits or {})
    declared: list[Input] = [Choice("controls", _("Reductions at the source"), options, many=True, fits=fitting)]
    for i, key in enumerate(keys, start=1):

        def lookup(chosen: str = "", key: str = key) -> float | None:
            return percents.get(key) or (fits or {}).get(chosen, {}).get(key)

        declared.append(
            Coefficient(
                control_name(key), CONTROLS[key], f"R{i}", "%", [by] if by else [], lookup, origin, possible=PERCENT
            )
        )
    if "pit" in keys:
        declared.append(
            Coefficient(
                "r_pit_pm10", CONTROLS["pit"], "R_PM10", "%", [], lambda: PIT_PM10_PERCENT, origin, possible=PERCENT
            )
        )
    return declared


def _fitting(
    by: str, keys: Sequence[str], percents: Mapping[str, Mapping[str, float]]
) -> tuple[str, dict[str, list[str]]] | None:
    fitting = {key: [value for value, found in percents.items() if key in found] for key in keys}
    return (by, fitting) if by and fitting else None


def corrected(inputs: Sequence[Input], correction: corrections.Correction, former: Sequence[Input]) -> list[Input]:
    """These inputs, whose coefficients were looked up as `former` does before the correction."""
    before = {declared.name: declared for declared in former if isinstance(declared, Coefficient)}
    return [
        replace(declared, formerly=(correction, before[declared.name]))
        if isinstance(declared, Coefficient) and declared.name in before
        else declared
        for declared in inputs
    ]


def has_mean_wind(work: Working) -> bool:
    """Without one, the wind for g/s serves the year too."""
    mean, peak = work.get("mean_wind_m_s"), work.values.get("wind_m_s")
    if mean is not None and peak is not None and mean > peak:
        work.warn(
            "mean_wind_m_s",
            str(
                _(
                    "The mean wind speed is higher than the wind speed for g/s. Check whether the two values are "
                    "swapped."
                )
            ),
        )
    return mean is not None


def left_by_controls(work: Working, is_pm10: bool = False) -> str:
    """The factors by which they multiply, to put at a formula's end."""
    known, symbols = work.method.by_name, []
    for key in counted(work):
        if key == work.values.get("cleaner"):
            continue
        declared = known["r_pit_pm10" if is_pm10 and key == "pit" else control_name(key)]
        assert isinstance(declared, Coefficient)
        symbols.append(declared.symbol)
    own = (work.get("control_percent") or ()) if "control_percent" in known else ()
    return "".join(f" * (1 - {term}/100)" for term in [*symbols, *(literal(percent) for percent in own)])


def cleaner(percents: Mapping[str, Mapping[str, float]], origin: Label, by: str = "") -> list[Input]:
    """Gas cleaning goes into the release's cleaning, so that it counts once and reaches annex 6."""
    options = {key: name for key, name in DEVICES.items() if any(key in found for found in percents.values())}
    return [
        Choice("cleaner", LABELS["device"], options, fits=_fitting(by, list(options), percents)),
        Coefficient(
            *("cleaning_percent", _("Design efficiency"), "η", "%", ["cleaner", by] if by else ["cleaner"]),
            lookup=lambda device, chosen="": percents.get(chosen, {}).get(device),
            origin=origin,
            possible=PERCENT,
        ),
    ]


def _cleaning(work: Working) -> Cleaning | None:
    if "cleaner" not in work.method.by_name or (device := work.get("cleaner")) not in counted(work):
        return None
    return _listed_cleaning(device, work["cleaning_percent"])


def _listed_cleaning(device: str, percent: float) -> Cleaning:
    with override("ka"):
        return Cleaning(device=str(DEVICES[device]), design_percent=percent)


def _pm10_cleaning(work: Working, cleaning: Cleaning | None) -> Cleaning | None:
    """The table's own efficiency for PM10, which no device catches better than it does the total dust."""
    if cleaning is None or "cleaning_pm10_percent" not in work.method.by_name:
        return cleaning
    own = work.get("cleaning_pm10_percent")
    return (
        cleaning if own is None else cleaning.model_copy(update={"design_percent": min(own, work["cleaning_percent"])})
    )


def is_listed_device(stored: str) -> bool:
    """Whether a calculator could have given this name."""
    with override("ka"):
        return stored in map(str, DEVICES.values())


def device_name(stored: str) -> str:
    """A calculator names its device in Georgian. This gives it in the reader's language."""
    return _translated_back(stored, DEVICES)


def _translated_back(stored: str, labels: Mapping[str, Label]) -> str:
    with override("ka"):
        names = {str(name): name for name in labels.values()}
    return str(names.get(stored, stored))


def release_dust(
    work: Working, tsp: str | None, pm10: str | None, g_s: str, t_year: str, is_fine: bool = False
) -> None:
    """`tsp` and `pm10` are symbols of the factors, which take the place of {} in the two formulas."""
    if tsp is None:
        work.notes.append(str(_("The table has no factor for total dust, so the PM10 factor is used instead.")))
    settling = FINE_AEROSOL if is_fine and work.follows(corrections.FINE_PARTICLES) else None
    if settling:
        work.notes.append(str(_("These particles are fine aerosol, with F = 1 (article 6.1).")))
    left, cleaning, dust = left_by_controls(work), _cleaning(work), work["substance"]
    formulas = g_s.format(tsp or pm10) + left, t_year.format(tsp or pm10) + left
    work.release(dust, *formulas, "", cleaning, Nature(settling=settling))
    metals = work.get("metals") if "metals" in work.values else {}
    is_released = work.values.get("pm10") == "yes" and dust != "0008"
    part = Nature(part_of=dust if (metals or is_released) and work.follows(corrections.FRACTIONS) else "")
    for code, percent in metals.items():
        share = f"{literal(percent)}/100"
        nature = replace(part, settling=settling, percent=percent)
        work.release(code, f"M * {share}", f"G * {share}", cleaning=cleaning, nature=nature)
    if not pm10:
        if is_released:
            work.remark("method_range", "pm10", str(_("The table has no PM10 factor for this case.")))
        return
    left = left_by_controls(work, is_pm10=True)
    formulas = g_s.format(pm10) + left, t_year.format(pm10) + left
    if is_released:
        work.release("0008", *formulas, "_PM10", _pm10_cleaning(work, cleaning) if part.part_of else None, part)
    else:
        work.part_amounts("PM10", *formulas, "_PM10", dust)
    work.notes.append(str(_("PM10 is a part of the total dust, so it is not added to the total.")))


def release_table_dust(work: Working, g_s: str, t_year: str, is_fine: bool = False) -> None:
    tsp, pm10 = (f"k_{name}" if work.get(f"k_{name.lower()}") is not None else None for name in ("TSP", "PM10"))
    release_dust(work, tsp if tsp or pm10 else "k_TSP", pm10, g_s, t_year, is_fine)


def release_columns(work: Working, codes: str, g_s: str, t_year: str) -> None:
    """A release for each of these columns that the table's row fills. VOC has no code of its own."""
    for code in codes.split():
        if work.get(f"k_{code.lower()}") is None:
            continue
        formulas = g_s.format(f"k_{code}"), t_year.format(f"k_{code}")
        if chosen := work.get("voc_substance") if code == "VOC" else code:
            work.release(chosen, *formulas, f"_{code}")
        else:
            work.amounts("VOC", *formulas, "_VOC")
            work.warn(
                "voc_substance",
                str(
                    _(
                        "Choose a substance code for the volatile organic compounds. Without a code, ZDG does not "
                        "include these compounds in the emissions."
                    )
                ),
            )


def literal(number: float) -> str:
    """A user's number as a formula writes it."""
    return f"{number:.15f}".rstrip("0").rstrip(".") if number < 1 else f"{number:.12g}"
