"""Jobs that outgrow memory, indices or their estimate."""

import itertools
import json
import re
import resource
import signal
import struct
import subprocess
from pathlib import Path

import numpy as np
import pytest
from harness import PATIENCE, wait_until
from lab import run
from test_checkpoints import Folder

CELLS = """preset: "voronoi-concrete" specimen {{ shape: SHAPE_BOX size: [{0}, {0}, {0}] }}
           test {{ kind: KIND_TENSION displacement: 0.002 }}"""


def estimate(ldpm, name):
    return {key: float(value) for key, value in json.loads(ldpm("check", name, "--json").stdout)["estimate"].items()}


def test_a_factor_beyond_the_indices_is_refused_with_a_spacing_that_works(ldpm, tmp_path):
    (tmp_path / "job.toml").write_text("""
        preset = "voronoi-concrete"
        specimen = { shape = "box", size = [620, 620, 620] }
        test = { kind = "tension", displacement = 0.1 }""")
    advice = re.search(r"voronoi.min_distance .* raise it to ([\d.]+) mm", ldpm("check", "job.toml", expect=2).stderr)
    ldpm("check", "job.toml", "--set", f"voronoi.min_distance={advice[1]}")


def test_a_worker_without_room_for_the_blas_buffer_fails_with_the_cause(binaries, stubs, tmp_path):
    job = Folder(binaries, tmp_path / "job", CELLS.format(60))
    job.run(preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_DATA, (130 << 20, 130 << 20)))
    status = job.status()
    if status.outcome == status.OUTCOME_SUCCEEDED:
        pytest.skip("this system's BLAS needs no buffer")
    assert status.shortage == status.SHORTAGE_MEMORY
    assert "130 MiB" in status.error and "voronoi.min_distance" in status.error


def test_a_stop_while_metis_orders_is_not_lost(binaries, stubs, tmp_path):
    job = Folder(binaries, tmp_path / "job", CELLS.format(140))

    def is_ordering():  # Only METIS catches SIGABRT.
        caught = re.search(r"SigCgt:\s*(\w+)", Path(f"/proc/{worker.pid}/status").read_text())
        return int(caught[1], 16) >> (signal.SIGABRT - 1) & 1

    with subprocess.Popen(job.command, stderr=subprocess.DEVNULL) as worker:
        wait_until(lambda: job.status().progress.phase)
        while worker.poll() is None and not is_ordering() and job.status().progress.phase == "meshing":
            pass
        worker.terminate()
        worker.wait(PATIENCE)
    assert job.status().outcome == job.status().OUTCOME_INTERRUPTED and job.status().progress.steps == 0


def test_the_estimate_counts_the_triangles_of_an_stl_file(ldpm, binaries, stubs, tmp_path):
    triangles = []
    for axis, side, i, j in itertools.product(range(3), (0, 50), range(50), range(50)):
        a, b, c, d = (np.roll([side, i + u, j + v], axis) for u, v in ((0, 0), (1, 0), (1, 1), (0, 1)))
        triangles += [struct.pack("<12x9f2x", *a, *b, *c), struct.pack("<12x9f2x", *a, *c, *d)]
    (tmp_path / "cube.stl").write_bytes(struct.pack("<80xI", len(triangles)) + b"".join(triangles))
    (tmp_path / "job.toml").write_text("""
        preset = "concrete-benchmark"
        specimen = { shape = "stl", file = "cube.stl" }
        test = { kind = "compression", displacement = 0.01 }""")
    # The worker alone, as it would otherwise take the mesh that the check saved.
    job = Folder(binaries, tmp_path / "job", """preset: "concrete-benchmark" specimen { shape: SHAPE_STL file: "cube.stl" }
                                                test { kind: KIND_COMPRESSION displacement: 0.01 }""")
    (job.path / "inputs").symlink_to(tmp_path)
    job.run(check=True)
    used = json.loads((job.path / "results/summary.json").read_text())["peak_memory_bytes"]
    assert estimate(ldpm, "job.toml")["memory_bytes"] == pytest.approx(used, rel=0.3)


def test_the_estimate_counts_a_long_history(ldpm, tiny_job):
    job = tiny_job.replace("0.15", "0.001") + "history = [1, 0.5]\ncycles = 2000\n[solver]\nsteps = 10\n"
    result = run(ldpm, job)
    (ldpm.folder / "short.toml").write_text(job.replace("2000", "1"))
    long, short = estimate(ldpm, "out.toml"), estimate(ldpm, "short.toml")
    assert long["steps"] == result.summary["steps"] == 4000
    assert long["memory_bytes"] - short["memory_bytes"] > result.curve.nbytes


def test_snapshots_that_the_rows_cannot_give_are_reported(ldpm, tiny_job):
    result = run(ldpm, tiny_job, "--set", "solver.steps=20", "--set", "output.snapshot_count=50")
    saved = len(list((result.folder / "snapshots").glob("[0-9]*.view")))
    assert any(f"only {saved} of the 50 snapshots" in warning for warning in result.summary["warnings"])
