"""Starting, saving, closing and correcting a plant's year. Each step checks the right and takes the lock itself."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import date, datetime

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import Max, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.models import User
from inventory.document import TEXT_LENGTH
from inventory.files import digest_of, require_kind
from inventory.findings import BadInput, Conflict, Finding, errors_in, refusal
from inventory.formatting import day
from inventory.models import Project
from inventory.paths import steps_of
from inventory.store.uploads import LARGEST_UPLOADS_BYTES, storing
from monitoring._agreed import Span, bases_of, family_of, plant_agreements, spans_between, spans_of
from monitoring.log import FORMAT, Log, MeasureDone
from monitoring.models import PlantYear, SampleProtocol, YearVersion
from monitoring.report import Basis, check_log, periods_of, report_of
from review._freezing import scan_ending
from review.models import ONE_DAY, Plant
from review.plants.holders import parties_to


def years_of(project: Project, user: User) -> QuerySet[PlantYear]:
    """With those that were started under the projects before and after it."""
    return PlantYear.objects.for_user(user).filter(project__in=family_of(project))


def years_to_start(project: Project, user: User) -> list[int]:
    family = family_of(project)
    started = set(PlantYear.objects.filter(project__in=family, sold_on=None).values_list("year", flat=True))
    return [year for year, spans in _held_years(family).items() if year not in started and _home_of(spans, user)]


def _bought_on(family: Sequence[Project]) -> date | None:
    plants = Plant.objects.filter(standings__submission__project__in=family)
    return _day_of(plants.aggregate(last=Max("sold_at"))["last"])


def _day_of(moment: datetime | None) -> date | None:
    return timezone.localdate(moment) if moment else None


def _held_years(family: Sequence[Project]) -> dict[int, list[Span]]:
    """The years up to this one in which the present holder has had an agreed document."""
    agreements, bought_on = plant_agreements(family), _bought_on(family) or date.min
    years = range(agreements[0].first_day.year, timezone.localdate().year + 1) if agreements else ()
    found = {year: spans_between(agreements, max(date(year, 1, 1), bought_on), date(year, 12, 31)) for year in years}
    return {year: spans for year, spans in found.items() if spans}


def _home_of(spans: Sequence[Span], user: User) -> Project | None:
    return next((span.version.project for span in spans if _keeps_logs(span.version.project, user)), None)


def _keeps_logs(project: Project, user: User) -> bool:
    """The operator's people only read the project itself, but they type its logs."""
    return any(user.edits_for(party) for party in parties_to(project))


def require_keeper(project: Project, user: User) -> None:
    if not _keeps_logs(project, user):
        raise _refuse_step()


def _refuse_step() -> PermissionDenied:
    return PermissionDenied(_("You are not allowed to take this step."))


@transaction.atomic
def start_year(project: Project, year: int, user: User) -> PlantYear:
    """Asked twice, it gives the same one."""
    family = family_of(project)
    family = list(Project.objects.select_for_update().filter(pk__in=[one.pk for one in family]).order_by("pk"))
    require_keeper(family[family.index(project)], user)
    if started := PlantYear.objects.filter(project__in=family, year=year, sold_on=None).first():
        if not started.is_kept_by(user):
            raise _refuse_step()
        return started
    if not (spans := _held_years(family).get(year)):
        message = _("No log can be started for %(year)s: the year has not begun, or you had no agreed document in it.")
        raise refusal("not_agreed", message, "year", year=year)
    if not (home := _home_of(spans, user)):
        raise _refuse_step()
    return _create_year(home, year, spans, _bought_on(family))


def _create_year(home: Project, year: int, spans: Sequence[Span], bought_on: date | None) -> PlantYear:
    log = Log(format=FORMAT, year=year, measures_done=_measures_done_before(year, spans[0]))
    log = log.model_copy(update={"periods": len(periods_of(log, [span.basis for span in spans]))})
    held_from = bought_on if bought_on and bought_on.year == year else None
    return PlantYear.objects.create(project=home, year=year, log_data=log.model_dump(mode="json"), held_from=held_from)


def _measures_done_before(year: int, first: Span) -> tuple[MeasureDone, ...]:
    """A measure's index holds only in its own document. What a seller has installed stays installed."""
    earlier = PlantYear.objects.filter(project__in=family_of(first.version.project), year__lte=year)
    agreement = next(one for one in plant_agreements([first.version.project]) if one.version == first.version)
    done = (one for plant_year in earlier for one in plant_year.log.measures_done)
    carried = {
        one.measure: one for one in done if one.date and one.date < first.first_day and agreement.covers(one.date)
    }
    return tuple(carried.values())


@contextmanager
def locked_year(plant_year: PlantYear, user: User) -> Iterator[PlantYear]:
    """The year as it stands, which nobody else changes until the block ends."""
    with transaction.atomic():
        present = PlantYear.objects.select_for_update().get(pk=plant_year.pk)
        if not present.is_kept_by(user):
            raise _refuse_step()
        yield present


def _require_open(plant_year: PlantYear) -> None:
    if plant_year.is_closed:
        raise Conflict.of("closed", _("This year is closed. To change it, start a correction."))


def mark_of(log: Log) -> str:
    return digest_of(log.model_dump_json().encode())


def require_unchanged(log: Log, mark: str) -> None:
    if mark != mark_of(log):
        raise Conflict.of("changed", _("The log has changed since you opened it. Check it, and try again."))


def new_errors(stored: Log, log: Log, bases: Sequence[Basis]) -> list[Finding]:
    """A corrected agreement can leave errors in several periods. They must not block each other's correction."""
    errors = errors_in(check_log(log, bases))
    known = {_fault(one, stored) for one in errors_in(check_log(stored, bases))} if errors else set()
    return [one for one in errors if _fault(one, log) not in known]


def _fault(finding: Finding, log: Log) -> tuple[str, object]:
    """By its row's content, since deleting a row changes the numbers of the others."""
    name, *inner = steps_of(finding.place) or [""]
    value = getattr(log, str(name), None)
    return finding.code, value[inner[0]] if inner and value else value


def add_protocol(plant_year: PlantYear, content: bytes, user: User) -> SampleProtocol:
    with locked_year(plant_year, user) as present:
        _require_open(present)
        require_kind(content, "attachment")
        if known := present.protocols.filter(digest=digest_of(content)).first():
            return known
        if sum(present.protocols.values_list("size", flat=True)) + len(content) > LARGEST_UPLOADS_BYTES:
            message = _("A year's protocols must not exceed %(size)s MB in total.")
            raise refusal("files_too_large", message, size=LARGEST_UPLOADS_BYTES // 2**20)
        described = {"digest": digest_of(content), "size": len(content), "ending": scan_ending(content)}
        return present.protocols.create(file=storing(content), **described)


def save_log(plant_year: PlantYear, log: Log, user: User) -> PlantYear:
    """A log with new errors is refused. One with missing hours is only unfinished."""
    with locked_year(plant_year, user) as present:
        _require_open(present)
        if log.year != present.year:
            raise refusal("wrong_year", _("This log must be for the year %(year)s."), "year", year=present.year)
        if errors := new_errors(present.log, log, bases_of(present)):
            raise BadInput(errors)
        attached = {"", *present.protocols.values_list("digest", flat=True)}
        for index, sample in enumerate(log.samples):
            if sample.protocol.file not in attached:
                message = _("The file named here is missing or damaged.")
                raise refusal("missing_file", message, f"samples[{index}].protocol")
        _require_own_samples(present, log)
        present.log_data, present.changed_at = log.model_dump(mode="json"), timezone.now()
        present.save()
        return present


def _require_own_samples(plant_year: PlantYear, log: Log) -> None:
    """In a year of sale, a sample of the other holder's days would be this holder's excess."""
    first, last, known = plant_year.first_day, plant_year.last_day, set(plant_year.log.samples)
    for index, sample in enumerate(log.samples):
        if sample.date and not first <= sample.date <= last and sample not in known:
            message = _("The plant was sold in this year, so this log covers only %(first)s to %(last)s.")
            raise refusal("other_holder", message, f"samples[{index}].date", first=day(first), last=day(last))


def close_year(plant_year: PlantYear, user: User) -> YearVersion:
    """Freezes the log as `plant_year` has it, with its report."""
    with locked_year(plant_year, user) as present:
        _require_open(present)
        require_unchanged(present.log, mark_of(plant_year.log))
        spans = spans_of(present)
        report = report_of(present.log, [span.basis for span in spans])
        if not report.is_complete:
            message = _("The year cannot be closed while hours are missing. Enter 0 for a unit that did not work.")
            raise Conflict.of("incomplete", message)
        version = present.versions.create(
            version=present.versions.count() + 1,
            reason=present.correction_reason,
            log_file=storing(present.log.model_dump_json().encode()),
            report_file=storing(report.model_dump_json().encode()),
            agreed=[span.as_data() for span in spans],
            user=user,
        )
        present.is_closed, present.correction_reason = True, ""
        present.save()
        return version


def start_correction(plant_year: PlantYear, reason: str, user: User) -> PlantYear:
    """The last version stays as it is, and counts until the year is closed again."""
    with locked_year(plant_year, user) as present:
        if not present.is_closed:
            raise Conflict.of("not_closed", _("This year is open, so it can be changed without a correction."))
        reason = "".join(sign for sign in reason if sign.isprintable() or sign == "\n")[:TEXT_LENGTH]
        if not reason.strip():
            raise refusal("missing_value", _("Enter the reason for the correction."))
        present.is_closed, present.correction_reason = False, reason.strip()
        present.save()
        return present


def leave_years_with_seller(instance: Plant, raw: bool, **_signal: object) -> None:
    """A sale is recorded while the projects are still the seller's, who must still report the days until then."""
    before = Plant.objects.filter(pk=instance.pk).first() if instance.sold_at and not raw else None
    if not before or before.sold_at == instance.sold_at:
        return
    bought_on, sold_on = _day_of(before.sold_at), timezone.localdate(instance.sold_at)
    filed = Project.objects.filter(submissions__standing__plant=instance).distinct()
    families = {tuple(family_of(project)) for project in filed}
    for family in families:
        held, agreements = PlantYear.objects.filter(project__in=family, sold_on=None), plant_agreements(family)
        for year in (sold_on.year - 1, sold_on.year):
            days = max(date(year, 1, 1), bought_on or date.min), min(date(year, 12, 31), sold_on - ONE_DAY)
            if (spans := spans_between(agreements, *days)) and not held.filter(year=year).exists():
                _create_year(spans[0].version.project, year, spans, bought_on)
        for plant_year in held.select_related("project"):
            plant_year.sold_on = sold_on
            plant_year.seller_organisation_id = plant_year.project.organisation_id
            plant_year.seller_operator_id = plant_year.project.operator_id
            plant_year.save()


def keep_closed_years(instance: Project, **_signal: object) -> None:
    """A project with a submission is never deleted, so only its copies need this."""
    years = PlantYear.objects.filter(project__in=family_of(instance))
    copies = set(instance.filed_copies.values_list("pk", flat=True))
    versions = YearVersion.objects.filter(plant_year__in=years)
    if any(span.get("copy") in copies for version in versions for span in version.agreed):
        raise refusal(
            "closed_years", _("The project cannot be deleted, because the log of a closed year is based on it.")
        )
