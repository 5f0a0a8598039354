"""Three ways: the log as it was downloaded, the file, and the log as it is now."""

import math
from collections import defaultdict
from collections.abc import Hashable, Sequence
from itertools import product
from typing import Any

from django.utils.translation import gettext as _

from inventory.importing.reading import Line
from monitoring._workbook.rows import Fields

COLUMN_OF_FIELD = {"mg_m3": "concentration", "flow_m3_s": "flow"}
# A figure, its unit and its reference oxygen are one value.
CONCENTRATION_FIELDS = {"mg_m3", "normal", "reference_oxygen_percent"}
_MOST_COMPARISONS = 2500


def differing(one: Fields, other: Fields) -> set[str]:
    """The fields of `one`. Saving and reading may change the last digits of a number, and the spaces of a text."""
    return {name for name, value in one.items() if not _is_same(value, other.get(name))}


def _is_same(one: Any, other: Any) -> bool:
    if isinstance(one, float) and isinstance(other, float):
        return math.isclose(one, other, rel_tol=1e-9)
    if isinstance(one, str) and isinstance(other, str):
        return one.split() == other.split()
    return bool(one == other)


def paired(these: dict[int, Fields], those: dict[int, Fields], key: Sequence[str]) -> dict[int, int]:
    """Among rows with one key, the most alike go together, because either side may have lost one."""
    groups: dict[Hashable, tuple[list[int], list[int]]] = defaultdict(lambda: ([], []))
    for side, rows in enumerate((these, those)):
        for i, row in rows.items():
            groups[tuple(map(row.get, key))][side].append(i)
    pairs: dict[int, int] = {}
    taken = set()
    for left, right in groups.values():
        is_small = len(left) * len(right) <= _MOST_COMPARISONS
        candidates = product(left, right) if is_small else zip(left, right, strict=False)
        for _count, i, j in sorted((len(differing(these[i], those[j])), i, j) for i, j in candidates):
            if i not in pairs and j not in taken:
                pairs[i] = j
                taken.add(j)
    return pairs


def changes(written: Fields, downloaded: Fields, present: Fields, line: Line) -> Fields:
    """What the person changed in the row. A cell that the log has changed too gets a warning."""
    names = differing(written, downloaded)
    if names & CONCENTRATION_FIELDS:
        names |= CONCENTRATION_FIELDS
        written = {"reference_oxygen_percent": None} | written
    contested = names & differing(present, downloaded) & differing(written, present)
    message = _("This value was also changed in ZDG after you downloaded the file. The file's value replaces it.")
    for column in sorted({COLUMN_OF_FIELD.get("mg_m3" if name == "normal" else name, name) for name in contested}):
        line.warn(column, message)
    return {name: written[name] for name in names}
