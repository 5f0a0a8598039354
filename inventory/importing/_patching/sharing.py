"""Amounts before cleaning, worked back from what a source emits."""

from collections.abc import Sequence

from django.utils.translation import gettext as _

from inventory.emissions import T_PER_G_S_HOUR
from inventory.formatting import plain
from inventory.importing.annexes import Amount

# Tables print three digits, so two of them may differ by this much and still agree.
ROUNDING = 0.02


def passing(amount: Amount) -> float:
    percents = ((amount.cleaning or {}).get(name) for name in ("actual_percent", "design_percent"))
    return (100 - float(next((percent for percent in percents if percent is not None), 0))) / 100


def before_cleaning(emitted: float | None, amount: Amount) -> float | None:
    return None if emitted is None or passing(amount) <= 0 else tidy(emitted / passing(amount))


def tidy(value: float) -> float:
    """Without the last digits that arithmetic leaves."""
    return float(f"{value:.12g}")


def total(values: Sequence[float | None]) -> float | None:
    return None if all(value is None for value in values) else sum(value or 0.0 for value in values)


def tonnes_left(amounts: Sequence[Amount]) -> float | None:
    """After cleaning."""
    return total([amount.t_year and amount.t_year * passing(amount) for amount in amounts])


def disagree(one: float | None, other: float | None) -> bool:
    return one is not None and other is not None and abs(one - other) > ROUNDING * max(one, other)


def compare_tonnes(amounts: Sequence[Amount], t_year: float | None) -> None:
    """`amounts` are one substance's, and `t_year` is what the source is said to emit of it."""
    left, line = tonnes_left(amounts), amounts[0].line
    if line and left is not None and t_year is not None and disagree(left, t_year):
        message = _(
            "The tables do not agree for %(code)s. The generating units give %(left)s t/year after cleaning, but "
            "the stated emission is %(emitted)s t/year."
        )
        line.warn("t_year", message, code=amounts[0].code, left=plain(left, 4), emitted=plain(t_year, 4))


def share(amounts: Sequence[Amount], emitted: Sequence[Amount], has_annex_5: bool, unknown: int) -> None:
    """One substance's emitted g/s, shared among units by what they emit in an hour, and put back before cleaning.

    `unknown` counts the amounts whose g/s no table of modes or short releases will give.
    """
    g_s, line, code = total([e.g_s for e in emitted]), amounts[0].line, amounts[0].code
    has_hours = all(amount.unit.get("hours_per_year") for amount in amounts)
    weights = [(a.t_year or 0) * passing(a) / (a.unit["hours_per_year"] if has_hours else 1) for a in amounts]
    if tonnes_left(amounts) is None and len(emitted) == len(amounts):  # Annex 5's own rows, one for one.
        for amount, own in zip(amounts, emitted, strict=True):
            amount.g_s, amount.t_year = (before_cleaning(value, amount) for value in (own.g_s, own.t_year))
        return
    if line and unknown > 1 and g_s and any(amount.g_s is None for amount in amounts):
        message = _(
            "Several generating units release %(code)s. The source's emission rate (g/s) is divided between the "
            "units in proportion to their emissions in tonnes per hour."
        )
        line.warn("code", message, code=code)
    elif line and g_s is None and has_annex_5 and unknown:
        message = _(
            "The tables have no emission rate (g/s) for %(code)s, so ZDG calculates the rate from the annual "
            "emission and the working hours."
        )
        line.warn("code", message, code=code)
    for amount, weight in zip(amounts, weights, strict=True):
        if amount.g_s is None and g_s is not None:
            part = weight / sum(weights) if sum(weights) > 0 else 1 / len(amounts)
            amount.g_s = before_cleaning(g_s * part, amount)
        if amount.g_s is None and amount.t_year is not None and (hours := amount.unit.get("hours_per_year")):
            amount.g_s = tidy(amount.t_year / hours / T_PER_G_S_HOUR)
