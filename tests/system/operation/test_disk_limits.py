"""The limits of disk for a job and a user, and the estimate that they go by."""

import json
import random
import subprocess

import pytest
from harness import ROOT, Server, refused, wait_until
from web_client import MULTIPART, Web, multipart

MIB = 1 << 20


def writing(api, mib, name="writes"):
    """A job for which the scripted worker estimates and writes so much."""
    spec = api.spec(name)
    spec.output.snapshot_count = mib
    return spec


def with_upload(api, mib):
    spec = api.spec()
    spec.material_file = "large"
    return spec, [("large", random.Random(1).randbytes(int(mib * MIB)))]


def bytes_in(folder):
    return sum(path.stat().st_size for path in folder.rglob("*") if path.is_file())


def test_a_job_over_its_limit_is_refused_or_stopped(scripted):
    api = scripted("--max-job-disk-mib", 4)
    assert "--max-job-disk-mib" in api.validate(writing(api, 5)).warnings[0]
    for submit in (lambda: api.submit(writing(api, 5)), lambda: api.submit(*with_upload(api, 5)), lambda: api.submit_study([writing(api, 5)])):
        with refused("RESOURCE_EXHAUSTED", "need 5.0 MiB of disk, but this server allows a job 4 MiB"):
            submit()
    assert api.wait(api.submit(writing(api, 3)).id).state == api.Job.SUCCEEDED
    job = api.wait(api.submit(api.spec("spills")).id)
    assert (job.failure, job.starts) == (api.Job.DISK_LIMIT, 1) and "--max-job-disk-mib" in job.error
    assert bytes_in(api.server.job_folder(job.id)) > 3.9 * MIB and api.download(job.id, ["curve.csv"])


def test_a_users_jobs_count_until_they_are_deleted_and_over_a_restart(scripted):
    api = scripted("--max-user-disk-mib", 10)
    first = api.wait(api.submit(writing(api, 4)).id)
    api.wait(api.submit(*with_upload(api, 3)).id)
    for _ in range(2):
        with refused("RESOURCE_EXHAUSTED", "this server allows you 10.0 MiB"):
            api.submit(writing(api, 3))
        with refused("RESOURCE_EXHAUSTED", "3 jobs are estimated to need 3.1 MiB"):
            api.submit_study([writing(api, 1)], [1, 2, 3])
        with refused("RESOURCE_EXHAUSTED", "no room for the job's files"):
            api.validate(*with_upload(api, 3))
        api.server.restart()
        api.reconnect()
    ann = api.new_user("ann")
    assert ann.wait(ann.submit(writing(ann, 9)).id).state == api.Job.SUCCEEDED
    api.ask("DeleteJob", id=first.id)
    assert api.wait(api.submit(writing(api, 6)).id).state == api.Job.SUCCEEDED


def test_a_shared_file_counts_once_until_its_last_job_goes(scripted):
    api = scripted("--max-user-disk-mib", 10)
    spec, files = with_upload(api, 6)
    *others, last = (api.wait(member.job_id).id for member in api.submit_study([spec], [1, 2, 3], files).points[0].members)
    api.validate(*with_upload(api, 3))
    for job in others:
        api.ask("DeleteJob", id=job)
    with refused("RESOURCE_EXHAUSTED", "take 6."):
        api.submit(writing(api, 5))
    api.ask("DeleteJob", id=last)
    api.submit(writing(api, 9))


def test_a_queued_job_waits_for_its_users_room_and_holds_up_nobody_else(scripted):
    api = scripted("--max-user-disk-mib", 10, "--cores", 1)
    ann = api.new_user("ann")
    gate = ann.submit(api.spec("gated")).id
    wait_until(lambda: ann.get(gate).progress.phase)
    first, second = (api.submit(writing(api, 6)).id for _ in range(2))
    (api.server.job_folder(gate) / "gate").touch()
    api.wait(first)
    assert "limit of disk" in wait_until(lambda: api.get(second).wait_reason)
    assert ann.wait(ann.submit().id).state == api.Job.SUCCEEDED and api.get(second).state == api.Job.QUEUED
    api.ask("DeleteJob", id=first)
    assert api.wait(second).state == api.Job.SUCCEEDED


def test_only_the_job_that_outgrows_its_estimate_is_stopped_for_its_user(scripted):
    api = scripted("--max-user-disk-mib", 5, "--cores", 2)
    sound = api.submit(writing(api, 2, "gated"), threads=1).id
    job = api.wait(api.submit(api.spec("spills"), threads=1).id)
    assert job.failure == api.Job.DISK_LIMIT and "--max-user-disk-mib" in job.error
    (api.server.job_folder(sound) / "gate").touch()
    assert api.wait(sound).state == api.Job.SUCCEEDED


def test_all_the_runs_of_a_fit_count(start_server, connect):
    api = connect(start_server("--max-user-disk-mib", 1))
    with refused("RESOURCE_EXHAUSTED", "jobs are estimated to need"):
        api.submit_fit(api.fit_spec(seeds=10))


def test_a_file_that_no_job_names_is_not_kept(start_server, tiny_job):
    server = start_server("--http", "127.0.0.1:0")
    Web(server, server.token)("POST", "/api/jobs", multipart(tiny_job, ("stray", bytes(MIB))), MULTIPART)
    wait_until(lambda: not list(server.data.rglob("stray")))


def test_by_default_one_user_cannot_fill_a_small_disk(binaries, connect, tmp_path):
    disk = tmp_path / "data"
    disk.mkdir()
    if subprocess.run(["mount", "-t", "tmpfs", "-o", "size=24m", "tmpfs", disk], capture_output=True).returncode:
        pytest.skip("mounting is not allowed here")
    server = Server(binaries, tmp_path, "--http", "127.0.0.1:0").start()
    try:
        api = connect(server)
        greedy = api.spec(steps=100)
        greedy.output.cells, greedy.output.min_opening, greedy.output.snapshot_count = True, 0, 50
        with refused("RESOURCE_EXHAUSTED", "--max-user-disk-mib"):
            api.submit(greedy)
        # The estimate cannot know how far a load will move the platen.
        greedy.output.ClearField("snapshot_count")
        greedy.test.ClearField("displacement")
        greedy.test.load, greedy.output.displacement_interval = 30_000, 1e-9
        assert api.wait(api.submit(greedy).id).failure == api.Job.DISK_LIMIT
        assert Web(server)("GET", "/health") == b"ok\n"
        ann = api.new_user("ann")
        assert ann.wait(ann.submit().id).state == api.Job.SUCCEEDED
    finally:
        server.stop()
        subprocess.run(["umount", "--lazy", disk], check=True)


SMALL_CUBE = ["specimen.size=[30,30,30]", "solver.accuracy=draft"]
KINDS = {
    "plain": ("cube-compression", SMALL_CUBE),
    "no snapshots": ("cube-compression", [*SMALL_CUBE, "output.snapshots=false"]),
    "all facets and cells": ("cube-compression", [*SMALL_CUBE, "solver.steps=100", "output.snapshot_count=5", "output.cells=true", "output.min_opening=0"]),
    "intervals": ("dogbone-tension", ["solver.accuracy=draft", "output.displacement_interval=0.02"]),
    "mesh": ("cube-compression", [*SMALL_CUBE, "output.mesh_only=true"]),
}


@pytest.mark.parametrize("kind", KINDS)
def test_the_estimate_is_within_a_factor_of_three_of_the_results(ldpm, tmp_path, kind):
    example, settings = KINDS[kind]
    job = [ROOT / f"examples/{example}.toml", *(word for setting in settings for word in ("--set", setting))]
    estimate = int(json.loads(ldpm("check", *job, "--json").stdout)["estimate"]["result_bytes"])
    ldpm("run", *job, "--out", "out")
    assert 1 / 3 < estimate / bytes_in(tmp_path / "out") < 3
