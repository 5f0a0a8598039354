"""Loads Pango and the other C libraries that WeasyPrint sets text with.

WeasyPrint tries each under its Windows name first. For every wrong name cffi then runs `ldconfig`, the compiler and the
linker, some sixty processes in all. On Linux the right name follows and loads without a search.
"""

import ctypes.util
import sys
import threading
from importlib import import_module

_find_library, _loader = ctypes.util.find_library, threading.get_ident()


def _find_for_other_threads(name: str) -> str | None:
    return None if threading.get_ident() == _loader else _find_library(name)


if sys.platform == "linux":
    ctypes.util.find_library = _find_for_other_threads
try:
    import_module("weasyprint")
finally:
    ctypes.util.find_library = _find_library
