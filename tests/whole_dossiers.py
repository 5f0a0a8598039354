"""A true dossier of an invented plant with all ten annexes, in English words short enough for `tests.plain_pdfs`."""

import io
from copy import deepcopy
from functools import cache

import numpy as np
import shapely
from pypdf import PdfReader, PdfWriter

from tests import plants
from tests.plain_pdfs import ANNEX_5, scanned
from tests.reference import Reference

NAMES = {"0301": "NO2 0301", "0330": "SO2 0330", "0337": "CO 0337"}
LIMITS = {"0301": 0.2, "0330": 0.5, "0337": 5}
# By source: its height, its place, and what it emits in g/s. A scrubber on source 1 captures 80.0 % of its 0330.
SOURCES = {
    1: (16, (0, 0), {"0301": 0.9, "0330": 1.6, "0337": 2.4}),
    2: (8, (-40, 12), {"0301": 0.03, "0337": 0.8}),
    3: (12, (14, -90), {"0330": 0.4}),
    4: (10, (140, 22), {"0301": 0.15, "0330": 0.25}),
    5: (14, (60, 60), {"0301": 0.2, "0337": 0.5}),
}
T_PER_G_S = 7.2  # in 2,000 hours
HEADINGS = {
    3: ["Name", "Code", "One-time MPC", "Daily MPC"],
    4: ["Source number", "Unit number", "Unit name", "Hours per year", "Code", "Generated, t/year"],
    5: ANNEX_5,
    6: ["Unit number", "Source number", "Code", "Device name", "Actual efficiency, %"],
    7: ["Code", "Name", "Generated", "Uncleaned", "Organised", "Cleaned", "Captured", "Utilised", "Emitted", "%"],
    8: ["Name of the substance", "Share of MPC at the settlement", "Share of MPC at 500 m"],
    9: ["Unit", "Source", "Norm, g/s", "Norm, t/year"],
    10: ["Name of the substance", "Norm, g/s", "Norm, t/year"],
}


def _shares():
    outlet = {"diameter_m": 0.5, "velocity_m_s": 8, "temperature_c": 90}
    sources = [plants.source(n, g_s, at, height_m=height, **outlet) for n, (height, at, g_s) in SOURCES.items()]
    substances = [{"code": code, "name": code, "mpc_once_mg_m3": limit} for code, limit in LIMITS.items()]
    reference = Reference(plants.plant(*sources, receptors=(), substances=substances))
    hull = shapely.MultiPoint([at for _height, at, _g_s in SOURCES.values()]).convex_hull
    winds = np.arange(0, 360, 4.0)[:, None], np.geomspace(0.5, 9, 10)
    for code in LIMITS:
        rings = ([hull.buffer(m).exterior.interpolate(i / 8, normalized=True) for i in range(8)] for m in (180, 500))
        house, line = ([reference.total(code, p.x, p.y, *winds).max() for p in ring] for ring in rings)
        yield [NAMES[code], f"{house[0]:.2f}", f"{max(line):.2f}"]


def source_rows(number, height, at, rates):
    """Its rows of annexes 4 and 5."""
    units, outlets = [], []
    for code, g_s in rates.items():
        generated = g_s * T_PER_G_S * (5 if (number, code) == (1, "0330") else 1)
        unit, outlet, place = [number, number, "Kiln", 2000], [number, height, 0.5, 8, 90], list(at)
        if units:
            unit, outlet, place = [""] * 4, [""] * 5, [""] * 2
        units.append([*map(str, unit), code, f"{generated:.3f}"])
        outlets.append([*map(str, outlet), code, f"{g_s:.4f}", f"{g_s * T_PER_G_S:.3f}", *map(str, place)])
    return units, outlets


@cache
def _annexes():
    rows = {annex: [] for annex in range(3, 11)}
    for number, source in SOURCES.items():
        units, outlets = source_rows(number, *source)
        rows[4] += units
        rows[5] += outlets
    rows[6], rows[8] = [["1", "1", "0330", "Scrubber", "80.0"]], list(_shares())
    for code, name in NAMES.items():
        rates = {number: rates[code] for number, (_height, _at, rates) in SOURCES.items() if code in rates}
        g_s, captured = sum(rates.values()), 4 * 1.6 * T_PER_G_S * (code == "0330")
        rows[3].append([name, code, str(LIMITS[code]), "-"])
        tonnes = [g_s * T_PER_G_S + captured, 0, 0, 0, captured, 0, g_s * T_PER_G_S]
        rows[7].append([code, name, *(f"{t:.3f}" if t else "-" for t in tonnes), "-"])
        rows[9] += [[name], *(["Kiln", str(n), f"{own:.4f}", f"{own * T_PER_G_S:.3f}"] for n, own in rates.items())]
        rows[10].append([name, f"{g_s:.4f}", f"{g_s * T_PER_G_S:.3f}"])
    particulars = {
        1: [["Name of the enterprise", "Invented Ltd"], ["Distance to the nearest settlement", "180 m"]],
        2: [["Stratification", "200"], ["Hottest month", "25"], ["Wind speed, exceeded 5% of the time", "9"]],
    }
    return particulars | {annex: [HEADINGS[annex], *own] for annex, own in rows.items()}


def annexes(*without):
    """By the annex's number. From annex 3 on, row 0 is the heading."""
    return {annex: deepcopy(rows) for annex, rows in _annexes().items() if annex not in without}


def paged(tables, lines_on_a_page=7, repeats_headings=True):
    """For `drawn_pdf`. A table runs on over pages."""
    pages, room = [], 0
    for annex, rows in tables.items():
        waiting, is_first = list(rows), True
        while waiting:
            if room < 3:
                pages.append([])
                room = lines_on_a_page
            heading = rows[:1] if repeats_headings and annex > 2 and not is_first else []
            count = room - is_first - len(heading)
            pages[-1] += [f"Table {annex}"] * is_first + [heading + waiting[:count]]
            room, waiting, is_first = count - len(waiting), waiting[count:], False
    return pages


def damaged(content, fates):
    """Each page is kept, dropped, repeated or scanned."""
    writer, pages = PdfWriter(), PdfReader(io.BytesIO(content)).pages
    for number, (page, fate) in enumerate(zip(pages, fates, strict=False), start=1):
        for _copy in range({"drop": 0, "repeat": 2}.get(fate, 1)):
            writer.add_page(PdfReader(io.BytesIO(scanned(content, number))).pages[0] if fate == "scan" else page)
    writer.write(written := io.BytesIO())
    return written.getvalue()
