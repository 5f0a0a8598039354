"""One drawing often holds the whole site. A shape whose name points to another role is asked about."""

import re
from collections.abc import Sequence

from django.utils.translation import gettext as _

from inventory.geography.placing import Placed
from inventory.importing._place_names import kind_in_name
from inventory.importing.reading import Notes

MOST_ASKED = 30
_SOURCE = re.compile(r"[გgг]-? ?\d{1,6}\b", re.IGNORECASE)
_FENCE = re.compile(r"ღობე|ტერიტორი|ნაკვეთ|fence|parcel|забор|огражд|участок", re.IGNORECASE)


def _apparent_role(name: str) -> str:
    if _SOURCE.match(name):
        return "sources"
    if kind_in_name(name):
        return "receptors"
    return "fence" if _FENCE.search(name) else ""


def without_strays(shapes: Sequence[Placed], role: str, notes: Notes) -> list[Placed]:
    fitting = ("", {"neighbours": "sources", "buildings": "receptors"}.get(role, role))  # A school is a building too.
    strays = [i for i, placed in enumerate(shapes) if _apparent_role(placed.feature.name) not in fitting]
    if len(strays) == len(shapes):
        return list(shapes)  # The user has said what the file shows.
    question = _(
        "The name of this object suggests that it is not the kind of data you are importing. What do you want to do "
        "with it?"
    )
    options = {"skip": _("Leave it out"), "take": _("Import it too")}
    if len(strays) > MOST_ASKED:
        where = f"{shapes[strays[0]].where} (+{len(strays) - 1})"
        skipped = set(strays) if notes.ask("strays", where, question, options) == "skip" else set()
    else:
        skipped = {i for i in strays if notes.ask(f"shape{i + 1}", shapes[i].where, question, options) == "skip"}
    return [placed for i, placed in enumerate(shapes) if i not in skipped]
