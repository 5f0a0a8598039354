"""What entering paper permits would do: each one's plant, its conflicts and its possible duplicates.

It only reads, so a preview needs no lock and stores nothing. The entry itself then follows the same plan.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date

from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.models import Kind, User
from inventory._filing_kinds import FILING_KINDS
from inventory.document import Document, Pair
from inventory.findings import Finding, error, warning
from inventory.formatting import day
from inventory.glossary import CHOICES
from review.models import Origin, Plant, Standing, State
from review.paper._regions import regions_named
from review.paper.permit import PaperPermit
from review.plants import matching, permits
from review.plants._names import name_key, number_key


@dataclass(eq=False)
class Target:
    """A plant of the register, or one that this list adds to it."""

    name: str
    code: str
    address_key: str
    position: Pair | None
    region: str
    plant: Plant | None = None
    standings: list[Standing] = field(default_factory=list)  # agreed; those of this list are not saved yet
    place: str = ""  # of its first row, if this list adds it


@dataclass(frozen=True)
class Entry:
    permit: PaperPermit
    document: Document
    target: Target
    region: str
    twin: Target | None  # It may be the same plant, and the authority is to settle that.


@dataclass
class Plan:
    entries: list[Entry] = field(default_factory=list)  # in the order of their first days
    findings: list[Finding] = field(default_factory=list)


def plan_of(listed: Sequence[tuple[PaperPermit, Document]], user: User, plant: Plant | None = None) -> Plan:
    """A `plant` is the one that the only permit is known to be for."""
    planner = _Planner([document for _permit, document in listed], user, plant)
    for permit, document in sorted(listed, key=lambda pair: pair[0].valid_from):
        planner.add(permit, document)
    return planner.plan


def standing_of(permit: PaperPermit) -> Standing:
    """With its days alone."""
    return Standing(
        state=State.APPROVED,
        holder=permit.enterprise.name,
        approved_on=min(permit.valid_from, timezone.localdate()),
        valid_from=permit.valid_from,
        valid_until=permit.valid_until,
        ends_on=permit._ends_on,
    )


def _shared_until(one: Standing, other: Standing) -> date | None:
    """The last day that both are in force, if there is one."""
    first = max(one.first_day or date.max, other.first_day or date.max)
    if not (one.reaches(first) and other.reaches(first)):
        return None
    return min(one.last_day or date.max, other.last_day or date.max)


def _period(standing: Standing) -> str:
    return f"{day(standing.first_day)} – {day(standing.last_day) if standing.last_day else '…'}"


class _Planner:
    def __init__(self, documents: Sequence[Document], user: User, plant: Plant | None) -> None:
        self.user, self.chosen, self.plan = user, plant, Plan()
        self.registered: dict[int, Target] = {}
        self.by_code: defaultdict[str, list[Target]] = defaultdict(list)
        self.by_name: defaultdict[str, list[Target]] = defaultdict(list)
        self.readable = set(Plant.objects.for_user(user).values_list("pk", flat=True))
        self._load_plants(documents)
        self.numbers: defaultdict[str, list[tuple[str, date | None, str]]] = defaultdict(list)
        entered = Origin.objects.filter(is_paper=True).exclude(submission__standing__state=State.STRUCK)
        columns = ("permit_number", "submission__enterprise", "submission__standing__valid_from")
        for number, name, first_day in entered.values_list(*columns):
            self.numbers[number_key(number)].append((name, first_day, ""))

    def _load_plants(self, documents: Sequence[Document]) -> None:
        """All that have, or have had, one of these codes or names."""
        codes = {matching.code_in(document) for document in documents} - {""}
        names = {name_key(document.enterprise.name) for document in documents}
        plants = matching.open_plants()
        by_code: set[tuple[int, str]] = set()
        for column in ("identification_code", "holdings__identification_code"):
            by_code.update(plants.filter(**{f"{column}__in": codes}).values_list("pk", column))
        spellings = {(key, name) for key, *known in plants.values_list("pk", "name", "holder") for name in known}
        by_name = {(key, found) for key, name in spellings if (found := name_key(name)) in names}
        keys = {key for key, _value in by_code | by_name} | ({self.chosen.pk} if self.chosen else set())
        for plant in Plant.objects.filter(pk__in=keys):
            position = None if plant.longitude is None or plant.latitude is None else (plant.longitude, plant.latitude)
            facts = (plant.name, plant.identification_code, name_key(plant.address), position, plant.region)
            self.registered[plant.pk] = Target(*facts, plant)
        for standing in Standing.objects.filter(plant__in=keys, approved_on__isnull=False):
            self.registered[standing.plant_id].standings.append(standing)
        for index, pairs in ((self.by_code, by_code), (self.by_name, by_name)):
            for key, value in sorted(pairs):
                index[value].append(self.registered[key])

    def add(self, permit: PaperPermit, document: Document) -> None:
        target, standing = self._target_for(permit, document), standing_of(permit)
        region = self._region(permit, document, target)
        if not permit.valid_until:
            standing.ends_on = min(
                filter(None, [standing.ends_on, permits._next_first_day(standing, target.standings)]), default=None
            )
        conflicts = [*self._beyond_right(permit, region), *self._repeats(permit)]
        if conflicts := conflicts or list(self._overlaps(permit, standing, target)):
            self.plan.findings += conflicts
            return
        self._end_reports(permit, standing, target)
        self._note_number(permit)
        twin = self._twin(permit, document, standing, target)
        target.standings.append(standing)
        target.region = region
        self.plan.entries.append(Entry(permit, document, target, region, twin))

    def _warn(self, code: str, permit: PaperPermit, message: str, **values: object) -> None:
        self.plan.findings.append(warning(code, permit.place, message, **values))

    def _target_for(self, permit: PaperPermit, document: Document) -> Target:
        code, ground, enterprise = matching.code_in(document), matching.Ground.of(document), document.enterprise
        if self.chosen:
            return self.registered[self.chosen.pk]
        same_code = self.by_code.get(code, []) if ground else []
        matches = matching.matching_plants(document) if any(target.plant for target in same_code) else []
        if matches and matches[0].pk in self.registered:
            return self.registered[matches[0].pk]
        for target in same_code:
            if not target.plant and ground and target.position and ground._reaches(target.position):
                return target
        facts = (enterprise.name, code, name_key(enterprise.actual_address), ground.origin if ground else None)
        target = Target(*facts, matching.NO_REGIONAL_SERVICE, place=permit.place)
        self.by_name[name_key(enterprise.name)].append(target)
        if code:
            self.by_code[code].append(target)
        return target

    def _region(self, permit: PaperPermit, document: Document, target: Target) -> str:
        """As `matching.region_for` will find it."""
        ground = matching.Ground.of(document)
        by_place = ground.region if ground else None
        region = matching._region_of(document, by_place, [target.plant] if target.plant else [])
        if region == matching.NO_REGIONAL_SERVICE and not (by_place or target.plant):
            region = target.region
        named = {by_place} if by_place else regions_named(document.enterprise.actual_address)
        if named and region not in named:
            message = _(
                "The region is “%(region)s”, but the plant's position or address lies in “%(other)s”. Check the region."
            )
            self._warn("region", permit, message, region=CHOICES["region"][region], other=CHOICES["region"][min(named)])
        return region

    def _beyond_right(self, permit: PaperPermit, region: str) -> Iterator[Finding]:
        deciding = FILING_KINDS[permit.kind].deciding_authority(region)
        if self.user.kind != Kind.NATIONAL and (self.user.kind, deciding) != (region, "regional"):
            message = _("A regional service can enter only the inventory reports of its own region.")
            yield error("other_region", permit.place, message)

    def _repeats(self, permit: PaperPermit) -> Iterator[Finding]:
        """A permit with no place matches no plant, so the same row twice is known by its number."""
        own = name_key(permit.enterprise.name)
        for name, first_day, place in self.numbers[number_key(permit.number)]:
            if first_day == permit.valid_from and name_key(name) == own:
                message = _("The permit %(number)s of %(name)s is already in the register.")
                if place:
                    message = _(
                        "The permit %(number)s of %(name)s is listed twice. The other entry is here: %(other)s."
                    )
                yield error("entered", permit.place, message, number=permit.number, name=name, other=place)
                return

    def _note_number(self, permit: PaperPermit) -> None:
        own, same_number = name_key(permit.enterprise.name), self.numbers[number_key(permit.number)]
        if any(name_key(name) != own for name, _first_day, _place in same_number):
            message = _("Another enterprise's permit already has the number %(number)s.")
            self._warn("odd_permit", permit, message, number=permit.number)
        elif same_number:
            message = _("This enterprise already has a permit with the number %(number)s, from %(first)s.")
            self._warn("odd_permit", permit, message, number=permit.number, first=day(same_number[0][1]))
        same_number.append((permit.enterprise.name, permit.valid_from, permit.place))

    def _overlaps(self, permit: PaperPermit, standing: Standing, target: Target) -> Iterator[Finding]:
        for other in target.standings:
            if _shared_until(standing, other) and not gives_way(other, standing):
                message = _(
                    "%(name)s already has an agreed document for this period: %(period)s. A plant can have only one "
                    "permit at a time."
                )
                yield error("overlap", permit.place, message, name=target.name, period=_period(other))

    def _end_reports(self, permit: PaperPermit, standing: Standing, target: Target) -> None:
        for report in (other for other in target.standings if _shared_until(standing, other)):
            report.ends_on = permit.valid_from
            message = _("The inventory report of %(name)s from %(first)s will stop being valid from %(day)s.")
            days = {"first": day(report.first_day), "day": day(report.ends_on)}
            self._warn("ends_report", permit, message, name=report.holder, **days)

    def _twin(self, permit: PaperPermit, document: Document, standing: Standing, target: Target) -> Target | None:
        """Another plant with its code or name and a permit for the same days, which no position tells apart from it."""
        ground, doubtful = matching.Ground.of(document), None
        namesakes = self.by_name.get(name_key(document.enterprise.name), [])
        for other in dict.fromkeys([*self.by_code.get(matching.code_in(document), []), *namesakes]):
            has_addresses = bool(target.address_key and other.address_key)
            is_same_address = has_addresses and target.address_key == other.address_key
            if ground and other.position:
                is_likely = is_possible = is_same_address or ground._reaches(other.position)
            else:
                # One list spells an address in one way, but the register may have it in another.
                is_likely = is_same_address or not has_addresses
                is_possible = is_likely or bool(other.plant and not doubtful)
            if other is target or not is_possible:
                continue
            if until := max(filter(None, (_shared_until(standing, one) for one in other.standings)), default=None):
                if is_likely:
                    self._warn_of_twin(permit, other)
                    return other if until >= timezone.localdate() else None
                doubtful = other
        if doubtful:
            self._warn_of_twin(permit, doubtful)
        return None

    def _warn_of_twin(self, permit: PaperPermit, other: Target) -> None:
        if other.plant and other.plant.pk not in self.readable:
            message = _("This plant may be in the register twice. The national authority will decide whether it is.")
            self._warn("possible_duplicate", permit, message)
            return
        message = _(
            "This may be the same plant as %(other)s, which has a permit for the same days. If it is, its emissions "
            "would be counted twice. Check the identification code and the position."
        )
        where = f"№{other.plant.pk}" if other.plant else other.place
        self._warn("possible_duplicate", permit, message, other=f"{other.name} ({where})")


def gives_way(older: Standing, newer: Standing) -> bool:
    """A report with no term lasts until the plant's next document."""
    is_earlier = (older.first_day or date.max) < (newer.first_day or date.min)
    return is_earlier and not older.valid_until and older.state != State.ANNULLED
