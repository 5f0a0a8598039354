"""One source with its units, their calculators, releases and filters, as a tree of forms in one page.

A form is bound once the page has shown it. Until then it stands for its stored or default value.
"""

import hashlib
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext as _

from inventory.checks._operation import most_hours
from inventory.checks.units import HOURS_IN_LEAP_YEAR
from inventory.document import Calculator, Document, Release, Source, StackLimit, Unit
from inventory.duplicates import free_unit_numbers
from inventory.emissions import Emission, emitting_share
from inventory.findings import Finding, warning
from inventory.geography.entry import Entry
from inventory.methods._replaced_devices import has_chosen_device, remark_on_replaced
from inventory.methods.acceptance import Waiting, accepted, as_edit_of, waiting_for
from inventory.methods.declaration import Choice, Code
from inventory.methods.from_project import _offered
from inventory.methods.missing import obstacles_of
from inventory.methods.registry import METHODS, followed, in_project, own_settings_of, with_methods_settings
from inventory.models import Factor
from inventory.outlets import has_outlet
from workspace.forms._sent_filters import SentFilter, Subject, sent_filters
from workspace.forms.base import PartForm
from workspace.forms.calculators import CalculatorForm
from workspace.forms.sources import FilterForm, ReleaseForm, SourceForm, UnitForm, _StackLimitForm

MOST_ROWS = 200


@dataclass(frozen=True)
class Typed:
    """What the page has sent."""

    data: QueryDict

    def of(self, prefix: str) -> QueryDict | None:
        return self.data if f"{prefix}-shown" in self.data else None

    def count(self, name: str, default: int) -> int:
        text = self.data.get(name, "")
        return min(int(text), max(default, MOST_ROWS)) if re.fullmatch(r"[0-9]{1,6}", text) else default

    def removes(self, prefix: str) -> bool:
        return f"{prefix}-DELETE" in self.data


def value_of(form: PartForm[Any]) -> Any:
    return form.part if form.is_valid() else form.value


@dataclass
class ReleaseRow:
    form: ReleaseForm
    is_removed: bool = False
    title: str = ""
    emitted: Emission | None = None
    subject: Subject | None = None  # of a filter
    remarks: list[Finding] = field(default_factory=list)

    @property
    def release(self) -> Release | None:
        release: Release = value_of(self.form)
        return None if self.is_removed or release == Release() else release


@dataclass
class UnitEditor:
    typed: Typed
    prefix: str
    key: int | None
    stored: Unit
    factors: Sequence[Factor]
    takes_name: bool = False
    calculator: CalculatorForm | None = None
    obstacles: list[Finding] = field(default_factory=list)
    filters: list[ReleaseRow] = field(default_factory=list)
    waiting: Waiting | None = None
    replaced_devices: list[tuple[str, Finding]] = field(default_factory=list)  # each with its substance

    def __post_init__(self) -> None:
        typed, prefix = self.typed, self.prefix
        self.is_removed = typed.removes(prefix)
        self.accepts = f"{prefix}-accept" in typed.data
        self.form = UnitForm(typed.of(prefix), value=self.stored, prefix=prefix)
        self.unit: Unit = value_of(self.form)
        self.method = typed.data.get(
            f"{prefix}-method", self.stored.calculator.method if self.stored.calculator else ""
        )
        if self.method in METHODS:
            self.calculator = self._calculator_form()
        listed = [release for release in self.stored.releases if not release.calculated]
        listed += [Release()] * (typed.count(f"{prefix}-rows", len(listed)) - len(listed))
        self.rows = [
            ReleaseRow(ReleaseForm(typed.of(name), value=release, prefix=name), typed.removes(name))
            for name, release in ((f"{prefix}-r{i}", release) for i, release in enumerate(listed))
        ]

    def _calculator_form(self) -> CalculatorForm:
        method, prefix = METHODS[self.method], f"{self.prefix}-{self.method}"
        data, stored = self.typed.of(prefix), self.stored.calculator
        name, _sign, value = self.typed.data.get(f"{self.prefix}-preset", "").partition("=")
        declared = method.by_name.get(name)
        if isinstance(declared, Choice) and value in declared.options:
            if data is None:
                stored = Calculator(method=method.name, inputs={name: value})
            else:
                data = data.copy()
                data[f"{prefix}-{name}"] = value
        return CalculatorForm(data, method, stored, self.factors, prefix)

    def _drop_offered_hours(self, blank: Unit) -> Finding | None:
        """The hours that the page offers for a new unit are the plant's, and no salvo lasts that long."""
        unit, offered = self.unit, blank.hours_per_year or 0.0
        is_new_salvo = self.key is None and unit.salvos_per_year is not None
        if not (is_new_salvo and unit.hours_per_year == offered > most_hours(unit)):
            return None
        daily = None if unit.hours_per_day == blank.hours_per_day else unit.hours_per_day
        yearly = float(f"{most_hours(unit):.6g}") if emitting_share(unit) < 1 else None
        self.unit = unit.model_copy(update={"hours_per_day": daily, "hours_per_year": yearly})
        message = _(
            "A salvo does not take the plant's working hours. Its hours a year are the number of salvos times their "
            "duration, if you entered a duration."
        )
        return warning("salvo_hours", "hours_per_year", message)

    def work_out(self, document: Document, source: Source) -> None:
        """Gives `unit` its calculator's releases, then their filters, then the typed releases."""
        calculator = self._entered_calculator(document, source)
        before, self._codes = _typed_codes(self.stored.calculator), _typed_codes(calculator)
        # A corrected code is still the same release, with its filter.
        renamed = {code: self._codes[name] for name, code in before.items() if name in self._codes}
        calculated = tuple(
            release.model_copy(update={"substance": renamed.get(release.substance, release.substance)})
            for release in self.stored.releases
            if release.calculated
        )
        unit = self.unit.model_copy(update={"calculator": calculator, "releases": calculated})
        if calculator:
            unit = followed(in_project(unit, document, source))
            assert unit.calculator is not None
            self.obstacles = obstacles_of(unit.calculator, unit)
        if calculator and not self.obstacles:
            self.waiting = waiting_for(unit, document.substance_by_code)
            unit = accepted(unit) if self.waiting and self.accepts else unit
        sent = list(sent_filters(self.typed.data, self.prefix, self._codes)) if calculator else []
        if calculator:
            self.filters = self._filter_rows(unit, [one for one in sent if one.was_in_sight])
        releases = tuple(row.release for row in (*self.filters, *self.rows) if row.release)
        self.unit = with_methods_settings(unit.model_copy(update={"releases": releases}))
        self.replaced_devices = list(self._replaced_devices(sent))

    def _filter_rows(self, unit: Unit, in_sight: Sequence[SentFilter]) -> list[ReleaseRow]:
        """An incomplete calculator keeps what it last gave, and also the filters that were typed since."""
        calculator = unit.calculator
        assert calculator is not None
        last_sent = {sent.subject.substance: sent for sent in in_sight}
        rows = []
        for release in (own_settings_of(release, calculator) for release in unit.releases):
            sent = last_sent.pop(release.substance, None)
            if self.obstacles and sent:
                form = FilterForm(self.typed.data, value=release, prefix=sent.form.prefix)
                rows.append(ReleaseRow(form, subject=sent.subject))
            else:
                rows.append(self._filter_row(release, has_chosen_device(calculator), sent))
        if self.obstacles:
            rows += [ReleaseRow(sent.form, subject=sent.subject) for sent in last_sent.values() if sent.is_filled]
        return rows

    def _filter_row(self, release: Release, is_chosen: bool, sent: SentFilter | None) -> ReleaseRow:
        """Choosing another of the calculator's own devices starts the form afresh."""
        device = (release.cleaning.device, release.cleaning.design_percent) if release.cleaning else None
        named_by = next((name for name, code in self._codes.items() if code == release.substance), "")
        digest = hashlib.sha256(repr((named_by or release.substance, device)).encode()).hexdigest()
        prefix = f"{self.prefix}-f{digest[:8]}"
        data = self.typed.of(prefix)
        if data is None and sent and sent.form.is_valid():
            # The row is new, but what was typed for its substance still applies.
            typed = sent.release.model_dump(include={"settling", "basis", "part_of"})
            if sent.has_typed_device and not (is_chosen or sent.subject.has_chosen_device):
                typed["cleaning"] = sent.release.cleaning
            release = release.model_copy(update=typed)
        subject = Subject(substance=release.substance, named_by=named_by, has_chosen_device=is_chosen)
        return ReleaseRow(FilterForm(data, value=release, prefix=prefix), subject=subject)

    def _replaced_devices(self, sent: Sequence[SentFilter]) -> Iterator[tuple[str, Finding]]:
        shown = {row.form.prefix for row in self.filters}
        for hidden in (one for one in sent if one.form.prefix not in shown and one.has_typed_device):
            if remark := remark_on_replaced(hidden.release, self.unit.releases):
                yield hidden.subject.substance, remark

    def _entered_calculator(self, document: Document, source: Source) -> Calculator | None:
        form = self.calculator
        if form is None:
            return self.stored.calculator if self.method else None
        if not form.is_bound and form.stored is self.stored.calculator:
            return form.stored
        calculator = form.calculator if form.is_valid() else form.stored
        empty = [name for name in _offered(self.method, source) if name not in calculator.inputs]
        entered = calculator.model_copy(update={"from_project": dict.fromkeys(sorted(empty))})
        return as_edit_of(self.stored, entered, document.substance_by_code)

    def _filter_form(self, release: Release) -> FilterForm:
        """Choosing another of the calculator's own devices starts the form afresh."""
        device = (release.cleaning.device, release.cleaning.design_percent) if release.cleaning else None
        what = next((name for name, code in self._codes.items() if code == release.substance), release.substance)
        prefix = f"{self.prefix}-f{hashlib.sha256(repr((what, device)).encode()).hexdigest()[:8]}"
        return FilterForm(self.typed.of(prefix), value=release, prefix=prefix)

    def forms(self) -> Iterator[tuple[forms.Form, bool]]:
        """Each with whether it counts."""
        for form in filter(None, (self.form, self.calculator)):
            yield form, not self.is_removed
        for row in (*self.filters, *self.rows):
            yield row.form, not (self.is_removed or row.is_removed)


class SourceEditor:
    """`source` is what saving would store. A form that is refused stands for its stored value meanwhile."""

    def __init__(
        self,
        data: QueryDict | None,
        document: Document,
        stored: Source,
        unit_ids: Sequence[int],
        entry: Entry,
        factors: Sequence[Factor] = (),
    ) -> None:
        self.typed = typed = Typed(QueryDict() if data is None else data)
        self.form = SourceForm(data, value=stored, entry=entry)
        known, blank = dict(zip(unit_ids, stored.units, strict=True)), _blank_unit(document, stored)
        self.units: list[UnitEditor] = []
        for i in range(typed.count("units", max(len(known), 1 if stored not in document.sources else 0))):
            listed = str(unit_ids[i]) if i < len(unit_ids) and data is None else typed.data.get(f"u{i}-id", "")
            key = next((key for key in known if str(key) == listed), None)
            unit = known.pop(key) if key else blank
            # A unit that bears its source's name goes on bearing it.
            takes_name = not key or unit.name == stored.name != ""
            unit = unit.model_copy(update={"name": ""}) if takes_name else unit
            self.units.append(UnitEditor(typed, f"u{i}", key, unit, factors, takes_name))
        source: Source = value_of(self.form)
        for editor in self.units:
            if not editor.is_removed and (remark := editor._drop_offered_hours(blank)):
                entry.notes.add(remark)
            editor.work_out(document, source)
            for _code, remark in () if editor.is_removed else editor.replaced_devices:
                entry.notes.add(remark)
        self.kept = [e for e in self.units if not e.is_removed and (e.key or e.unit != blank)]
        self._complete_units([other for other in document.sources if other is not stored], source)
        self._limits = _limit_forms(typed, stored)
        units, limits = tuple(editor.unit for editor in self.kept), tuple(map(value_of, self._kept_limits))
        self.source = source.model_copy(update={"units": units, "stack_limits": limits})

    @property
    def _kept_limits(self) -> list[_StackLimitForm]:
        return [form for form, is_removed in self._limits if not is_removed and value_of(form) != StackLimit()]

    def _complete_units(self, others: list[Source], source: Source) -> None:
        taken = source.model_copy(update={"units": tuple(editor.unit for editor in self.kept)})
        numbers = free_unit_numbers([*others, taken], not has_outlet(source))
        for editor in self.units:
            given: dict[str, Any] = {"name": source.name} if editor.takes_name and not editor.unit.name else {}
            if editor.key is None and editor.unit.number is None and not editor.is_removed:
                given["number"] = next(numbers)
            editor.unit = editor.unit.model_copy(update=given)
            for name, value in given.items():
                editor.form.fields[name].widget.attrs["placeholder"] = value

    def _all_forms(self) -> list[tuple[forms.Form, bool]]:
        limits = ((form, not is_removed) for form, is_removed in self._limits)
        return [(self.form, True), *limits, *(pair for editor in self.units for pair in editor.forms())]

    @property
    def counting_forms(self) -> dict[str, Any]:
        return {f"form {form.prefix}": form for form, counts in self._all_forms() if counts and form.is_bound}

    @property
    def carried(self) -> list[tuple[str, str]]:
        """What was typed into a calculator or a filter that is not shown now, and may be again."""
        shown = {form.prefix for form, _counts in self._all_forms()}
        prefixes = {name.removesuffix("-shown") for name in self.typed.data if re.fullmatch(r"u\d+-.+-shown", name)}
        hidden = prefixes - shown
        return [
            (name, value)
            for name, values in self.typed.data.lists()
            if name.rpartition("-")[0] in hidden and not name.endswith("-in_sight")
            for value in values
        ]


def _limit_forms(typed: Typed, stored: Source) -> list[tuple[_StackLimitForm, bool]]:
    """Each with whether it is removed."""
    listed = list(stored.stack_limits)
    listed += [StackLimit()] * (typed.count("limits", len(listed)) - len(listed))
    named = ((f"limit{i}", limit) for i, limit in enumerate(listed))
    return [(_StackLimitForm(typed.of(name), value=limit, prefix=name), typed.removes(name)) for name, limit in named]


def _typed_codes(calculator: Calculator | None) -> dict[str, str]:
    """The substances that its inputs name, by the method and the input."""
    if calculator is None or calculator.method not in METHODS:
        return {}
    codes = {}
    for declared in METHODS[calculator.method].inputs:
        if isinstance(declared, Code) and (given := calculator.inputs.get(declared.name, declared.default)):
            with suppress(ValueError):
                codes[f"{calculator.method}.{declared.name}"] = declared.parse(given)
    return codes


def _blank_unit(document: Document, source: Source) -> Unit:
    """With the workshop and the hours of the unit entered last, or else the enterprise's."""
    all_units = [unit for other in document.own_sources for unit in other.units]
    daily, days = document.enterprise.hours_per_day, document.enterprise.days_per_year
    yearly = round(daily * days, 2) if daily and days and 0 < daily * days <= HOURS_IN_LEAP_YEAR else None
    own = _steady(source.units)
    last = (own or _steady(all_units) or [Unit()])[-1]
    if last.hours_per_year is not None and (own or yearly is None):
        daily, yearly = last.hours_per_day, last.hours_per_year
    workshop = (source.units or all_units or [Unit()])[-1].workshop
    return Unit(workshop=workshop, hours_per_day=daily, hours_per_year=yearly)


def _steady(units: Sequence[Unit]) -> list[Unit]:
    """The few hours of a salvo or a short release suit no other unit."""
    return [unit for unit in units if unit.salvos_per_year is None and emitting_share(unit) == 1]
