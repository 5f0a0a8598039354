"""What the source screen says of a source that stands in a building's wake."""

from django.utils.translation import gettext as _

from inventory._filing_kinds import is_used
from inventory.document import Document
from inventory.findings import Finding, errors_in, warning
from inventory.formatting import plain
from inventory.paths import steps_of


def about_wake(draft: Document, index: int, checked: list[Finding]) -> list[Finding]:
    """As soon as the source has a place, a height and a sound outlet, whatever its units still lack."""
    wrong = (steps_of(finding.place) for finding in errors_in(checked))
    is_unsound = any(steps[:2] == ["sources", index] and steps[2:3] != ["units"] for steps in wrong)
    if is_unsound or not (draft.buildings and is_used(draft, "buildings.height_m")):
        return []
    if any(finding.code == "too_many" for finding in checked):  # Then nothing else has been checked.
        return []
    from dispersion.weather._wakes import in_wakes, influences  # The engine takes a second to load.

    message = _(
        "This source stands in the wake of a building: %(buildings)s. The wake brings the plume down, so real "
        "concentrations may be higher than the legal method gives. From a height of %(height)s m, the source is "
        "clear of it in every wind."
    )
    return [
        warning(
            "in_wake",
            f"sources[{index}]",
            message,
            buildings="; ".join(name or _("without a name") for name in found.buildings),
            height=plain(found.clear_height_m),
        )
        for found in in_wakes(influences(draft, [draft.sources[index]]))
    ]
