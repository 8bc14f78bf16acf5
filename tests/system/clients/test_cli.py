"""The commands that talk to a configured server."""

import csv
import json
import signal

import pytest
from harness import wait_until


@pytest.fixture
def submit(ldpm_remote, tmp_path):
    def submit_text(text, *flags):
        (tmp_path / "job.toml").write_text(text)
        return int(ldpm_remote("submit", "job.toml", *flags).stdout)

    return submit_text


def status(ldpm, job_id):
    return json.loads(ldpm("status", job_id, "--json").stdout)


def table(text):
    header, *rows = csv.reader(text.splitlines())
    return header, [[float(value) for value in row] for row in rows]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([], "name a command"),
        (["stauts"], "did you mean status?"),
        (["run", "job.toml"], "--out is required"),
        (["status", "3-"], "whole number"),
        (["user", "lsit"], "did you mean list?"),
        (["submit", "job.toml", "--time-limit", "soon"], "such as 90s"),
        (["check", "none.toml"], "none.toml: cannot read"),
    ],
)
def test_bad_usage_exits_2(ldpm, arguments, message):
    assert message in ldpm(*arguments, expect=2).stderr


def test_version_and_help(ldpm):
    assert ldpm("--version").stdout.startswith("ldpm 0.")
    assert "--threads" in ldpm("run", "--help").stdout


def test_a_job_from_submit_to_get(ldpm_remote, submit, tmp_path, tiny_job):
    first, second = submit(tiny_job), submit(tiny_job, "--set", "name=Second", "--threads", "1")
    assert ldpm_remote("wait", first).stdout == ""
    assert status(ldpm_remote, first)["state"] == "SUCCEEDED"
    listed = json.loads(ldpm_remote("list", "--json").stdout)
    assert [(int(job["id"]), job["name"]) for job in listed] == [(second, "Second"), (first, "Tiny cube")]
    assert "Peak stress" in ldpm_remote("get", first, "--out", "out").stdout
    assert table(ldpm_remote("watch", first, "--csv").stdout) == table((tmp_path / "out" / "curve.csv").read_text())
    assert "had already succeeded" in ldpm_remote("cancel", first).stderr


def test_wait_fails_for_a_cancelled_job(ldpm_remote, submit, long_job):
    job_id = submit(long_job)
    ldpm_remote("cancel", job_id)
    assert status(ldpm_remote, job_id)["state"] == "CANCELLED"
    assert "cancelled" in ldpm_remote("wait", job_id, expect=1).stderr


def test_refusals_exit_1(ldpm, ldpm_remote, tmp_path):
    assert "99" in ldpm_remote("status", 99, expect=1).stderr
    assert "refused the token" in ldpm_remote("list", expect=1, env={"LDPM_TOKEN": "wrong"}).stderr
    assert "cannot reach" in ldpm("watch", 1, expect=1, env={"LDPM_SERVER": f"unix:{tmp_path}/none"}).stderr
    assert "no server is configured" in ldpm("list", expect=1).stderr


def test_the_environment_comes_before_the_config_file(ldpm, server, tmp_path):
    config = tmp_path / "home" / ".config" / "ldpm" / "config.toml"
    config.parent.mkdir(parents=True)
    config.write_text(f'server = "{server.address}"\ntoken = "{server.token}"\n')
    assert ldpm("list", "--json").stdout == "[]\n"
    ldpm("list", expect=1, env={"LDPM_TOKEN": "wrong"})
    config.write_text(f'server = "unix:{tmp_path}/other"\ntoken = "{server.token}"\n')
    assert "needs a token" in ldpm("list", expect=1, env={"LDPM_SERVER": server.address}).stderr


def test_a_name_cannot_drive_the_terminal(ldpm_remote, submit, tiny_job):
    job_id = submit(tiny_job.replace("Tiny", r"\u001B[2J\u009B1m\r"))
    for arguments in (["list"], ["list", "--json"], ["status", job_id], ["watch", job_id]):
        result = ldpm_remote(*arguments)
        shown = result.stdout + result.stderr
        assert "cube" in shown and not set(shown) & set("\x1b\x9b")


def test_interrupting_watch_leaves_the_job_running(ldpm_remote, submit, long_job):
    job_id = submit(long_job)
    wait_until(lambda: status(ldpm_remote, job_id)["state"] == "RUNNING")
    with ldpm_remote.start("watch", job_id) as watcher:
        watcher.stderr.readline()
        watcher.send_signal(signal.SIGINT)
    assert status(ldpm_remote, job_id)["state"] == "RUNNING"
    ldpm_remote("cancel", job_id)


def test_watch_resumes_where_the_connection_broke(ldpm, stubs, tmp_path):
    from concurrent.futures import ThreadPoolExecutor

    import grpc
    from ldpm.v1 import service_pb2 as messages
    from ldpm.v1 import service_pb2_grpc as services

    class BreaksAfterEachRow(services.JobServiceServicer):
        def WatchJob(self, request, context):
            row = request.first_row
            job = messages.Job(id=1, state="SUCCEEDED" if row == 2 else "RUNNING")
            yield messages.JobEvent(job=job, columns=["a"], first_row=row, rows=[messages.CurveRow(values=[row])])
            if row < 2:
                context.abort(grpc.StatusCode.UNAVAILABLE, "gone")

    server = grpc.server(ThreadPoolExecutor(1))
    services.add_JobServiceServicer_to_server(BreaksAfterEachRow(), server)
    address = f"127.0.0.1:{server.add_insecure_port('127.0.0.1:0')}"
    server.start()
    try:
        assert ldpm("watch", 1, "--csv", env={"LDPM_SERVER": address}).stdout == "a\n0\n1\n2\n"
    finally:
        server.stop(0)
