from typing import Any

from django.core.management.base import BaseCommand

from materials import stock
from specimens import definitions


class Command(BaseCommand):
    help = "Add or update the stock materials and specimens. Staff edits are kept."
    requires_system_checks = []

    def handle(self, *args: Any, **options: Any) -> None:
        stock.load_stock()
        definitions.load_stock()
