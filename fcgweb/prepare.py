"""Bringing the database up to date with the installed version."""

import sys

from django.conf import settings
from django.contrib.auth.models import User
from django.core.management import CommandError, call_command
from django.db import OperationalError, connection
from django.db.migrations.executor import MigrationExecutor

from fcgweb import data_dir

ADMINISTRATOR = "admin"


def prepare() -> None:
    """Migrate, load the stock, and make an administrator without a password if there is no user."""
    with data_dir.lock(settings.DATA_DIR):
        try:
            executor = MigrationExecutor(connection)
        except OperationalError as error:
            raise CommandError(f"The database cannot be opened: {error}") from None
        if executor.migration_plan(executor.loader.graph.leaf_nodes()):
            print(f"Preparing the database. Data directory: {settings.DATA_DIR}", file=sys.stderr)
            call_command("migrate", verbosity=0, interactive=False, skip_checks=True)
        call_command("load_stock")
        if not User.objects.exists():
            User.objects.create_superuser(ADMINISTRATOR, email="", password=None)
