"""The figures that state their height: kept from an earlier dossier, or drawn as PDF while the text is typeset."""

from collections.abc import Callable
from functools import partial

from reports.blocks import Dossier, Figure
from reports.figures.canvas import render
from reports.figures.kept import KeptFigures
from reports.second_process import SecondProcess
from reports.shared_work import Chore

# The second process draws so many in the time that this one would take to load Matplotlib.
FIGURES_WORTH_WAITING_FOR = 4


class Plates:
    def __init__(self, dossier: Dossier, second: SecondProcess | None) -> None:
        self._kept = KeptFigures("pdf")
        self._found: dict[str, bytes] = {}
        self._missing: dict[str, tuple[Figure, Chore[bytes]]] = {}
        for i, chapter in enumerate(dossier.chapters):
            for j, block in enumerate(chapter.blocks):
                if not (isinstance(block, Figure) and block.height_mm):
                    continue
                if content := self._kept.find(block.draw):
                    self._found[f"c{i}-{j}"] = content
                else:
                    work = partial(render, block.draw, "pdf")
                    self._missing[f"c{i}-{j}"] = block, Chore(work, second.offer(work) if second else None)

    def finished(self, while_waiting: Callable[[], None]) -> dict[str, bytes]:
        """By their anchors. This process joins in, from the last one backwards."""
        undone = [chore for _figure, chore in self._missing.values() if not chore.is_over(0)]
        if len(undone) <= FIGURES_WORTH_WAITING_FOR:
            for chore in undone:
                chore.wait(while_waiting)
        for chore in reversed(undone):
            while_waiting()
            chore.do_unless_begun()
        for anchor, (figure, chore) in self._missing.items():
            self._found[anchor] = chore.collect(while_waiting)
            self._kept.keep(figure.draw, self._found[anchor])
        return dict(sorted(self._found.items()))
