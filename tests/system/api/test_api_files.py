"""Uploads, checks and downloads."""

import random
import threading
from pathlib import Path

import pytest
from harness import refused, wait_until

MIB = 1 << 20


def staged(api):
    return list((api.server.data / "staging").iterdir())


def test_files_over_the_message_limit_come_back_whole(scripted):
    api = scripted()
    files = {"mesh/big-data-tets.dat": random.Random(1).randbytes(9 * MIB), "mesh/empty.cwPar": b"", "größe.txt": b"30"}
    spec = api.spec()
    spec.ClearField("specimen")
    spec.specimen.shape, spec.specimen.mesh, spec.material_file = spec.specimen.SHAPE_IMPORTED, "mesh", "größe.txt"
    job_id = api.submit(spec, [*files.items(), ("mesh/photo.jpg", b"x"), ("unnamed", b"x")]).id
    api.wait(job_id)
    received = api.download(job_id)
    assert received.pop("curve.csv")
    assert received == {f"inputs/{name}": data for name, data in files.items()}
    assert api.download(job_id, ["inputs/größe.txt"]) == {"inputs/größe.txt": b"30"}
    for name in ("../order.pb", "inputs/../order.pb", str(api.server.data / "admin.token"), "summary.json.part"):
        with refused("NOT_FOUND"):
            api.download(job_id, [name])


def test_bad_uploads_are_refused_and_leave_nothing(scripted, tmp_path):
    api = scripted("--max-upload-mib", 2)
    for names in ([""], ["../a"], [f"{tmp_path}/a"], ["a/./b"], ["a", "b", "a"], ["a", "a/b"], ["a/b", "a"]):
        with refused("INVALID_ARGUMENT", names[-1]):
            api.submit(files=[(name, b"x") for name in names])
    with refused("RESOURCE_EXHAUSTED", "2 MiB"):
        api.submit(files=[("a", bytes(MIB)), ("b", bytes(MIB + 1))])
    with refused("RESOURCE_EXHAUSTED", "1024 files"):
        api.submit(files=[(str(number), b"") for number in range(1025)])

    header, chunk = api.parts(api.spec(), [("a", b"x")])
    for parts in ([], [chunk], [header, header]):
        with refused("INVALID_ARGUMENT", "header"):
            api.call("SubmitJob", iter(parts))
    chunk.chunk.data = bytes(MIB + 1)
    with refused("RESOURCE_EXHAUSTED", "1 MiB"):
        api.call("SubmitJob", iter([header, chunk]))
    wait_until(lambda: not staged(api))
    assert not api.list().jobs


def test_an_upload_that_breaks_off_makes_no_job(scripted):
    api = scripted()
    broken = threading.Event()

    def parts():
        yield from api.parts(api.spec(), [("half", b"x")])
        broken.wait()

    call = api.stub.SubmitJob.future(parts(), metadata=api.metadata)
    wait_until(lambda: any((folder / "inputs" / "half").exists() for folder in staged(api)))
    call.cancel()
    broken.set()
    wait_until(lambda: not staged(api))
    assert not api.list().jobs


@pytest.mark.parametrize(
    "name, seconds, code, words",
    [
        ("check hangs", 0.2, "RESOURCE_EXHAUSTED", "--check-seconds"),
        ("check crashes", 60, "INTERNAL", "the check broke"),
        ("many problems", 60, "INVALID_ARGUMENT", "problems are not shown"),
    ],
)
def test_a_check_that_goes_wrong_says_how(scripted, name, seconds, code, words):
    api = scripted("--check-seconds", seconds)
    with refused(code, words):
        api.submit(api.spec(name))


def test_a_hanging_check_does_not_hold_up_a_stop(scripted):
    api = scripted("--check-seconds", 3600)
    call = api.stub.ValidateJob.future(api.parts(api.spec("check hangs")), metadata=api.metadata)
    wait_until(lambda: any((folder / "worker.log").exists() for folder in staged(api)))
    assert api.server.stop() == 0
    assert call.exception() and not staged(api)


def test_clients_that_stop_reading_are_sent_no_more_and_hold_no_thread(scripted):
    api = scripted()
    job_id = api.submit().id
    api.wait(job_id)
    with open(api.server.job_folder(job_id) / "results" / "big.bin", "wb") as file:
        file.truncate(1024 * MIB)

    stalled = [api.chunks(job_id, ["big.bin"]) for _ in range(100)]
    assert all(next(download).data for download in stalled)
    assert len(api.follow(job_id, [])) == 20_000
    process = Path(f"/proc/{api.server.process.pid}")
    assert len(list((process / "task").iterdir())) < len(stalled)
    assert int((process / "io").read_text().split()[1]) < len(stalled) * 8 * MIB  # The bytes that it has read.
    assert api.server.stop() == 0
