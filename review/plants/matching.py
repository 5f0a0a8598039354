"""Which plant a project is for, and so which region's service sees it first."""

from dataclasses import dataclass
from math import hypot, inf
from typing import Self

from django.db.models import Exists, OuterRef, Q, QuerySet

from inventory import earth
from inventory.document import Document, Pair, Utm
from inventory.geography.surroundings import region_at
from inventory.models import Project
from inventory.shapes import site_shape
from review.models import Holding, Plant, Standing, State, Submission
from review.plants._names import name_key

SAME_PLANT_M = 500
# Two consultants may put one site's origin in different places. Origins this close, in degrees, are looked at.
SEARCHED_DEGREES = 0.05
_SAME_PLANT_DEGREES = 0.007  # a little more than SAME_PLANT_M, anywhere in Georgia
NO_REGIONAL_SERVICE = "georgia"


def code_in(document: Document) -> str:
    return "".join(document.enterprise.identification_code.split())


@dataclass(frozen=True)
class Ground:
    """Where a plant stands: its origin, and the middle of its site, as longitude and latitude."""

    utm: Utm
    origin: Pair
    middle: Pair

    @classmethod
    def of(cls, document: Document) -> Self | None:
        """A draft's site may not be a shape yet, so this is for documents without errors."""
        utm = document.enterprise.utm
        if not earth.is_complete(utm):
            return None
        if not document.own_sources:  # A paper permit has only its position.
            return cls(utm, earth.on_earth(utm), earth.on_earth(utm))
        middle = site_shape(document).envelope.centroid
        return cls(utm, earth.on_earth(utm), earth.on_earth(utm, middle.x, middle.y))

    @property
    def region(self) -> str | None:
        return region_at(*self.middle) or region_at(*self.origin)

    def _between_m(self, first: Pair, second: Pair) -> float:
        (x1, y1), (x2, y2) = earth.on_site(self.utm, *first), earth.on_site(self.utm, *second)
        return round(hypot(x2 - x1, y2 - y1), 2)

    def _reaches(self, position: Pair) -> bool:
        """Whether a plant that is only a point stands on this ground."""
        own = dict.fromkeys([self.origin, self.middle])
        near = (
            point
            for point in own
            if max(abs(point[0] - position[0]), abs(point[1] - position[1])) < _SAME_PLANT_DEGREES
        )
        return any(self._between_m(point, position) <= SAME_PLANT_M for point in near)

    def distance_m(self, plant: Plant) -> float:
        """Between the origins or between the sites' middles, whichever is less. Infinite if the plant has no place."""
        if plant.longitude is None or plant.latitude is None:
            return inf
        between_origins = self._between_m(self.origin, (plant.longitude, plant.latitude))
        describing = Submission.objects.filter(standing__plant=plant, latitude=plant.latitude).exclude(document_file="")
        if between_origins <= SAME_PLANT_M or not (last := describing.exclude(standing__state=State.STRUCK).last()):
            return between_origins
        theirs = Ground.of(last.document)
        return min(between_origins, self._between_m(self.middle, theirs.middle) if theirs else inf)

    def plants_on_it(self, plants: QuerySet[Plant]) -> list[Plant]:
        """The nearest first. Only a plant with sources has a middle apart from its origin, for which a file is read."""
        with_sources = Submission.objects.filter(standing__plant=OuterRef("pk")).exclude(result_file="")
        close = _within(self.origin, _SAME_PLANT_DEGREES) | _within(self.middle, _SAME_PLANT_DEGREES)
        around = plants.filter(_within(self.origin, SEARCHED_DEGREES), close | Q(Exists(with_sources)))
        distances = {plant: self.distance_m(plant) for plant in around.order_by("pk")}
        return sorted((plant for plant in distances if distances[plant] <= SAME_PLANT_M), key=distances.__getitem__)


def _within(point: Pair, degrees: float) -> Q:
    longitude, latitude = ((value - degrees, value + degrees) for value in point)
    return Q(longitude__range=longitude, latitude__range=latitude)


def _identity(document: Document) -> tuple[str, Ground | None]:
    return code_in(document), Ground.of(document)


def open_plants() -> QuerySet[Plant]:
    return Plant.objects.filter(merged_into=None)


def with_code(code: str) -> Q:
    """An earlier holder's code counts too, or a seller's project would pass for another plant's."""
    return Q(identification_code=code) | Q(pk__in=Holding.objects.filter(identification_code=code).values("plant"))


def matching_plants(document: Document) -> list[Plant]:
    """Those with its identification code within 500 m. A missing code or origin matches nothing."""
    code, ground = code_in(document), Ground.of(document)
    return ground.plants_on_it(open_plants().filter(with_code(code))) if code and ground else []


def plants_at_its_address(document: Document, plants: QuerySet[Plant]) -> list[Plant]:
    """With its code too, wherever they are placed: one of the two origins may be mistyped."""
    code, address = code_in(document), document.enterprise.actual_address
    return list(plants.filter(with_code(code), address=address)) if code and address else []


def _unplaced_namesakes(document: Document) -> list[Plant]:
    """Those with a paper permit and its code or name, which neither a position nor an address tells apart from it."""
    code, enterprise = code_in(document), document.enterprise
    name, address = name_key(enterprise.name), name_key(enterprise.actual_address)
    on_paper = open_plants().filter(standings__submission__origin__is_paper=True).distinct()
    return [
        plant
        for plant in (on_paper.filter(latitude=None) if earth.is_complete(enterprise.utm) else on_paper)
        if name_key(plant.name) == name or (code and plant.identification_code == code)
        if not address or name_key(plant.address) in ("", address)
    ]


def earlier_plants(project: Project) -> list[Plant]:
    """Those that the project was filed for, the latest first, and then those of the projects that it renews."""
    plants: list[Plant] = []
    ancestor: Project | None = project
    while ancestor:
        for standing in Standing.objects.filter(submission__project=ancestor).select_related("plant").order_by("-pk"):
            plants.append(standing.plant.merged_into or standing.plant)
        ancestor = ancestor.renews
    return list(dict.fromkeys(plants))


def _could_be(plant: Plant, document: Document) -> bool:
    """Neither its place nor its code says otherwise. A buyer's code is not known until the buyer files."""
    code, ground = code_in(document), Ground.of(document)
    if ground and plant.latitude is not None and ground.distance_m(plant) > SAME_PLANT_M:
        return False
    holding = plant.holdings.last()
    present_code = holding.identification_code if holding else plant.identification_code
    if plant.sold_at and present_code != plant.identification_code:
        return True  # The transfer may have given it wrongly.
    return not (code and present_code) or Plant.objects.filter(with_code(code), pk=plant.pk).exists()


def plant_for(project: Project, document: Document) -> Plant | None:
    """None if it is a new one. The document must have no errors."""
    last = project.submissions.last()
    # What the reviewer said of the last version holds while the code and the ground stay.
    if last and _identity(last.document) == _identity(document):
        return earlier_plants(project)[0]
    matches = matching_plants(document)
    own = next((plant for plant in earlier_plants(project) if _could_be(plant, document)), None)
    # A plant that had norms stays the project's, or those norms would stay in force beside the new ones.
    if own and (own in matches or own.holdings.exists()):
        return own
    return matches[0] if matches else own


def _was_a_slip(earlier: Submission, region_now: str | None) -> bool:
    """Whether an earlier version named a region that the plant plainly does not lie in."""
    if earlier.longitude is not None and earlier.latitude is not None:
        return region_at(earlier.longitude, earlier.latitude) == NO_REGIONAL_SERVICE
    return earlier.standing.state == State.WITHDRAWN and region_now == NO_REGIONAL_SERVICE


def region_for(project: Project, document: Document, plant: Plant, before: Submission | None = None) -> str:
    """By its place, then by its history, and only then by what the project declares."""
    ground = Ground.of(document)
    by_place = ground.region if ground else None
    # Without a place, a changed code does not make it another plant in another region.
    return _region_of(document, by_place, [plant] if by_place else [plant, *earlier_plants(project)], before)


def _region_of(document: Document, by_place: str | None, plants: list[Plant], before: Submission | None = None) -> str:
    if by_place and by_place != NO_REGIONAL_SERVICE:
        return by_place
    if not plants:
        return document.site.region
    history = Submission.objects.filter(Q(standing__plant__in=plants) | Q(standing__plant__merged_into__in=plants))
    history = history.exclude(standing__state=State.STRUCK)
    history = history.filter(pk__lt=before.pk) if before else history
    for earlier in history.exclude(region=NO_REGIONAL_SERVICE).select_related("standing").reverse():
        if not _was_a_slip(earlier, by_place):
            return str(earlier.region)
    return document.site.region


def describe(plant: Plant, document: Document, region: str) -> None:
    """Saves the document's particulars as the plant's. What it leaves out stays."""
    enterprise = document.enterprise
    plant.name, plant.region = enterprise.name, region
    plant.identification_code = code_in(document) or plant.identification_code
    plant.address = enterprise.actual_address or plant.address
    if earth.is_complete(enterprise.utm):
        plant.longitude, plant.latitude = earth.on_earth(enterprise.utm)
    if not plant.sold_at:
        plant.holder = enterprise.name
    plant.save()
