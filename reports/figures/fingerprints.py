"""A name for a figure that changes whenever the figure could: with its data, its language or the code that draws it."""

import hashlib
from collections.abc import Callable, Iterator
from dataclasses import fields, is_dataclass
from functools import cache, partial
from importlib.metadata import version
from pathlib import Path
from types import FunctionType

import numpy as np
from django.conf import settings
from django.utils.translation import get_language
from pydantic import BaseModel

from inventory.document import Document

PACKAGES = ("inventory", "dispersion", "reports")
LIBRARIES = ("matplotlib", "contourpy", "shapely", "pillow", "numpy", "numba")


class _Opaque(Exception):
    """Such as a lambda, which may hold anything."""


class Fingerprints:
    """For the figures of one dossier, which share their large arguments."""

    def __init__(self) -> None:
        self._known: dict[int, tuple[object, str]] = {}

    def of(self, draw: Callable[[], object]) -> str | None:
        try:
            return _hashed(f"{_code()} {get_language()} {self._of(draw)}".encode())
        except _Opaque:
            return None

    def _of(self, value: object) -> str:
        if id(value) not in self._known:  # The value is kept, so that no other gets its id.
            self._known[id(value)] = value, _hashed(repr([type(value), *self._parts(value)]).encode())
        return self._known[id(value)][1]

    def _parts(self, value: object) -> Iterator[object]:
        if value is None or isinstance(value, str | int | float):
            yield value
        elif isinstance(value, Document):
            yield from (value.whole_hash, sorted(value.files))
        elif isinstance(value, BaseModel):
            yield value.model_dump_json()
        elif isinstance(value, np.ndarray):
            yield from (value.shape, value.dtype.str, _hashed(value.tobytes()))
        elif isinstance(value, list | tuple):
            yield from map(self._of, value)
        elif isinstance(value, partial):
            yield from map(self._of, (value.func, value.args, sorted(value.keywords.items())))
        elif is_dataclass(value):
            yield from (self._of(getattr(value, field.name)) for field in fields(value))
        elif isinstance(value, FunctionType) and _is_own(value):
            yield from (value.__module__, value.__qualname__)
        else:
            raise _Opaque


def _is_own(function: FunctionType) -> bool:
    return function.__module__.partition(".")[0] in PACKAGES and function.__qualname__.isidentifier()


def _hashed(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


@cache
def _code() -> str:
    root = Path(__file__).parents[2]
    sources = [path for package in PACKAGES for path in (root / package).rglob("*.py")]
    assets = [path for ending in ("mo", "ttf") for path in _assets(ending)]
    contents = [path.read_bytes() for path in sorted([*sources, *assets])]
    return _hashed(b"".join([*contents, *(version(library).encode() for library in LIBRARIES)]))


def _assets(ending: str) -> Iterator[Path]:
    for folder in ("locale", "static"):
        yield from Path(settings.ASSETS_DIR, folder).rglob(f"*.{ending}")
