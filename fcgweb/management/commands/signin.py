from typing import Any

from django.core.management.base import BaseCommand, CommandParser

from fcgweb.accounts import links
from fcgweb.prepare import prepare


class Command(BaseCommand):
    help = f"Print a link that signs a user in once, within {links.LIFETIME}."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("username")
        parser.add_argument("--url", default="http://127.0.0.1:8000", help="the server's address")

    def handle(self, *args: Any, username: str, url: str, **options: Any) -> None:
        prepare()
        self.stdout.write(links.sign_in_link(links.user_named(username), url))
