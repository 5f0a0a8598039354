from typing import Any

from django.core.management.base import BaseCommand


class Command(BaseCommand):
    help = "Compile the engine now, so that nobody's first calculation waits for it."

    def handle(self, *_args: Any, **_options: Any) -> None:
        from dispersion.calculation import compile_engine

        compile_engine()
