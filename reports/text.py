"""Results as plain text, for the command line."""

import textwrap
from collections.abc import Iterable, Sequence

from django.utils.translation import gettext as _

from dispersion.audit.report import Audit, audit_of
from dispersion.engine.arrays import Floats
from dispersion.result import Result
from inventory._stack_gas import stack_concentrations
from inventory.findings import Finding
from inventory.formatting import plain, point, share
from inventory.methods.declaration import Method
from inventory.methods.registry import method_data
from reports import result_tables
from reports._inventory_report.summary import outlets_table, totals_table
from reports._stack_table import stack_table
from reports.annexes.results import annex_9, annex_10
from reports.audit.tables import assumptions
from reports.blocks import Block, Heading, Paragraph, Table, placed
from reports.chapters._operation import operation
from reports.chapters._schedule import schedule
from reports.chapters.measures import measures_table, shares_before_and_after
from reports.study import Study
from reports.verdict import verdict, verdict_lines

LINE = 110
WIDEST_CELL = 44


def result_as_text(study: Study, findings: Sequence[Finding]) -> str:
    result = study.result
    audit = audit_of(study.entered, result)
    blocks: list[Block] = [Heading(study.document.enterprise.name), Paragraph(verdict(study, audit)), *_doubts(audit)]
    blocks += [Paragraph(f"{_('Warning')}: {finding}") for finding in findings]
    if any(source.stack_limits for source in study.document.own_sources):
        blocks.append(stack_table(study.document, stack_concentrations(study.document)))
    if result.complies is None:
        return blocks_as_text([*blocks, outlets_table(study), totals_table(study)])
    if result.before_measures:
        blocks += [measures_table(study), *schedule(study), shares_before_and_after(study)]
    blocks.append(result_tables.source_parameters(study))
    if result.criteria:
        blocks.append(result_tables.control_points(study, result.criteria))
        blocks.append(result_tables.growth(study) if result.complies else result_tables.cuts(study))
    return blocks_as_text([*blocks, *operation(study), annex_9(study), annex_10(study)])


def audit_as_text(study: Study, audit: Audit | None = None, sets_norms: bool = True) -> str:
    audit = audit or audit_of(study.entered, study.result)
    words = " ".join(verdict_lines(study, audit, sets_norms))
    blocks = [Heading(study.document.enterprise.name), Paragraph(words), *_doubts(audit)]
    return blocks_as_text([*blocks, assumptions(study.entered, audit)])


def _doubts(audit: Audit) -> list[Block]:
    answers = (f"{_('Answer')}: {doubt.answer}" if doubt.answer else _("Unanswered") for doubt in audit.doubts)
    return [
        Paragraph(f"{_('Point to check')} {doubt.key}: {doubt.place}: {doubt.message} {answer}")
        for doubt, answer in zip(audit.doubts, answers, strict=True)
    ]


def fields_as_text(result: Result, fields: Floats) -> str:
    """Tab-separated, with the north at the top."""
    grid, lines = result.grid, []
    for criterion, field in zip(result.criteria, fields, strict=True):
        title = _("%(code)s: total share on the grid from %(corner)s, in steps of %(step)s m")
        lines += [
            "",
            title % {"code": criterion.code, "corner": point(grid.x_min, grid.y_min, 1), "step": plain(grid.step_m)},
        ]
        lines += ["\t".join(share(value, criterion.limit) for value in row) for row in field[::-1].tolist()]
    return "\n".join(lines)


def methods_as_text(methods: Sequence[Method]) -> str:
    """Several by their titles, or one with its inputs."""
    if len(methods) > 1:
        return "\n".join(f"{method.name:<22} {method.title}" for method in methods)
    lines = [f"{methods[0].title}. {methods[0].citation}".strip(), ""]
    for found in method_data(methods[0])["inputs"]:
        words = [", ".join(filter(None, [found["label"], found.get("unit")])), " | ".join(found.get("options", ()))]
        words += [
            f"[{found['default']}]" if found["default"] is not None else "",
            f"[{_('from the table')}]" * ("looked_up_by" in found),
        ]
        lines.append(
            textwrap.fill(
                f"{found['name']:<22} {'  '.join(filter(None, words))}",
                LINE,
                subsequent_indent=" " * 23,
                break_on_hyphens=False,
            )
        )
    return "\n".join(lines)


def blocks_as_text(blocks: Iterable[Block]) -> str:
    parts = []
    for block in blocks:
        if isinstance(block, Table) and block.groups:
            notes = (textwrap.fill(note, LINE) for note in block.notes)
            parts.append("\n".join(filter(None, [block.caption, *_table_lines(block), *notes])))
        elif isinstance(block, Paragraph):
            parts.append(textwrap.fill(f"{block.lead} {block.text}".strip(), LINE))
        elif isinstance(block, Heading):
            parts.append(f"{block.text}\n{'=' * min(len(block.text), LINE)}")
    return "\n\n".join(parts)


def _table_lines(table: Table) -> list[str]:
    count = table.column_count
    titles = [""] * count
    for _row, column, cell in placed(table.header):
        for i in range(column, column + cell.columns):
            titles[i] = f"{titles[i]}: {cell.text}" if titles[i] else cell.text
    rows = [[""] * count for _row in table.rows]
    bands, is_number = {}, [False] * count
    for row, column, cell in placed(table.rows):
        if cell.columns == count > 1:
            bands[row] = cell.text
        else:
            rows[row][column] = cell.text
            is_number[column] |= cell.kind == "number"
    longest_words = (max(map(len, title.split()), default=1) for title in titles)
    widths = [
        max(word, min(len(title), 12), *(min(len(row[i]), WIDEST_CELL) for row in rows))
        for i, (title, word) in enumerate(zip(titles, longest_words, strict=True))
    ]

    def lines(texts: list[str]) -> list[str]:
        wrapped = [textwrap.wrap(words, width) for words, width in zip(texts, widths, strict=True)]
        return [
            "  ".join(
                (str.rjust if right else str.ljust)(parts[line] if line < len(parts) else "", width)
                for parts, width, right in zip(wrapped, widths, is_number, strict=True)
            ).rstrip()
            for line in range(max(map(len, wrapped)))
        ]

    body = [line for i, row in enumerate(rows) for line in ([bands[i]] if i in bands else lines(row))]
    return [*lines(titles), "  ".join("-" * width for width in widths), *body]
