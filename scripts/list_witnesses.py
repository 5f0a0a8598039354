"""Write the table of inputs and their witnesses into docs/witnesses.md from the code."""

import os
from collections import defaultdict
from collections.abc import Iterator
from math import inf
from pathlib import Path
from typing import Any, get_args

import django
from pydantic import BaseModel

PAGE = Path(__file__).resolve().parent.parent / "docs" / "witnesses.md"
START, END = "<!-- Written by scripts/list_witnesses.py -->", "<!-- End of the tables -->"
WITNESSES = {
    "place": "The place and annex 1",
    "physics": "Physics and units",
    "tables": "ZDG's tables",
    "project": "Other entries",
    "peers": "Approved plants",
}
# The numbers that no rule holds, by the reason. A name that ends in a point stands for all that is in that part.
WITHOUT_RULE = {
    "They move no share and no norm: they are only printed, or they place a map or a picture": (
        "climate.wind_rose_percent. climate.calm_percent climate.from_series. substances.hazard_class units.number "
        "units.count cleaning.count cleaning.utilised_percent cleaning.required_uptime_percent "
        "cleaning.actual_uptime_percent grid. plan. situation. dossier.year"
    ),
    "ZDG writes them itself": (
        "calculator.coefficients. calculator.from_project calculator.edition calculator.settling calculator.parts. "
        "checked_limits.mg_m3"
    ),
    "The audit tries a [conservative assumption](method.md#the-audit) for them instead": (
        "climate.stratification fixed_wind. releases.settling enterprise.hours_per_day"
    ),
    "They are the user's choice, so nothing can contradict them": (
        "sources.max_cut_percent measures.cost measures.unit condition.wind_from_deg"
    ),
    "They come from a document or a measurement that ZDG does not have": (
        "gaussian.standards.allowed gaussian.tlv_mg_m3 gaussian.tlv_ppm "
        "measurements.wind_from_deg measurements.x measurements.y measurements.ug_m3"
    ),
    "The calculator warns outside its method's range": (
        "inputs.air_m_s inputs.c4 inputs.drop_m inputs.extent_m inputs.gap_m inputs.k6 inputs.mean_air_c "
        "inputs.payload_t inputs.speed_km_h inputs.summer_air_c inputs.wastewater_m3_day inputs.sulphur_percent"
    ),
    "ZDG knows nothing independent about them. Only the rules for the rate that they give, and `unlike_its_like`, "
    "can find a slip": (
        "inputs.c_max_mg_m3 inputs.c_mean_mg_m3 inputs.stage inputs.stage_filling inputs.stage_storage "
        "inputs.discharge_m3 inputs.warm_sludge_m3 inputs.cold_sludge_m3 inputs.cold_m3 inputs.warm_m3 "
        "inputs.tanks inputs.count inputs.places "
        "inputs.peak_ratio inputs.hours_per_year inputs.blasts_per_year inputs.trips_per_hour inputs.machine_kg_h "
        "inputs.raw_dust_g_t inputs.waste_t_year inputs.years_since_opening inputs.years_since_closing"
    ),
}


def _paths(annotation: Any, path: str) -> Iterator[str]:
    if annotation in (int, float):
        yield path
    elif isinstance(annotation, type) and issubclass(annotation, BaseModel):
        for name, field in annotation.model_fields.items():
            yield from _paths(field.annotation, f"{path}.{name}".lstrip("."))
    else:
        for inner in get_args(annotation):
            yield from _paths(inner, path)


def numeric_inputs() -> list[str]:
    """The paths of the document's numbers, and of the calculators' inputs. Their coefficients count as one."""
    from inventory.document import Document
    from inventory.methods.declaration import Coefficient, Quantity
    from inventory.methods.registry import METHODS

    declared = [one for method in METHODS.values() for one in method.inputs if isinstance(one, Quantity)]
    names = sorted({"coefficients" if isinstance(one, Coefficient) else one.name for one in declared})
    paths = (path for path in _paths(Document, "") if not path.endswith("calculator.inputs"))
    return [*dict.fromkeys(paths), *(f"inputs.{name}" for name in names)]


def _is_named(path: str, name: str) -> bool:
    return f".{name}" in f".{path}." if name.endswith(".") else f".{path}".endswith(f".{name}")


def _rules() -> list[tuple[str, str, tuple[str, ...], str]]:
    """Each one's name, witness, inputs and condition."""
    from dispersion.audit import _peers
    from dispersion.audit.rules import MEASURE_RULES, RESULT_RULES, RULES, _witnesses

    rules = (*RULES, *MEASURE_RULES, *_witnesses.OF_OUTLETS, *_witnesses.OF_ENTRIES)
    return [
        *((rule.test.__name__, rule.witness, rule.inputs, rule.when) for rule in rules),
        *((rule.test.__name__, "project", (rule.place,), rule.when) for rule in RESULT_RULES),
        ("similar_plants", "peers", _peers.INPUTS, _peers.WHEN),
    ]


def inputs_without_row() -> list[str]:
    named = [name for _name, _witness, inputs, _when in _rules() for name in inputs]
    named += " ".join(WITHOUT_RULE.values()).split()
    return [path for path in numeric_inputs() if not any(_is_named(path, name) for name in named)]


def _in_code(names: list[str]) -> str:
    return ", ".join(f"`{name.rstrip('.')}`" for name in names)


def _table(heading: str, columns: list[str], rows: list[list[str]]) -> Iterator[str]:
    yield from ("", f"## {heading}", "", f"| {' | '.join(columns)} |", "|---" * len(columns) + "|")
    yield from (f"| {' | '.join(row)} |" for row in rows)


def _matrix() -> list[list[str]]:
    """Inputs of one part that have the same witnesses share a row."""
    held: dict[str, dict[str, list[str]]] = defaultdict(lambda: {witness: [] for witness in WITNESSES})
    for name, witness, inputs, _when in _rules():
        for one in dict.fromkeys(inputs):
            held[one][witness].append(name)
    rows: dict[tuple[str, ...], list[str]] = defaultdict(list)
    for one in sorted(held, key=lambda one: (one.startswith("inputs."), one)):
        rows[(one.partition(".")[0], *map(_in_code, held[one].values()))].append(one)
    return [[_in_code(inputs), *cells[1:]] for cells, inputs in rows.items()]


def _limit(most: float | None) -> str:
    return "" if most in (inf, None, 0) else f"{most:g}"


def _lines() -> Iterator[str]:
    from django.utils.translation import override

    from dispersion.audit.rules._equipment import EQUIPMENT
    from dispersion.audit.rules._ranges import FIELDS, INPUTS

    yield from _table("Inputs and their witnesses", ["Input", *WITNESSES.values()], _matrix())
    reasons = [[_in_code(names.split()), reason] for reason, names in WITHOUT_RULE.items()]
    yield from _table("Numbers with no rule of their own", ["Input", "Why"], reasons)
    conditions = [[f"`{name}`", when] for name, _witness, _inputs, when in _rules()]
    yield from _table("The rules", ["Rule", "A point to check is raised when"], conditions)
    limits = {
        "highest_open_m": "Height as a fugitive source, m",
        "highest_outlet_m": "Height of an outlet, m",
        "widest_m": "Width, m",
        "hottest_c": "Gas, °C",
        "fastest_m_s": "Exit speed, m/s",
        "most_air": "Most air (factor)",
        "least_oxygen_percent": "Least oxygen, %",
    }
    with override("en"):
        equipment = [
            [str(kind.name), *(_limit(getattr(kind, name)) for name in limits), "yes" * kind.is_dusty]
            for kind in EQUIPMENT
        ]
    yield from _table("Equipment", ["Kind", *limits.values(), "A dusty machine"], equipment)
    ranges = FIELDS | {key if "." in key else f"inputs.{key}": usual for key, usual in INPUTS.items()}
    usual = [[f"`{name}`", f"{found.low:.3g}", f"{found.high:,.10g}"] for name, found in ranges.items()]
    yield from _table("Usual ranges", ["Input", "From", "To"], usual)


def page_with_list() -> str:
    page = PAGE.read_text(encoding="utf-8")
    return "\n".join([page.partition(START)[0] + START, *_lines(), "", END + page.partition(END)[2]])


if __name__ == "__main__":
    os.environ["DJANGO_SETTINGS_MODULE"] = "emissions_app.file_settings"
    django.setup()
    PAGE.write_text(page_with_list(), encoding="utf-8")
    for missing in inputs_without_row():
        print(f"Give it a rule, or a reason in WITHOUT_RULE: {missing}")
