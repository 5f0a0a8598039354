"""The `zdg` command: its arguments, its exit status and how it reports bad input."""

import argparse
import gc
import os
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import NoReturn

from dispersion.version import VERSION
from inventory.example_names import _INVENTORY_EXAMPLES
from inventory.example_names import EXAMPLES as EXAMPLES
from reports.call_stack import on_roomy_stack

BAD_INPUT = 2
MOST_ERRORS_SHOWN = 50


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="zdg", description="Air-emission norm projects under Georgia's Resolution 408."
    )
    parser.add_argument("--version", action="version", version=f"zdg {VERSION}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def on_file(name: str, purpose: str, language: str = "en") -> argparse.ArgumentParser:
        command = commands.add_parser(name, help=purpose, description=purpose)
        command.add_argument("file", type=Path, metavar="FILE", help="a project file")
        command.add_argument("--language", choices=("ka", "en"), default=language, help=f"default: {language}")
        return command

    serve = commands.add_parser("serve", help="start the web application and a worker on this machine")
    serve.add_argument("--port", type=_port, default=8000, metavar="N", help="default: 8000")
    serve.add_argument("--demo", action="store_true", help="add the example plants and one sign-in for each role")

    calculate = on_file("calculate", "check a project, and print its dispersion, verdict and norms")
    calculate.add_argument("--json", action="store_true", help="print only JSON, unrounded")
    calculate.add_argument("--fields", action="store_true", help="add the values on the grid")

    purpose = "show what a project's verdict depends on, or check the figures of a dossier in Word or PDF"
    audit = on_file("audit", purpose)
    audit.add_argument("--into", type=Path, metavar="PROJECT", help="a project file with the data missing in a dossier")
    audit.add_argument("--json", action="store_true", help="print only JSON, unrounded")
    audit.add_argument("--answer", action="append", default=[], metavar="KEY=TEXT", help="answer a point or a question")
    audit.add_argument("--save", type=Path, metavar="OUT", help="save the answered or rebuilt project")

    plan = on_file("plan", "choose the cheapest measures that make the plant comply, and print the project file")
    plan.add_argument("--with-heights", action="store_true", help="allow a taller stack even if cleaning is enough")

    dossier = on_file("dossier", "write a project's dossier", language="ka")
    dossier.add_argument("-o", "--output", type=Path, required=True, metavar="OUT", help="a .pdf, .docx or .xlsx file")
    dossier.add_argument("--final", action="store_true", help="write the copy to file, with no draft mark")
    dossier.add_argument(
        "--word-template", type=Path, metavar="FILE", help="take the header, footer and styles from this Word file"
    )

    height = on_file("stack-height", "find the lowest height of one source at which the plant complies")
    height.add_argument("source", metavar="SOURCE", help="the source's number, such as 1 or გ-1")
    height.add_argument("--json", action="store_true", help="print only JSON, unrounded")

    height.add_argument(
        "--tlv",
        action="append",
        default=[],
        metavar="CODE=VALUE",
        help="screen the source against this threshold limit value, mg/m³",
    )

    plume = on_file("plume", "run the advisory Gaussian model")
    plume.add_argument(
        "--met", type=Path, metavar="HOURS", help="a table or an archive's file; default: the project's weather"
    )
    plume.add_argument("--json", action="store_true", help="print only JSON, unrounded")
    plume.add_argument("--fields", action="store_true", help="with --json, add the values on the grid")
    plume.add_argument("--answer", action="append", default=[], metavar="KEY=VALUE", help="answer a question")

    purpose = "calculate many plants together, each at its norms (advisory)"
    together = commands.add_parser("together", help=purpose, description=purpose)
    together.add_argument("files", nargs="+", type=Path, metavar="FILE", help="a project file with a UTM origin")
    together.add_argument("--json", action="store_true", help="print only JSON, unrounded")
    together.add_argument("--fields", action="store_true", help="add the values on a grid over all the plants")
    together.add_argument("--cells", type=_cells, default=201, metavar="N", help="across that grid; default: 201")
    together.add_argument("--language", choices=("ka", "en"), default="en", help="default: en")

    tables = commands.add_parser("import", help="read tables or map files, and print a project file")
    formats = "CSV, XLSX, XLS, ODS, DOCX; KML, KMZ, GeoJSON, GPX, WKT, DXF, a zipped shapefile; or another project"
    tables.add_argument("tables", nargs="+", type=Path, metavar="FILE", help=formats)
    roles = ("fence", "sources", "neighbours", "receptors", "buildings")
    tables.add_argument("--as", dest="role", choices=roles, help="what the files show (required for a map file)")
    tables.add_argument("--into", type=Path, metavar="PROJECT", help="a project file to add them to; it is not changed")
    tables.add_argument("--replace", action="store_true", help="replace whole sources, not only the files' fields")
    tables.add_argument("--answer", action="append", default=[], metavar="KEY=VALUE", help="answer a question")

    convert = on_file("convert", "print a project file with its UTM or degrees turned into local metres")
    convert.add_argument("--answer", action="append", default=[], metavar="KEY=VALUE", help="answer a question")

    corrections = on_file("corrections", "list or accept the changes that corrected calculators make to a project")
    corrections.add_argument("--source", action="append", default=[], metavar="SOURCE", help="limit to this source")
    corrections.add_argument("--accept", type=Path, metavar="OUT", help="write the corrected project; OUT may be FILE")
    corrections.add_argument("--json", action="store_true", help="print only JSON, unrounded")

    report = commands.add_parser("report", help="calculate a year's emissions and excesses from its log")
    report.add_argument("project", type=Path, metavar="PROJECT", help="the agreed project file")
    report.add_argument("log", type=Path, metavar="LOG", help="the year's log: JSON, or the filled workbook")
    report.add_argument("-o", "--output", type=Path, metavar="OUT", help="write the forms: a .pdf, .docx or .xlsx file")
    report.add_argument("--period", type=int, metavar="N", help="write only the forms of this quarter or half-year")
    report.add_argument("--year", type=int, metavar="Y", help="the year, for a table that does not name it")
    report.add_argument("--answer", action="append", default=[], metavar="KEY=VALUE", help="answer a question")
    report.add_argument("--json", action="store_true", help="print only JSON, unrounded")
    report.add_argument("--language", choices=("ka", "en"), help="default: ka for the forms, en for the rest")

    logbook = commands.add_parser("logbook", help="write the workbook in which a plant types its hours and samples")
    logbook.add_argument("project", type=Path, metavar="PROJECT", help="the agreed project file")
    logbook.add_argument("--year", type=int, required=True, metavar="Y", help="the year of the log")
    logbook.add_argument("--periods", type=int, choices=(4, 2), help="default: 4, and 2 for an inventory report")
    logbook.add_argument("-o", "--output", type=Path, required=True, metavar="OUT", help="an .xlsx file")
    logbook.add_argument("--language", choices=("ka", "en"), help="of the workbook; default: ka")

    estimate = commands.add_parser("estimate", help="run one emission calculator; with no METHOD, list them")
    estimate.add_argument("method", nargs="?", metavar="METHOD", help="give only METHOD to list its inputs")
    estimate.add_argument("inputs", nargs="*", metavar="name=value", help="name.reason=TEXT names a value's source")
    estimate.add_argument("--json", action="store_true", help="print only JSON, unrounded")
    estimate.add_argument("--language", choices=("ka", "en"), default="en", help="default: en")

    example = commands.add_parser("example", help="print an example project file")
    example.add_argument("name", choices=(*EXAMPLES, *_INVENTORY_EXAMPLES))
    commands.add_parser("manage", help="run one of Django's commands, like manage.py")
    return parser


def _port(text: str) -> int:
    if not text.isdecimal() or not 0 < int(text) < 65536:
        raise argparse.ArgumentTypeError(f"{text!r} is not a port from 1 to 65535")
    return int(text)


def _cells(text: str) -> int:
    if not text.isdecimal() or not 2 <= int(text) <= 501:
        raise argparse.ArgumentTypeError(f"{text!r} is not a number of cells from 2 to 501")
    return int(text)


def manage(arguments: list[str]) -> None:
    from django.core.management import execute_from_command_line

    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "emissions_app.settings")
    execute_from_command_line(arguments)


def collect_seldom() -> None:
    """Imports and drawings make many objects that stay alive, which the garbage collector would walk in vain."""
    gc.set_threshold(500_000)


@on_roomy_stack
def run() -> NoReturn:
    """As a process of its own."""
    collect_seldom()
    is_pdf = sys.argv[1:2] == ["dossier"] and any(word.lower().endswith(".pdf") for word in sys.argv)
    if is_pdf or sys.argv[1:2] == ["calculate"]:
        gc.disable()  # A large dossier collects after each part. The rest is done before it needs to.
    status = main()
    gc.freeze()
    sys.exit(status)


def main(arguments: Sequence[str] | None = None) -> int:
    given = list(sys.argv[1:] if arguments is None else arguments)
    if given[:1] == ["manage"]:
        manage(["zdg manage", *given[1:]])
        return 0
    if given[:1] == ["estimate"] and "--json" in given:  # argparse takes no flag in the middle of a list.
        given = [word for word in given if word != "--json"] + ["--json"]
    options = _parser().parse_args(given)
    try:
        if options.command == "serve":
            from emissions_app.serve import serve

            return serve(options.port, options.demo)
        return _run_on_files(options)
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:  # The reader, `head` perhaps, has seen enough.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0


def _run_on_files(options: argparse.Namespace) -> int:
    from django.apps import apps
    from django.conf import settings
    from django.utils import translation

    if not settings.configured:
        os.environ["DJANGO_SETTINGS_MODULE"] = "emissions_app.file_settings"
        apps.populate(settings.INSTALLED_APPS)  # `django.setup` would load the web and database layers too.
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(encoding="utf-8", errors="replace")

    from emissions_app.file_commands import COMMANDS
    from inventory.findings import BadInput

    commands = COMMANDS
    if options.command == "together":
        from emissions_app._together_command import together

        commands = {"together": together}
    elif options.command not in commands:
        from emissions_app._log_commands import LOG_COMMANDS

        commands = LOG_COMMANDS

    # The dossier's language is the document's; its messages stay in English, like every other command's.
    with translation.override("en" if options.command == "dossier" else getattr(options, "language", None) or "en"):
        try:
            commands[options.command](options)
        except BadInput as problem:
            for finding in problem.findings[:MOST_ERRORS_SHOWN]:
                where = f"{options.file}: " if _is_about_input_file(finding.place, options) else ""
                print(f"zdg: {where}{finding}", file=sys.stderr)
            if len(problem.findings) > MOST_ERRORS_SHOWN:
                print(f"zdg: … +{len(problem.findings) - MOST_ERRORS_SHOWN}", file=sys.stderr)
            return BAD_INPUT
    return 0


def _is_about_input_file(place: str, options: argparse.Namespace) -> bool:
    outputs = [
        str(path) for name in ("output", "save", "accept", "word_template") if (path := getattr(options, name, None))
    ]
    return hasattr(options, "file") and place not in outputs
