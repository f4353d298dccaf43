from fcgweb.celery import app
from fcgweb.jobs.queue import task_name
from fcgweb.jobs.worker import execute
from specimens.elements import runs
from specimens.models import ElementRun


@app.task(name=task_name(ElementRun))
def run_elements(pk: str) -> None:
    execute(ElementRun, pk, runs.perform)
