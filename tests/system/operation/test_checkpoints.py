"""The worker alone, on a job folder that the test lays out."""

import resource
import signal
import subprocess

import pytest
from google.protobuf import text_format
from harness import PATIENCE, wait_until

# Between them, these use everything that a checkpoint has to hold.
JOBS = {
    "reinforced": """fibres { volume_fraction: 0.01 length: 20 diameter: 0.4 bond_stress: 4 }
                     fibres { volume_fraction: 0.002 length: 6 diameter: 0.03 young_modulus: 40000 bond_stress: 1 }
                     bars { points: [20, 20, 0, 20, 20, 60] diameter: 4 yield_stress: 500 prestress: 200 }
                     test { kind: KIND_TENSION displacement: 0.4 gauges { name: "steel" kind: KIND_BAR_FORCE } }""",
    "overlaid": """regions { name: "cap" box: [0, 0, 40, 40, 40, 60] material { normal_modulus: 30000 } }
                   random_field { variation: 0.2 correlation_length: 20 }
                   test { kind: KIND_TENSION stages { actions { on: "cap" strain: -0.0004 } }
                          stages { actions { on: "top" displacement: 0.05 } } } solver { steps: 8000 }""",
    "staged": """test { kind: KIND_COMPRESSION ends: ENDS_FRICTION
                   stages { actions { on: "top" displacement: 0.2 history: [1, 0.5] } }
                   stages { actions { on: "top" load: 0 } }
                   stages { actions { on: "top" displacement: 2 } until { load_fallen_to: 0.7 } } }
                 output { snapshot_count: 6 }""",
    "on plywood": """preset: "C30/37" specimen { shape: SHAPE_BOX size: [70, 70, 70] }
                     test { kind: KIND_COMPRESSION pad { thickness: 0.5 } displacement: 1 }""",
    "half a member": """preset: "C30/37" specimen { shape: SHAPE_BOX size: [300, 70, 70] symmetry: AXIS_Y }
                        bars { layout: LAYOUT_LAYER count: 1 diameter: 8 cover: 14 yield_stress: 500 heads: END_BOTH head_diameter: 16 }
                        test { kind: KIND_THREE_POINT_BENDING gravity: true displacement: 0.6 gauges { name: "crack" kind: KIND_CRACK_WIDTH } }
                        solver { accuracy: ACCURACY_DRAFT }""",
    "ageing": """preset: "C30/37" specimen { shape: SHAPE_BOX size: [60, 60, 200] } ageing { age: 2 hydration_heat: 500 }
                 elastic { lattice_box: [0, 0, 0, 60, 60, 130] } fibres { volume_fraction: 0.005 length: 20 diameter: 0.4 bond_stress: 4 }
                 bars { points: [30, 30, 0, 30, 30, 200] diameter: 6 yield_stress: 500 prestress: 200 }
                 test { kind: KIND_CREEP load: 20000 duration: 1e8 exposures { on { face: FACE_SIDES } humidity: 0.4 temperature: 10 } }""",
    "struck": """preset: "C30/37" specimen { shape: SHAPE_BOX size: [120, 120, 40] }
                 bars { points: [5, 30, 20, 115, 30, 20] diameter: 6 yield_stress: 500 }
                 test { kind: KIND_PENETRATION mass: 1 diameter: 35 speed: 60 duration: 0.003 absorbers { on { face: FACE_LEFT } } }""",
    "triaxial": "test { kind: KIND_TRIAXIAL pressure: 200 displacement: 2 } solver { steps: 8000 }",
    "controlled": """preset: "concrete-benchmark" specimen { shape: SHAPE_BOX size: [160, 30, 50] notches { face: FACE_BOTTOM depth: 15 } }
                     test { kind: KIND_THREE_POINT_BENDING control: "cmod" displacement: 0.3 }""",
    "dynamic": """test { kind: KIND_TENSION displacement: 0.05 duration: 0.004 }
                  solver { mode: MODE_DYNAMIC damping: 100 }""",
    "coupled": """preset: "csl-ballatore" specimen { shape: SHAPE_BOX size: [60, 60, 160] }
                  elastic { lattice_box: [0, 0, 40, 60, 60, 120] } test { kind: KIND_TENSION displacement: 0.1 }""",
    "rubbing cells": """preset: "voronoi-concrete" specimen { shape: SHAPE_BOX size: [60, 60, 60] }
                        test { kind: KIND_COMPRESSION ends: ENDS_FRICTION displacement: 0.04 } solver { steps: 300 }""",
    "adaptive": """preset: "voronoi-concrete" voronoi { adaptive: true fine_radius: 35 coarse_radius: 60 }
                   specimen { shape: SHAPE_BOX size: [300, 40, 110] notches { face: FACE_BOTTOM depth: 30 } }
                   test { kind: KIND_THREE_POINT_BENDING control: "cmod" displacement: 0.08 } output { snapshot_count: 3 }""",
}


class Folder:
    def __init__(self, binaries, path, job):
        from ldpm.v1 import folder_pb2

        self.pb, self.path = folder_pb2, path
        self.command = [binaries / "ldpm-worker", path, "--threads", "1"]
        path.mkdir()
        specimen = "" if "preset" in job else 'preset: "concrete-benchmark" specimen { shape: SHAPE_BOX size: [40, 40, 60] }'
        order = f"format_version: 1 spec {{ {specimen} {job} }}"
        (path / "order.pb").write_bytes(text_format.Parse(order, folder_pb2.WorkOrder()).SerializeToString())

    def status(self):
        file = self.path / "status.pb"
        return self.pb.WorkerStatus.FromString(file.read_bytes() if file.exists() else b"")

    def run(self, **options):
        return subprocess.run(self.command, capture_output=True, text=True, timeout=PATIENCE, **options)

    def run_until(self, fraction, how):
        (self.path / "status.pb").unlink(missing_ok=True)
        with subprocess.Popen([*self.command, "--checkpoint-seconds", "0.02"], stderr=subprocess.DEVNULL) as worker:
            try:
                wait_until(lambda: self.status().progress.fraction > fraction and self.status().checkpoint_step > 0)
            finally:
                worker.send_signal(how)

    def results(self):
        files = (self.path / "results").rglob("*.*")
        return {file.name: file.read_bytes() for file in files if file.name != "summary.json"}


@pytest.fixture
def folder(binaries, stubs, tmp_path):
    return lambda name, job: Folder(binaries, tmp_path / name, JOBS[job])


@pytest.mark.parametrize("job", JOBS)
def test_a_resumed_run_gives_the_same_files(folder, job):
    calm, troubled = folder("calm", job), folder("troubled", job)
    calm.run(check=True)
    troubled.run_until(0.1, signal.SIGKILL)
    troubled.run_until(0.4, signal.SIGTERM)
    stopped = troubled.status()
    assert stopped.outcome == stopped.OUTCOME_INTERRUPTED and stopped.checkpoint_step == stopped.progress.steps
    assert f"resuming from the checkpoint at step {stopped.checkpoint_step}" in troubled.run(check=True).stderr
    assert troubled.results() == calm.results()
    assert not list(troubled.path.glob("checkpoint*"))


@pytest.mark.parametrize("damage", [lambda data: data[: len(data) // 2], lambda data: data[:-9] + b"\xa5" * 9, lambda _: b""])
def test_a_torn_checkpoint_falls_back_to_the_one_before(folder, damage):
    calm, troubled = folder("calm", "triaxial"), folder("troubled", "triaxial")
    calm.run(check=True)
    troubled.run_until(0.3, signal.SIGTERM)
    newest = troubled.path / "checkpoint"
    newest.write_bytes(damage(newest.read_bytes()))
    log = troubled.run(check=True).stderr
    assert "checkpoint is torn" in log and "resuming from the checkpoint" in log
    assert troubled.results() == calm.results()


def test_a_job_with_an_older_checkpoint_starts_again_and_finishes(folder):
    calm, troubled = folder("calm", "triaxial"), folder("troubled", "triaxial")
    calm.run(check=True)
    troubled.run_until(0.3, signal.SIGTERM)
    version = slice(9, 13)  # after the mark of byte order and the magic
    for file in troubled.path.glob("checkpoint*"):
        data = bytearray(file.read_bytes())
        data[version] = (1).to_bytes(4, "little")
        file.write_bytes(data)
    log = troubled.run(check=True).stderr
    assert "from an older version" in log and "resuming" not in log
    assert troubled.results() == calm.results()


def test_a_second_worker_leaves_the_folder_alone(folder):
    job = folder("job", "triaxial")
    with subprocess.Popen(job.command, stderr=subprocess.DEVNULL) as first:
        wait_until(lambda: job.status().progress.phase)
        first.send_signal(signal.SIGSTOP)
        second = job.run()
        first.send_signal(signal.SIGCONT)
    assert second.returncode == 1 and "another worker" in second.stderr
    assert job.status().outcome == job.status().OUTCOME_SUCCEEDED


def test_running_out_of_room_is_named_and_keeps_the_curve(folder):
    job = folder("job", "triaxial")
    job.run(preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (20000, 20000)))
    assert job.status().shortage == job.status().SHORTAGE_DISK and "disk is full" in job.status().error
    assert job.results()["curve.csv"].count(b"\n") > 50 and job.results()["curve.csv"].endswith(b"\n")
