"""A machine with 128 CPUs, as a preloaded library pretends."""

import os
import subprocess
from pathlib import Path

import pytest
from harness import Cli

VORONOI_JOB = """
preset = "voronoi-concrete"
specimen = { shape = "box", size = [60, 60, 60] }
test = { kind = "tension", ends = "sliding", displacement = 0.002 }
"""


@pytest.fixture(scope="module")
def shim(tmp_path_factory):
    library = tmp_path_factory.mktemp("shim") / "many_cpus.so"
    subprocess.run(["cc", "-shared", "-fPIC", "-o", library, Path(__file__).with_name("many_cpus.c")], check=True)
    return library


@pytest.fixture
def threaded_blas():
    """The folder of Debian's libopenblas0-pthread, installed or only unpacked."""
    named = os.environ.get("LDPM_THREADED_BLAS")
    folders = [Path(named)] if named else list(Path("/usr/lib").glob("*/openblas-pthread"))
    if not folders:
        pytest.skip("install libopenblas0-pthread, or set LDPM_THREADED_BLAS to the folder of its libblas.so.3")
    return folders[0]


@pytest.fixture
def start_large_server(start_server, shim, monkeypatch):
    def start(**variables):
        with monkeypatch.context() as patch:
            for name, value in {"LD_PRELOAD": shim, "ASAN_OPTIONS": "verify_asan_link_order=0", **variables}.items():
                patch.setenv(name, str(value))
            return start_server("--cores", 128, "--check-seconds", 20)

    return start


def curve_of(server, binaries, folder, job, *flags):
    (folder / "job.toml").write_text(job)
    ldpm = Cli(binaries, folder, LDPM_SERVER=server.address, LDPM_TOKEN=server.token)
    ldpm("run", "job.toml", "--out", "out", "--time-limit", "60s", *flags)
    return (folder / "out/curve.csv").read_bytes()


def test_a_workers_blas_is_serial_whatever_the_server_inherits(start_large_server, connect):
    api = connect(start_large_server(OPENBLAS_NUM_THREADS=128, OMP_NUM_THREADS=128))
    worker = Path("/proc") / str(api.server.worker_pid(api.start_long_job()))
    variables = {entry for entry in (worker / "environ").read_bytes().split(b"\0") if b"_NUM_THREADS=" in entry}
    assert {b"OPENBLAS_NUM_THREADS=1", b"OMP_NUM_THREADS=1"} <= variables
    assert len(list((worker / "task").iterdir())) < 5


def test_jobs_are_checked_and_run_with_a_threaded_blas(start_large_server, threaded_blas, start_server, monkeypatch, binaries, tmp_path, tiny_job):
    monkeypatch.setenv("LD_LIBRARY_PATH", str(threaded_blas))
    small, large = start_server(), start_large_server()
    for job in (tiny_job, VORONOI_JOB):
        assert curve_of(large, binaries, tmp_path, job) == curve_of(small, binaries, tmp_path, job)


def test_128_threads_fit_in_a_workers_memory_limit(start_large_server, server, binaries, tmp_path, tiny_job):
    large = start_large_server()
    for job in (tiny_job, VORONOI_JOB):
        assert curve_of(large, binaries, tmp_path, job, "--threads", 128) == curve_of(server, binaries, tmp_path, job)
