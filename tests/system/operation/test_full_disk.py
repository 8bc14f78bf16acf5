"""A server on a small file system of its own, which another program fills."""

import errno
import itertools
import json
import signal
import subprocess

import pytest
from harness import Cli, Server, refused, wait_until
from web_client import MULTIPART, Web, multipart

MIB = 1 << 20


@pytest.fixture(params=["tmpfs", "ext4"])
def disk(request, tmp_path):
    folder, image = tmp_path / "data", tmp_path / "image"
    folder.mkdir()
    source = ["-t", "tmpfs", "-o", "size=16m,nr_inodes=500", "tmpfs"]
    if request.param == "ext4":
        subprocess.run(["/sbin/mkfs.ext4", "-q", "-b", "4096", "-N", "500", image, "24M"], check=True, capture_output=True)
        source = ["-o", "loop", image]
    if subprocess.run(["mount", *source, folder], capture_output=True).returncode:
        pytest.skip("mounting is not allowed here")
    yield folder
    subprocess.run(["umount", "--lazy", folder], check=True)


@pytest.fixture
def server(disk, binaries):
    started = Server(binaries, disk.parent, "--cores", 1, "--checkpoint-seconds", 0.05, "--http", "127.0.0.1:0").start()
    yield started
    started.stop()


def fill(disk):
    with open(disk / "filler", "ab", buffering=0) as filler:
        for size in (MIB, 4096):
            with pytest.raises(OSError) as caught:
                while True:
                    filler.write(bytes(size))
            assert caught.value.errno == errno.ENOSPC


def leave_no_room_at_all(disk):
    (disk / "reserve").unlink(missing_ok=True)
    fill(disk)


def states_told(server, api):
    """Whether the disk is full, according to each way of asking."""
    web = Web(server, server.token)
    ldpm = Cli(server.program.parent, server.data.parent, LDPM_SERVER=server.address, LDPM_TOKEN=server.token)
    with Web(server).open("GET", "/health") as health:
        return {
            {(200, b"ok\n"): False, (503, b"disk full\n"): True}[health.status, health.read()],
            api.ask("GetServerLoad").disk_full,
            web("GET", "/api/load").get("disk_full", False),
            b"\nldpm_disk_full 1\n" in web("GET", "/metrics"),
            "full" in ldpm("info").stdout,
            json.loads(ldpm("info", "--json").stdout)["disk_full"],
        }


def test_a_full_disk_is_reported_and_takes_no_jobs(disk, server, api, tiny_job):
    api.wait(api.submit().id)
    assert states_told(server, api) == {False}
    fill(disk)
    assert states_told(server, api) == {True}
    with refused("RESOURCE_EXHAUSTED", "disk is full"):
        api.submit()
    with refused("RESOURCE_EXHAUSTED", "disk is full"):
        api.submit_study([api.spec()], [1, 2])
    assert "disk is full" in Web(server, server.token)("POST", "/api/jobs", tiny_job, expect=507)["error"]
    assert (disk / "reserve").stat().st_size == 2 * MIB and len(api.list().jobs) == 1
    (disk / "filler").unlink()
    wait_until(lambda: states_told(server, api) == {False})
    assert api.wait(api.submit().id).state == api.Job.SUCCEEDED


def test_a_disk_with_no_free_inodes_is_full(disk, api):
    with pytest.raises(OSError):
        for number in itertools.count():
            (disk / f"empty-{number}").touch()
    assert api.ask("GetServerLoad").disk_full
    with refused("RESOURCE_EXHAUSTED", "disk is full"):
        api.submit()


def test_an_upload_may_not_fill_the_disk(server, api, tiny_job):
    files = [("large", bytes(30 * MIB))]
    with refused("RESOURCE_EXHAUSTED", "too full for the job's files"):
        api.submit(files=files)
    wait_until(lambda: not any((server.data / "staging").iterdir()))
    Web(server, server.token)("POST", "/api/jobs", multipart(tiny_job, ("large", bytes(15 * MIB + MIB // 2))), MULTIPART, expect=507)
    wait_until(lambda: not api.ask("GetServerLoad").disk_full)


@pytest.mark.parametrize("restart", [None, signal.SIGTERM, signal.SIGKILL], ids=["running", "stopped", "killed"])
def test_jobs_are_deleted_with_no_room_at_all(disk, server, api, restart):
    # Jobs that never ran free less room than the record of their deletion takes.
    blocker = api.start_long_job()
    singles = [api.submit().id for _ in range(25)]
    slight = api.spec()
    slight.output.snapshots = False  # Or the study would be refused as too large for this disk.
    study = api.submit_study([slight], range(20))
    api.ask("CancelStudy", id=study.id)
    for job in (*singles, blocker):
        api.cancel(job)
    leave_no_room_at_all(disk)
    if restart:
        server.stop(restart)
        leave_no_room_at_all(disk)
        server.start()
        api.reconnect()
    for job in singles:
        leave_no_room_at_all(disk)
        api.ask("DeleteJob", id=job)
    leave_no_room_at_all(disk)
    api.ask("DeleteStudy", id=study.id)
    server.restart(signal.SIGKILL)
    api.reconnect()
    assert [job.id for job in api.list().jobs] == [blocker]
    assert list((disk / "jobs").iterdir()) == [server.job_folder(blocker)]


def test_a_jobs_own_files_make_room_if_the_database_has_none(disk, server, api):
    deleted, kept = (api.wait(api.submit().id).id for _ in range(2))
    server.stop()
    (disk / "ldpm.db-wal").unlink()  # A clean stop has emptied it.
    leave_no_room_at_all(disk)
    server.start()
    api.reconnect()
    api.ask("DeleteJob", id=deleted)
    assert [job.id for job in api.list().jobs] == [kept] and not server.job_folder(deleted).exists()


def test_a_full_disk_fails_only_the_job_that_meets_it(disk, api):
    running, queued = api.start_long_job(), api.submit().id

    def fill_until_it_fails():
        fill(disk)
        return api.get(running).HasField("end_time")

    wait_until(fill_until_it_fails)
    job = api.get(running)
    assert job.failure == api.Job.DISK_FULL and "disk is full" in job.error
    assert api.download(running)["curve.csv"]
    assert "disk is full" in api.get(queued).wait_reason
    (disk / "filler").unlink()
    assert api.wait(queued).state == api.Job.SUCCEEDED
