"""The dossier's parts, in the order of article 11."""

from dataclasses import replace
from itertools import count

from django.conf import settings
from django.utils.translation import gettext as _

from dispersion.stages import StageProgress
from inventory.project_file import write_project
from reports.blocks import Block, Chapter, Dossier, Figure, Heading, Party, Picture, Table
from reports.chapters import back, dispersion, emissions, front, measures, plant
from reports.own_text import jpeg_of
from reports.study import Study

MAIN_PART = (
    plant.enterprise,
    plant.climate,
    plant.process,
    plant.substances,
    emissions.calculation,
    emissions.parameters,
    dispersion.dispersion,
    measures.measures,
    back.norms_by_source,
    back.norms_of_plant,
    back.plans,
)


def build_dossier(
    study: Study, approval: Chapter | None = None, authority: str | None = None, progress: StageProgress | None = None
) -> Dossier:
    """In the active language. Without an approval sheet it is marked as a draft.

    The appendix on real weather takes a run of its own, so a page that gives no `progress` goes without it.
    """
    document, parties = study.document, study.document.dossier
    authority = settings.ZDG_AUTHORITY if authority is None else authority
    authority = parties.agreeing_body or authority or _("LEPL National Environmental Agency")
    chapters = [
        *filter(None, [approval]),
        front.annotation(study),
        Chapter(_("Contents"), is_contents=True),
        front.terms(study),
        *_numbered([made for chapter in MAIN_PART if (made := chapter(study))]),
        back.literature(study),
        back.appendices(study),
        *(_advisory(study, progress) if progress and document.gaussian.in_dossier else ()),
        *back.attachments(study),
    ]
    return Dossier(
        title=_("Project of the maximum permissible emission norms of harmful substances into the ambient air"),
        enterprise=document.enterprise.name,
        years=_("Norms for %(first)s–%(last)s") % {"first": document.first_year, "last": document.last_year},
        agrees=Party(_("Agreed"), authority, parties.agreeing_head),
        approves=Party(_("Approved"), document.enterprise.name, document.enterprise.head_name),
        prepared=Party(_("Prepared by"), parties.preparing_body, parties.preparing_head),
        notices=list(filter(None, [document.note, *front.notices(study)])),
        chapters=chapters,
        draft_mark="" if approval else _("Draft: not yet agreed by the authority"),
        logo=jpeg_of(document, parties.logo, longest_side=700) if parties.logo else b"",
        project_file=write_project(study.entered).encode(),
    )


def _advisory(study: Study, progress: StageProgress) -> list[Chapter]:
    from reports.chapters.weather import appendix

    return [appendix(study, progress)]


def _numbered(chapters: list[Chapter]) -> list[Chapter]:
    figures, numbered = count(1), []
    for number, chapter in enumerate(chapters, start=1):
        sections = count(1)
        blocks: list[Block] = []
        for block in chapter.blocks:
            if isinstance(block, Heading) and block.level == 2:
                block = replace(block, text=f"{number}.{next(sections)}. {block.text}")
            elif isinstance(block, Figure | Picture):
                block = replace(block, caption=f"{_('Figure')} {next(figures)}. {block.caption}")
            elif isinstance(block, Table) and block.title == chapter.title:
                block = replace(block, title="")
            blocks.append(block)
        numbered.append(replace(chapter, title=f"{number}. {chapter.title}", blocks=blocks))
    return numbered
