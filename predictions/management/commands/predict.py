from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

import fcg
from fcg.resolve import resolve
from fcgweb.accounts.links import user_named
from fcgweb.prepare import prepare
from predictions.library import UserLibrary
from predictions.management.case_files import read_case
from predictions.management.summary import as_text


class Command(BaseCommand):
    help = "Predict the life of a case, here and now. Nothing is stored."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument(
            "source", metavar="CASE.json", help="a case file, or - for standard input"
        )
        parser.add_argument("--json", action="store_true", help="print the whole result as JSON")
        parser.add_argument("--user", help="whose stored specimens and spectra the case may name")

    def handle(self, *args: Any, source: str, json: bool, user: str | None, **options: Any) -> None:
        prepare()
        try:
            case = resolve(read_case(source), UserLibrary(user_named(user) if user else None))
            result = fcg.predict(case)
        except fcg.CaseError as error:
            raise CommandError(f"This case cannot be run.\n{error}", returncode=2) from None
        self.stdout.write(result.model_dump_json() if json else as_text(case, result))
