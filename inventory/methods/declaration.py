"""What a method declares. Its form, its command, its API, its documentation and its chapter all come from this."""

from django.utils.translation import gettext_lazy

from inventory.methods.inputs import (
    LARGEST,
    MOST_LISTED,
    Choice,
    Code,
    Coefficient,
    Input,
    Nature,
    Overlaps,
    Quantity,
    Shares,
)
from inventory.methods.working import Method

__all__ = [
    "ACTIVITIES",
    "FINE_AEROSOL",
    "LARGEST",
    "MOST_LISTED",
    "PERCENT",
    "POSITIVE",
    "TINY",
    "Choice",
    "Code",
    "Coefficient",
    "Input",
    "Method",
    "Nature",
    "Overlaps",
    "Quantity",
    "Shares",
]

TINY = 1e-9
PERCENT = (0.0, 100.0)
POSITIVE = (TINY, LARGEST)
FINE_AEROSOL = 1.0  # F, article 6, paragraph 1
ACTIVITIES = {
    "general": gettext_lazy("Any factor or measurement"),
    "wastewater": gettext_lazy("Wastewater surfaces"),
    "mining": gettext_lazy("Mining and quarry dust"),
    "processing": gettext_lazy("Stone, asphalt and fuel burning"),
    "bulk": gettext_lazy("Bulk materials"),
    "petroleum": gettext_lazy("Tanks, filling stations and pumps"),
    "workshop": gettext_lazy("Welding, cutting and painting"),
    "trades": gettext_lazy("Kilns, furnaces, power, farms, food and waste"),
}
