"""The dossier as a PDF."""

import reports.pdf.text_libraries  # noqa: F401  Before anything else imports WeasyPrint.
from reports.pdf.writer import write_pdf

__all__ = ["write_pdf"]
