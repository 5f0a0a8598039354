"""Trying every assumption under its cautious reading, and judging which of them decide the verdict."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby

from dispersion.audit import thresholds
from dispersion.audit.outside import highest_outside_fence
from dispersion.audit.readings import Reading, are_of
from dispersion.audit.totals import Entered
from dispersion.result import Assumption, Result, Trials
from dispersion.scene import Scene
from dispersion.stages import StageProgress, unwatched
from inventory.document import Document
from inventory.measures.applying import after_measures

# A larger set that is decisive is halved first.
MOST_TRIED_SINGLY = 8
MOST_HALVINGS = 4
# Entries that depart from a list or a default. Honest plants have few, so two that hide each other are worth a doubt.
DEPARTURES = ("limit", "groups", "population", "background", "stratification", "hours", "settling", "cleaning")


@dataclass(frozen=True)
class Outcome:
    """The criterion that the readings decide; failing one, the highest that they touch."""

    code: str | None
    entered_share: float | None
    share: float | None
    is_decisive: bool


def try_readings(
    document: Document, result: Result, readings: Sequence[Reading], year: int, progress: StageProgress = unwatched
) -> Trials:
    """The trials that the result already holds are kept, for each kind whose readings are the same."""
    entered, earlier = Entered(Scene(after_measures(document)), result), result.trials
    assumptions: list[Assumption] = []
    reusable = earlier.assumptions if earlier and not _has_mixed_set(earlier.assumptions) else ()
    for kind, grouped in groupby(sorted(readings, key=lambda r: r.kind), key=lambda r: r.kind):
        progress("audit", len(assumptions) / len(readings))
        alike = list(grouped)
        kept = [found for found in reusable if found.kind == kind]
        assumptions += kept if are_of(kept, alike) else _judged(entered, alike, _outcome(entered, alike))
    assumptions = _with_departures_joined(entered, readings, assumptions)
    return Trials(
        year=year,
        assumptions=tuple(sorted(assumptions, key=lambda found: (not found.decisive, -(found.share or 0)))),
        highest_outside_fence=earlier.highest_outside_fence if earlier else highest_outside_fence(entered),
    )


def _has_mixed_set(assumptions: Sequence[Assumption]) -> bool:
    kinds = {found.place: found.kind for found in assumptions}
    return any(kinds[found.together_with or found.place] != found.kind for found in assumptions)


def _with_departures_joined(entered: Entered, readings: Sequence[Reading], found: list[Assumption]) -> list[Assumption]:
    harmless = {one.place for one in found if one.kind in DEPARTURES and not one.decisive}
    rest = [reading for reading in readings if reading.place in harmless]
    if len({reading.kind for reading in rest}) < 2 or not (jointly := _outcome(entered, rest)).is_decisive:
        return found
    return [*(one for one in found if one.place not in harmless), *_assumptions(rest, jointly)]


def _judged(entered: Entered, readings: Sequence[Reading], together: Outcome, halvings: int = 0) -> list[Assumption]:
    is_many = len(readings) > MOST_TRIED_SINGLY
    is_free = readings[0].kind in ("binding", "floors")  # Each has a place of its own, so they do not add up.
    if len(readings) == 1 or not (is_free or together.is_decisive) or (is_many and halvings == MOST_HALVINGS):
        return list(_assumptions(readings, together))
    middle = len(readings) // 2
    parts = [readings[:middle], readings[middle:]] if is_many and not is_free else [[one] for one in readings]
    found = [one for part in parts for one in _judged(entered, part, _outcome(entered, part), halvings + 1)]
    decided = {assumption.place for assumption in found if assumption.decisive}
    rest = [reading for reading in readings if reading.place not in decided]
    if len(rest) > 1 and not is_free:
        jointly = _outcome(entered, rest) if decided else together
        if jointly.is_decisive:
            return [*(assumption for assumption in found if assumption.decisive), *_assumptions(rest, jointly)]
    return found


def _assumptions(readings: Sequence[Reading], outcome: Outcome) -> Iterator[Assumption]:
    for reading in readings:
        yield Assumption(
            kind=reading.kind,
            place=reading.place,
            entered=reading.entered,
            cautious=reading.cautious,
            code=outcome.code,
            entered_share=outcome.entered_share,
            share=outcome.share,
            decisive=outcome.is_decisive,
            together_with=readings[0].place if len(readings) > 1 else None,
        )


def _outcome(entered: Entered, readings: Sequence[Reading]) -> Outcome:
    touched, limit = entered.totals_under(readings), entered.scene.document.site.limit
    before = {code: _before(entered, readings, code) for code in touched}
    decided = {code: total for code, total in touched.items() if _is_decisive(before[code], total, limit)}
    shown = decided or touched or entered.totals
    if not shown:
        return Outcome(None, None, None, False)
    code = max(shown, key=shown.__getitem__)
    return Outcome(code, before.get(code, entered.totals.get(code)), shown[code], bool(decided))


def _before(entered: Entered, readings: Sequence[Reading], code: str) -> float | None:
    """A group that was switched off stood at its highest member, and a substance under its entered code."""
    if code in entered.totals:
        return entered.totals[code]
    pairs = [(reading.cautious, reading.entered) for reading in readings if reading.kind == "limit"]
    renamed = {new["code"]: str(old["code"]) for new, old in pairs if isinstance(new, dict) and isinstance(old, dict)}
    members = [renamed.get(member, member) for member in code.split("+")]
    return max((entered.totals[member] for member in members if member in entered.totals), default=None)


def _is_decisive(before: float | None, after: float, limit: float) -> bool:
    if before is None or before <= limit:
        return after > limit
    return after > before * (1 + thresholds.DECISIVE_RISE_PERCENT / 100)
