from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from fcg import CaseError
from fcg.lab.delays import fit_delays
from fcgweb.prepare import prepare
from predictions.case_files import read_document
from predictions.library import UserLibrary
from predictions.summary import fit_as_text


class Command(BaseCommand):
    help = "Fit Führing and Seeger's P* and τ to measured delays."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("source", metavar="DELAYS.json", help="a file, or - for standard input")
        parser.add_argument("--json", action="store_true", help="print the whole fit as JSON")

    def handle(self, *args: Any, source: str, json: bool, **options: Any) -> None:
        prepare()
        try:
            fit = fit_delays(read_document(source), UserLibrary(None))
        except CaseError as error:
            raise CommandError(f"These tests cannot be fitted.\n{error}", returncode=2) from None
        self.stdout.write(fit.model_dump_json() if json else fit_as_text(fit))
