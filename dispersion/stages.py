"""The stages of long work, and how their progress is told."""

from collections.abc import Callable

from django.utils.translation import gettext_lazy as _

# Told the stage's name and how much of it is done, from 0 to 1.
StageProgress = Callable[[str, float], None]

STAGE_NAMES = {
    "reading": _("Reading the pages"),
    "control": _("Searching the 500 m line and the receptors"),
    "growth": _("Finding the room to grow"),
    "equal": _("Finding the equal reduction"),
    "least_cut": _("Finding the smallest reduction"),
    "audit": _("Checking what the verdict depends on"),
    "norms": _("Finding each plant's emissions"),
    "places": _("Calculating the settlements and receptors"),
    "grid": _("Calculating the maps"),
    "figures": _("Drawing the maps"),
    "parts": _("Laying out the pages"),
    "word": _("Writing the Word file"),
    "hours": _("Calculating hour by hour"),
    "pages": _("Laying out the pages"),
}
# The part of its job that each stage covers. A job passes only some of them, in this order.
_SPANS = {
    "reading": (0.0, 1.0),
    "control": (0.0, 0.3),
    "growth": (0.3, 0.7),
    "equal": (0.3, 0.4),
    "least_cut": (0.4, 0.7),
    "audit": (0.7, 1.0),
    "norms": (0.0, 1.0),
    "places": (0.0, 1.0),
    "grid": (0.0, 1.0),
    "figures": (0.0, 0.4),
    "parts": (0.0, 1.0),
    "word": (0.0, 1.0),
    "hours": (0.0, 1.0),
    "pages": (0.4, 1.0),
}


def unwatched(stage: str, done: float) -> None:
    pass


def job_progress(stage: str, done: float) -> float:
    start, end = _SPANS[stage]
    return start + (end - start) * done
