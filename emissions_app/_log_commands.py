"""The commands on a project and its year's log."""

import sys
from argparse import Namespace
from collections.abc import Callable, Iterator, Sequence
from itertools import groupby
from pathlib import Path
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import override

from emissions_app.file_commands import (
    _load,
    _naming,
    _pairs,
    _print_json,
    _read,
    _require_writable,
    _show_progress,
    _warn,
    _write,
)
from inventory.checks.common import within
from inventory.findings import BadInput, Finding, errors_in, refusal
from inventory.formatting import amount, day, plain
from monitoring.log import FORMAT, Log, log_from, read_log
from monitoring.report import Amounts, Basis, Excess, Report, check_log, report_of
from reports.blocks import Block, Paragraph, code, number, simple_table

_AMOUNTS = tuple(Amounts.model_fields)


def _basis_of(path: Path) -> Basis:
    """The command takes the project as agreed, and as in force on every day."""
    with _naming(path):
        document, _warnings = _load(path)

    from dispersion._results import result_of

    return Basis(document, result_of(document, _show_progress))


def _ending_of(path: Path, endings: Sequence[str]) -> str:
    """Checked before the calculation, which may be long."""
    if (ending := path.suffix.lower()[1:]) not in endings:
        listed = ", ".join(f".{one}" for one in endings)
        raise refusal("unknown_format", _("The file's name must end in: %(endings)s."), str(path), endings=listed)
    _require_writable(path)
    return ending


def _require_no_errors(findings: Sequence[Finding]) -> None:
    if errors := errors_in(findings):
        raise BadInput(errors)
    _warn(findings)


def _checked_log(options: Namespace, content: bytes, bases: Sequence[Basis]) -> Log:
    if options.log.suffix.lower() != ".json" and not content.lstrip(b"\xef\xbb\xbf\xff\xfe\0 \t\r\n").startswith(b"{"):
        return _log_in_tables(options, content, bases)
    with _naming(options.log):
        log = read_log(content)
        if options.year and options.year != log.year:
            message = _("The file is for the year %(found)s, but the log is for %(year)s.")
            raise refusal("wrong_year", message, "year", found=plain(log.year), year=options.year)
        _require_no_errors(check_log(log, bases))
    return log


def _log_in_tables(options: Namespace, content: bytes, bases: Sequence[Basis]) -> Log:
    from inventory.importing.accounting import account_in_words
    from inventory.importing.files.libreoffice import readable
    from monitoring._workbook.reading import import_log

    with _naming(options.log):
        files = [(str(options.log), readable(content))]
    found = import_log(files, log_from({"format": FORMAT, "year": options.year}), bases, _pairs(options.answer))
    found.notes.require_clear()
    if found.log.year is None:
        raise refusal("missing_value", _("The file does not say which year it is for. Add --year."), str(options.log))
    for title, lines in account_in_words(found.notes).items():
        print(*(f"{title}: {line}" for line in lines), sep="\n", file=sys.stderr)
    _require_no_errors([*found.notes.findings, *found.at_cells(check_log(found.log, bases))])
    return found.log


def logbook(options: Namespace) -> None:
    from monitoring._workbook.writing import write_workbook

    _ending_of(options.output, ["xlsx"])
    log = log_from({"format": FORMAT, "year": options.year, "periods": options.periods})
    bases = [_basis_of(options.project)]
    _require_no_errors(check_log(log, bases))
    with override(options.language or "ka"):
        content = write_workbook(log, bases)
    _write(options.output, content)
    print(options.output)


def report(options: Namespace) -> None:
    ending = options.output and _ending_of(options.output, ["pdf", "docx", "xlsx"])
    with _naming(options.log):
        content = _read(options.log)
    bases = [_basis_of(options.project)]
    log = _checked_log(options, content, bases)
    figures = report_of(log, bases)
    _require_no_errors(list(within("--period", options.period, 1, len(figures.periods))))
    if ending:
        from monitoring._forms.files import write_forms

        with override(options.language or "ka"):
            content = write_forms(log, bases, figures, ending, period=options.period)
        _write(options.output, content)
    if options.json:
        return _print_json(_report_data(figures))

    from reports.text import blocks_as_text

    return print(blocks_as_text(_summary(figures)))


def _report_data(figures: Report) -> dict[str, Any]:
    row_fields = {"period", "source", "unit", "substance", *_AMOUNTS, "basis"}
    return {
        "rows": [row.model_dump(include=row_fields) for row in figures.rows],
        "annual": [one.model_dump(include={"substance", *_AMOUNTS, "norm_t"}) for one in figures.annual],
        "excesses": [_excess_data(excess) for excess in figures.excesses],
        "missing": figures.missing,
        "complete": figures.is_complete,
        "measures": figures.measures,
        "running_out": [pace.model_dump(exclude={"names"}) for pace in figures.running_out],
        "stack_concentrations": [one.model_dump(exclude={"names"}) for one in figures.stack_concentrations],
    }


def _excess_data(excess: Excess) -> dict[str, Any]:
    unused = {name for name in ("date", "period") if getattr(excess, name) is None}
    return excess.model_dump(exclude={"names", *unused})


def _summary(figures: Report) -> Iterator[Block]:
    for period, missing in groupby(figures.missing, lambda one: one.period):
        message = _("The report is incomplete. These generating units have no hours in period %(period)s: %(units)s.")
        yield Paragraph(message % {"period": period, "units": ", ".join(f"{m.source}/{m.unit}" for m in missing)})
    yield from (Paragraph(excess.sentence) for excess in figures.excesses)
    if not figures.excesses:
        yield Paragraph(_("The log shows no excess over the norms."))
    yield from (Paragraph(one.sentence) for one in figures.stack_concentrations if one.is_over)
    yield from (Paragraph(pace.sentence) for pace in figures.running_out)
    for measure in figures.measures_due:
        message = _("The measure “%(name)s” at %(source)s is due on %(date)s, and is not recorded as done.")
        yield Paragraph(message % {"name": measure.name, "source": measure.source, "date": day(measure.due)})
    titles = [_("Code"), _("Released"), _("Sent to cleaning"), _("Captured"), _("Emitted"), _("Norm")]
    rows = [
        [code(one.substance), *(number(amount(getattr(one, name))) for name in (*_AMOUNTS, "norm_t"))]
        for one in figures.annual
    ]
    yield simple_table(_("Emissions in %(year)s, t") % {"year": figures.year}, titles, rows)


LOG_COMMANDS: dict[str, Callable[[Namespace], None]] = {"report": report, "logbook": logbook}
