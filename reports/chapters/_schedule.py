"""The stages of the measures: what the plant emits in each, and until when it exceeds the limit."""

from collections.abc import Sequence
from itertools import groupby

from django.utils.translation import gettext as _

from dispersion._schedule import with_stages
from dispersion.result import Stage
from inventory.formatting import amount, day, share
from inventory.measures.applying import with_chosen
from reports.blocks import Block, Paragraph, Row, Table, code, heads, number, sharing, text
from reports.study import Study, _rate_in_words


def stages_of(study: Study) -> tuple[Stage, ...]:
    return with_stages(study.entered, study.result).stages if study.entered.measures else ()


def schedule(study: Study) -> list[Block]:
    if not (stages := stages_of(study)):
        return []
    return [*(Paragraph(sentence, "alert") for sentence in excess_in_words(stages)), schedule_table(study, stages)]


def excess_in_words(stages: Sequence[Stage]) -> list[str]:
    """A sentence for each unbroken time over the limit. Better cleaning lowers F, so an excess can come back."""
    sentences = []
    for complies, grouped in groupby(stages, key=lambda stage: stage.complies):
        if complies:
            continue
        alike = list(grouped)
        first, until = alike[0], alike[-1].until
        if until:
            sentence = _("The plant exceeds the limit from %(first)s until %(last)s inclusive.")
        else:
            sentence = _(
                "The plant exceeds the limit from %(first)s. It still does after the last measure, until it also "
                "reduces its emissions to the norms."
            )
        sentences.append(sentence % {"first": day(first.first_day), "last": day(until)})
    return sentences


def schedule_table(study: Study, stages: Sequence[Stage]) -> Table:
    """The amounts are rounded as the annexes round them."""
    totals = [Study(with_chosen(study.entered, stage.measures), study.result)._plant_emitted for stage in stages]
    changing = [key for key in totals[0] if any(later[key] != totals[0][key] for later in totals)]
    groups = []
    for stage, before, emitted in zip(stages, [None, *stages], totals, strict=False):
        rows: list[Row] = [
            [code(key), number(_rate_in_words(emitted[key])), number(amount(emitted[key].t_year))] for key in changing
        ]
        described = [
            *(code(day(stage.first_day)), code(day(stage.until))),
            text(_newly_done(study, stage, before)),
            number(_highest_in_words(stage, study.document.site.limit), not stage.complies),
        ]
        groups.append(sharing(described, rows or [[code(None)] * 3]))
    titles = [_("First day"), _("Last day"), _("Measures newly in effect"), _("Highest share of the MPC")]
    notes = [
        _(
            "The emissions in this table are not norms. They are what the whole plant emits in each period, "
            "and g/s is the most that it emits at one time."
        )
    ]
    if len(changing) < len(totals[0]):
        notes.append(_("The emissions of the substances that are not listed are the same in every stage."))
    return Table(_("Schedule of the stages"), [heads(*titles, _("Code"), _("g/s"), _("t/year"))], groups, notes=notes)


def _highest_in_words(stage: Stage, limit: float) -> str:
    whose = f" ({stage.highest_code.replace('+', ' + ')})" if stage.highest_code else ""
    return share(stage.highest_share, limit) + whose


def _newly_done(study: Study, stage: Stage, before: Stage | None) -> str:
    done = (study.entered.measures[i] for i in stage.measures if not (before and i in before.measures))
    return "; ".join(": ".join(filter(None, [measure.source, measure.name])) for measure in done)
