"""Watching, queueing and restarts, at a pace that the test sets."""

import os
import signal

import pytest
from harness import refused, wait_until

CURVE = [[row, row / 2] for row in range(20_000)]
ROWS_BEFORE_GATE = 100


def start_gated(api, name="gated", threads=0):
    """Returns the job's id and the rows that it writes before it waits."""
    job_id = api.submit(api.spec(name), threads=threads).id
    rows = []
    api.follow(job_id, rows, until=lambda: len(rows) >= ROWS_BEFORE_GATE)
    assert rows == CURVE[:ROWS_BEFORE_GATE]
    return job_id, rows


def open_gate(api, job_id):
    (api.server.job_folder(job_id) / "gate").touch()


def starts(api, job_id):
    return (api.server.job_folder(job_id) / "worker.log").read_text().splitlines()


def test_live_reconnecting_and_late_watchers_get_each_row_once(scripted):
    api = scripted()
    job_id, rows = start_gated(api)
    live = api.watch(job_id)
    events = [next(live)]
    assert events[0].job.state == api.Job.RUNNING
    open_gate(api, job_id)

    assert api.follow(job_id, rows) == CURVE
    assert api.follow(job_id, []) == CURVE
    assert api.follow(job_id, CURVE[:15_000]) == CURVE
    events += live
    assert [list(row.values) for event in events for row in event.rows] == CURVE
    assert [event.columns for event in events if event.columns] == [["step", "half"]]
    assert [event for event in events if event.job.state == api.Job.SUCCEEDED] == events[-1:]
    assert not any(event.rows for event in api.watch(job_id, first_row=10**9))


def test_jobs_share_the_cores_in_order(scripted):
    api = scripted("--cores", 3)
    first, _ = start_gated(api, threads=2)
    wide, narrow = api.submit(threads=64).id, api.submit(threads=1).id
    assert api.get(wide).state == api.get(narrow).state == api.Job.QUEUED
    open_gate(api, first)
    assert api.wait(narrow).start_time.ToDatetime() >= api.get(wide).end_time.ToDatetime()
    assert starts(api, wide) == ["started with --threads 3"]


def test_cancel_in_each_state(scripted):
    api = scripted()
    running, _ = start_gated(api)
    queued = api.submit().id
    watcher = api.watch(queued)
    assert next(watcher).job.state == api.Job.QUEUED
    assert api.cancel(queued).state == list(watcher)[-1].job.state == api.Job.CANCELLED
    assert api.download(queued) == {}
    cancelled = api.cancel(running)
    assert cancelled.state == api.Job.CANCELLED and api.cancel(running) == cancelled
    succeeded = api.wait(api.submit().id)
    assert succeeded.state == api.Job.SUCCEEDED and api.cancel(succeeded.id) == succeeded


def test_a_worker_that_ignores_a_cancel_is_killed(scripted):
    api = scripted()
    job_id, _ = start_gated(api, "stubborn")
    pid = api.server.worker_pid(job_id)
    assert api.cancel(job_id).state == api.Job.CANCELLED
    assert not os.path.exists(f"/proc/{pid}")


def test_a_failed_job_says_why(scripted):
    api = scripted()
    job = api.wait(api.submit(api.spec("fails")).id)
    assert (job.state, job.error, job.warnings) == (api.Job.FAILED, "it went unstable", ["too fast"])

    job_id, _ = start_gated(api)
    os.kill(api.server.worker_pid(job_id), signal.SIGKILL)
    assert "signal 9 (Killed); its log ends:\nstarted with" in api.wait(job_id).error


def test_an_unknown_job_is_not_found(scripted):
    api = scripted()
    for call in (api.get, api.cancel, api.wait, api.download):
        for job_id in (0, 7, 2**64 - 1):
            with refused("NOT_FOUND", f"no job {job_id}"):
                call(job_id)


def test_pages_hold_still_while_jobs_arrive(scripted):
    api = scripted()
    ids = [api.submit().id for _ in range(4)]
    first = api.list(page_size=2)
    api.submit()
    second = api.list(page_size=2, page_token=first.next_page_token)
    assert [job.id for job in (*first.jobs, *second.jobs)] == ids[::-1]
    assert not second.next_page_token and not first.jobs[0].HasField("spec")
    with refused("INVALID_ARGUMENT", "page_token"):
        api.list(page_token="next")


@pytest.mark.parametrize("how, runs", [(signal.SIGTERM, 2), (signal.SIGINT, 2), (signal.SIGKILL, 1)])
def test_a_job_and_its_watcher_go_on_after_a_restart(scripted, how, runs):
    api = scripted()
    job_id, rows = start_gated(api)
    queued = api.submit().id
    watcher = api.watch(job_id)
    next(watcher)
    assert api.server.stop(how) == (-how if how == signal.SIGKILL else 0)
    with refused("UNAVAILABLE"):
        list(watcher)

    api.server.start()
    api.reconnect()
    open_gate(api, job_id)
    assert api.follow(job_id, rows) == CURVE
    assert api.get(job_id).state == api.wait(queued).state == api.Job.SUCCEEDED
    assert len(starts(api, job_id)) == runs


@pytest.mark.parametrize("worker_dies, runs", [(False, 1), (True, 2)])
def test_what_happened_while_the_server_was_dead_is_found_out(scripted, worker_dies, runs):
    api = scripted()
    job_id, rows = start_gated(api)
    pid = api.server.worker_pid(job_id)
    api.server.stop(signal.SIGKILL)
    if worker_dies:
        os.kill(pid, signal.SIGKILL)
    open_gate(api, job_id)
    wait_until(lambda: not os.path.exists(f"/proc/{pid}/exe"))

    api.server.start()
    api.reconnect()
    assert api.follow(job_id, rows) == CURVE
    assert api.get(job_id).state == api.Job.SUCCEEDED
    assert len(starts(api, job_id)) == runs
