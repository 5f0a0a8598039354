"""The chapters on the enterprise, its climate, its process and its substances."""

from functools import partial

from django.utils.translation import gettext as _

from inventory.catalogue import checking_act, has_bundled_limits, is_checked, limit_origin
from inventory.document import Climate, Document, Source, Substance, Unit
from inventory.formatting import DASH, plain
from inventory.glossary import LABELS, SIDES
from inventory.measures.reach import chosen_measures
from inventory.methods.common import device_name
from inventory.outlets import has_outlet
from reports._climate_origin import station_credit
from reports.annexes.general import annex_1, annex_2, annex_3
from reports.blocks import Block, Chapter, Figure, Heading, Paragraph, simple_table, text
from reports.chapters._operation import dust_parts, operation, runs_all_at_once
from reports.figures.plots import ROSE_MM, wind_rose
from reports.own_text import own_text, unplaced_pictures
from reports.study import Study


def enterprise(study: Study) -> Chapter:
    return Chapter(_("Basic data on the enterprise's activity"), [annex_1(study.document)], starts_page=True)


def climate(study: Study) -> Chapter:
    document = study.document
    blocks = own_text(document, document.dossier.climate_text) or [Paragraph(_climate_in_words(document.climate))]
    blocks += [annex_2(document), Paragraph(_relief_in_words(document))]
    if any(percent for _side, percent in document.climate.wind_rose_percent):
        blocks.append(Figure(_("Mean annual wind rose, %"), partial(wind_rose, document.climate), ROSE_MM))
    return Chapter(_("Brief natural and climatic description of the enterprise's area"), blocks, starts_page=True)


def _climate_in_words(climate: Climate) -> str:
    known = [
        (plain(climate.hottest_month_c), _("The hottest month's mean maximum temperature is %(value)s °C.")),
        (plain(climate.coldest_month_c), _("The coldest month's mean temperature is %(value)s °C.")),
        (_prevailing(climate), _("The most frequent wind direction: %(value)s.")),
        (plain(climate.calm_percent), _("Calms make up %(value)s percent of the observations.")),
        (plain(climate.wind_95_m_s), _("The wind exceeds %(value)s m/s for 5 percent of the time.")),
    ]
    sentences = (sentence % {"value": value} for value, sentence in known if value not in ("", DASH))
    return " ".join(filter(None, [station_credit(climate), *sentences]))


def _relief_in_words(document: Document) -> str:
    relief, basis = document.climate.relief, document.dossier.relief_basis
    if relief == 1:
        rule = _(
            "The relief coefficient η is 1, the value for ground whose height changes by at most 50 m per kilometre "
            "(article 6)."
        )
    else:
        rule = _(
            "The relief coefficient η is %(relief)s. Under article 6, it is found from relief maps of the area "
            "around the plant, to a distance of 50 stack heights and at least 2 km."
        ) % {"relief": plain(relief)}
    if basis:
        return f"{rule} {_('Basis for this value: %(basis)s') % {'basis': basis}}"
    return rule if relief == 1 else f"{rule} {_('The basis for this value is not stated.')}"


def _prevailing(climate: Climate) -> str:
    rose = {side: percent for side, percent in climate.wind_rose_percent if percent}
    most = [str(SIDES[side]).lower() for side, percent in rose.items() if percent == max(rose.values())]
    return f"{', '.join(most)} ({plain(max(rose.values()))} %)" if most else ""


def process(study: Study) -> Chapter:
    document = study.document
    blocks = [
        Heading(_("The process")),
        *(own_text(document, document.dossier.process_text) or _units_in_words(study)),
        *unplaced_pictures(document),
        *(Heading(_("Maximum load")), *_greatest_load(document)),
        *dust_parts(study),
        *operation(study),
        *(Heading(_("Development prospects")), *_prospects(document, bool(chosen_measures(study.entered)))),
    ]
    return Chapter(_("Brief description of the technological process as a cause of air pollution"), blocks)


def _units_in_words(study: Study) -> list[Block]:
    workshops: dict[str, list[Block]] = {}
    for source in study.document.own_sources:
        for unit in source.units:
            item = Paragraph(_unit_in_words(study, source, unit), "item", lead=unit_title(unit))
            workshops.setdefault(unit.workshop, []).append(item)
    blocks: list[Block] = [Paragraph(_("The following units generate harmful substances."), "lead")]
    if chosen_measures(study.entered):
        blocks.insert(0, Paragraph(_("The cleaning and the heights below are those after the planned measures.")))
    for workshop, items in workshops.items():
        blocks += [Paragraph("", "lead", workshop), *items] if workshop else items
    return blocks


def _greatest_load(document: Document) -> list[Block]:
    rule = _(
        "The norms are set for the maximum possible load of the process and of the cleaning equipment (article 4, "
        "paragraph 5). Each unit's g/s value is taken to be its rate at this load, with all sources working at the "
        "same time."
    )
    if not runs_all_at_once(document):
        rule = _(
            "The norms are set for the maximum possible load of the process and of the cleaning equipment (article "
            "4, paragraph 5). Each unit's g/s value is taken to be its rate at this load. The next section says "
            "which generating units can work together."
        )
    capacity = document.enterprise.capacity
    designed = [Paragraph(capacity, lead=f"{LABELS['capacity']}:")] if capacity else []
    return [Paragraph(rule), *designed, *own_text(document, document.dossier.load_text)]


def _prospects(document: Document, has_measures: bool) -> list[Block]:
    unchanged = _(
        "The norms for %(first)s–%(last)s cover the capacity and the sources that this project describes. They do "
        "not allow for further development (article 4, paragraph 2)."
    )
    years = {"first": document.first_year, "last": document.last_year}
    lapse = _(
        "A new project is needed if the capacity or profile changes, more fuel or another fuel is used, new sources "
        "are added, or the cleaning equipment changes (article 4, paragraph 11)."
    )
    if has_measures:
        lapse += " " + _("The planned measures are already part of this project.")
    return [*(own_text(document, document.dossier.prospects_text) or [Paragraph(unchanged % years)]), Paragraph(lapse)]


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


def _limit_source(document: Document, substance: Substance) -> str:
    if act := checking_act(document, substance):
        return f"{substance.origin}; {act}" if substance.origin not in ("", act) else act
    return _("ZDG's built-in list") if has_bundled_limits(substance) else limit_origin(substance)


def substances(study: Study) -> Chapter:
    document = study.document
    listed = [document.substance_by_code[key] for key in study.by_substance]
    limited = [substance for substance in listed if substance.mpc_mg_m3 is not None]
    origins: dict[str, list[str]] = {}
    for substance in limited:
        origins.setdefault(_limit_source(document, substance), []).append(substance.code)
    blocks: list[Block] = [annex_3(document)]
    if origins:
        rows = [[text(", ".join(codes)), text(origin)] for origin, codes in origins.items()]
        blocks.append(simple_table(_("Where the limits come from"), [_("Codes"), _("Origin")], rows))
    if unchecked := ", ".join(substance.code for substance in limited if not is_checked(document, substance)):
        sentence = _("These limits have not been checked against an official act: %(codes)s.")
        blocks.append(Paragraph(sentence % {"codes": unchecked}))
    if unlimited := ", ".join(substance.code for substance in listed if substance.mpc_mg_m3 is None):
        sentence = _("%(code)s has no limit, so its dispersion is not calculated. Its norm is its emission in annex 5.")
        blocks.append(Paragraph(sentence % {"code": unlimited}))
    return Chapter(_("Kinds of harmful substances emitted into the air, and their main characteristics"), blocks)
