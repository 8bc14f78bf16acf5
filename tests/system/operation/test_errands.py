"""Checks, plans of fits and table reads run in a worker, under limits, and what waits for them is bounded."""

import signal
from pathlib import Path

import grpc
import pytest
from harness import refused, wait_until
from lab import CURVE_FIT, FIGURE_FIT, PULLED_CUBE
from web_client import MULTIPART, Web, multipart

MIB = 1 << 20
TABLE = b"Displacement (mm),Load (kN)\n0,0\n1,2\n2,3\n"
# While the file "hold" exists, the real worker waits for ever for its question.
HELD_WORKER = """\
#!/bin/sh
case "$1" in --*) if [ -e "{folder}/hold" ]; then rm "$2/order.pb"; mkfifo "$2/order.pb"; echo $$ >> "{folder}/pids"; fi;; esac
exec "{binaries}/ldpm-worker" "$@"
"""


class Held:
    def __init__(self, folder, api):
        self.folder, self.api, self.server = folder, api, api.server

    def pids(self):
        return (self.folder / "pids").read_text().split()

    def living(self):
        def lives(pid):
            try:
                return "State:\tZ" not in Path(f"/proc/{pid}/status").read_text()
            except OSError:
                return False

        return sum(map(lives, self.pids()))

    def staged(self):
        return len(list(self.server.data.glob("staging/upload-*")))

    def let_new_ones_through(self):
        (self.folder / "hold").unlink()


@pytest.fixture
def held(start_server, connect, binaries, tmp_path):
    def start(seconds=3600):
        worker = tmp_path / "worker"
        worker.write_text(HELD_WORKER.format(folder=tmp_path, binaries=binaries))
        worker.chmod(0o755)
        for name in ("hold", "pids"):
            (tmp_path / name).touch()
        return Held(tmp_path, connect(start_server("--worker", worker, "--check-seconds", seconds, "--http", "127.0.0.1:0")))

    return start


def read_table(api, content=TABLE):
    from ldpm.v1.tables_pb2 import ReadTableRequest

    return api.table_stub.ReadTable.future(ReadTableRequest(content=content), metadata=api.metadata)


def check_fit(api):
    return api.fit_stub.ValidateFit.future(api.parts(None, fit=api.fit_spec()), metadata=api.metadata)


def check_job(api):
    return api.stub.ValidateJob.future(api.parts(api.spec()), metadata=api.metadata)


def post(api, path, body):
    """Returns the connection, without waiting for the answer."""
    connection = Web(api.server).connect()
    connection.request("POST", path, body, dict(api.metadata))
    return connection


def test_each_errand_has_the_time_limit(held):
    slow = held(0.2)
    for call in [start(slow.api) for start in (read_table, check_fit, check_job)]:
        with refused("RESOURCE_EXHAUSTED", "--check-seconds"):
            call.result()
    assert "--check-seconds" in Web(slow.server, slow.server.token)("POST", "/api/tables/read", TABLE, expect=429)["error"]
    assert slow.living() == 0


@pytest.mark.parametrize("how", ["the client leaves", "the user is disabled", "the server stops", "the server is killed"])
def test_an_errand_that_nobody_wants_is_killed(held, how):
    slow = held()
    ann, bob = slow.api.new_user("ann"), slow.api.new_user("bob")
    calls = [start(ann) for start in (read_table, check_fit, check_job)]
    connections = [post(bob, "/api/tables/read", TABLE), post(bob, "/api/validate-fit", FIGURE_FIT)]
    wait_until(lambda: slow.living() == 5)
    if how == "the client leaves":
        for leave in [call.cancel for call in calls] + [connection.close for connection in connections]:
            leave()
    elif how == "the user is disabled":
        for name in ("ann", "bob"):
            slow.api.ask("UpdateUser", name=name, disabled=True)
        assert {call.code() for call in calls} == {grpc.StatusCode.UNAUTHENTICATED}
        assert [connection.getresponse().status for connection in connections] == [401, 401]
    elif how == "the server stops":
        assert slow.server.stop() == 0
    else:
        # A worker that is blocked on its question has asked to die with the server.
        wait_until(lambda: all("ldpm-worker" in Path(f"/proc/{pid}/comm").read_text() and "State:\tS" in Path(f"/proc/{pid}/status").read_text() for pid in slow.pids()))
        slow.server.restart(signal.SIGKILL)
    wait_until(lambda: slow.living() == 0 and slow.staged() == 0)


def test_two_users_who_fill_the_checks_do_not_hold_up_a_third(held):
    slow = held()
    users = [slow.api.new_user(name) for name in ("ann", "bob")]
    calls = [check_fit(user) for user in users for _ in range(6)]
    wait_until(lambda: slow.staged() == 12 and slow.living() >= 5)
    slow.let_new_ones_through()
    assert slow.api.validate_fit(slow.api.fit_spec()).estimated_runs > 0 and read_table(slow.api).result().chosen
    assert slow.living() <= 5 and not any(call.done() for call in calls)


def test_what_one_user_has_waiting_is_bounded_and_is_dropped_when_they_leave(held):
    slow = held()
    ann = slow.api.new_user("ann")
    web = Web(slow.server, ann.metadata[0][1].removeprefix("Bearer "))
    blockers = [check_job(ann) for _ in range(4)]
    wait_until(lambda: slow.living() == 4)
    waiting = read_table(ann)
    connections = [post(ann, "/api/tables/read", bytes(size * MIB)) for size in (20, 20, 20, 3)]
    wait_until(lambda: slow.staged() == 8)
    # With over 63 of her 64 MiB taken, no route or call that holds a body has room for one more.
    spaces = b" " * MIB
    for path, body in (("convert", spaces), ("tables/read", spaces), ("tables/read", iter([spaces])), ("validate", spaces), ("fits", spaces)):
        assert "64 MiB" in web("POST", f"/api/{path}", body, expect=429)["error"]
    for call in (lambda: read_table(ann, spaces).result(), lambda: ann.ask("ReadJobFile", file={"content": spaces}), lambda: ann.validate(ann.spec("x" * MIB))):
        with refused("RESOURCE_EXHAUSTED", "64 MiB"):
            call()
    slow.let_new_ones_through()
    assert not ann.list().jobs and read_table(slow.api).result().chosen

    waiting.cancel()
    for connection in connections:
        connection.close()
    wait_until(lambda: slow.staged() == 4)
    assert ann.ask("ReadJobFile", file={"content": spaces}).faults
    assert len(slow.pids()) == 4 and not any(call.done() for call in blockers)


def test_a_step_of_a_fit_stops_when_it_is_cancelled_or_takes_too_long(held):
    slow = held()
    (slow.folder / "worker").write_text((slow.folder / "worker").read_text().replace("--*)", "--step-fit)"))
    spec = slow.api.fit_spec()
    spec.tests[0].job.solver.steps = 10
    spec.tests[0].job.specimen.size[:] = [24, 24, 24]
    cancelled, left = (slow.api.submit_fit(spec).id for _ in range(2))
    wait_until(lambda: len(slow.pids()) == 2)
    slow.api.ask("CancelFit", id=cancelled)
    wait_until(lambda: slow.living() == 1)
    slow.server.flags[slow.server.flags.index("--check-seconds") + 1] = "0.1"
    slow.server.restart()
    slow.api.reconnect()
    fit = slow.api.wait_for_fit(left)
    assert fit.state == slow.api.Fit.FAILED and "took longer than this server's limit of 1 s" in fit.error
    assert slow.api.ask("GetFit", id=cancelled).state == slow.api.Fit.CANCELLED and slow.living() == 0


def test_units_rivals_and_choices_pass_through_the_worker(start_server, connect):
    from ldpm.v1.report_pb2 import Validation

    server = start_server("--http", "127.0.0.1:0")
    api, web = connect(server), Web(server, server.token)
    rows = "".join(f"{i / 400},{i / 1000},{i * (60 - i) / 30},{i * (60 - i) / 10}\n" for i in range(50))
    table = ("Displacement A (mm),Displacement B (mm),Load A (kN),Load B (kN)\n" + rows).encode()
    read = web("POST", "/api/tables/read?column=load_N%3D3&unit=load_N%3DMN", table)
    assert read["columns"][read["chosen"]["load_N"]]["factor"] == 1e6
    assert read["rivals"] == {"displacement_mm": {"columns": [0, 1]}}
    read = api.ask("ReadTable", content=table, units={"displacement_mm": "cm"}, columns={"displacement_mm": "2"})
    assert read.columns[1].factor == 10 and read.rivals["load_N"].columns == [2, 3]

    with refused("INVALID_ARGUMENT") as caught:
        api.validate_fit(api.fit_spec(tests=[{"job": api.spec(), "curve": ["a.csv"]}]), [("a.csv", table)])
    (problem,) = Validation.FromString(dict(caught.value.trailing_metadata())["ldpm-validation-bin"]).problems
    files = ("cube.toml", PULLED_CUBE.encode()), ("cube.csv", table)
    (posted,) = web("POST", "/api/validate-fit", multipart(CURVE_FIT, *files, first="fit"), MULTIPART, expect=400)["problems"]
    assert len(problem.choices) >= 2 and [choice["settings"] for choice in posted["choices"]] == [dict(choice.settings) for choice in problem.choices]
