"""Watching, queueing and restarts, at a pace that the test sets."""

import contextlib
import os
import signal
import time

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
    api = scripted("--cores", 1)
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
    api = scripted("--cores", 1)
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
    api = scripted("--cores", 1)
    job_id, _ = start_gated(api, "stubborn")
    pid = api.server.worker_pid(job_id)
    assert api.cancel(job_id).state == api.Job.CANCELLED
    assert not os.path.exists(f"/proc/{pid}")


def test_a_failed_job_says_why(scripted):
    api = scripted("--cores", 1)
    job = api.wait(api.submit(api.spec("fails")).id)
    assert (job.state, job.error, job.warnings) == (api.Job.FAILED, "it went unstable", ["too fast"])
    assert job.failure == api.Job.SIMULATION


@pytest.mark.parametrize(
    "name, failure, starts, words",
    [
        ("crashes", "CRASHED", 2, "signal 9 (Killed); its log ends:\nstarted with"),
        ("no room", "DISK_FULL", 1, "disk is full"),
        ("greedy", "OUT_OF_MEMORY", 1, "memory"),
    ],
)
def test_a_fault_fails_only_its_job_and_says_which(scripted, name, failure, starts, words):
    api = scripted("--max-tries", 2)
    job = api.wait(api.submit(api.spec(name)).id)
    assert (job.state, api.Job.Failure.Name(job.failure), job.starts) == (api.Job.FAILED, failure, starts)
    assert words in job.error and api.download(job.id)["curve.csv"]
    assert not (api.server.job_folder(job.id) / "checkpoint").exists()
    assert api.wait(api.submit().id).state == api.Job.SUCCEEDED


def test_deaths_do_not_count_while_checkpoints_advance(scripted):
    api = scripted("--max-tries", 1)
    job = api.wait(api.submit(api.spec("limps")).id)
    assert (job.state, job.starts) == (api.Job.SUCCEEDED, 4)


def test_the_time_limit_is_the_lower_of_the_jobs_and_the_servers(scripted):
    api = scripted("--time-limit-seconds", 0.6)
    for asked, limit in ((0.3, "0.3 s"), (0, "0.6 s"), (99, "0.6 s")):
        job = api.wait(api.submit(api.spec("gated"), time_limit_seconds=asked).id)
        assert job.failure == api.Job.TIME_LIMIT and limit in job.error
        assert any("lowered to this server's 0.6 s" in warning for warning in job.warnings) == (asked == 99)


def test_the_time_limit_is_summed_over_restarts(scripted):
    api = scripted()
    job_id = api.submit(api.spec("gated"), time_limit_seconds=2).id
    while not (job := api.get(job_id)).HasField("end_time"):
        assert job.starts < 20
        time.sleep(0.5)
        with contextlib.suppress(AssertionError, ProcessLookupError):
            os.kill(api.server.worker_pid(job_id), signal.SIGTERM)
    assert job.failure == api.Job.TIME_LIMIT and job.starts > 1


def test_users_take_turns_and_priorities_order_their_jobs(scripted):
    admin = scripted("--cores", 1)
    ann, bob = admin.new_user("ann"), admin.new_user("bob")
    first, _ = start_gated(ann)
    low, high, other = ann.submit().id, ann.submit(priority=5).id, bob.submit(priority=-5).id
    open_gate(admin, first)
    assert sorted((low, high, other), key=lambda n: admin.wait(n).start_time.ToDatetime()) == [other, high, low]


def test_jobs_wait_for_memory(scripted):
    api = scripted("--cores", 4, "--memory-mib", 1000)
    first, second = (api.submit(api.spec("gated", steps=600)).id for _ in range(2))
    wait_until(lambda: api.get(first).progress.phase)
    load = api.ask("GetServerLoad")
    assert (load.used_cores, load.reserved_memory_bytes, load.queued_jobs, load.running_jobs) == (1, 600 << 20, 1, 1)
    api.cancel(first)
    wait_until(lambda: api.get(second).state == api.Job.RUNNING)
    with refused("RESOURCE_EXHAUSTED", "MiB of memory, but this server has 1000 MiB"):
        api.submit(api.spec(steps=1001))


def test_an_unknown_job_is_not_found(scripted):
    api = scripted("--cores", 1)
    for call in (api.get, api.cancel, api.wait, api.download):
        for job_id in (0, 7, 2**64 - 1):
            with refused("NOT_FOUND", f"no job {job_id}"):
                call(job_id)


def test_pages_hold_still_while_jobs_arrive(scripted):
    api = scripted("--cores", 1)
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
    api = scripted("--cores", 1)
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
    api = scripted("--cores", 1)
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
