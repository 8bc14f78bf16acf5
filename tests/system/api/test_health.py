"""/health on a database that is damaged while its server runs."""

import contextlib
import sqlite3

import pytest
from harness import wait_until
from web_client import Web

PAGE = 4096


def query(file, sql):
    with contextlib.closing(sqlite3.connect(file, isolation_level=None)) as database:
        return database.execute(sql).fetchall()


def overwrite(file, page):
    with open(file, "r+b") as stream:
        stream.seek((page - 1) * PAGE)
        stream.write(b"\xa5" * PAGE)


def root_of(file, name):
    return query(file, f"SELECT rootpage FROM sqlite_schema WHERE name = '{name}'")[0][0]


DAMAGE = {
    "header": lambda file: overwrite(file, 1),
    "jobs": lambda file: overwrite(file, root_of(file, "jobs")),
    "index": lambda file: overwrite(file, root_of(file, "tokens_by_user")),
    "record": lambda file: query(file, "UPDATE jobs SET details = x'ffffffff'"),
    "cut short": lambda file: file.write_bytes(file.read_bytes()[: 3 * PAGE]),
    "emptied": lambda file: file.write_bytes(b""),
    "deleted": lambda file: file.unlink(),
}


def health(server):
    with Web(server).open("GET", "/health") as answer:
        return answer.status, answer.read()


@pytest.mark.parametrize("kind", DAMAGE)
def test_damage_is_reported(start_server, connect, kind):
    server = start_server("--http", "127.0.0.1:0")
    api = connect(server)
    api.cancel(api.submit().id)
    file = server.data / "ldpm.db"
    query(file, "PRAGMA wal_checkpoint(TRUNCATE)")  # Or the log would still hold sound copies of the pages.
    assert health(server) == (200, b"ok\n")
    DAMAGE[kind](file)
    wait_until(lambda: health(server) == (503, b"database damaged\n"))
    assert "the database is damaged" in server.log.read_text()
