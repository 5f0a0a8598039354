"""The verdict, in sentences."""

from django.utils.translation import gettext as _

from dispersion.result import CriterionResult, Place, ReceptorPlace
from inventory.formatting import DASH, fixed, plain, point, share
from reports.study import Study


def place_name(place: Place) -> str:
    return (place.name or DASH) if isinstance(place, ReceptorPlace) else _("500 m line")


def _highest(study: Study, criterion: CriterionResult) -> dict[str, str]:
    worst = criterion.worst
    return {
        "name": study.title_of(criterion.code),
        "share": share(worst.total_share, criterion.limit),
        "place": f"{place_name(worst)} {point(worst.x, worst.y)}",
        "limit": plain(criterion.limit),
    }


def verdict(study: Study) -> str:
    result = study.result
    if not result.criteria:
        return _(
            "No substance that the plant emits has a limit, so nothing is "
            "dispersed. The norms are the emissions as entered."
        )
    values = _highest(study, max(result.criteria, key=lambda criterion: criterion.worst.total_share))
    if result.complies:
        sentence = _(
            "The plant complies. The highest share is %(share)s MPC, for "
            "%(name)s, at: %(place)s; the limit is %(limit)s. "
            "The norms are the emissions as entered."
        )
        return sentence % values
    sentence = _(
        "The plant does not comply. The highest share is %(share)s MPC, for "
        "%(name)s, at: %(place)s; the limit is %(limit)s."
    )
    sentences = [sentence % values]
    if cut := sorted({norm.substance for norm in result.cuts}):
        sentences.append(
            _("The emissions of %(codes)s must be cut, so their norms are lower than entered.")
            % {"codes": ", ".join(cut)}
        )
    if result.obstacles:
        sentences.append(_("For %(codes)s no norm is admissible.") % {"codes": ", ".join(sorted(result.refused_codes))})
    return " ".join(sentences)


def wind_words(place: Place) -> str:
    if not place.contributors:
        return DASH
    return _("from %(direction)s° at %(speed)s m/s") % {
        "direction": direction(place),
        "speed": fixed(place.wind_m_s, 1),
    }


def direction(place: Place) -> str:
    return str(round(place.wind_from_deg) % 360)


def largest_contributors(place: Place, count: int = 3) -> str:
    """Like "გ-1 62 %, გ-4 20 %", in parts of the total."""
    parts = ((found, round(100 * found.share / place.total_share)) for found in place.contributors[:count])
    listed = [f"{found.source}{'*' if found.neighbour else ''}: {part}\u00a0%" for found, part in parts if part]
    return "; ".join(listed) or DASH


def analysis(study: Study, criterion: CriterionResult) -> str:
    sentence = _("%(name)s: %(share)s MPC at: %(place)s, with the wind %(wind)s. Largest parts: %(sources)s.")
    worst = criterion.worst
    return sentence % (_highest(study, criterion) | {"wind": wind_words(worst), "sources": largest_contributors(worst)})
