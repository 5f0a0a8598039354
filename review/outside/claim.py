"""One figure of a dossier, beside ZDG's own. It is kept in no language, and worded when it is shown."""

from typing import Any, Literal

from django.utils.translation import gettext as _

from dispersion.result import Part

Basis = Literal[
    "list", "annex 4", "annexes 4 and 6", "annex 5", "annex 9", "line", "settlement",
    "form 1", "forms 1 and 3", "form 2", "concentrations", "columns 4 and 6", "columns 3 and 7",
    "column 7 of 3", "whole",
]  # fmt: skip
Lacking = Literal[
    "listed limit",
    "official list",
    "figure",
    "substance",
    "row",
    "terms",
    "cut",
    "calculation",
    "distance",
    "emission",
    "background",
    "shapes",
    "divisor",
    "form row",
    "design",
    "idle",
    "reading",
    "own share",
]
_MOST_SOURCES_NAMED = 10
# A share agrees within this part of ZDG's own, since other programs try fewer winds.
_SHARE_MARGIN = 0.15


class Spot(Part):
    """A Word file does not know its pages, so there it is a table's row."""

    page: int | None = None
    table: int | None = None
    row: int | None = None
    sheet: str = ""  # of a workbook
    key: str = ""  # the row's address, by which it is shown and corrected
    column: str = ""  # the cell's letter

    @property
    def address(self) -> str:
        return f"{self.key}.{self.column}" if self.key and self.column else self.key

    def __str__(self) -> str:
        if self.page:
            return _("page %(number)s") % {"number": self.page}
        table = _("table %(number)s, counting from the start of the file") % {"number": self.table}
        return f"{self.sheet or table}, {_('row %(row)s') % {'row': self.row}}"


class Lead(Part):
    """Where to look in the dossier."""

    sources: tuple[str, ...] = ()
    spots: tuple[Spot, ...] = ()
    # Where two annexes differ: a source, and each annex's number with what it gives for that source.
    amounts: tuple[tuple[str, tuple[int, float], tuple[int, float]], ...] = ()

    @property
    def sources_in_words(self) -> str:
        return ", ".join(self.sources[:_MOST_SOURCES_NAMED]) + ", …" * (len(self.sources) > _MOST_SOURCES_NAMED)

    @property
    def places_in_words(self) -> str:
        return "; ".join(dict.fromkeys(map(str, self.spots)))

    def __str__(self) -> str:
        return "; ".join(filter(None, [self.sources_in_words, self.places_in_words]))

    def as_data(self) -> dict[str, Any]:
        places = [{"page": spot.page, "where": str(spot), "cell": spot.address} for spot in self.spots]
        return {"sources": list(self.sources), "places": places}


class Claim(Part):
    """`agrees` is None where something that is `lacking` could explain a gap."""

    annex: int
    code: str
    column: int
    claimed: float | None
    computed: float | None
    agrees: bool | None
    spot: Spot
    basis: Basis
    lacking: Lacking | None = None
    quantity: str = ""  # the column's meaning, which gives its unit
    is_bound: bool = False  # printed as "under" what is claimed
    computed_high: float | None = None  # where only a range is known, of which `computed` is the low end
    is_form: bool = False  # `annex` is then the number of an inventory report's form
    lead: Lead | None = None  # the reading that is in doubt; for a false total, the rows on which two annexes differ
    also: tuple["Claim", ...] = ()  # the other checks that fail for the same cause

    @property
    def unit(self) -> str:
        if self.is_form:
            return "%" if self.quantity == "percent" else _("t/year")
        if self.annex in (3, 8):
            return _("mg/m³") if self.annex == 3 else _("MPC")
        return _("g/s") if self.quantity == "g_s" else _("t/year")

    @property
    def basis_in_words(self) -> str:
        sum_of = _("The sum of annex %(number)s")
        return {
            "list": _("The list of substances"),
            "annex 4": sum_of % {"number": 4},
            "annexes 4 and 6": _("Annexes 4 and 6"),
            "annex 5": sum_of % {"number": 5},
            "annex 9": sum_of % {"number": 9},
            "line": _("On the 500 m line"),
            "settlement": _("At the nearest settlement"),
            "form 1": _("The sum of form %(number)s") % {"number": 1},
            "forms 1 and 3": _("Forms 1 and 3"),
            "form 2": _("The sum of form %(number)s") % {"number": 2},
            "concentrations": _("The concentrations before and after cleaning"),
            "columns 4 and 6": _("Column 4 + column 6"),
            "columns 3 and 7": _("Column 3 − column 7"),
            "column 7 of 3": _("Column 7 / column 3 × 100"),
            "whole": _("A part cannot be more than its total"),
        }[self.basis]

    @property
    def note(self) -> str:
        if self.lacking == "reading":
            place = f" ({self.lead})" if self.lead and str(self.lead) else ""
            return _("This figure depends on rows that ZDG may have read incorrectly%(place)s.") % {"place": place}
        if self.is_form and self.lacking == "terms":
            return _("ZDG could not read or match some of the figures that this figure depends on.")
        return {
            None: "",
            "listed limit": _("The list of substances has no limit for this code."),
            "official list": _("Another list gives this limit. Check the limit against the official list."),
            "figure": _("The dossier has no readable figure here."),
            "substance": _("ZDG cannot identify the substance in this row."),
            "row": _("Annex 5 lists this substance, but ZDG found no row for it in this annex."),
            "terms": _("ZDG could not read or match some rows of the other annex."),
            "cut": _("The dossier mentions an emission reduction, so its norms may be lower than its emissions."),
            "calculation": _("ZDG cannot calculate the dispersion until you add the missing data."),
            "distance": _("The distance to the nearest settlement is missing."),
            "emission": _("Annex 5 gives no emission of this substance, or the substance has no limit."),
            "background": _(
                "The dossier's figure is higher. The cause may be a background or neighbouring plants that the "
                "dossier does not show."
            ),
            "own share": _(
                "The dossier's figure is lower than the total. It may be the plant's own share, without the "
                "background and neighbouring plants."
            ),
            "shapes": _("The dossier's figure is lower. The cause may be the fence or the corners of area sources."),
            "divisor": _(
                "The dossier's figure is lower. The dossier divides this summation group's sum, but the divisor is "
                "missing."
            ),
            "form row": _("Form 2 lists this substance, but ZDG found no row for it in form 4."),
            "design": _("The report gives only the design efficiency. The actual efficiency may be different."),
            "idle": _(
                "The report's figure is lower. The cause may be that the device works for only part of the time."
            ),
        }[self.lacking]

    def as_data(self) -> dict[str, Any]:
        data = self.model_dump(exclude={"spot", "lead", "also"})
        data |= {"page": self.spot.page, "where": str(self.spot), "cell": self.spot.address, "note": self.note}
        return data | {"lead": self.lead and self.lead.as_data(), "also": [claim.as_data() for claim in self.also]}
