"""The values that can be tried on the results page, and the document with some of them changed."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Literal

from inventory import services
from inventory.document import Cleaning, Document, Release, Source
from inventory.storage import Stored


@dataclass(frozen=True)
class Knob:
    """A source's height, or a release's rate or cleaning efficiency, by their places in the document."""

    field: Literal["height_m", "g_s", "actual_percent"]
    source: int
    unit: int = 0
    release: int = 0

    @property
    def name(self) -> str:
        return f"{self.field}-{self.source}-{self.unit}-{self.release}"


def knobs_of(document: Document) -> Iterator[tuple[Knob, float | None]]:
    """Each with its present value."""
    for i, source in enumerate(document.sources):
        yield Knob("height_m", i), source.height_m
        for j, unit in enumerate(source.units):
            for k, release in enumerate(unit.releases):
                yield Knob("g_s", i, j, k), release.g_s
                yield Knob("actual_percent", i, j, k), release.cleaning.percent if release.cleaning else None


def tried(document: Document, changes: Mapping[Knob, float | None]) -> Document:
    sources = list(document.sources)
    for knob, value in changes.items():
        sources[knob.source] = _turned(sources[knob.source], knob, value)
    return document.changed(sources=tuple(sources))


def _turned(source: Source, knob: Knob, value: float | None) -> Source:
    if knob.field == "height_m":
        return source.model_copy(update={"height_m": value})
    units, releases = list(source.units), list(source.units[knob.unit].releases)
    change = _with_rate if knob.field == "g_s" else _with_efficiency
    releases[knob.release] = change(releases[knob.release], value)
    # A rate that is set by hand no longer comes from the unit's calculator.
    detached = {"calculator": None} if knob.field == "g_s" and releases[knob.release].calculated else {}
    units[knob.unit] = units[knob.unit].model_copy(update={"releases": tuple(releases)} | detached)
    return source.model_copy(update={"units": tuple(units)})


def _with_rate(release: Release, g_s: float | None) -> Release:
    """An entered t/year changes in the same proportion."""
    t_year = release.t_year
    if t_year is not None and g_s is not None and release.g_s:
        t_year = float(f"{t_year * g_s / release.g_s:.12g}")
    return release.model_copy(update={"g_s": g_s, "t_year": t_year})


def _with_efficiency(release: Release, percent: float | None) -> Release:
    cleaning = (release.cleaning or Cleaning()).model_copy(update={"actual_percent": percent})
    return release.model_copy(update={"cleaning": None if percent is None else cleaning})


def apply(stored: Stored, changes: Mapping[Knob, float | None]) -> None:
    sources = tried(stored.document, changes).sources
    for i in {knob.source for knob in changes if knob.field == "height_m"}:
        services.save_source(stored, i, sources[i])
    for i, j in {(knob.source, knob.unit) for knob in changes if knob.field != "height_m"}:
        services.save_unit(stored, i, j, sources[i].units[j])
