"""The commands that work on files, with no database and no server. Each imports only what it needs."""

import ctypes
import errno
import os
import sys
from argparse import Namespace
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import asdict, replace
from pathlib import Path

from django.utils import translation
from django.utils.translation import gettext as _
from pydantic_core import to_json

from dispersion.result import Result
from inventory._filing_kinds import require_dispersion
from inventory._stack_gas import stack_concentrations
from inventory.catalogue import bundled_substances, example_file, with_catalogue
from inventory.checks import require_calculable
from inventory.checks.calculators import CORRECTIONS_WAITING
from inventory.checks.common import repeats
from inventory.checks.measures import measures as check_measures
from inventory.document import Calculator, Document, Gaussian
from inventory.files import digest_of
from inventory.findings import BadInput, Finding, error, refusal, warning
from inventory.measures.applying import after_measures, with_chosen
from inventory.methods import acceptance
from inventory.project_file import read_project, validated, write_project
from inventory.text_files import LARGEST_PROJECT_BYTES
from inventory.values import parse_source_number, quoted


def _read(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            return file.read(2 * LARGEST_PROJECT_BYTES + 1)
    except OSError as problem:
        message = _("The file cannot be read: %(cause)s.")
        raise BadInput([error("unreadable_file", "", message, cause=problem.strerror)]) from None


def _write(path: Path, content: bytes) -> None:
    """Whole or not at all, so that a failure leaves an older file as it was."""
    with _draft_of(path) as draft:
        draft.write_bytes(content)
        draft.replace(path)


def _require_writable(path: Path) -> None:
    with _draft_of(path) as draft:
        draft.touch()


@contextmanager
def _draft_of(path: Path) -> Iterator[Path]:
    try:
        if path.is_dir() and not path.is_symlink():
            raise OSError(errno.EISDIR, os.strerror(errno.EISDIR))
        draft = path.with_name(f".{path.name}.part")
        try:
            yield draft
        finally:
            draft.unlink(missing_ok=True)
    except OSError as problem:
        message = _("The file cannot be written: %(cause)s.")
        raise BadInput([error("unwritable_file", str(path), message, cause=problem.strerror)]) from None


def _load(path: Path) -> tuple[Document, list[Finding]]:
    document = with_catalogue(read_project(_read(path)))
    return document, require_calculable(document)


def _show_progress(stage: str, done: float) -> None:
    from dispersion.stages import STAGE_NAMES

    if sys.stderr.isatty():
        print(
            f"{STAGE_NAMES[stage]}: {done:.0%}\x1b[K\r", end="" if done < 1 else "\x1b[K", file=sys.stderr, flush=True
        )
    elif done == 0:
        print(f"{STAGE_NAMES[stage]}…", file=sys.stderr, flush=True)


def _print_json(data: object) -> None:
    content = to_json(data, inf_nan_mode="null")
    if buffer := getattr(sys.stdout, "buffer", None):  # The fields run to megabytes, which need no decoding.
        sys.stdout.flush()
        buffer.writelines([content, b"\n"])
        buffer.flush()
    else:
        print(content.decode())


def calculate(options: Namespace) -> None:
    document, warnings = _load(options.file)

    from dispersion._results import result_of, result_with_fields
    from dispersion.findings import result_findings

    if options.fields:
        result, fields = result_with_fields(document, _show_progress)
    else:
        result, fields = result_of(document, _show_progress), None
    findings = warnings + result_findings(document, result)
    if options.json:
        data = result.model_dump(mode="json", exclude={"trials", "timeline"}) | {
            "findings": [asdict(finding) for finding in findings],
            "stack_concentrations": [one.as_data() for one in stack_concentrations(after_measures(document))],
        }
        if fields is not None:
            for criterion, field in zip(data["criteria"], fields, strict=True):
                criterion["field"] = field.tolist()
        _print_json(data)
        print(_("The audit has not been run. Run zdg audit on this file to see its points to check."), file=sys.stderr)
    else:
        from reports.study import Study
        from reports.text import fields_as_text, result_as_text

        print(result_as_text(Study(document, _tried(document, result)), findings))
        if fields is not None:
            print(fields_as_text(result, fields))


def _tried(document: Document, result: Result) -> Result:
    from dispersion.audit.running import with_trials

    return with_trials(document, result, progress=_show_progress)


def audit(options: Namespace) -> None:
    from emissions_app.audit_command import audit_dossier, audit_project
    from review.outside.rebuilding import is_dossier, project_carried_by

    content, answers = _read(options.file), _pairs(options.answer)
    if options.save:
        _require_writable(options.save)
    if is_dossier(content):
        supplied = project_carried_by(content)
        if options.into:
            with _naming(options.into):
                supplied = read_project(_read(options.into))
        audited = audit_dossier(content, supplied, answers, _show_progress)
    else:
        audited = audit_project(content, options, answers, _show_progress)
    if options.save:
        _write(options.save, write_project(audited.project).encode())
    return _print_json(audited.data) if options.json else print(audited.text)


def plan(options: Namespace) -> None:
    entered = read_project(_read(options.file))
    document = with_catalogue(entered)
    require_dispersion(document)
    require_calculable(document)

    from dispersion.planning.causes import with_proposals
    from dispersion.planning.planner import cheapest_plan
    from reports.measures import plan_in_words, plan_lines

    document = with_proposals(document)
    with _without_native_output():
        found = cheapest_plan(document, options.with_heights)
    if document.measures and not entered.measures:
        message = _(
            "Reduction measures proposed: %(count)s. Check that each measure suits the plant, and enter its real "
            "cost. For now, each cost is set to 1."
        )
        print(message % {"count": len(document.measures)}, file=sys.stderr)
    print(plan_in_words(document, found), *plan_lines(document, found), sep="\n  ", file=sys.stderr)
    planned = with_chosen(document, found.chosen)
    _warn(check_measures(planned))
    sys.stdout.write(write_project(entered.changed(measures=planned.measures)))


@contextmanager
def _without_native_output() -> Iterator[None]:
    """The solver now and then prints a line of its own, which would spoil the project file."""
    kept = os.dup(1)
    try:
        with Path(os.devnull).open("w") as nowhere:
            os.dup2(nowhere.fileno(), 1)
        yield
    finally:
        if os.name == "posix":
            ctypes.CDLL(None).fflush(None)
        os.dup2(kept, 1)
        os.close(kept)


def dossier(options: Namespace) -> None:
    from reports.writers import ENDINGS, get_ready_for, write_dossier

    if (ending := options.output.suffix.lower()[1:]) not in ENDINGS:
        raise refusal(
            "unknown_format", _("The dossier's file name must end in .pdf, .docx or .xlsx."), str(options.output)
        )
    _require_writable(options.output)
    word_file = _word_template(getattr(options, "word_template", None), ending)
    get_ready_for(ending)
    document, warnings = _load(options.file)

    from dispersion._results import result_with_fields
    from dispersion.findings import result_findings
    from dispersion.stages import unwatched
    from reports._readiness import obstacles_to_final
    from reports.filing import gaps_before_filing
    from reports.study import Study

    result, fields = result_with_fields(document, _show_progress)
    final = getattr(options, "final", False)
    if final and (obstacles := list(obstacles_to_final(document, result))):
        raise BadInput(obstacles)
    _warn(warnings + result_findings(document, result) + gaps_before_filing(document, result))
    result = _tried(document, result)
    _show_progress("pages", 0)
    with translation.override(options.language):
        content = write_dossier(Study(document, result, fields), ending, unwatched, final, word_file=word_file)
    _show_progress("pages", 1)
    _write(options.output, content)
    if final:
        print(f"SHA-256: {digest_of(content)}", file=sys.stderr)
    print(options.output)


def _word_template(path: Path | None, ending: str) -> bytes:
    """Checked before the calculation, which may be long."""
    if path is None:
        return b""
    if ending != "docx":
        message = _("A Word template applies only to the Word edition. End the dossier's file name in .docx.")
        raise refusal("unused_template", message, str(path))

    from reports.word._look.reading import read_look

    with _naming(path):
        content = _read(path)
        _warn(warning("word_template", str(path), remark) for remark in read_look(content).remarks())
    return content


def stack_height(options: Namespace) -> None:
    document, _warnings = _load(options.file)
    require_dispersion(document)
    number = parse_source_number(quoted(options.source))
    source = next((source for source in document.sources if source.number == number), None)
    if source is None:
        known = ", ".join(source.number for source in document.sources[:30]) + ", …" * (len(document.sources) > 30)
        message = _("There is no source “%(number)s”. The project has these sources: %(known)s.")
        raise BadInput([error("unknown_source", "", message, number=quoted(number), known=known)])

    from dispersion.height import least_heights
    from dispersion.weather.screening import screen
    from reports.chapters._screening import screening_or_reason
    from reports.text import blocks_as_text
    from reports.worksheet.height import height_blocks

    given = dict(document.gaussian) | {"tlv_mg_m3": document.gaussian.tlv_mg_m3 | _pairs(options.tlv)}
    document = document.changed(gaussian=validated(Gaussian, given))
    screened = screen(document, source)
    heights = least_heights(document, source)
    if options.json:
        _print_json(heights.model_dump(mode="json") | {"screening": [found.model_dump() for found in screened]})
    else:
        is_asked = document.gaussian.tlv_mg_m3 or document.gaussian.tlv_ppm
        screening = screening_or_reason(document, source) if is_asked else []
        print(blocks_as_text([*height_blocks(source, heights), *screening]))


def _pairs(given: list[str]) -> dict[str, str]:
    for pair in given:
        if "=" not in pair:
            raise refusal("not_a_pair", _("Write “%(value)s” in the form name=value."), value=quoted(pair))
    for _pair, name in repeats((pair, pair.partition("=")[0]) for pair in given):
        raise refusal("repeated_field", _("This name is given more than once. Give it only once."), quoted(name))
    return dict(pair.split("=", 1) for pair in given)


@contextmanager
def _naming(path: Path) -> Iterator[None]:
    try:
        yield
    except BadInput as problem:
        raise BadInput([replace(f, place=f"{path}: {f.place}".removesuffix(": ")) for f in problem.findings]) from None


def _named_content(path: Path) -> tuple[str, bytes]:
    from inventory.importing.files.libreoffice import readable

    with _naming(path):
        return str(path), readable(_read(path))


def _warn(findings: Iterable[Finding]) -> None:
    for finding in findings:
        hint = " (zdg corrections --help)" if finding.code == CORRECTIONS_WAITING else ""
        print(f"{_('Warning')}: {finding}{hint}", file=sys.stderr)


def import_tables(options: Namespace) -> None:
    from inventory.differences import differences
    from inventory.geography.importing import import_files
    from inventory.importing._forms import are_forms
    from inventory.importing._patching.losses import losses_among
    from inventory.importing._patching.sources import REPLACE
    from inventory.importing.accounting import account_in_words

    into = Document(format="zdg-project/1")
    if options.into:
        with _naming(options.into):
            into = read_project(_read(options.into))
    files, role = [*map(_named_content, options.tables)], getattr(options, "role", None) or ""
    answers = _pairs(options.answer) | ({REPLACE: "yes"} if getattr(options, "replace", False) else {})
    found = import_files(files, into, bundled_substances(), answers, role)
    if not options.into and are_forms(found.tables):
        found = import_files(files, into.changed(kind="inventory"), bundled_substances(), answers, role)
    found.notes.require_clear()
    for title, lines in account_in_words(found.notes).items():
        print(*(f"{title}: {line}" for line in lines), sep="\n", file=sys.stderr)
    for lost in losses_among(differences(into, found.document), into) if options.into else ():
        print(f"{_('Lost')}: {lost.where}: {lost.before} → {lost.after}", file=sys.stderr)
    _warn(found.notes.findings)
    sys.stdout.write(write_project(found.document))


def convert(options: Namespace) -> None:
    from inventory.geography.origin import converted
    from inventory.importing.reading import Notes

    document = converted(read_project(_read(options.file)), notes := Notes(_pairs(options.answer)))
    notes.require_clear()
    _warn(notes.findings)
    sys.stdout.write(write_project(document))


def corrections(options: Namespace) -> None:
    document = read_project(_read(options.file))
    waiting = acceptance.of_sources(document, acceptance.all_waiting(with_catalogue(document)), options.source)
    if options.accept:
        _write(options.accept, write_project(acceptance.with_accepted(document, list(waiting))).encode())
    if options.json:
        return _print_json(acceptance.waiting_data(document, waiting))
    for (i, j), found in waiting.items():
        print(f"{document.sources[i].number} {document.sources[i].units[j].name}: {found}")
    if not waiting:
        return print(_("There are no corrections to accept."))
    return print(
        _("The corrected figures have been accepted.")
        if options.accept
        else _("To accept the corrections, add --accept OUT.")
    )


def plume(options: Namespace) -> None:
    document, _warnings = _load(options.file)
    require_dispersion(document)
    from dispersion.engine.gaussian.model import STATISTICS
    from dispersion.weather import runs
    from dispersion.weather.series import read_series

    series, settings = None, document.gaussian
    if options.met:
        series = read_series(*_named_content(options.met), document, _pairs(options.answer))
    elif settings.weather == "series" and settings.series.file:
        series = runs.stored_series(document, _pairs(options.answer))
    remarks, findings = (series.remarks, series.warnings) if series else ((), ())
    for remark in remarks:
        print(remark, file=sys.stderr)
    _warn(findings)
    run = runs.run(document, series, options.fields, _show_progress)
    if options.json:
        data = run.outcome.model_dump(mode="json")
        data |= {"remarks": remarks, "findings": [asdict(finding) for finding in findings]}
        for i, substance in enumerate(data["substances"] if options.fields else ()):
            names = STATISTICS[: 5 if run.outcome.weather == "series" else 1]
            substance["fields"] = dict(zip(names, run.fields[:, i].tolist(), strict=False))
            if run.outcome.wakes and run.hours_without_value is not None:
                substance["fields"]["hours_without_value"] = run.hours_without_value[i].tolist()
        for standard, field in zip(data["standards"] if options.fields else (), run.standard_fields, strict=False):
            standard["field"] = field.tolist()
        return _print_json(data)
    from dispersion.calculation import calculate
    from reports.chapters import _standards, weather
    from reports.text import blocks_as_text

    blocks = [weather.advisory_note(), *weather.summary(document, run, calculate(document))]
    return print(blocks_as_text([*blocks, *_standards.standards_blocks(document, run)]))


def estimate(options: Namespace) -> None:
    from inventory.methods import registry
    from reports.text import blocks_as_text, methods_as_text
    from reports.worksheet.calculator import working_blocks

    if not options.inputs:
        methods = [registry.method_named(options.method)] if options.method else list(registry.METHODS.values())
        if options.json and not options.method:
            return _print_json([registry.method_data(method) for method in methods])
        if not options.json:
            return print(methods_as_text(methods))
    given = _pairs(options.inputs)
    reasons = {name.removesuffix(".reason"): given.pop(name) for name in list(given) if name.endswith(".reason")}
    working = registry.estimate(validated(Calculator, {"method": options.method, "inputs": given, "reasons": reasons}))
    if options.json:
        return _print_json(registry.working_data(working))
    _warn(working.warnings)
    return print(blocks_as_text(working_blocks(working)))


def example(options: Namespace) -> None:
    sys.stdout.write(example_file(options.name).decode())


COMMANDS: dict[str, Callable[[Namespace], None]] = {
    "calculate": calculate,
    "audit": audit,
    "plan": plan,
    "dossier": dossier,
    "stack-height": stack_height,
    "import": import_tables,
    "convert": convert,
    "corrections": corrections,
    "estimate": estimate,
    "plume": plume,
    "example": example,
}
