from typing import Any

from django.core.management.base import BaseCommand

from fcgweb.prepare import prepare


class Command(BaseCommand):
    help = "Migrate, load the stock materials and specimens, and make the first administrator."
    requires_system_checks = []

    def handle(self, *args: Any, **options: Any) -> None:
        prepare()
