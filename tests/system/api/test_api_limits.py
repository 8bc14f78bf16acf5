"""Quotas and oversized input."""

import resource
import time

import pytest
from harness import refused, wait_until

MEMORY_CAP = 512 << 20


def cap_memory(pid=0):
    resource.prlimit(pid, resource.RLIMIT_DATA, (MEMORY_CAP, MEMORY_CAP))


@pytest.mark.parametrize(
    "case, words", [("particles", "e+09 nodes"), ("upload", "1024 MiB"), ("nesting", "nest deeper")]
)
def test_oversized_input_is_refused_under_a_memory_cap(ldpm_remote, server, tiny_job, tmp_path, case, words):
    if case == "particles":
        text = tiny_job.replace("[40, 40, 40]", "[12000, 12000, 12000]")
    elif case == "upload":
        text = tiny_job.replace('"box"\nsize = [40, 40, 40]', '"stl"\nfile = "huge.stl"')
        with open(tmp_path / "huge.stl", "wb") as file:
            file.truncate(2 * 10**9)
    else:
        text = "seed = " + "[" * 100_000 + "]" * 100_000 + "\n"
    (tmp_path / "job.toml").write_text(text)
    cap_memory(server.process.pid)
    start = time.monotonic()
    result = ldpm_remote("submit", "job.toml", expect=None, preexec_fn=cap_memory)
    print(f"{case}: {time.monotonic() - start:.2f} s: {result.stderr}")
    assert result.returncode in (1, 2) and words in result.stderr
    ldpm_remote("list")


def test_an_upload_announced_as_too_large_is_refused_unsent(scripted):
    api = scripted()
    api.metadata.append(("ldpm-upload-bytes", str(2 * 10**9)))
    with refused("RESOURCE_EXHAUSTED", "--max-upload-mib"):
        api.submit()


def test_a_job_of_too_many_particles_is_refused_with_its_estimate(start_server, connect):
    api = connect(start_server("--max-particles", 5))
    with refused("RESOURCE_EXHAUSTED", f"estimated at {api.validate(api.spec()).estimate.particles} particles"):
        api.submit()


def test_one_users_calls_are_limited_and_anothers_are_not(scripted):
    admin = scripted("--max-calls-per-second", 1)
    ann = admin.new_user("ann")
    with refused("RESOURCE_EXHAUSTED", "--max-calls-per-second"):
        for _ in range(100):
            ann.list()
    assert not admin.list().jobs


def test_one_users_slow_checks_do_not_hold_up_another(scripted):
    admin = scripted("--check-seconds", 3600)
    ann = admin.new_user("ann")
    calls = [ann.stub.ValidateJob.future(ann.parts(ann.spec("check hangs")), metadata=ann.metadata) for _ in range(8)]
    wait_until(lambda: len(list(admin.server.data.glob("staging/*/worker.log"))) >= 4)
    assert admin.submit().id and not any(call.done() for call in calls)


@pytest.mark.parametrize(
    "header", [{"priority": 11}, {"time_limit_seconds": float("nan")}, {"request_id": "x" * 129}], ids=str
)
def test_a_bad_header_names_its_field(scripted, header):
    with refused("INVALID_ARGUMENT", *header):
        scripted().submit(**header)
