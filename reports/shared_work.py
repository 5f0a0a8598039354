"""Work that is offered to others, and done here unless one of them has begun it."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from typing import Generic, Protocol, TypeVar

Value = TypeVar("Value")
Given = TypeVar("Given", covariant=True)

LOOK_EVERY_S = 0.1


class Offer(Protocol[Given]):
    def withdraw(self) -> bool:
        """Says whether that was in time."""

    def is_over(self, patience_s: float) -> bool: ...

    def result(self) -> Given | None:
        """None where the other has failed."""


@dataclass
class Chore(Generic[Value]):
    work: Callable[[], Value]
    offer: Offer[Value] | None = None
    value: Value | None = None

    def do_unless_begun(self) -> None:
        if self.value is None and (self.offer is None or self.offer.withdraw()):
            self.value = self.work()

    def is_over(self, patience_s: float) -> bool:
        """Whether another has done it, or failed at it."""
        return self.offer is not None and self.offer.is_over(patience_s)

    def wait(self, while_waiting: Callable[[], None]) -> None:
        while self.offer and not self.is_over(LOOK_EVERY_S):
            while_waiting()

    def collect(self, while_waiting: Callable[[], None]) -> Value:
        """What another has failed at is done here, which gives its result or its real error."""
        self.do_unless_begun()
        if self.value is None and self.offer:
            self.wait(while_waiting)
            self.value = self.offer.result()
        return self.work() if self.value is None else self.value


# Takes a packed section of a dossier, and gives its packed proof.
SectionTaker = Callable[[str], Offer[str]]
section_taker: ContextVar[SectionTaker | None] = ContextVar("section_taker", default=None)


@contextmanager
def offering_sections_to(taker: SectionTaker) -> Iterator[None]:
    """Otherwise they go to the second process."""
    before = section_taker.set(taker)
    try:
        yield
    finally:
        section_taker.reset(before)
