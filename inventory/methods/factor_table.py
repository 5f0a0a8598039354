"""The curated table, inventory/data/factors.csv. A process has a row for each citation, unit and cleaning."""

import csv
from dataclasses import dataclass, field
from pathlib import Path

from django.utils.functional import lazy

from inventory.formatting import is_georgian
from inventory.labels import Label

FILE = Path(__file__).resolve().parent.parent / "data" / "factors.csv"
GRAMS = {"µg": 1e-6, "mg": 1e-3, "g": 1.0, "kg": 1e3}
SHARE_OF_DUST = "% of TSP"


@dataclass(frozen=True)
class Figure:
    grams: float
    per: str
    is_cleaned: bool
    citation: str


@dataclass(frozen=True)
class Process:
    trade: str
    name: Label
    figures: dict[str, Figure] = field(default_factory=dict)  # by pollutant, as the sources name it
    notes: list[str] = field(default_factory=list)


def _in_readers_language(english: str, georgian: str) -> str:
    return georgian if is_georgian() else english


def _figure(row: dict[str, str], printed: float, process: Process) -> Figure:
    if row["unit"] == SHARE_OF_DUST:
        dust = process.figures["TSP"]
        grams, per = dust.grams * printed / 100, dust.per
    else:
        mass, _stroke, per = row["unit"].partition("/")
        grams = printed * GRAMS[mass]
    return Figure(grams, per, {"before": False, "after": True}[row["cleaning"]], row["citation"])


def _read() -> dict[str, Process]:
    processes: dict[str, Process] = {}
    with FILE.open(encoding="utf-8", newline="") as file:
        for row in csv.DictReader(file):
            name = lazy(_in_readers_language, str)(row["name_en"], row["name_ka"])
            process = processes.setdefault(row["process"], Process(row["trade"], name))
            process.notes.extend(row["notes"].split())
            for pollutant, printed in map(str.split, row["figures"].split(";")):
                process.figures[pollutant] = _figure(row, float(printed), process)
    return processes


PROCESSES = _read()
