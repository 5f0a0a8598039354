"""What the checks and the calculators say of a source that is being entered, each under its field."""

from collections.abc import Sequence

from django import forms
from django.utils.translation import gettext as _

from inventory._dust_parts import calculated_wholes
from inventory.checks.calculators import CORRECTIONS_WAITING
from inventory.document import Document
from inventory.emissions import Emission, emissions_of
from inventory.findings import Finding
from inventory.formatting import plain
from inventory.methods.common import device_name
from inventory.methods.from_project import ORIGINS, _offered, value_in_project
from workspace.common.places import steps_of
from workspace.forms.whole_source import ReleaseRow, SourceEditor, UnitEditor


def attach_findings(editor: SourceEditor, findings: Sequence[Finding], index: int) -> list[Finding]:
    """Returns those of this source that belong to no field."""
    loose = [
        f for unit in editor.units if unit.calculator for f in unit.obstacles if not _put(unit.calculator, f.place, f)
    ]
    for unit in editor.kept:
        loose += [remark for code, remark in unit.replaced_devices if not _put_over_filter(unit, code, remark)]
    for finding in findings:
        match steps_of(finding.place):
            case ["sources", int(i), *steps] if i == index and not _attach(editor, steps, finding):
                loose.append(finding)
    return loose


def _put_over_filter(unit: UnitEditor, code: str, remark: Finding) -> bool:
    row = next((row for row in unit.filters if row.form.value.substance == code), None)
    if row:
        row.remarks.append(remark)
    return row is not None


def _attach(editor: SourceEditor, steps: list[str | int], finding: Finding) -> bool:
    match steps:
        case _ if finding.code == CORRECTIONS_WAITING:
            return True  # The unit shows them itself.
        case ["units", int(i), "calculator", *rest]:
            unit = editor.kept[i]
            if unit.calculator is None:
                return False
            return bool(unit.obstacles) or _put(unit.calculator, str(rest[-1]) if rest else "", finding)
        case ["units", int(i), "releases", int(j), *rest]:
            unit = editor.kept[i]
            rows = [row for row in (*unit.filters, *unit.rows) if row.release]
            if unit.obstacles and j < len(unit.filters) and rest in (["g_s"], ["t_year"]):
                return True  # The calculator's own fields say what is missing.
            return _put(rows[j].form, "__".join(map(str, rest)), finding)
        case ["units", int(i), str(name)]:
            return _put(editor.kept[i].form, name, finding)
        case ["stack_limits", int(i), str(name)]:
            return _put(editor._kept_limits[i], name, finding)
        case ["geometry", *_]:
            return _put(editor.form, "x" if editor.form["geometry"].value() == "Point" else "corners", finding)
        case [str(name), *_]:
            return _put(editor.form, name, finding)
    return False


def _put(form: forms.Form, name: str, finding: Finding) -> bool:
    if name not in form.fields:
        return False
    if not form.errors:  # A refused form stands for its stored value, of which the finding speaks.
        form[name].findings = [*getattr(form[name], "findings", ()), finding]  # type: ignore[attr-defined]
        if finding.severity == "error":
            form.fields[name].widget.attrs["aria-invalid"] = "true"
    return True


def attach_amounts(editor: SourceEditor, document: Document) -> None:
    """Gives each release's row its emission, and tells each calculator what it takes from the project."""
    for unit in editor.units:
        _tell_inherited(unit, editor, document)
        alone = editor.source.model_copy(update={"units": (unit.unit,)})
        emissions = emissions_of(document.changed(sources=(alone,)))
        rows = [row for row in (*unit.filters, *unit.rows) if row.release]
        for row, emission in zip(reversed(rows), reversed(emissions), strict=False):
            if not (row.form.errors or unit.form.errors or (row in unit.filters and _is_refused(unit))):
                row.emitted = emission if emission.release.g_s is not None else None
            if row in unit.filters:
                _tell_methods_settings(row, unit, emission)


def _tell_methods_settings(row: ReleaseRow, unit: UnitEditor, emission: Emission) -> None:
    calculator, form = unit.unit.calculator, row.form
    assert calculator is not None
    if settling := calculator.settling.get(emission.substance):
        form.fields["settling"].widget.attrs["placeholder"] = plain(settling)
    if whole := calculated_wholes(unit.unit).get(emission.substance):
        form.fields["part_of"].widget.attrs["placeholder"] = whole
    if part := calculator.parts.get(emission.substance):
        form["cleaning__device"].help_text = _(
            "If empty, ZDG uses the cleaning device of the dust that contains this substance (%(code)s)."
        ) % {"code": part.whole}
        if part.cleaning and part.cleaning == emission.release.cleaning:
            form.fields["cleaning__device"].widget.attrs["placeholder"] = device_name(part.cleaning.device)
            for name in ("design_percent", "actual_percent"):
                if (percent := getattr(part.cleaning, name)) is not None:
                    form.fields[f"cleaning__{name}"].widget.attrs["placeholder"] = plain(percent)


def _is_refused(unit: UnitEditor) -> bool:
    return bool(unit.obstacles or (unit.calculator and unit.calculator.errors))


def _tell_inherited(unit: UnitEditor, editor: SourceEditor, document: Document) -> None:
    if (form := unit.calculator) is None:
        return
    names = _offered(unit.method, editor.source)
    offered = {name: (ORIGINS[name], value_in_project(name, document, editor.source)) for name in names}
    offered["hours_per_year"] = (_("the unit's hours"), unit.unit.hours_per_year)
    for name, (origin, value) in offered.items():
        if name in form.fields:
            form.fields[name].widget.attrs["placeholder"] = "" if value is None else plain(value)
            form[name].help_text = _("If empty, ZDG uses %(origin)s.") % {"origin": origin}
    if "wind_m_s" in offered:
        has_mean = bool(form["mean_wind_m_s"].value())
        form["wind_m_s"].help_text += " " + (
            _("This speed is used only for g/s.") if has_mean else _("This speed is used for both g/s and t/year.")
        )
        form["mean_wind_m_s"].help_text = _(
            "If empty, ZDG uses the wind speed for g/s. If that speed is u*, the annual emission (t/year) is "
            "overestimated."
        )
