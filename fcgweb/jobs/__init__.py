"""Running rows as jobs.

The database is the truth, and a Celery message carries only an id. Every change of status is one
conditional update, so a message that is lost, late or doubled does no harm.
"""
