from functools import partial
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from fcg import CaseError
from fcg.lab.delays import DelayFit, fit_delays
from fcg.lab.fit_documents import Fit
from fcg.lab.requests import fit_document
from fcgweb.prepare import prepare
from predictions.library import UserLibrary
from predictions.management.case_files import read_beside, read_document
from predictions.management.fit_summary import fit_as_text


class Command(BaseCommand):
    help = "Fit Führing and Seeger's model to delays, or the exponential model to records."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("source", metavar="TESTS.json", help="a file, or - for standard input")
        parser.add_argument("--json", action="store_true", help="print the whole fit as JSON")

    def handle(self, *args: Any, source: str, json: bool, **options: Any) -> None:
        prepare()
        try:
            document, library = read_document(source), UserLibrary(None)
            fit: DelayFit | Fit
            if isinstance(document, dict) and document.get("model") == "exponential":
                fit = fit_document(document, partial(read_beside, source), library)
            else:
                fit = fit_delays(document, library)
        except CaseError as error:
            raise CommandError(f"These tests cannot be fitted.\n{error}", returncode=2) from None
        self.stdout.write(fit.model_dump_json() if json else fit_as_text(fit))
