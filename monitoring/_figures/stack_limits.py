"""A sample in mg/Nm³ at its source's reference oxygen, against the limit in the agreed document."""

from django.utils.translation import gettext as _

from inventory._stack_gas import AIR_OXYGEN_PERCENT, normal_m3, reference_m3
from inventory.checks.common import Findings
from inventory.findings import warning
from inventory.formatting import plain
from monitoring._figures.samples import Reading
from monitoring._figures.types import SampleInStack


def _lacking_field(reading: Reading) -> str:
    sample, needs_oxygen = reading.sample, reading.state.source.reference_oxygen_percent is not None
    if sample.temperature_c is None:
        return "temperature_c"
    return "oxygen_percent" if needs_oxygen and sample.oxygen_percent in (None, AIR_OXYGEN_PERCENT) else ""


def in_stack(reading: Reading) -> SampleInStack | None:
    """None where the source has neither a reference oxygen nor a limit for the substance."""
    sample, source = reading.sample, reading.state.source
    limit = next((one.mg_nm3 for one in source.stack_limits if one.substance == reading.code), None)
    if limit is None and source.reference_oxygen_percent is None:
        return None
    mg_nm3 = None
    if not _lacking_field(reading):
        normal = normal_m3(sample.temperature_c or 0.0, sample.moisture_percent)
        mg_nm3 = sample.actual_mg_m3 / (normal * reference_m3(sample.oxygen_percent, source.reference_oxygen_percent))
    return SampleInStack(
        sample=reading.index,
        date=sample.date,
        source=sample.source,
        substance=reading.code,
        mg_nm3=mg_nm3,
        reference_oxygen_percent=source.reference_oxygen_percent,
        limit_mg_nm3=limit,
    )


def unchecked_limit(place: str, reading: Reading) -> Findings:
    found, usual = in_stack(reading), reading.state.source.moisture_percent
    if found and found.limit_mg_nm3 is not None and found.mg_nm3 is None:
        message = _(
            "The source has a limit in mg/Nm³ for this substance. To check it, ZDG needs the gas temperature and, for "
            "a reference oxygen, an oxygen under 21 %."
        )
        yield warning("unchecked_stack_limit", f"{place}.{_lacking_field(reading)}", message)
    elif usual and (found or reading.sample.normal) and not reading.sample.moisture_percent:
        message = _(
            "The project gives this source's gas %(moisture)s %% of moisture, but the sample has none. ZDG converts "
            "the sample as dry gas. Enter its moisture."
        )
        yield warning("dry_sample", f"{place}.moisture_percent", message, moisture=plain(usual))
