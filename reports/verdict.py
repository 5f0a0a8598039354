"""The verdict, in sentences."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping

from django.utils.translation import gettext as _

from dispersion.audit.report import Audit, Verdict, audit_of
from dispersion.result import Contribution, CriterionResult, Place, ReceptorPlace
from inventory.formatting import DASH, day, fixed, percent, plain, point, share
from inventory.measures._lowering import lowered_stacks
from inventory.measures.reach import last_date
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


def verdict(study: Study, audit: Audit | None = None) -> str:
    """It names every figure that could seem to contradict it."""
    return " ".join(verdict_lines(study, audit))


def verdict_lines(study: Study, audit: Audit | None = None, sets_norms: bool = True) -> list[str]:
    """The same for a page: the state first, and then a line for each thing that it rests on.

    The check of a dossier made elsewhere sets no norms.
    """
    audit = audit or audit_of(study.entered, study.result)
    if study.result.complies is None:
        return [_("An inventory report gives the emissions, and no dispersion is calculated."), *_doubts(audit)]
    state, *finding = _finding(study, audit.verdict)
    finding = finding if sets_norms else finding[:1]
    lines: list[Iterable[str]] = [
        [state],
        (lowered.message for lowered in lowered_stacks(study.entered)),
        [*finding, *_doubts(audit)],
        _places_over_limit(study).values(),
        _sole_causes(study),
        _salvos_over_limit(study),
        _outside_fence(study, audit),
    ]
    return list(filter(None, (" ".join(sentences) for sentences in lines)))


def _filed_verdict(study: Study) -> str:
    """For the dossier, which gives the `_reservations` in a section of their own."""
    finding = _finding(study, "complies" if study.result.complies else "exceeds")
    excesses = [_places_over_limit(study).get(True), *_sole_causes(study), *_salvos_over_limit(study)]
    return " ".join(filter(None, [*finding, *excesses]))


def _reservations(study: Study, audit: Audit) -> list[str]:
    """The shares where no limit applies, and the count of points to check."""
    lines = [
        _places_over_limit(study).get(False, ""),
        " ".join(_outside_fence(study, audit)),
        " ".join(_doubts(audit)),
    ]
    return list(filter(None, lines))


def _doubts(audit: Audit) -> Iterator[str]:
    if audit.unanswered:
        counts = {"count": len(audit.doubts), "open": len(audit.unanswered)}
        yield _("Points to check: %(count)s, unanswered: %(open)s.") % counts
    elif audit.doubts:
        yield _("Points to check: %(count)s, all answered.") % {"count": len(audit.doubts)}


def _excess_at(name: str, places: Iterable[tuple[CriterionResult, Place]]) -> tuple[float, str] | None:
    """The highest share, and words like "School (2909: 2.3; 0301: 1.03)"."""
    over = sorted(((p.total_share, c.code, c.limit) for c, p in places if p.total_share > c.limit), reverse=True)
    shares = "; ".join(f"{code}: {share(total, limit)}" for total, code, limit in over)
    return (over[0][0], f"{name} ({shares})") if over else None


def _places_over_limit(study: Study) -> dict[bool, str]:
    """By whether the limit applies. Each receptor once, with all that exceeds there; then the 500 m line."""
    over: dict[bool, list[tuple[float, str]]] = {True: [], False: []}
    criteria = study.result.criteria
    for i, receptor in enumerate(study.document.receptors if criteria else ()):
        own = criteria[0].receptors[i]
        name = receptor.name or point(own.x, own.y)
        # Where it binds and exceeds, that is what counts.
        if found := _excess_at(name, [(c, c.receptors[i]) for c in criteria if c.receptors[i].binding]):
            over[True].append(found)
        elif found := _excess_at(name, [(c, c.receptors[i].beyond_line or c.receptors[i]) for c in criteria]):
            over[False].append(found)
    listed = {binds: sorted(found, reverse=True) for binds, found in over.items()}
    listed[True] += filter(None, [_excess_at(_("500 m line"), [(c, c.boundary) for c in criteria])])
    names = {binds: "; ".join(words for _share, words in found) for binds, found in listed.items()}
    sentences = {
        True: _("The limit is exceeded at: %(places)s."),
        False: _(
            "The concentration is above the limit at places where the limit does not apply (article 10): %(places)s."
        ),
    }
    return {binds: sentence % {"places": names[binds]} for binds, sentence in sentences.items() if names[binds]}


def _sole_cause(place: Place, limit: float) -> Contribution | None:
    """The only source that would exceed the limit there with nothing beside it but the background."""
    room = limit - place.background_share
    enough = [found for found in place.contributors if found.share > room]
    return enough[0] if len(enough) == 1 and room > 0 else None


def _sole_causes(study: Study) -> Iterator[str]:
    shares: dict[tuple[str, bool], dict[str, float]] = defaultdict(dict)
    for criterion in study.result.criteria:
        for place in (criterion.boundary, *(receptor for receptor in criterion.receptors if receptor.binding)):
            if place.total_share > criterion.limit and (cause := _sole_cause(place, criterion.limit)):
                own = shares[cause.source, cause.neighbour]
                own[criterion.code] = max(own.get(criterion.code, 0.0), cause.share)
    names, limit = {source.number: source.name for source in study.document.sources}, study.document.site.limit
    for (number, is_neighbours), own in sorted(shares.items(), key=lambda item: -max(item[1].values())):
        if is_neighbours:
            sentence = _("The neighbour's source %(source)s alone causes an excess. Its own share: %(shares)s.")
        else:
            sentence = _("Source %(source)s alone causes an excess. Its own share: %(shares)s.")
        source = f"{number} ({names[number]})" if names.get(number) else number
        yield sentence % {"source": source, "shares": _shares_in_words(own, limit)}


def _shares_in_words(shares: Mapping[str, float], limit: float) -> str:
    words = _("%(share)s MPC for %(code)s")
    codes = sorted(shares, key=shares.__getitem__, reverse=True)
    return "; ".join(words % {"share": share(shares[code], limit), "code": code} for code in codes)


def _salvos_over_limit(study: Study) -> Iterator[str]:
    shares: dict[str, dict[str, float]] = defaultdict(dict)
    limit = study.document.site.limit
    for salvo in study.result.salvos:
        if salvo.share and salvo.share > limit:
            own = shares[salvo.source]
            own[salvo.substance] = max(own.get(salvo.substance, 0.0), salvo.share)
    for source, own in shares.items():
        sentence = _(
            "Salvos (rare, short releases) do not count in this verdict, but a salvo at %(source)s exceeds "
            "the limit: %(shares)s."
        )
        yield sentence % {"source": source, "shares": _shares_in_words(own, limit)}


def _outside_fence(study: Study, audit: Audit) -> Iterator[str]:
    if not (highest := audit.highest_outside_fence):
        return
    if study.document.site.outline:
        sentence = _("The highest total share anywhere outside the fence is %(share)s MPC, for %(code)s, at %(place)s.")
    else:
        sentence = _(
            "The highest total share anywhere around the sources is %(share)s MPC, for %(code)s, at %(place)s."
        )
    limit = study.document.site.limit
    yield sentence % {"share": share(highest.share, limit), "code": highest.code, "place": point(highest.x, highest.y)}
    if study.result.complies and highest.share > limit:
        yield _("The limit does not apply at that place (article 10).")


def _finding(study: Study, state: Verdict) -> list[str]:
    result = study.result
    if not result.criteria:
        return [
            _(
                "None of the substances that the plant emits has a limit, so no dispersion is calculated. The norms "
                "are the emissions as entered."
            )
        ]
    values = _highest(study, max(result.criteria, key=lambda criterion: criterion.worst.total_share))
    highest = _(
        "Where the limit applies, the highest share is %(share)s MPC, for %(name)s, at: %(place)s. The limit is "
        "%(limit)s."
    )
    sentences = [state_in_words(state), highest % values]
    if result.complies and result.before_measures:
        return [_compliance_after_measures(study, state), highest % values, *_without_measures(study)]
    if result.before_measures:
        sentences.append(_("This result includes the chosen measures."))
    if result.complies:
        return [*sentences, _("The norms are the emissions as entered.")]
    if cut := sorted({norm.substance for norm in result.cuts}):
        sentences.append(
            _("The emissions of %(codes)s must be reduced, so their norms are lower than the emissions as entered.")
            % {"codes": ", ".join(cut)}
        )
    if result.obstacles:
        sentences.append(
            _("There is no permissible norm for %(codes)s.") % {"codes": ", ".join(sorted(result.refused_codes))}
        )
    return sentences


def _compliance_after_measures(study: Study, state: Verdict) -> str:
    due = last_date(study.entered)
    if due is None:
        return _("The plant complies after measures, but some measures have no deadline.")
    if state == "complies_with_doubts":
        return _("The plant complies after measures, by %(date)s, with points to check.") % {"date": day(due)}
    return _("The plant complies after measures, by %(date)s.") % {"date": day(due)}


def _without_measures(study: Study) -> Iterator[str]:
    before = max(study.result.before_measures, key=lambda criterion: criterion.worst.total_share)
    yield _("Without the measures, the highest share is %(share)s MPC, for %(name)s.") % _highest(study, before)
    yield _("The norms are the emissions after the measures.")


def state_in_words(state: Verdict) -> str:
    return {
        "complies": _("The plant complies."),
        "complies_with_doubts": _("The plant complies, with points to check."),
        "exceeds": _("The plant does not comply."),
    }[state]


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
    parts = ((found, 100 * found.share / place.total_share) for found in place.contributors[:count])
    listed = [
        f"{found.source}{'*' if found.neighbour else ''}: {percent(part, 0, most_places=1)}\u00a0%"
        for found, part in parts
        if part > 0.5
    ]
    return "; ".join(listed) or DASH


def analysis(study: Study, criterion: CriterionResult) -> str:
    sentence = _("%(name)s: %(share)s MPC at: %(place)s, with the wind %(wind)s. Largest contributions: %(sources)s.")
    worst = criterion.worst
    return sentence % (_highest(study, criterion) | {"wind": wind_words(worst), "sources": largest_contributors(worst)})
