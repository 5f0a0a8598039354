"""What a reviewer can have computed: the submission again, and its effect together with the plants around it."""

from collections.abc import Iterator, Mapping, Sequence
from math import isclose
from typing import Any

import numpy as np
import shapely
from django.db.models import Q

from dispersion._results import emissions_result
from dispersion.engine.arrays import Floats
from dispersion.result import Result
from inventory.document import Document, ModeSet, Source, Substance
from inventory.measures.applying import after_measures
from inventory.shapes import site_shape
from inventory.store.stored_catalogue import catalogue_substances
from review._at_norms import Factors, moved, sources_at_norms
from review.models import PENDING, State, Submission, are_live
from review.plants.matching import SAME_PLANT_M

NEAR_M = 2000
# Plants whose origins lie this close, in degrees, are opened to measure between their fences.
SEARCHED_DEGREES = 0.15
# Two processors may round differently.
AGREEMENT = 1e-4
MOST_DIFFERENCES = 200


def _figures(result: Result) -> Iterator[tuple[str, float]]:
    for plume in result.plumes:
        for name in ("g_s", "cm_mg_m3", "xm_m", "um_m_s"):
            yield f"plumes › {plume.source} › {plume.substance} › F {plume.settling:g} › {name}", getattr(plume, name)
    for criterion in result.criteria:
        yield f"criteria › {criterion.code} › boundary", criterion.boundary.total_share
        for i, receptor in enumerate(criterion.receptors, start=1):
            yield f"criteria › {criterion.code} › {i}. {receptor.name}", receptor.total_share
    for norm in result.norms:
        for name in ("g_s", "t_year"):
            yield f"norms › {norm.source} › {norm.substance} › {name}", getattr(norm, name)
    yield "complies", bool(result.complies)
    for total in result.totals:
        for name in ("g_s", "t_year"):
            yield f"totals › {total.substance} › {name}", getattr(total, name)
    for i, salvo in enumerate(result.salvos, start=1):
        yield f"salvos › {i}. {salvo.source} › {salvo.substance} › share", salvo.share or 0.0
    for stage in result.stages:
        yield f"stages › {stage.first_day} › highest_share", stage.highest_share or 0.0


def compare(frozen: Result, frozen_fields: Floats, again: Result, fields: Floats) -> dict[str, Any]:
    # A result from an earlier release lacks these, which is no difference.
    again = again.model_copy(update={name: () for name in ("totals", "stages") if not getattr(frozen, name)})
    old, new = dict(_figures(frozen)), dict(_figures(again))
    found: list[tuple[str, float | None, float | None]] = [
        (name, old.get(name), new.get(name))
        for name in old | new
        if name not in old or name not in new or not isclose(old[name], new[name], rel_tol=AGREEMENT, abs_tol=1e-12)
    ]
    # A cell is searched only to within 2 %.
    if fields.shape != frozen_fields.shape or not np.allclose(fields, frozen_fields, rtol=0.02, atol=1e-9):
        found.append(("field", float(frozen_fields.max(initial=0)), float(fields.max(initial=0))))
    return {"compared": len(old) + fields.size, "differences": found[:MOST_DIFFERENCES], "version": again.version}


def plants_near(submission: Submission) -> list[tuple[Submission, float]]:
    """The other plants around it, one version of each, with the distance between the sites.

    Approved ones count within 2 km, and those that are still under review within 500 m.
    """
    if submission.longitude is None or submission.latitude is None:
        return []
    document = submission.document
    under_review = Q(standing__state__in=PENDING, region=submission.region)
    candidates = (
        Submission.objects.filter(
            are_live("standing__") | under_review,
            longitude__range=(submission.longitude - SEARCHED_DEGREES, submission.longitude + SEARCHED_DEGREES),
            latitude__range=(submission.latitude - SEARCHED_DEGREES, submission.latitude + SEARCHED_DEGREES),
        )
        .exclude(standing__plant=submission.standing.plant_id)
        .exclude(origin__checked_file="")
        .select_related("standing")
    )
    ranks = [State.APPROVED, State.UPCOMING, *PENDING]
    site, found = site_shape(document), dict[int, tuple[Submission, float]]()
    for other in sorted(candidates, key=lambda other: ranks.index(other.standing.present)):
        theirs = moved(site_shape(other.document), other.document.enterprise.utm, document.enterprise.utm)
        distance = float(site.distance(theirs))
        if distance <= (NEAR_M if other.standing.is_live else SAME_PLANT_M):
            found.setdefault(other.standing.plant_id, (other, distance))
    return sorted(found.values(), key=lambda pair: pair[1])


def _permitted_factors(submission: Submission) -> Factors:
    """A dossier made elsewhere is permitted the totals that it prints, whatever reduction ZDG would ask of it."""
    if not submission.filing_kind.is_entered:
        return {(norm.source, norm.substance): norm.factor for norm in submission.result.norms}
    listed = emissions_result(after_measures(submission.document))
    permitted = dict(submission.permits.values_list("code", "g_s"))
    parts = {
        t.substance: permitted[t.substance] / t.g_s for t in listed.totals if 0 < permitted.get(t.substance, 0) < t.g_s
    }
    return {(norm.source, norm.substance): parts.get(norm.substance, 1.0) for norm in listed.norms}


def _at_norms(submission: Submission, set_names: Mapping[str, str]) -> Iterator[Source]:
    return sources_at_norms(submission.document, _permitted_factors(submission), set_names)


def _substances_of(submission: Submission) -> dict[str, Substance]:
    """Nobody has checked an inventory's limits, so the catalogue's take their place."""
    own = dict(submission.document.substance_by_code)
    if submission.filing_kind.has_dispersion:
        return own
    listed = catalogue_substances()
    return {code: listed.get(code, Substance(code=code)) for code in own}


def _unused_name(name: str, taken: Sequence[ModeSet]) -> str:
    while any(each.name == name for each in taken):
        name += "′"
    return name


def with_plants_near(submission: Submission, others: list[Submission]) -> Document:
    """Every plant at its norms, the others as neighbours. They replace the neighbours that the project declares.

    Each plant's sets stay its own, even where two plants use one name.
    """
    document, sets = submission.document, list(submission.document.mode_sets)
    sources = list(_at_norms(submission, {each.name: each.name for each in sets}))
    substances = dict(document.substance_by_code)
    for i, other in enumerate(others, start=1):
        substances, names = _substances_of(other) | substances, {}
        for each in other.document.mode_sets:
            names[each.name] = _unused_name(f"{i}/{each.name}", sets)
            sets.append(each.model_copy(update={"name": names[each.name]}))
        for source in _at_norms(other, names):
            assert source.geometry is not None
            shape = moved(
                shapely.geometry.shape(dict(source.geometry)), other.document.enterprise.utm, document.enterprise.utm
            )
            fields = {"number": f"{i}/{source.number}"[:20], "neighbour": True, "geometry": shape.__geo_interface__}
            sources.append(Source.model_validate(dict(source) | fields))
    known = tuple(substances.values())
    return document.changed(sources=tuple(sources), substances=known, mode_sets=tuple(sets), measures=())
