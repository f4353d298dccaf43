from collections.abc import Mapping
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from fcg import CaseError
from fcg.lab.fitting import fit_law
from fcgweb.prepare import prepare
from predictions.case_files import read_beside, read_document
from predictions.library import UserLibrary
from predictions.summary import law_fit_as_text


class Command(BaseCommand):
    help = "Fit a growth law to a file of crack length against cycles. Nothing is stored."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("source", metavar="TEST.json", help="a file, or - for standard input")
        parser.add_argument("--json", action="store_true", help="print the whole fit as JSON")

    def handle(self, *args: Any, source: str, json: bool, **options: Any) -> None:
        prepare()
        try:
            document = read_document(source)
            if not isinstance(document, Mapping) or "file" not in document:
                raise CaseError({"file": "File is required: the path of the test record."})
            test = {name: value for name, value in document.items() if name != "file"}
            fit = fit_law(test, read_beside(source, document["file"]), UserLibrary(None))
        except CaseError as error:
            raise CommandError(f"This test cannot be fitted.\n{error}", returncode=2) from None
        self.stdout.write(fit.model_dump_json() if json else law_fit_as_text(fit))
