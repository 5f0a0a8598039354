"""Write the list of methods in docs/calculators.md from their declarations."""

import os
from collections.abc import Iterator
from pathlib import Path

import django
from django.utils import translation

PAGE = Path(__file__).resolve().parent.parent / "docs" / "calculators.md"
START, END = "<!-- Written by scripts/list_methods.py -->", "<!-- End of the list -->"


def _lines() -> Iterator[str]:
    from inventory.methods.common import OWN_CONTROLS
    from inventory.methods.declaration import ACTIVITIES, Quantity
    from inventory.methods.registry import METHODS

    for activity, title in ACTIVITIES.items():
        methods = [method for method in METHODS.values() if method.activity == activity]
        sources = [*dict.fromkeys(str(method.citation) for method in methods if method.citation)]
        yield from ("", f"### {title}", "", "| Name | Method | Source | You supply |", "|---|---|---|---|")
        for method in methods:
            cited = (found.name for found in method.inputs if isinstance(found, Quantity) and found.is_cited)
            supplied = ", ".join(f"`{name}`" for name in cited if name != OWN_CONTROLS.name)
            source = sources.index(str(method.citation)) + 1 if method.citation else ""
            yield f"| `{method.name}` | {method.title} | {source} | {supplied} |"
        yield from [""] * bool(sources)
        yield from (f"{number}. {source}" for number, source in enumerate(sources, start=1))


def page_with_list() -> str:
    page = PAGE.read_text(encoding="utf-8")
    with translation.override("en"):
        return "\n".join([page.partition(START)[0] + START, *_lines(), "", END + page.partition(END)[2]])


if __name__ == "__main__":
    os.environ["DJANGO_SETTINGS_MODULE"] = "emissions_app.file_settings"
    django.setup()
    PAGE.write_text(page_with_list(), encoding="utf-8")
