"""Numbers as they are printed: a decimal comma in Georgian, and never an exponent."""

from datetime import date
from decimal import ROUND_DOWN, ROUND_HALF_UP, Context, Decimal

from django.utils.translation import get_language

DASH = "–"
_WIDE = Context(prec=700)


def is_georgian() -> bool:
    return (get_language() or "").startswith("ka")


def _printed(number: Decimal) -> str:
    if not number.is_finite():  # A draft's impossible values can overflow, and its pages must still open.
        return DASH
    text = f"{number.copy_abs() if number.is_zero() else number:f}"
    return text.replace(".", ",") if is_georgian() else text


def _decimal(value: float | Decimal) -> Decimal:
    # Twelve digits drop the binary noise that would tip a half the wrong way.
    return value if isinstance(value, Decimal) else Decimal(f"{value:.12g}")


def _rounded(number: Decimal, places: int, rounding: str = ROUND_HALF_UP) -> Decimal:
    return number.quantize(Decimal(1).scaleb(-places), rounding, _WIDE) if number.is_finite() else number


def _places(number: Decimal, least: int, digits: int) -> int:
    return least if number.is_zero() else max(least, digits - 1 - number.adjusted())


def exact(value: float | None) -> str:
    """Every digit of an entered value, for a form to show and read back unchanged."""
    return "" if value is None else _printed(Decimal(repr(value)).normalize(_WIDE))


def plain(value: float | None, digits: int = 10) -> str:
    """A value without trailing zeros, to at most so many significant digits."""
    if value is None:
        return DASH
    if value and not 1e-15 < abs(value) < 1e15:
        return f"{value:.3g}"
    number = _decimal(value)
    return _printed(_rounded(number, _places(number, 0, digits)).normalize())


def fixed(value: float | Decimal | None, places: int, digits: int = 0) -> str:
    """So many decimals, and more where that would leave fewer than `digits` significant ones."""
    if value is None:
        return DASH
    number = _decimal(value)
    return _printed(_rounded(number, _places(number, places, digits) if digits else places))


def round_amount(value: float | Decimal, down: bool = False) -> Decimal:
    """An emission as it is printed: at least three decimals and three significant digits."""
    number = _decimal(value)
    return _rounded(number, _places(number, 3, 3), ROUND_DOWN if down else ROUND_HALF_UP)


def amount(value: float | Decimal | None) -> str:
    """An emission or a concentration. A Decimal is a sum of printed figures, and keeps every digit of them."""
    if value is None:
        return DASH
    number = value if isinstance(value, Decimal) else round_amount(value)
    exponent = number.normalize(_WIDE).as_tuple().exponent
    return fixed(number, max(3, -exponent), digits=3) if isinstance(exponent, int) else DASH


def share(value: float | None, limit: float = 1.0) -> str:
    """A share of the MPC, with as many decimals as it takes for an excess to show."""
    if value is None:
        return DASH
    if 0 < value < 0.0001:
        return f"<{fixed(0.0001, 4)}"
    number, bound = Decimal(repr(value)), _decimal(limit)
    places = min(_places(number, 2, 2), 4)
    while number > bound >= _rounded(number, places):
        places += 1
    return _printed(_rounded(number, places))


def point(x: float, y: float, places: int = 0) -> str:
    return f"({fixed(x, places)}; {fixed(y, places)})"


def day(value: date | None) -> str:
    if value is None:
        return DASH
    return f"{value.day:02}.{value.month:02}.{value.year:04}" if is_georgian() else value.isoformat()
