"""A form that reads a file or shows a preview takes its locks only when it starts to write.

On SQLite every transaction holds the one write lock, so everybody else waits until it ends.
"""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager
from typing import TypeVar

from django.http import HttpRequest, HttpResponseBase

View = TypeVar("View", bound=Callable[..., HttpResponseBase])
Lock = Callable[[], AbstractContextManager[object]]
_UNLOCKED_RUNS = 2


class Outdated(Exception):
    """What the view has read was changed before it got the lock. It is run again."""


def locks_late(view: View) -> View:
    """The view must call `start_writing` before it changes anything. `telling` and `edit` do that."""
    view.locks_late = True  # type: ignore[attr-defined]
    return view


def _put_off(request: HttpRequest) -> list[Callable[[], object]] | None:
    return getattr(request, "put_off_locks", None)


def is_unlocked(request: HttpRequest) -> bool:
    return _put_off(request) is not None


@contextmanager
def held_to_write(request: HttpRequest, lock: Lock) -> Iterator[None]:
    """Holds the lock to the end of the block: from its start, or in a view that locks late from `start_writing`."""
    with ExitStack() as stack:
        if (put_off := _put_off(request)) is None:
            stack.enter_context(lock())
            yield
            return
        put_off.append(lambda: stack.enter_context(lock()))
        try:
            yield
        finally:
            put_off.pop()


def start_writing(request: HttpRequest) -> None:
    """Takes the locks that were put off, the outermost first. Call it outside any transaction of the view's own."""
    put_off, request.put_off_locks = _put_off(request), None  # type: ignore[attr-defined]
    for take in put_off or ():
        take()


def run_unlocked(request: HttpRequest, respond: Callable[[], HttpResponseBase]) -> HttpResponseBase:
    """If others keep changing what it reads, the last run holds its locks from the start."""
    for _run in range(_UNLOCKED_RUNS):
        request.put_off_locks = []  # type: ignore[attr-defined]
        try:
            return respond()
        except Outdated:
            for _name, uploads in request.FILES.lists():
                for upload in uploads:
                    upload.seek(0)
    return respond()
