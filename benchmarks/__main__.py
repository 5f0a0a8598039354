import argparse
import os
import platform
import tempfile
from importlib import import_module

import django
from django.core.management import call_command

PARTS = (
    "engine",
    "modes",
    "audit",
    "slips",
    "outlines",
    "planning",
    "workers",
    "dossier",
    "plume",
    "load",
    "annual_forms",
    "waiting",
    "town",
    "long_pdf",
)

parser = argparse.ArgumentParser(prog="python -m benchmarks")
parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of: {', '.join(PARTS)}; default: all")
chosen = parser.parse_args().parts or PARTS
if unknown := set(chosen) - set(PARTS):
    parser.error(f"unknown part: {', '.join(unknown)}")
print(f"{platform.machine()}, {len(os.sched_getaffinity(0))} cores, Python {platform.python_version()}")
with tempfile.TemporaryDirectory() as folder:
    os.environ.update(
        DJANGO_SETTINGS_MODULE="emissions_app.settings", ZDG_DATA_DIR=folder, DATABASE_URL="", REDIS_URL=""
    )
    django.setup()
    call_command("migrate", verbosity=0)
    for part in chosen:
        print(f"\n{part}")
        import_module(f"benchmarks.{part}").run()
