"""python -m tests.on_postgres [pytest args] runs the tests on a PostgreSQL server of its own."""

import os
import subprocess
import sys

from tests.support.servers import postgres_server

if __name__ == "__main__":
    with postgres_server() as server:
        environment = {**os.environ, "FCGWEB_TEST_DATABASE_URL": server.url}
        done = subprocess.run([sys.executable, "-m", "pytest", *sys.argv[1:]], env=environment)
    sys.exit(done.returncode)
