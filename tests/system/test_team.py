"""The same code on Redis and PostgreSQL, with a worker in a process of its own."""

import pytest

from tests.support.cases import WHEELER, panel, plate
from tests.support.servers import Installation, free_port, need, postgres_server, redis_server


def test_through_redis_postgresql_and_a_separate_worker(tmp_path):
    port = free_port()
    with redis_server(tmp_path, port), postgres_server() as database:
        team = Installation(
            tmp_path, REDIS_URL=f"redis://127.0.0.1:{port}/0", DATABASE_URL=database
        )
        with team.serving("--workers", "0") as server:
            prediction = server.submit(panel({"at_crack": 8, "ratio": 1.8}, interaction=WHEELER))
            assert team.run("prepare").returncode == 0
            assert server.get(prediction)["status"] == "queued"
            with team.worker():
                assert server.wait(prediction)["result"]["life_cycles"] == pytest.approx(
                    31_357, abs=5
                )
        revisions = (
            "from materials.models import Law; print(Law.history.count() - Law.objects.count())"
        )
        assert team.run("shell", "-v0", "-c", revisions).stdout.strip() == "0"
    assert not (tmp_path / "data" / "fcgweb.sqlite3").exists()


def test_a_prediction_submitted_while_redis_is_down_runs_when_it_is_back(tmp_path):
    need("Redis", "redis-server")
    port = free_port()
    team = Installation(tmp_path, REDIS_URL=f"redis://127.0.0.1:{port}/0")
    with team.serving("--workers", "0") as server:
        prediction = server.submit(plate())
        with redis_server(tmp_path, port), team.worker():
            assert server.wait(prediction)["result"]["life_cycles"] == pytest.approx(776_634, abs=5)
