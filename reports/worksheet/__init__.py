"""One source's calculation, step by step, for a reviewer with a calculator."""

from inventory.formatting import plain

DIGITS = 5


def figure(value: float | None) -> str:
    """With enough digits for the next step to come out the same."""
    return plain(value, DIGITS)


def written(template: str, *values: float) -> str:
    """A formula in the reader's notation, with each {} replaced by a value."""
    local = template.replace(".", plain(0.5)[1])
    return local.format(*(f"({figure(value)})" if value < 0 else figure(value) for value in values))
