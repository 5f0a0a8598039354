"""What a result warns of. The words are made when it is shown, in the reader's language."""

from django.utils.translation import gettext as _

from dispersion.result import Obstacle, Result
from inventory.document import Document
from inventory.findings import Finding, warning
from inventory.formatting import plain, point, share


def result_findings(document: Document, result: Result) -> list[Finding]:
    limit = document.site.limit
    findings = [warning("no_admissible_norm", "", why_no_norm(obstacle, limit)) for obstacle in result.obstacles]
    after = {criterion.code: criterion for criterion in result.after_cut}
    for criterion in result.criteria:
        if not criterion.complies and criterion.code in after:
            place = after[criterion.code].excess_beyond_line if after[criterion.code].complies else None
            message = _(
                "Even after the cut, %(code)s exceeds its limit beyond the 500 m line: %(share)s MPC at %(place)s."
            )
            if not place and (place := criterion.excess_beyond_line):
                message = _(
                    "Before the cut, %(code)s exceeds its limit beyond the 500 m line: %(share)s MPC at %(place)s."
                )
        else:
            place = criterion.excess_beyond_line
            message = _("%(code)s exceeds its limit beyond the 500 m line: %(share)s MPC at %(place)s.")
        if place:
            values = {
                "code": criterion.code,
                "share": share(place.total_share, limit),
                "place": point(place.x, place.y),
            }
            findings.append(warning("excess_beyond_line", "", message, **values))
    return findings


def why_no_norm(obstacle: Obstacle, limit: float) -> str:
    if obstacle.cause == "caps":
        message = _(
            "No norm is admissible for %(code)s: with every source cut as far as it is allowed, "
            "%(share)s MPC remains at %(place)s, where the limit is %(limit)s."
        )
    else:
        message = _(
            "No norm is admissible for %(code)s: the background and the neighbours alone give "
            "%(share)s MPC at %(place)s, where the limit is %(limit)s."
        )
    place = obstacle.place
    values = {"share": share(place.total_share, limit), "place": point(place.x, place.y), "limit": plain(limit)}
    return message % {"code": obstacle.code, **values}
