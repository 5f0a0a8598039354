"""A process whose factors the project itself holds, with their citation: typed, or copied from a set of factors."""

import hashlib
import json
from collections.abc import Collection
from dataclasses import dataclass, replace
from decimal import Decimal

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from inventory.catalogue import bundled_substances
from inventory.formatting import exact
from inventory.methods import common
from inventory.methods.citing import show_origin, show_unit
from inventory.methods.declaration import MOST_LISTED, Choice, Code, Input, Method, Nature, Quantity
from inventory.methods.trades import PLACES, YEAR_ROUND
from inventory.methods.working import Working

NAME = "own-factors"
THROUGHPUTS = {
    "t": common.TONNE,
    "m3": common.M3,
    "1000m3": _("1000 m³"),
    "hl": _("hl"),
    "m2": common.M2,
    "gj": _("GJ"),
    "piece": _("piece"),
}
BASES = THROUGHPUTS | {"h": _("h"), "animal-year": _("(animal·year)")}
FRACTIONS = ("0008", "0010")
CHECK_DIGITS = 8
FACTOR = Quantity("", "")


@dataclass(frozen=True)
class Factors(Input):
    """Like "0301: 1.369; 2902: 9". It stays text, which `figures_in` reads."""

    def parse(self, value: float | str) -> str:
        return "; ".join(f"{code}: {exact(kg)}" for code, kg in figures_in(super().parse(value)).items())


def figures_in(text: str) -> dict[str, float]:
    figures: dict[str, float] = {}
    items = [item for item in text.split(";") if item.strip()]
    if len(items) > MOST_LISTED:
        raise ValueError(gettext("List at most %(count)s items.") % {"count": MOST_LISTED})
    for item in items:
        typed, colon, number = item.partition(":")
        code = Code("", "").parse(typed)
        if not (colon and code) or code in figures:
            raise ValueError(gettext("Write each code once with its factor, like 0301: 1.4; 2902: 9."))
        figures[code] = FACTOR.parse(number)
    return figures


def _is_dust(code: str) -> bool:
    known = bundled_substances()
    return code in known and known[code].coarse_dust


def whole_of(code: str, figures: Collection[str]) -> str:
    """The dust of which PM10 or PM2.5 is a part, where the process has only one."""
    dusts = list(filter(_is_dust, figures))
    if code == "0010" and "0008" in figures:
        return "0008"
    return dusts[0] if code in FRACTIONS and len(dusts) == 1 else ""


@dataclass(frozen=True)
class Cited:
    """A process's factors in kg, and where they come from."""

    process: str
    per: str
    factors: dict[str, float]
    cleaned_factors: dict[str, float]
    citation: str
    set_title: str = ""

    @property
    def digest(self) -> str:
        """Tells whether a copy is still what its set gave. Stored projects hold its beginning: never change it."""
        figures = [sorted(self.factors.items()), sorted(self.cleaned_factors.items())]
        content = json.dumps([self.process, self.per, figures, self.citation, self.set_title])
        return hashlib.sha256(content.encode()).hexdigest()

    @property
    def mark(self) -> str:
        return f"{self.set_title} #{self.digest[:CHECK_DIGITS]}"

    @property
    def inputs(self) -> dict[str, str]:
        """As a calculator holds it."""
        return {
            "process": self.process,
            "per": self.per,
            "factors": _as_text(self.factors),
            "cleaned_factors": _as_text(self.cleaned_factors),
            "citation": self.citation,
            "copied_from": self.mark,
        }


def _as_text(figures: dict[str, float]) -> str:
    return "; ".join(f"{code}: {kg:.12g}" for code, kg in figures.items())


def cited_in(work: Working) -> Cited:
    process, per = work["process"], work["per"]
    cleaned = work.get("cleaned_factors") or ""
    uncleaned = (work.get("factors") or "") if cleaned else work["factors"]
    mark = work.values.get("copied_from", "")
    title = mark.rpartition(" #")[0] or mark
    return Cited(process, per, figures_in(uncleaned), figures_in(cleaned), work["citation"], title)


def is_as_copied(work: Working) -> bool:
    return work.values.get("copied_from") == cited_in(work).mark


def _show_origins(work: Working, cited: Cited) -> None:
    origin = gettext("entered in the project")
    if is_as_copied(work):
        origin = gettext("the set “%(name)s”") % {"name": cited.set_title}
    elif cited.set_title:
        origin = gettext("changed after copying from the set “%(name)s”") % {"name": cited.set_title}
        message = gettext(
            "These figures no longer match the set of emission factors. Choose the process again, or clear this field."
        )
        work.warn("copied_from", message)
    show_origin(work, "citation", origin)
    for name in ("process", "per", "factors", "cleaned_factors"):
        show_origin(work, name, gettext("the source named here"))
    for name in ("factors", "cleaned_factors"):
        show_unit(work, name, f"{gettext('kg')}/{BASES[cited.per]}")


def _formulas(work: Working, per: str) -> tuple[str, str]:
    if per == "h":
        return "{} * n / 3.6", "{} * n * T / 1000"
    if per == "animal-year":
        return "{} * N / (3.6 * T)", "{} * N / 1000"
    show_unit(work, "per_hour", f"{BASES[per]}/{gettext('h')}")
    show_unit(work, "per_year", f"{BASES[per]}/{gettext('year')}")
    return "{} * A / 3.6", "{} * B / 1000"


def _work(work: Working) -> None:
    cited = cited_in(work)
    figures = cited.factors | cited.cleaned_factors
    is_each_once = 0 < len(figures) == len(cited.factors) + len(cited.cleaned_factors)
    work.require(
        "factors", is_each_once, gettext("List each substance only once, either before cleaning or after cleaning.")
    )
    _show_origins(work, cited)
    g_s, t_year = _formulas(work, cited.per)
    # A dust stands first, where its filter is looked for, and is released before its fractions.
    for code in sorted(figures, key=lambda code: (code in FRACTIONS, not _is_dust(code), code)):
        factor = f"{Decimal(repr(figures[code])):f}"
        nature = Nature(whole_of(code, figures), code in cited.cleaned_factors)
        work.release(code, g_s.format(factor), t_year.format(factor), nature=nature)


_BY_THROUGHPUT = ("per", list(THROUGHPUTS))
METHODS = [
    Method(
        NAME,
        "general",
        _("Several factors, cited by you or from a set"),
        "",
        [
            Quantity("per_hour", common.FULL_LOAD, "A", _("units per hour"), when=_BY_THROUGHPUT),
            Quantity("per_year", common.A_YEAR, "B", _("units per year"), when=_BY_THROUGHPUT),
            replace(common.AT_ONCE, when=("per", ["h"])),
            replace(PLACES, when=("per", ["animal-year"])),
            replace(YEAR_ROUND, when=("per", ["h", "animal-year"])),
            Choice("per", _("Unit of activity"), BASES),
            Input("process", _("Process")),
            Factors("factors", _("Factors before cleaning, code: kg per unit")),
            Factors("cleaned_factors", _("Factors after cleaning, code: kg per unit")),
            Input("citation", _("Source of the factors")),
            Input("copied_from", _("Copied from the set of factors")),
        ],
        _work,
    )
]
