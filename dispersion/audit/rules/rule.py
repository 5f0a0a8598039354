"""A rule is one small function from a checked document to its doubts."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from dispersion.audit.doubt import Doubt
from inventory.document import Document

Doubts = Iterator[Doubt]
Test = Callable[[Document], Doubts]


@dataclass(frozen=True)
class Rule:
    """`place` and `when` are its row in the method's page."""

    place: str
    when: str
    test: Test


def rule(place: str, when: str) -> Callable[[Test], Rule]:
    return lambda test: Rule(place, when, test)
