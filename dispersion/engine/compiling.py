"""How the engine's functions are compiled and cached."""

import hashlib
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from types import FunctionType
from typing import Any, TypeVar, cast

import numpy as np
from numba import njit
from numba.core.caching import FunctionCache
from numba.core.runtime import rtsys
from numba.extending import register_jitable

Function = TypeVar("Function", bound=Callable[..., Any])

# Reordering lets loops use vector instructions; infinities and NaN keep their meaning.
_OPTIONS = {"error_model": "numpy", "fastmath": {"contract", "reassoc", "arcp", "nsz"}}
_SOURCES = b"".join(path.read_bytes() for path in sorted(Path(__file__).parent.rglob("*.py")))
_FINGERPRINT = hashlib.sha256(_SOURCES).hexdigest()[:12]


def formula(function: Function) -> Function:
    """A plain Python function of numbers that compiled loops can call too."""
    return cast(Function, register_jitable(forceinline=True, **_OPTIONS)(function))


def single(function: Callable[..., Any]) -> Callable[..., Any]:
    """The same formula in single precision, which takes twice as many values in each vector instruction.

    One double constant would widen the whole expression, so the constants are narrowed, in the formulas it calls too.
    """
    code, known = function.__code__, function.__globals__
    constants = tuple(np.float32(value) if type(value) in (int, float) else value for value in code.co_consts)
    called = {name: single(known[name]) for name in code.co_names if isinstance(known.get(name), FunctionType)}
    twin = FunctionType(code.replace(co_consts=constants), known | called)
    twin.__qualname__ += "_single"
    return formula(twin)


def loop(function: Function) -> Function:
    """Part of a kernel. It allocates nothing, so it goes without reference counting."""
    return cast(
        Function,
        njit(_nrt=False, forceinline=True, no_cpython_wrapper=True, no_cfunc_wrapper=True, **_OPTIONS)(function),
    )


class _QuickCache(FunctionCache):  # type: ignore[misc]
    """Numba's own first imports all that a compilation could need, which takes a tenth of a whole command."""

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        rtsys.initialize(target_context)
        return self._load_overload(sig, target_context)


def kernel(function: Function) -> Function:
    """A compiled entry point, cached on disk, that releases the interpreter lock."""
    # Numba watches only the kernel's own file, and would keep running a formula that was corrected in another.
    function.__qualname__ += f"_{_FINGERPRINT}"
    compiled = njit(nogil=True, **_OPTIONS)(function)
    with suppress(RuntimeError):  # Neither the installation nor the home folder is writable.
        compiled._cache = _QuickCache(function)
    return cast(Function, compiled)
