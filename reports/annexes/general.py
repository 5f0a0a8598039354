"""Annexes 1-3: the enterprise, the climate and the substances."""

from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from inventory.catalogue import substance_name
from inventory.document import Document, Substance
from inventory.emissions import own_codes
from inventory.formatting import DASH, fixed, plain
from inventory.glossary import LABELS, SIDES
from inventory.shapes import nearest_settlement
from reports._climate_origin import series_credit
from reports.annexes import annex_label
from reports.blocks import Cell, Row, Table, code, head, heads, number, text


def _entry(title: object, value: object) -> list[Row]:
    return [[text(title), text(value)]]


def _under(title: str, *entries: list[Row]) -> list[Row]:
    return [[Cell(title, "band", columns=2)], *(row for entry in entries for row in entry)]


def annex_1(document: Document) -> Table:
    enterprise, utm = document.enterprise, document.enterprise.utm
    distance = enterprise.settlement_distance_m
    if distance is None and (nearest := nearest_settlement(document)):
        distance = round(nearest[1])
    place = f"X = {plain(utm.easting)}; Y = {plain(utm.northing)}; {LABELS['zone']} {utm.zone or DASH}"
    groups = [
        _entry(_("Name of the facility"), enterprise.name),
        _under(
            _("Address of the facility:"),
            _entry(_("actual"), enterprise.actual_address),
            _entry(_("legal"), enterprise.legal_address),
        ),
        _entry(LABELS["identification_code"], enterprise.identification_code),
        _entry(_("GPS coordinates (UTM WGS 1984 coordinate system)"), place if utm.easting or utm.northing else None),
        _under(
            _("Head of the facility:"),
            _entry(_("surname, name"), enterprise.head_name),
            _entry(LABELS["phone"], enterprise.phone),
            _entry(LABELS["email"], enterprise.email),
        ),
        _entry(
            _("Distance from the facility to the nearest settlement"),
            None if distance is None else _("%(value)s m") % {"value": plain(distance)},
        ),
        *(
            _entry(LABELS[name], getattr(enterprise, name))
            for name in ("activity", "products", "capacity", "raw_materials", "fuel")
        ),
        _entry(_("Number of working days a year"), plain(enterprise.days_per_year)),
        _entry(_("Number of working hours a day"), plain(enterprise.hours_per_day)),
    ]
    return Table(_("Basic data on the enterprise's activity"), [], groups, annex_label(1))


def annex_2(document: Document) -> Table:
    climate = document.climate

    def entry(title: str, value: float | None) -> list[Row]:
        return [[text(title), number(plain(value))]]

    groups = [
        entry(_("Coefficient of the atmosphere's temperature stratification"), climate.stratification),
        entry(_("Coefficient of the influence of the local relief"), climate.relief),
        entry(_("Mean maximum air temperature of the year's hottest month, °C"), climate.hottest_month_c),
        entry(_("Mean air temperature of the year's coldest month, °C"), climate.coldest_month_c),
        _under(
            _("Mean annual wind rose, %"),
            *(entry(f"– {SIDES[side]}", percent) for side, percent in climate.wind_rose_percent),
        ),
        entry(_("Wind speed (by long-term data) that is exceeded 5 percent of the time, m/s"), climate.wind_95_m_s),
    ]
    title = _(
        "Meteorological characteristics and coefficients that determine how harmful substances disperse in the air"
    )
    header = [heads(_("Name of the meteorological characteristic or coefficient"), _("Values"))]
    return Table(title, header, groups, annex_label(2), list(filter(None, [series_credit(climate)])))


def _one_time_limit(substance: Substance) -> tuple[str, str]:
    """The limit that the calculation used, and its mark."""
    if substance.mpc_once_mg_m3 is not None or substance.mpc_mg_m3 is None:
        return plain(substance.mpc_mg_m3), ""
    return plain(substance.mpc_mg_m3), "*" if substance.obuv_mg_m3 is not None else "**"


def annex_3(document: Document) -> Table:
    rows, marks = [], set()
    for substance in (document.substance_by_code[key] for key in own_codes(document)):
        limit, mark = _one_time_limit(substance)
        marks.add(mark)
        limits = [number(f"{limit}{mark}"), number(plain(substance.mpc_daily_mg_m3))]
        rows.append(
            [[text(substance_name(substance)), code(substance.code), *limits, number(fixed(substance.hazard_class, 0))]]
        )
    header = [
        [
            head(_("Harmful substances"), columns=2),
            head(_("Maximum permissible concentration, mg/m³"), columns=2),
            head(pgettext("annex 3", "Hazard class"), rows=2),
        ],
        heads(_("Name"), _("Code"), _("Maximum one-time"), _("Daily mean")),
    ]
    notes = {
        "*": _("* No one-time MPC is set; the provisional safe level (OBUV) is taken."),
        "**": _("** No one-time MPC is set; ten times the daily one is taken (article 5, paragraph 4)."),
    }
    title = _("Kinds of harmful substances emitted into the air, and their main characteristics")
    return Table(title, header, rows, annex_label(3), [note for mark, note in notes.items() if mark in marks])
