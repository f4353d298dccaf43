"""The Django project: settings, routes, the Celery app, accounts and shared web helpers."""
