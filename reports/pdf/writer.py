"""A dossier is typeset whole, or a large one in sections. Meanwhile a second process draws its figures."""

from dispersion.stages import StageProgress, unwatched
from reports.blocks import Dossier
from reports.pdf.binding import Binding
from reports.pdf.faults import MissingSign, refusal_of_sign
from reports.pdf.pieces import as_html, pieces_of
from reports.pdf.plates import Plates
from reports.pdf.proofs import proof_of
from reports.pdf.sections import LONGEST_SAFE_TEXT as LONGEST_SAFE_TEXT
from reports.pdf.sections import MOST_PAGES_SET_AGAIN as MOST_PAGES_SET_AGAIN
from reports.pdf.sections import TOP_OF_PAGE_PX as TOP_OF_PAGE_PX
from reports.pdf.sections import chapter_weight
from reports.pdf.typesetting import collector_paused, lay_out_pages
from reports.second_process import SecondProcess, second_process
from reports.text import blocks_as_text

PART_WEIGHT = 8000


def write_pdf(dossier: Dossier, progress: StageProgress = unwatched) -> bytes:
    """PDF/A-3b, with the project file inside. The same dossier gives the same bytes, whoever shares the work."""
    is_large = sum(map(chapter_weight, dossier.chapters)) > 2 * PART_WEIGHT
    try:
        with second_process() as second:
            content = (_in_sections if is_large else _whole)(dossier, second, progress)
    except MissingSign as fault:
        raise refusal_of_sign(fault.sign, _words_of(dossier)) from None
    progress("pages", 1)  # A job that is past its time limit ends here, before anything is stored.
    return content


def _words_of(dossier: Dossier) -> str:
    parties = (*dossier.signing, dossier.prepared)
    title_page = [*(f"{party.body} {party.head}" for party in parties), *dossier.notices, dossier.town_and_year]
    return " ".join([*title_page, *(f"{c.title} {blocks_as_text(c.blocks)}" for c in dossier.chapters)])


def _whole(dossier: Dossier, second: SecondProcess | None, progress: StageProgress) -> bytes:
    progress("figures", 0)
    plates = Plates(dossier, second)
    html, assets = as_html(dossier, pieces_of(dossier), leaves_gaps=True)
    progress("pages", 0)
    with collector_paused():
        proof = proof_of(dossier, lay_out_pages(html, assets), dossier.project_file)
    if not (figures := plates.finished(lambda: progress("pages", 0.9))):
        return proof.files[0]
    binding = Binding(proof)
    binding.place_figures(figures)
    return binding.finished()


def _in_sections(dossier: Dossier, second: SecondProcess | None, progress: StageProgress) -> bytes:
    from reports.pdf.large import LargeDossier

    progress("parts", 0)
    plates = Plates(dossier, second)
    large = LargeDossier(dossier, PART_WEIGHT, second, progress)
    large.do_own_share()
    figures = plates.finished(large.tell_progress)
    proof, numbers = large.finished()
    binding = Binding(proof)
    binding.place_figures(figures)
    binding.number_pages(numbers)
    binding.set_bookmarks(dossier.contents())
    return binding.finished()
