"""A rule is one small function from a checked document to its doubts."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Literal

from dispersion.audit.doubt import Doubt
from inventory.document import Document

Doubts = Iterator[Doubt]
Test = Callable[[Document], Doubts]
# What an input is held against: the place and annex 1, physics, ZDG's tables, or the project's other entries.
Witness = Literal["place", "physics", "tables", "project"]


@dataclass(frozen=True)
class Rule:
    """All but `test` is for the docs. `inputs` are the ends of the paths that it holds, like "releases.g_s"."""

    place: str
    when: str
    test: Test
    witness: Witness = "project"
    inputs: tuple[str, ...] = ()


def rule(place: str, when: str, witness: Witness = "project", inputs: str = "") -> Callable[[Test], Rule]:
    return lambda test: Rule(place, when, test, witness, tuple(inputs.split()))
