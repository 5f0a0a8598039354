"""The Gaussian model's values as shares of their limits."""

from dataclasses import dataclass

from django.utils.translation import gettext as _

from dispersion.weather.runs import AtReceptor, OfSubstance, Run
from inventory.document import Document

# The places of the statistics in a run's fields.
HOUR, DAY, MEAN, PERCENTILE, DAYS_OVER = range(5)


@dataclass(frozen=True)
class Limit:
    ug_m3: float  # what a share is of
    admissible_share: float


@dataclass(frozen=True)
class Highest:
    share: float
    limit: Limit
    statistic: int
    receptor: str | None  # None in a project without receptors, where it is the highest on the grid

    @property
    def part_of_admissible(self) -> float:
        return self.share / self.limit.admissible_share


def limit_of(document: Document, code: str, statistic: int) -> Limit | None:
    """Hours are held against the one-time MPC, and days against the user's daily limit or else the daily MPC."""
    if statistic == DAY and code in document.gaussian.daily_limit_ug_m3:
        own_ug_m3 = document.gaussian.daily_limit_ug_m3[code]
        return Limit(own_ug_m3, 1.0) if own_ug_m3 else None
    substance = document.substance_by_code[code]
    mpcs = {HOUR: substance.mpc_mg_m3, PERCENTILE: substance.mpc_mg_m3, DAY: substance.mpc_daily_mg_m3}
    mg_m3 = mpcs.get(statistic)
    return Limit(1000 * mg_m3, document.site.limit) if mg_m3 else None


def limited_statistics(run: Run) -> tuple[int, ...]:
    """Those of the run that can have a limit."""
    return (HOUR, DAY, PERCENTILE) if run.outcome.weather == "series" else (HOUR,)


def value_at(receptor: AtReceptor, statistic: int) -> float:
    at = receptor.worst_floor or receptor
    return {HOUR: at.max_1h_ug_m3, DAY: at.max_24h_ug_m3, PERCENTILE: at.percentile_ug_m3}[statistic] or 0.0


def _floors_notes(run: Run) -> list[str]:
    receptors = (at for found in run.outcome.substances for at in found.receptors)
    if not (names := dict.fromkeys(at.name for at in receptors if at.worst_floor)):
        return []
    note = _(
        "For these receptors, each value is that of the worst floor, from the ground up to the top floor: %(names)s. "
        "The maps and Resolution 408 give the values at the ground."
    )
    return [note % {"names": "; ".join(names)}]


def highest_of(document: Document, run: Run, found: OfSubstance) -> Highest | None:
    """Where and by which statistic the substance comes nearest to a limit. None if it has no limit."""
    candidates = []
    for statistic in limited_statistics(run):
        # A percentile of the hours is never above the highest of them.
        if statistic != PERCENTILE and (limit := limit_of(document, found.code, statistic)):
            field = run.fields[statistic, run.outcome.substances.index(found)]
            values: list[tuple[str | None, float]] = [(at.name, value_at(at, statistic)) for at in found.receptors]
            for name, ug_m3 in values or [(None, float(field.max(initial=0)))]:
                candidates.append(Highest(ug_m3 / limit.ug_m3, limit, statistic, name))
    return max(candidates, key=lambda highest: highest.part_of_admissible, default=None)


def worst_first(document: Document, run: Run) -> list[tuple[OfSubstance, Highest | None]]:
    listed = [(found, highest_of(document, run, found)) for found in run.outcome.substances]
    return sorted(listed, key=lambda pair: -pair[1].part_of_admissible if pair[1] else 1)
