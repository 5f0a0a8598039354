"""What the pages, the files and the command say of a town."""

from collections.abc import Iterator

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from inventory.formatting import plain
from review.town._town import Town

REASONS = {
    "no_position": gettext_lazy("Its position is not given, or is outside Georgia."),
    "no_sources": gettext_lazy("ZDG has none of its sources."),
}


def method_in_words() -> str:
    return _(
        "This calculation is advisory. Each plant emits at its norms, and a plant with an inventory report emits what "
        "that report states. The background and the neighbours entered in the projects are left out, so the real "
        "concentrations can be higher."
    )


def remarks_on(town: Town) -> Iterator[str]:
    speed = {"speed": plain(town.winds.fastest_m_s)}
    if town.wind_95_m_s:
        yield _("Winds up to %(speed)s m/s were tried, which is the highest u* among these plants.") % speed
    else:
        yield _("None of these plants gives u*, so all winds up to %(speed)s m/s were tried.") % speed
    if codes := ", ".join(town.limits_from_projects):
        message = _("The catalogue has no limit for %(codes)s, so the lowest limit among the projects is used.")
        yield message % {"codes": codes}
    if codes := ", ".join(town.other_limits):
        yield _("Some projects have their own limit for %(codes)s. The catalogue's limit is used.") % {"codes": codes}
    if codes := ", ".join(substance.code for substance in town.substances if substance.code not in town.limits):
        yield _("These substances have no limit, so they are not calculated: %(codes)s.") % {"codes": codes}
    for member in town.members:
        if member.without_norm:
            message = _("%(plant)s has no admissible norm for %(codes)s, so these emissions count as entered.")
            yield message % {"plant": member.name, "codes": ", ".join(member.without_norm)}
