"""One figure of a dossier, beside ZDG's own."""

from dispersion.result import Part


class Claim(Part):
    """`agrees` is None where something that the dossier does not hold could explain a gap. `note` says what."""

    annex: int
    code: str
    column: int
    claimed: float | None
    computed: float | None
    agrees: bool | None
    where: str
    basis: str
    note: str = ""
    computed_high: float | None = None  # where only a range is known, of which `computed` is the low end
