"""Imported receptors, laid over the project's of the same names."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from math import inf
from typing import Any, Literal

from django.utils.translation import gettext as _
from shapely.geometry.base import BaseGeometry

from inventory.checks.geometry import receptor_shape
from inventory.document import Document, Receptor
from inventory.findings import BadInput, error, errors_in, warning
from inventory.formatting import fixed, plain
from inventory.importing.reading import Line, Notes
from inventory.project_file import validated
from inventory.shapes import ground_of
from inventory.values import quoted

# Many houses are called “House”, so a name alone does not make two receptors the same.
SAME_RECEPTOR_M = 50
# The key of the answer for every far receptor of the same name: "move", "add", or "ask" about each.
NAMESAKES = "namesakes"
# A surveyor's list gives the height above sea level, which would lift the receptor out of every plume.
HIGHEST_RECEPTOR_M = 100


@dataclass(frozen=True)
class Given:
    where: str
    values: Mapping[str, Any]  # the fields that the file has
    likely_kind: str | None = None  # for a new receptor whose kind the file does not state


def of_row(row: tuple[Line, dict[str, Any]]) -> Given:
    line, values = row
    if not 0 <= (height_m := values.get("height_m") or 0) <= HIGHEST_RECEPTOR_M:
        message = _("%(value)s m seems to be a height above sea level, not above the ground, so it is left out.")
        line.warn("height_m", message, value=plain(height_m))
        values = values | {"height_m": None}
    return Given(line.place("name"), {name: value for name, value in values.items() if value is not None})


def with_receptors(project: Document, given: Sequence[Given], notes: Notes, usual: Literal["move", "add"]) -> Document:
    """`usual` is what happens to a far receptor of the same name, unless the answers say otherwise."""
    receptors, read = list(project.receptors), [_valid(each, notes) for each in given]
    partners = _partners(project.receptors, read)
    for i, (each, receptor) in enumerate(zip(given, read, strict=True)):
        j, distance_m = partners.get(i, (None, inf))
        values = {name: getattr(receptor, name) for name in each.values}
        if j is not None and distance_m <= SAME_RECEPTOR_M:
            receptors[j] = receptors[j].model_copy(update=values)
        elif j is not None and _is_moved(each, j, distance_m, notes, usual):
            receptors[j] = receptors[j].model_copy(update={"outline": ()} | values)
        else:
            receptors.append(receptor if "kind" in values else _with_likely_kind(receptor, each, notes))
    return project.changed(receptors=tuple(receptors))


def _valid(given: Given, notes: Notes) -> Receptor:
    try:
        return validated(Receptor, dict(given.values))
    except BadInput as problem:
        notes.add(error("bad_cell", given.where, f"{problem.findings[0].place}: {problem.findings[0].message}"))
        return Receptor()


def _ground(receptor: Receptor) -> BaseGeometry | None:
    return None if errors_in(receptor_shape("", receptor)) else ground_of(receptor)


def _partners(old: Sequence[Receptor], new: Sequence[Receptor]) -> dict[int, tuple[int, float]]:
    """By the new one's place: its namesake's, and their distance. The nearest pair first."""
    named: dict[str, list[tuple[int, BaseGeometry | None]]] = {}
    for j, receptor in enumerate(old):
        named.setdefault(receptor.name, []).append((j, _ground(receptor)))
    pairs = []
    for i, receptor in enumerate(new):
        ground = _ground(receptor) if receptor.name in named else None
        for j, other in named.get(receptor.name, ()):
            distance_m = ground.distance(other) if ground and other else SAME_RECEPTOR_M
            if receptor.name or distance_m <= SAME_RECEPTOR_M:
                pairs.append((distance_m, i, j))
    found: dict[int, tuple[int, float]] = {}
    taken = set()
    for distance_m, i, j in sorted(pairs):
        if i not in found and j not in taken:
            found[i] = (j, distance_m)
            taken.add(j)
    return found


def _is_moved(given: Given, place: int, distance_m: float, notes: Notes, usual: str) -> bool:
    key, for_all = f"receptor{place + 1}", notes.answers.get(NAMESAKES)
    facts = _("The project already has a receptor “%(name)s”, %(distance)s m from here.") % {
        "name": quoted(given.values["name"]),
        "distance": fixed(distance_m, 0),
    }
    options = {"add": _("Another place: keep both"), "move": _("The same place: move it here")}
    if for_all == "ask" or key in notes.answers:
        return notes.ask(key, given.where, f"{facts} {_('Is this the same place?')}", options) == "move"
    if for_all in options:
        return for_all == "move"
    outcome = (
        _("It is moved here. To keep both, use --answer %(key)s=add.")
        if usual == "move"
        else _("Both are kept. To move it here instead, use --answer %(key)s=move.")
    )
    notes.add(warning("far_namesake", given.where, f"{facts} {outcome % {'key': key}}"))
    return usual == "move"


def _with_likely_kind(receptor: Receptor, given: Given, notes: Notes) -> Receptor:
    if given.likely_kind:
        return receptor.model_copy(update={"kind": given.likely_kind})
    message = _("The kind of receptor is not given. ZDG treats the receptor as a settlement, where the limit applies.")
    notes.add(warning("doubtful_cell", given.where, message))
    return receptor
