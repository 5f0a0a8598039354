"""The works that a project used, each with its issuer, title and year as far as they are known."""

import re

from django.utils import translation
from django.utils.translation import gettext as _

from inventory.catalogue import bundled_stations, checking_act, has_bundled_limits, is_checked
from inventory.document import Calculator, Document, Unit
from inventory.methods.declaration import Coefficient
from inventory.methods.registry import estimate
from reports._climate_origin import has_winds_of_station
from reports.signs import with_known_signs
from reports.study import Study

# The dossier numbers the works itself.
_LIST_MARK = re.compile(r"^\s*(?:\d{1,3}[.)]|\[\d{1,3}\]|[•◦▪–—-])\s+")


def works_used(study: Study) -> list[str]:
    document = study.document
    works = [
        _(
            "Resolution No. 408 of the Government of Georgia of 31 December "
            "2013, on approving the technical regulation "
            "for calculating the maximum permissible emission norms of harmful substances into the ambient air."
        ),
        _(
            "USSR State Committee for Hydrometeorology. OND-86: Method for calculating the concentrations in the air "
            "of harmful substances contained in the emissions of enterprises. 1987."
        ),
    ]
    if document.climate.station in {climate.station for climate, _town, _doubt in bundled_stations()}:
        works.append(
            _("Georgia's design norm “Building climatology” of 25 August 2008, tables 11 and 19.")
            if has_winds_of_station(document.climate)
            else _("Georgia's design norm “Building climatology” of 25 August 2008, table 11.")
        )
    listed = [document.substance_by_code[code] for code in study.by_substance]
    works += [act for substance in listed for act in (substance.origin, checking_act(document, substance))]
    if any(has_bundled_limits(substance) and not is_checked(document, substance) for substance in listed):
        built_in = _("ZDG %(version)s. The built-in list of harmful substances and their MPCs.")
        works.append(built_in % {"version": study.result.version})
    if document.gaussian.in_dossier:
        works += [
            _(
                "US EPA. User's Guide for the Industrial Source Complex (ISC3) Dispersion Models, volume II "
                "(EPA-454/B-95-003b). 1995."
            ),
            _("US EPA. SCREEN3 Model User's Guide (EPA-454/B-95-004). 1995."),
            _("Directive 2008/50/EC on ambient air quality and cleaner air for Europe. 2008.")
            if document.gaussian.weather == "series"
            else "",
        ]
    works += [*_works_of_calculators(document), *_works_of_consultant(document)]
    return list(filter(None, dict.fromkeys(works)))


def _works_of_calculators(document: Document) -> list[str]:
    units = (unit for source in document.own_sources for unit in source.units)
    return [work for unit in units if unit.calculator for work in works_of(unit.calculator, unit)]


def _works_of_consultant(document: Document) -> list[str]:
    return [_LIST_MARK.sub("", with_known_signs(line)).strip() for line in document.dossier.references.splitlines()]


def works_of(calculator: Calculator, unit: Unit | None = None) -> list[str]:
    """Those that its method and the coefficients that it took from tables name, then the consultant's."""
    with translation.override("en"):
        working = estimate(calculator, unit)
        taken = (used for name, used in working.used.items() if name not in working.values)
        origins = [used.origin for used in taken if isinstance(working.method.by_name[used.name], Coefficient)]
        named = " ".join([working._citation, *origins])
    own = [calculator.reasons.get(name, "") for name in ("factor", "dust_mg_m3")]
    own += [calculator.reasons.get(name, "") for name in ("machine_kg_h", "extraction_percent") if name in working.used]
    own.append(str(calculator.inputs.get("citation", "")))
    return [*references_in(named), *filter(None, dict.fromkeys(own))]


def references_in(citation: str) -> list[str]:
    """Of the works that this English citation names."""
    references = {
        "EMEP/EEA": _(
            "European Monitoring and Evaluation Programme and European Environment Agency (EMEP/EEA). "
            "Emission factor database. February 2026."
        ),
        "IPCC 2006": _(
            "Intergovernmental Panel on Climate Change (IPCC). Guidelines for National Greenhouse Gas "
            "Inventories. 2006."
        ),
        "NPI": _("National Pollutant Inventory of Australia (NPI). Emission Estimation Technique Manual for Mining."),
        "Bitola": _(
            "US EPA. AP-42: Compilation of Air Pollutant Emission Factors. This work and NPI's manual are cited from "
            "a field study of the Bitola coal mine."
        ),
        "13.2.1": _(
            "US EPA. AP-42: Compilation of Air Pollutant Emission Factors, fifth edition. "
            "Sections 13.2.1, Paved Roads (2011), and 13.2.2, Unpaved Roads (2006)."
        ),
        "section 11.9": _(
            "US EPA. AP-42: Compilation of Air Pollutant Emission Factors, fifth edition. "
            "Section 11.9, Western Surface Coal Mining (1998)."
        ),
        "Parronal": _("Gestión Ambiental Consultores. Emission estimate of the Parronal solar park. Chile, 2021."),
        "Order 100-п": _(
            "Ministry of Environmental Protection of Kazakhstan. Method for calculating the emission norms of "
            "fugitive sources. Annex 13 to Order 100-п of 18 April 2008."
        ),
        "211.2.02.09": _(
            "Kazakhstan. РНД 211.2.02.09-2004: Guidelines for determining the emissions of pollutants into the air "
            "from tanks. Astana, 2004."
        ),
        "211.2.02.03": _(
            "Ministry of Environmental Protection of Kazakhstan. РНД 211.2.02.03-2004: Method for calculating the "
            "emissions of pollutants into the air from welding (draft text). Astana, 2004."
        ),
        "211.2.02.05": _("Kazakhstan. РНД 211.2.02.05-2004 [emissions from painting], table 3. 2004."),
        "Kazakhstan's guidelines": _(
            "Ministry of Environmental Protection of Kazakhstan. Guidelines for calculating the emissions of "
            "enterprises that store and sell petroleum products (oil depots, filling stations) and other liquids "
            "and gases. Order 196-ө of 29 July 2011."
        ),
        "Savenok": _(
            "Belarus. ТКП 17.08-16-2011 and П-ООС 17.08-01-2012 [emissions from wastewater treatment]. Cited from "
            "Savenok and Marushchak, 2014."
        ),
        "Climate Change Canada": _(
            "Environment and Climate Change Canada, National Pollutant Release Inventory. "
            "Emission Estimation Calculators, Booklet 1, chapters 8 and 9. 2009."
        ),
        "LandGEM": _(
            "US EPA. Landfill Gas Emissions Model (LandGEM), default values. Cited from the unofficial program "
            "landgempy."
        ),
    }
    return [reference for mark, reference in references.items() if mark in citation]
