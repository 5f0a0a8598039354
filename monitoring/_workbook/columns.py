"""The workbook's tables: their columns, and the headings by which a file's columns are recognised."""

from itertools import pairwise

from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from inventory.importing.tables import Vocabulary, by_patterns
from inventory.importing.units import LENGTH, PERCENT, SPEED, TEMPERATURE, Quantity

TITLES = {
    "period": pgettext_lazy("logbook", "Period"),
    "source": pgettext_lazy("logbook", "Emission source"),
    "unit": pgettext_lazy("logbook", "Generating unit's number"),
    "unit_name": pgettext_lazy("logbook", "Generating unit's name"),
    "planned_hours": pgettext_lazy("logbook", "Hours a year in the project"),
    "hours": pgettext_lazy("logbook", "Working time, h"),
    "load_percent": pgettext_lazy("logbook", "Load, %"),
    "cleaning_down_hours": pgettext_lazy("logbook", "Downtime of the cleaning, h"),
    "parts_down_hours": pgettext_lazy("logbook", "Downtime of single parts, h"),
    "down_reason": pgettext_lazy("logbook", "Reason for the downtime"),
    "date": pgettext_lazy("logbook", "Date"),
    "substance": pgettext_lazy("logbook", "Substance"),
    "substance_name": pgettext_lazy("logbook", "Substance's name"),
    "concentration": pgettext_lazy("logbook", "Concentration"),
    "concentration_unit": pgettext_lazy("logbook", "Concentration's unit"),
    "flow": pgettext_lazy("logbook", "Flow"),
    "flow_unit": pgettext_lazy("logbook", "Flow's unit"),
    "speed_m_s": _("Speed, m/s"),
    "diameter_m": _("Diameter, m"),
    "temperature_c": _("Temperature, °C"),
    "moisture_percent": pgettext_lazy("logbook", "Moisture, %"),
    "oxygen_percent": pgettext_lazy("logbook", "Oxygen, %"),
    "reference_oxygen_percent": _("Reference oxygen, %"),
    "normal": pgettext_lazy("logbook", "Dry gas at 0 °C"),
    "cleaning_down": pgettext_lazy("logbook", "Without cleaning"),
    "units": pgettext_lazy("logbook", "Units that ran"),
    "method": pgettext_lazy("logbook", "Method"),
    "place": pgettext_lazy("logbook", "Sampling place"),
    "laboratory": pgettext_lazy("logbook", "Laboratory"),
    "measure": pgettext_lazy("logbook", "Measure's number"),
    "measure_name": pgettext_lazy("logbook", "Measure's name"),
    "due": pgettext_lazy("logbook", "Deadline"),
    "act": pgettext_lazy("logbook", "Completion certificate"),
    "enterprise": pgettext_lazy("form", "Name of the enterprise"),
    "year": pgettext_lazy("form", "Reporting year"),
    "periods": pgettext_lazy("logbook", "Number of periods"),
    "products": pgettext_lazy("form", "Kind and amount of products made"),
    "fuel": pgettext_lazy("form", "Kind and amount of fuel used"),
}
COLUMNS = {
    "work": (
        *("period", "source", "unit", "unit_name", "planned_hours", "hours", "load_percent"),
        *("cleaning_down_hours", "parts_down_hours", "down_reason"),
    ),
    "samples": (
        *("date", "source", "substance", "concentration", "concentration_unit", "flow", "flow_unit", "speed_m_s"),
        *("diameter_m", "temperature_c", "moisture_percent", "oxygen_percent", "cleaning_down", "units", "method"),
        *("place", "laboratory", "reference_oxygen_percent"),
    ),
    "measures_done": ("measure", "measure_name", "due", "date", "act"),
    "year": ("enterprise", "year", "periods", "products", "fuel", "hours"),
}
# Read too, where a file has them.
OTHER_COLUMNS = {"work": ("year",), "samples": ("normal", "substance_name", "year"), "measures_done": (), "year": ()}
REQUIRED = {
    "work": ("period", "source", "unit", "hours"),
    "samples": ("date", "source", "substance", "concentration"),
    "measures_done": ("measure", "date"),
    "year": ("year",),
}

_DOWN = r"down|მოცდენ|просто"
_NAME = r"name|დასახელ|наимен|назван"
_UNIT = r"\bunit\b|გამოყოფის|выделени|агрегат"
_MEASURE = r"\bmeasure\b|ღონისძიებ|мероприят"
_SUBSTANCE = r"substance|pollutant|ნივთიერ|веществ"
_CONCENTRATION = r"concentr|კონცენტრაც|концентрац"
_FLOW = r"flow|volume|მოცულობ|ხარჯ|расход|объем"
OXYGEN = r"oxygen|(?<![^\W\d])[oо]2\b|ჟანგბად\w*|кислород\w*"
# “mg/Nm³ at 3 % O₂” is a concentration, and no column of oxygen.
_AT_OXYGEN = r"[mмმ] ?3|\d ?%|\bat ref"
_OF_MEASUREMENT = r"\bunits?$|ერთეული$|\bед(иница|\.)"


def _both(first: str, second: str) -> str:
    return rf"^(?=.*(?:{first}))(?=.*(?:{second}))"


def _oxygen_column(words: str) -> str:
    return rf"^(?!(?=.*(?:{_CONCENTRATION}|{_FLOW}|[gгგ]/))(?=.*(?:{_AT_OXYGEN}))){_both(OXYGEN, words)}"


# The first that fits is taken.
_PATTERNS = {
    "enterprise": r"enterprise|საწარმოს დასახელ|предприят",
    "planned_hours": r"project|პროექტ|проект",
    "down_reason": r"reason|მიზეზ|причин",
    "parts_down_hours": _both(_DOWN, r"parts|აპარატ|аппарат"),
    "cleaning_down": r"without cleaning|^cleaning down$|გაწმენდის გარეშე|без очистки",
    "cleaning_down_hours": _DOWN,
    "load_percent": r"load|დატვირთ|нагруз|загруз",
    "units": r"units that|მომუშავე|работавш",
    "concentration_unit": _both(_CONCENTRATION, _OF_MEASUREMENT),
    "flow_unit": _both(_FLOW, _OF_MEASUREMENT),
    "products": r"product|პროდუქ|продук",
    "fuel": r"fuel|საწვავ|топлив",
    "reference_oxygen_percent": _oxygen_column(r"\bref|სტანდარტულ|стандартн|эталон|базов"),
    "oxygen_percent": _oxygen_column(""),
    "moisture_percent": r"moisture|humidity|ტენიან|влаж",
    "concentration": rf"{_CONCENTRATION}|^m?g[ /]n?m3(?:$|.*(?:{OXYGEN}))",
    "speed_m_s": r"speed|velocity|სიჩქარ|скорост",
    "flow": _FLOW,
    "diameter_m": r"diameter|დიამეტრ|диаметр",
    "normal": r"^normal$|^dry gas|^მშრალი აირი",
    "temperature_c": r"temp|ტემპერატ|температ|^t\b",
    "hours": r"hours|time|საათ|\bდრო|\bчас|время",
    "periods": r"periods|პერიოდების|периодов",
    "period": r"period|quarter|half|პერიოდ|კვარტალ|ნახევარ|период|квартал|полугод",
    "act": r"certificate|\bact\b|\bაქტ|\bакт",
    "due": r"deadline|\bdue\b|ვადა|срок",
    "date": r"date|თარიღ|дата",
    "year": r"year|წელი|\bгод",
    "method": r"method|მეთოდ|метод",
    "place": r"place|ადგილ|место",
    "laboratory": r"\blab|ლაბორატ|лаборат",
    "measure_name": _both(_MEASURE, _NAME),
    "measure": _MEASURE,
    "substance_name": _both(_SUBSTANCE, _NAME),
    "substance": rf"{_SUBSTANCE}|code|კოდ|\bкод",
    "unit_name": _NAME,
    "unit": rf"{_UNIT}|{_OF_MEASUREMENT}",
    "source": r"source|წყარო|источник",
}
_by_patterns = by_patterns(_PATTERNS)


def _recognise(paths: list[list[str]]) -> list[str]:
    fields = _by_patterns(paths)
    for x, (before, name) in enumerate(pairwise(fields), start=1):
        if name == "unit" and before in ("concentration", "flow"):  # Here “Unit” is no equipment.
            fields[x] = f"{before}_unit"
    if "substance_name" in fields and "substance" not in fields:
        fields[fields.index("substance_name")] = "substance"
    return fields


def _kind_of(fields: set[str], _is_lenient: bool) -> str:
    """A table that lacks one needed column is taken too, so that it gets an error and is not passed over."""
    for kind in ("samples", "work"):
        if len(fields.intersection(REQUIRED[kind])) >= 3:
            return kind
    if fields & {"measure", "measure_name"} and fields & {"date", "act"}:
        return "measures_done"
    return "year" if len(fields.intersection(COLUMNS["year"])) > 1 or fields == {"year"} else ""


_HOURS = Quantity(("time", "time/year"), ("h", "min"), r"[tт]|(?:quarter|period|year|კვარტ|პერიოდ|წელ|кварт|год)\w*")
QUANTITIES = {
    **dict.fromkeys(("hours", "cleaning_down_hours", "parts_down_hours"), _HOURS),
    **dict.fromkeys(("load_percent", "moisture_percent", "oxygen_percent", "reference_oxygen_percent"), PERCENT),
    "speed_m_s": SPEED,
    "diameter_m": LENGTH,
    "temperature_c": TEMPERATURE,
}
WORDS = Vocabulary(
    TITLES,
    _recognise,
    _kind_of,
    quantities=QUANTITIES,
    needs=[[[name] for name in REQUIRED[kind]] for kind in ("work", "samples")],
)
