"""The figures for the European air standards, against the directive's limit values and the list of substances."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from dispersion.audit import thresholds as at
from dispersion.audit.doubt import doubt
from dispersion.audit.rules.rule import Doubts, rule
from inventory._air_standards import DIRECTIVE
from inventory.document import Document
from inventory.formatting import plain


def _figures(document: Document) -> Iterator[tuple[str, str, float | None, float, float]]:
    """Each one's place, substance and value, the limit in µg/m³ that it is held against, and how far below is usual."""
    settings = document.gaussian
    for code, value in settings.annual_background_ug_m3.items():
        if limits := [standard.limit_ug_m3 or 0 for key, standard in DIRECTIVE.items() if key[0] == code]:
            yield f"gaussian.annual_background_ug_m3.{code}", code, value, min(limits), at.CLEANEST_AIR
    for i, own in enumerate(settings.standards):
        if listed := DIRECTIVE.get((own.substance, own.period)):
            place = f"gaussian.standards[{i}].limit_ug_m3"
            yield place, own.substance, own.limit_ug_m3, listed.limit_ug_m3 or 0, at.ORDER
    for code, value in settings.daily_limit_ug_m3.items():
        if (substance := document.substance_by_code.get(code)) and substance.mpc_daily_mg_m3:
            yield f"gaussian.daily_limit_ug_m3.{code}", code, value, 1000 * substance.mpc_daily_mg_m3, at.ORDER


@rule(
    "gaussian",
    f"A limit of your own is over {at.FAR} times the directive's (a daily limit: the daily MPC), or under "
    f"1/{at.ORDER} of it. A yearly background is over {at.FAR} times the directive's lowest limit, or under "
    f"1/{at.CLEANEST_AIR} of it",
    "tables",
    "gaussian.annual_background_ug_m3 gaussian.standards.limit_ug_m3 gaussian.daily_limit_ug_m3",
)
def unlike_standard(document: Document) -> Doubts:
    for place, code, value, limit, below in _figures(document):
        low, high = limit / below, limit * at.FAR
        if value and not low <= value <= high:
            message = _(
                "%(code)s: %(value)s µg/m³ is entered. The limit that ZDG knows is %(limit)s µg/m³, so it expects "
                "from %(low)s to %(high)s µg/m³. Check the decimal point, and that this is not in mg/m³."
            )
            figures = {"value": value, "limit": limit, "low": low, "high": high}
            message %= {name: plain(figure) for name, figure in figures.items()} | {"code": code}
            yield doubt(document, "unlike_standard", place, [code, value, limit], message)
