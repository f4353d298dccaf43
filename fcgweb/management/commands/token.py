from typing import Any

from django.core.management.base import BaseCommand, CommandParser

from fcgweb.accounts import links, tokens
from fcgweb.prepare import prepare


class Command(BaseCommand):
    help = "Print a new API token for a user."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("username")

    def handle(self, *args: Any, username: str, **options: Any) -> None:
        prepare()
        self.stdout.write(tokens.issue(links.user_named(username), "Made on the command line"))
