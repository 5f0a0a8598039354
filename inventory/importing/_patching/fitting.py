"""Making a source's releases add up to what annex 5 says that it emits, and keeping the calculators that still fit."""

from collections.abc import Callable, Sequence
from math import isclose

from inventory._modes import most_at_once
from inventory.document import Document, Release, Source, Unit
from inventory.emissions import Emission, emitting_share
from inventory.importing._operation import emissions_in
from inventory.importing._patching.sharing import tidy, total
from inventory.importing._patching.units import Given
from inventory.methods.fractions import passing_share
from inventory.methods.registry import followed

# A calculator's figure, printed with three digits, differs from itself by at most this.
PRINTED = 0.00501
# By the place of a release among all of its source's.
Amounts = dict[int, float]


def fitted(project: Document, source: Source, given: Given) -> Source:
    """The releases of a substance all change in one proportion. An amount that annex 4 states stays."""
    for name, fit in (("g_s", _rates), ("t_year", _tonnes)):
        stated = {amount.code for amount in given["4"] if getattr(amount, name) is not None}
        emissions = list(enumerate(emissions_in(project, source)))
        amounts: Amounts = {}
        for code in {amount.code for amount in given["5"]} - stated:
            wanted = total([getattr(amount, name) for amount in given["5"] if amount.code == code])
            if wanted is not None:
                amounts |= fit({i: e for i, e in emissions if e.substance == code and passing_share(e.release)}, wanted)
        source = _with_amounts(source, name, amounts)
    return source


def _rates(emissions: dict[int, Emission], g_s: float) -> Amounts:
    """Annex 5 gives the most that is emitted at one time, as a mean over 20 minutes and without salvos."""
    counted = {i: emission for i, emission in emissions.items() if not emission.is_salvo}
    now = most_at_once(counted.values())
    if now > 0:
        return _scaled(counted, lambda e: e.generated_rate_g_s, now, g_s)
    running = most_at_once(counted.values(), lambda _emission: 1.0)
    return {i: g_s / running / passing_share(e.release) / emitting_share(e.unit) for i, e in counted.items()}


def _tonnes(emissions: dict[int, Emission], t_year: float) -> Amounts:
    now = sum(emission.t_year for emission in emissions.values())
    rates = sum(emission.g_s for emission in emissions.values())
    if now > 0 and all(e.release.t_year is not None or e.unit.hours_per_year for e in emissions.values()):
        return _scaled(emissions, lambda e: e.generated_t_year, now, t_year)
    shares = {i: e.g_s / rates if rates else 1 / len(emissions) for i, e in emissions.items()}
    return {i: t_year * shares[i] / passing_share(e.release) for i, e in emissions.items()}


def _scaled(emissions: dict[int, Emission], amount: Callable[[Emission], float], now: float, wanted: float) -> Amounts:
    return {} if isclose(now, wanted, rel_tol=1e-10) else {i: amount(e) * wanted / now for i, e in emissions.items()}


def _with_amounts(source: Source, name: str, amounts: Amounts) -> Source:
    units, first = [], 0
    for unit in source.units if amounts else ():
        releases = [
            release.model_copy(update={name: tidy(amounts[i])}) if i in amounts else release
            for i, release in enumerate(unit.releases, first)
        ]
        units.append(unit.model_copy(update={"releases": tuple(releases)}))
        first += len(releases)
    return source.model_copy(update={"units": tuple(units)}) if amounts else source


def with_calculator(unit: Unit, worked: Unit | None) -> Unit:
    """The calculator stays while the tables give its own figures. Otherwise the tables' figures count as typed."""
    if worked is None or worked.calculator is None:
        return unit
    figures, waiting, releases = _calculated(worked.releases), _calculated(worked.releases), []
    for release in unit.releases:
        own = next((each for each in waiting if release.calculated and _is_as_printed(release, each)), None)
        if own:
            waiting.remove(own)
        releases.append(release.model_copy(update={"g_s": own.g_s, "t_year": own.t_year}) if own else release)
    if waiting or len(_calculated(releases)) != len(figures):
        return followed(unit.model_copy(update={"calculator": None}))
    # A calculator lists its releases in its own order, before the typed ones.
    order = [release.substance for release in figures]
    releases.sort(key=lambda release: order.index(release.substance) if release.calculated else len(order))
    return followed(unit.model_copy(update={"releases": tuple(releases)}))


def _calculated(releases: Sequence[Release]) -> list[Release]:
    return [release for release in releases if release.calculated]


def _is_as_printed(release: Release, figure: Release) -> bool:
    pairs = ((release.g_s, figure.g_s), (release.t_year, figure.t_year))
    return release.substance == figure.substance and all(isclose(a or 0, b or 0, rel_tol=PRINTED) for a, b in pairs)
