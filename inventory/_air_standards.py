"""The limit values of Directive 2008/50/EC, annex XI and (for PM2.5) annex XIV, with a project's own changes."""

from typing import get_args

from inventory.document import AirStandard, Document
from inventory.emissions import own_codes

NO2 = "0301"
PERIODS = get_args(AirStandard.model_fields["period"].annotation)
DIRECTIVE = {
    (code, period): AirStandard(substance=code, period=period, limit_ug_m3=limit_ug_m3, allowed=allowed)
    for code, period, limit_ug_m3, allowed in (
        ("0330", "hour", 350, 24),
        ("0330", "day", 125, 3),
        (NO2, "hour", 200, 18),
        (NO2, "year", 40, 0),
        ("0008", "day", 50, 35),
        ("0008", "year", 40, 0),
        ("0010", "year", 25, 0),
        ("0337", "8h", 10_000, 0),
        ("0602", "year", 5, 0),
        ("0184", "year", 0.5, 0),
    )
}


def standards_of(document: Document) -> list[AirStandard]:
    """Those of the substances that the plant itself releases, each with its number of allowed exceedances."""
    standards = dict(DIRECTIVE)
    for own in document.gaussian.standards:
        key = (own.substance, own.period)
        usual = DIRECTIVE[key].allowed if key in DIRECTIVE else 0
        standards[key] = own if own.allowed is not None else own.model_copy(update={"allowed": usual})
    released = own_codes(document)
    applying = (standard for standard in standards.values() if standard.substance in released)
    return sorted(applying, key=lambda standard: (standard.substance, PERIODS.index(standard.period)))
