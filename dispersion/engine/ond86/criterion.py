"""What is held against the limit: article 5."""

from dispersion.engine.compiling import formula


@formula
def total_share(own: float, neighbours: float, background: float, in_background: bool) -> float:
    """One substance's share of its MPC under one wind, formulas 5.3 and 5.4.

    A plant that already runs is `in_background`: part of what was measured there is its own.
    """
    if in_background:
        background = max(background - 0.4 * own, 0.2 * background)
    return own + neighbours + background
