"""`ldpm run` and `ldpm check` with a private server."""

import contextlib
import os
import re
import shutil
import signal
import tempfile
from pathlib import Path

import pytest
from harness import PATIENCE, wait_until


@pytest.fixture(autouse=True)
def private_folder(ldpm, tmp_path, tiny_job):
    """Where the private server lives. Every test must leave it empty."""
    (tmp_path / "job.toml").write_text(tiny_job)
    with tempfile.TemporaryDirectory() as folder:
        ldpm.environment["TMPDIR"] = folder
        yield Path(folder)
        assert not os.listdir(folder)


def wait_for_rows(folder):
    """Returns the id of the worker's process."""
    wait_until(lambda: any(curve.read_text().count("\n") > 1 for curve in folder.glob("*/jobs/*/results/curve.csv")))
    return workers_in(folder)[0]


def workers_in(folder):
    job_folders = {bytes(path) for path in folder.glob("*/jobs/*")}
    workers = []
    for process in Path("/proc").glob("[0-9]*"):
        with contextlib.suppress(OSError):
            if job_folders & set((process / "cmdline").read_bytes().split(b"\0")):
                workers.append(int(process.name))
    return workers


def kill_every_try(run, folder):
    for worker in workers_in(folder):
        with contextlib.suppress(ProcessLookupError):
            os.kill(worker, signal.SIGKILL)
    return run.poll() is not None


@pytest.fixture
def long_run(ldpm, tmp_path, private_folder, long_job):
    """An `ldpm run` in a process group of its own, as a shell would start it."""
    (tmp_path / "job.toml").write_text(long_job)
    with ldpm.start("run", "job.toml", "--out", "out", start_new_session=True) as run:
        yield run
        run.kill()


def test_run_writes_results_and_plain_progress(ldpm, tmp_path):
    result = ldpm("run", "job.toml", "--out", "a/b")
    assert {"curve.csv", "curve.svg", "job.toml", "summary.json"} <= set(os.listdir(tmp_path / "a" / "b"))
    assert re.search(r"Peak stress +[\d.]+ MPa", result.stdout) and "a/b/curve.svg" in result.stdout
    assert "100% succeeded" in result.stderr and "\x1b" not in result.stderr


def test_run_draws_a_plot_in_a_terminal(ldpm):
    shown = ldpm.in_terminal("run", "job.toml", "--out", "out")
    assert re.search("[\u2801-\u28ff]{5}", shown) and "█ 100% succeeded" in shown


def test_check_estimates(ldpm):
    assert re.search(r"Facets +[1-9]", ldpm("check", "job.toml").stdout)


def test_run_never_replaces_its_own_job_file(ldpm, tmp_path, tiny_job):
    ldpm("run", "job.toml", "--out", ".")
    assert (tmp_path / "job.toml").read_text() == tiny_job
    assert "tensile_strength" in (tmp_path / "job.resolved.toml").read_text()


def test_an_unwritable_folder_is_refused_before_the_run(ldpm):
    assert ldpm("run", "job.toml", "--out", "job.toml/out", expect=2).stderr.startswith("ldpm: --out job.toml/out ")


def test_a_missing_server_program_is_named(ldpm, tmp_path):
    ldpm.program = shutil.copy(ldpm.program, tmp_path)
    assert "no ldpm-server beside ldpm" in ldpm("check", "job.toml", expect=1, env={"PATH": str(tmp_path)}).stderr


@pytest.mark.parametrize("ending", ["was cancelled", "failed"])
def test_a_job_that_ends_early_keeps_its_curve(long_run, tmp_path, private_folder, ending):
    long_run.stderr.readline()
    wait_for_rows(private_folder)
    if ending == "failed":
        wait_until(lambda: kill_every_try(long_run, private_folder))
    else:
        os.killpg(long_run.pid, signal.SIGINT)
    assert long_run.wait(PATIENCE) == 1
    assert f"job 1 {ending}" in long_run.stderr.read()
    assert (tmp_path / "out" / "curve.csv").read_text().count("\n") > 1


def test_a_killed_client_leaves_nothing_behind(long_run, private_folder):
    worker = wait_for_rows(private_folder)
    long_run.kill()
    wait_until(lambda: not os.listdir(private_folder))
    assert not Path(f"/proc/{worker}/exe").exists()


def test_a_dead_private_server_costs_no_results(long_run, tmp_path, private_folder):
    long_run.stderr.readline()
    worker = wait_for_rows(private_folder)
    server = int(re.search(r"PPid:\t(\d+)", Path(f"/proc/{worker}/status").read_text())[1])
    os.kill(server, signal.SIGKILL)
    assert long_run.wait(PATIENCE) == 1
    assert "the private server has died" in long_run.stderr.read()
    assert {"curve.csv", "summary.json", "snapshots.pvd"} <= set(os.listdir(tmp_path / "out"))
    assert not Path(f"/proc/{worker}/exe").exists()
