from functools import partial
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from fcg import CaseError
from fcg.lab.requests import fit_document
from fcgweb.prepare import prepare
from predictions.library import UserLibrary
from predictions.management.case_files import read_beside, read_document
from predictions.management.fit_summary import fit_as_text


class Command(BaseCommand):
    help = "Fit a growth law to test records. Nothing is stored."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("source", metavar="TEST.json", help="a file, or - for standard input")
        parser.add_argument("--json", action="store_true", help="print the whole fit as JSON")

    def handle(self, *args: Any, source: str, json: bool, **options: Any) -> None:
        prepare()
        try:
            files = partial(read_beside, source)
            fit = fit_document(read_document(source), files, UserLibrary(None))
        except CaseError as error:
            raise CommandError(f"This test cannot be fitted.\n{error}", returncode=2) from None
        self.stdout.write(fit.model_dump_json() if json else fit_as_text(fit))
