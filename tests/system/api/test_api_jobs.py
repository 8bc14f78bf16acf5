"""Jobs through the API, with the real worker."""

import os
import signal

import pytest
from harness import refused, wait_until


def test_a_job_runs_and_its_watcher_sees_the_saved_curve(api):
    job = api.submit()
    assert (job.state, job.name) == (api.Job.QUEUED, "Tiny cube")
    assert job.spec.material.tensile_strength > 0 and job.estimate.facets > 0

    rows = api.follow(job.id, [])
    ended = api.get(job.id)
    assert ended.state == api.Job.SUCCEEDED, ended.error
    assert ended.spec == job.spec
    assert ended.create_time.ToDatetime() <= ended.start_time.ToDatetime() <= ended.end_time.ToDatetime()
    assert len(rows) > 10 and rows == api.saved_rows(job.id)
    assert {"curve.csv", "curve.svg", "summary.json", "job.toml"} <= api.download(job.id).keys()
    assert next(api.watch(job.id)).columns[:3] == ["time_s", "displacement_mm", "load_N"]


@pytest.mark.parametrize(
    "field, spoil",
    [
        ("material.tensile_strength", lambda spec: setattr(spec.material, "tensile_strength", float("nan"))),
        ("test.displacement", lambda spec: setattr(spec.test, "displacement", -1)),
        ("preset", lambda spec: setattr(spec, "preset", "cheese")),
    ],
)
def test_a_client_that_skips_the_cli_is_checked_too(api, field, spoil):
    spec = api.spec()
    spoil(spec)
    verdict = api.validate(spec)
    assert [problem.field for problem in verdict.problems] == [field]

    with refused("INVALID_ARGUMENT", field) as caught:
        api.submit(spec)
    trailer = dict(caught.value.trailing_metadata())["ldpm-validation-bin"]
    assert verdict.FromString(trailer).problems == verdict.problems
    assert not api.list().jobs


def test_validating_queues_nothing(api):
    verdict = api.validate(api.spec())
    assert not verdict.problems and verdict.estimate.particles > 0
    assert not api.list().jobs


def test_a_cancelled_job_keeps_its_results_so_far(api):
    job_id = api.start_long_job()
    assert api.cancel(job_id).state == api.Job.CANCELLED
    assert api.follow(job_id, []) == api.saved_rows(job_id)


def test_a_killed_worker_is_started_again(api, server):
    job_id = api.start_long_job()
    os.kill(server.worker_pid(job_id), signal.SIGKILL)
    wait_until(lambda: api.get(job_id).starts == 2)
    assert api.cancel(job_id).state == api.Job.CANCELLED


def test_a_worker_outlives_a_killed_server_and_is_found_again(api, server):
    job_id = api.start_long_job()
    started = api.get(job_id).start_time
    server.restart(signal.SIGKILL)
    api.reconnect()
    job = api.get(job_id)
    assert (job.state, job.start_time) == (api.Job.RUNNING, started)
    assert api.cancel(job_id).state == api.Job.CANCELLED


def test_the_mesh_of_the_check_serves_the_run_and_changes_no_result(start_server, connect):
    api = connect(start_server("--cores", 1))
    blocker = api.start_long_job()
    study = api.submit_study([api.spec()], [4, 5])
    # The verdict on this one is remembered, so it has no check of its own.
    again = api.submit_study([api.spec()], [4])
    checked, other_seed, unchecked = (member.job_id for member in (*study.points[0].members, *again.points[0].members))
    jobs = (blocker, checked, other_seed, unchecked)
    meshes = [api.server.job_folder(job) / "mesh" for job in jobs]
    assert [mesh.exists() for mesh in meshes] == [True, True, False, False]
    api.cancel(blocker)
    for job in jobs:
        api.wait(job)
    results = [api.download(job) | {"summary.json": None} for job in (checked, other_seed, unchecked)]
    assert results[0] == results[2] != results[1]
    wait_until(lambda: not any(mesh.exists() for mesh in meshes))
