"""The chapters on the enterprise, its climate, its process and its substances."""

from functools import partial

from django.utils.translation import gettext as _

from inventory.catalogue import has_bundled_limits, limit_origin, station_name
from inventory.document import Climate, Source, Unit
from inventory.formatting import DASH, plain
from inventory.glossary import SIDES
from inventory.methods.common import device_name
from inventory.outlets import has_outlet
from reports.annexes.general import annex_1, annex_2, annex_3
from reports.blocks import Block, Chapter, Figure, Paragraph, simple_table, text
from reports.figures.plots import wind_rose
from reports.own_text import own_text, unplaced_pictures
from reports.study import Study


def enterprise(study: Study) -> Chapter:
    return Chapter(_("Basic data on the enterprise's activity"), [annex_1(study.document)], starts_page=True)


def climate(study: Study) -> Chapter:
    document = study.document
    blocks = own_text(document, document.dossier.climate_text) or [Paragraph(_climate_in_words(document.climate))]
    blocks.append(annex_2(document))
    if any(percent for _side, percent in document.climate.wind_rose_percent):
        blocks.append(Figure(_("Mean annual wind rose, %"), partial(wind_rose, document.climate)))
    return Chapter(_("Brief natural and climatic description of the enterprise's area"), blocks, starts_page=True)


def _climate_in_words(climate: Climate) -> str:
    known = [
        (station_name(climate.station), _("The climate is that of the station %(value)s.")),
        (plain(climate.hottest_month_c), _("The hottest month's mean maximum temperature is %(value)s °C.")),
        (plain(climate.coldest_month_c), _("The coldest month's mean temperature is %(value)s °C.")),
        (_prevailing(climate), _("The most frequent wind direction: %(value)s.")),
        (plain(climate.calm_percent), _("Calms make up %(value)s percent of the observations.")),
        (plain(climate.wind_95_m_s), _("The wind exceeds %(value)s m/s for 5 percent of the time.")),
    ]
    return " ".join(sentence % {"value": value} for value, sentence in known if value not in ("", DASH))


def _prevailing(climate: Climate) -> str:
    rose = {side: percent for side, percent in climate.wind_rose_percent if percent}
    most = [str(SIDES[side]).lower() for side, percent in rose.items() if percent == max(rose.values())]
    return f"{', '.join(most)} ({plain(max(rose.values()))} %)" if most else ""


def process(study: Study) -> Chapter:
    title = _("Brief description of the technological process as a cause of air pollution")
    if blocks := own_text(study.document, study.document.dossier.process_text):
        return Chapter(title, blocks + unplaced_pictures(study.document))
    workshops: dict[str, list[Block]] = {}
    for source in study.document.own_sources:
        for unit in source.units:
            item = Paragraph(_unit_in_words(study, source, unit), "item", lead=unit_title(unit))
            workshops.setdefault(unit.workshop, []).append(item)
    blocks = [Paragraph(_("Harmful substances arise in the following units."), "lead")]
    for workshop, items in workshops.items():
        blocks += [Paragraph("", "lead", workshop), *items] if workshop else items
    return Chapter(title, blocks + unplaced_pictures(study.document))


def unit_title(unit: Unit) -> str:
    return f"{unit.name or _('Unit')} (№\u00a0{DASH if unit.number is None else unit.number})."


def _unit_in_words(study: Study, source: Source, unit: Unit) -> str:
    sentences = []
    if unit.hours_per_year is not None:
        sentences.append(_("It works %(hours)s hours a year.") % {"hours": plain(unit.hours_per_year)})
    if names := "; ".join(dict.fromkeys(study.name_of(release.substance) for release in unit.releases)):
        sentences.append(_("It generates: %(names)s.") % {"names": names})
    if devices := "; ".join(
        dict.fromkeys(device_name(r.cleaning.device) for r in unit.releases if r.cleaning and r.cleaning.device)
    ):
        sentences.append(_("Cleaning: %(names)s.") % {"names": devices})
    way_out = (
        _("Organised source %(number)s, %(height)s m high.")
        if has_outlet(source)
        else _("Fugitive source %(number)s, %(height)s m high.")
    )
    return " ".join([*sentences, way_out % {"number": source.number, "height": plain(source.height_m)}])


def substances(study: Study) -> Chapter:
    listed = [study.document.substance_by_code[key] for key in study.by_substance]
    origins: dict[str, list[str]] = {}
    for substance in listed:
        if substance.mpc_mg_m3 is not None:
            origins.setdefault(limit_origin(substance), []).append(substance.code)
    blocks: list[Block] = [annex_3(study.document)]
    if origins:
        note = _(
            "The built-in list follows a Russian-style coded list, compared with "
            "Kazakhstan's and with Georgia's Order 745."
        )
        rows = [[text(", ".join(codes)), text(origin)] for origin, codes in origins.items()]
        notes = [note] if any(map(has_bundled_limits, listed)) else []
        blocks.append(simple_table(_("Where the limits come from"), [_("Codes"), _("Origin")], rows, notes))
    if unlimited := ", ".join(substance.code for substance in listed if substance.mpc_mg_m3 is None):
        sentence = _("%(code)s has no limit, so it is not dispersed and its norm is the emission as entered.")
        blocks.append(Paragraph(sentence % {"code": unlimited}))
    return Chapter(_("Kinds of harmful substances emitted into the air, and their main characteristics"), blocks)
