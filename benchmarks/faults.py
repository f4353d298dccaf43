"""Many clients against workers that keep being killed, then lists of many predictions.

It prints the figures of docs/deployment.md.
"""

import statistics
import tempfile
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from itertools import cycle
from pathlib import Path
from typing import Any

import psycopg

from tests.support.cases import blocks, paris_life, plate
from tests.support.compose import team_up
from tests.support.servers import wait_for

PREDICTIONS, CLIENTS, KILL_SECONDS, LISTED = 1000, 20, 6, 100_000
_TABLE = "predictions_prediction"
# The database itself records each time that a prediction ends.
_AUDIT = f"""
create table endings (id uuid);
create function note() returns trigger language plpgsql as
  $$ begin insert into endings values (new.id); return new; end $$;
create trigger ended after update of finished on {_TABLE} for each row execute function note();
"""


def _peak(number: int) -> float:
    return 50 + number / 10


def under_fire(team: Any, web: Any, database: Any) -> None:
    def one(sql: str) -> Any:
        return database.execute(sql).fetchone()[0]

    def submit(number: int) -> tuple[str, float]:
        sent = time.perf_counter()
        return web.submit(plate(spectrum=blocks((_peak(number), 0)))), time.perf_counter() - sent

    def kill() -> None:
        for worker in cycle(("worker", "worker2")):
            if done.wait(KILL_SECONDS):
                return
            team.kill(worker)
            team.start(worker)
            kills.append(worker)

    database.execute(_AUDIT)
    team.start("worker2")
    kills: list[str] = []
    done, began = threading.Event(), time.perf_counter()
    with ThreadPoolExecutor(CLIENTS + 1) as pool:
        pool.submit(kill)
        try:
            ids, waits = zip(*pool.map(submit, range(PREDICTIONS)), strict=True)
            unfinished = f"select count(*) from {_TABLE} where finished is null"
            wait_for(lambda: not one(unfinished), "the predictions", 900)
        finally:
            done.set()
    seconds = time.perf_counter() - began
    lives = dict(database.execute(f"select id::text, life_cycles from {_TABLE}").fetchall())
    right = sum(
        abs((lives.get(pk) or 0) / paris_life(_peak(number)) - 1) < 1e-4
        for number, pk in enumerate(ids)
    )
    print(f"{len(lives)} stored, {right} right, {one('select count(*) from endings')} endings")
    print(f"{len(kills)} kills, {one(f'select count(*) from {_TABLE} where attempts > 1')} rerun")
    print(
        f"{seconds:.0f} s; a submission took {statistics.median(waits):.2f} s, {max(waits):.1f} "
        "at most"
    )


def long_lists(web: Any, database: Any) -> None:
    """The predictions are copied, with their results, until there are enough."""
    names = [
        column.name for column in database.execute(f"select * from {_TABLE} limit 0").description
    ]
    copied = ", ".join(f'"{name}"' for name in names if name not in ("id", "created"))
    database.execute(
        f"insert into {_TABLE} (id, created, {copied}) select gen_random_uuid(), "
        f"created - n * interval '1 hour', {copied} "
        f"from {_TABLE}, generate_series(1, {LISTED // PREDICTIONS - 1}) n; analyze"
    )
    for query in ("", "?page=2000", "?search=nothing", "?ordering=life_cycles"):
        seconds = []
        for _ in range(5):
            began = time.perf_counter()
            web.fetch(f"/api/v1/predictions/{query}")
            seconds.append(time.perf_counter() - began)
        print(f"predictions/{query}: {statistics.median(seconds):.2f} s")


if __name__ == "__main__":
    with (
        tempfile.TemporaryDirectory() as folder,
        team_up(Path(folder)) as (team, web),
        psycopg.connect(team.database.url, autocommit=True) as database,
    ):
        web.wait(web.submit(plate()))  # Compiles, if the kernels are not cached.
        database.execute(f"delete from {_TABLE}")
        under_fire(team, web, database)
        long_lists(web, database)
