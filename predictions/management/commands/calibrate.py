from functools import partial
from typing import Any

from fcg.lab.delays import DelayFit, fit_delays
from fcg.lab.fit_documents import Fit
from fcg.lab.requests import fit_document
from fcg.schema import Document
from predictions.library import UserLibrary
from predictions.management.base import DocumentCommand
from predictions.management.case_files import read_beside, read_document
from predictions.management.fit_summary import fit_as_text


class Command(DocumentCommand):
    help = "Fit Führing and Seeger's model to delays, or the exponential model to records."
    metavar, refusal = "TESTS.json", "These tests cannot be fitted."

    def answer(self, source: str, **options: Any) -> tuple[Document, str]:
        document, library = read_document(source), UserLibrary(None)
        fit: DelayFit | Fit
        if isinstance(document, dict) and document.get("model") == "exponential":
            fit = fit_document(document, partial(read_beside, source), library)
        else:
            fit = fit_delays(document, library)
        return fit, fit_as_text(fit)
