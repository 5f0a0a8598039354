"""The PDF against WeasyPrint alone, and how its cost grows."""

import json
import tempfile
from pathlib import Path

from benchmarks.measuring import LARGE_WORKS, command, large_works, ratio, report, seconds
from dispersion.calculation import calculate, calculate_fields
from reports.dossier import build_dossier
from reports.pdf.pieces import as_html, pieces_of
from reports.pdf.typesetting import as_pdf, lay_out_pages
from reports.study import Study
from tests import plants


def run() -> None:
    document = plants.checked(plants.example("asphalt-plant"))
    dossier = build_dossier(Study(document, calculate(document), calculate_fields(document)))
    html, assets = as_html(dossier, pieces_of(dossier))
    alone_s = seconds(lambda: as_pdf(lay_out_pages(html, assets)), 1)
    with tempfile.TemporaryDirectory() as folder:
        pdf, third = Path(folder, "dossier.pdf"), Path(folder, "third.json")
        ratio(
            "Asphalt plant: `zdg dossier` / WeasyPrint alone",
            command("dossier", plants.example_path("asphalt-plant"), "-o", pdf)[0],
            alone_s,
        )
        third.write_text(json.dumps(large_works() | {"sources": large_works()["sources"][:100]}))
        (whole_s, megabytes), (third_s, _megabytes) = (
            command("dossier", file, "-o", pdf) for file in (LARGE_WORKS, third)
        )
    ratio("The dossier of 300 sources / of 100", whole_s, third_s)
    report("Peak memory for 300 sources", f"{megabytes:.0f} MB")
