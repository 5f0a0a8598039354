"""Room for deep calls.

CPython up to 3.12 keeps frames in chunks of 16 kB, and asks the system for a new one at every call that crosses a
chunk's end (python/cpython#142183). In WeasyPrint's recursion that is a seventh of the time. A frame that is too large
for such a chunk gets a larger one, and the calls under it use the rest.
"""

from collections.abc import Callable
from functools import wraps
from typing import ParamSpec, TypeVar

Arguments = ParamSpec("Arguments")
Value = TypeVar("Value")

# Just over 256 kB. Chunks come in powers of two, so as much again is left.
_SLOTS = 33_000


def on_roomy_stack(function: Callable[Arguments, Value]) -> Callable[Arguments, Value]:
    def call(*arguments: Arguments.args, **options: Arguments.kwargs) -> Value:
        return function(*arguments, **options)

    call.__code__ = call.__code__.replace(co_stacksize=_SLOTS)
    return wraps(function)(call)
