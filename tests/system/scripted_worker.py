#!/usr/bin/python3
"""Stands in for ldpm-worker where a test must set the pace, or needs a fault that the real one does not have.

The job's name picks the behaviour. A job named "gated" stops in the middle of a row until the file "gate" appears in
its folder; so does "stubborn", which also ignores SIGTERM. A job's estimate is one MiB for each of its steps.
It writes one MiB for each of its snapshots, as estimated, but a job named "spills" writes without end.
The real worker plans fits and reads tables.
"""

import fcntl
import mmap
import os
import signal
import sys
import time
from pathlib import Path

from ldpm.v1.drawing_pb2 import Drawing
from ldpm.v1.folder_pb2 import WorkerStatus, WorkOrder
from ldpm.v1.report_pb2 import Validation


def check(spec):
    if "CHECK_LOG" in os.environ:
        with open(os.environ["CHECK_LOG"], "a") as log:
            print(spec.name, file=log)
    if spec.name == "check hangs":
        time.sleep(120)
    if spec.name == "check crashes":
        sys.exit("the check broke")
    problems = [{"field": "name", "message": "is ünwanted " * 8}] * (100 if spec.name == "many problems" else 0)
    estimate = {"memory_bytes": spec.solver.steps << 20, "result_bytes": spec.output.snapshot_count << 20}
    sys.stdout.buffer.write(Validation(resolved=spec, problems=problems, estimate=estimate).SerializeToString())


def run(spec, folder):
    def report(outcome="UNSPECIFIED", **status):
        message = WorkerStatus(outcome=f"OUTCOME_{outcome}", progress={"phase": "solving"}, **status)
        (folder / "status.part").write_bytes(message.SerializeToString())
        (folder / "status.part").replace(folder / "status.pb")

    def interrupt(*_):
        report("INTERRUPTED")
        os._exit(1)

    fcntl.flock(os.open(folder / "lock", os.O_RDWR | os.O_CREAT), fcntl.LOCK_EX | fcntl.LOCK_NB)
    signal.signal(signal.SIGTERM, signal.SIG_IGN if spec.name == "stubborn" else interrupt)
    print("started with", *sys.argv[2:], file=sys.stderr, flush=True)
    (folder / "results").mkdir(exist_ok=True)
    (folder / "results" / "summary.json.part").touch()
    if spec.output.snapshot_count:
        (folder / "results" / "snapshots").write_bytes(bytes(spec.output.snapshot_count << 20))
    text = "step,half\n" + "".join(f"{row},{row / 2}\n" for row in range(20_000))
    cut = text.index("\n100,") + 3
    with open(folder / "results" / "curve.csv", "w") as curve:
        print(text[:cut], end="", file=curve, flush=True)
        (folder / "checkpoint").touch()
        starts = (folder / "worker.log").read_text().count("started")
        report(checkpoint_step=starts if spec.name == "limps" else 0)
        if spec.name == "crashes" or (spec.name == "limps" and starts < 4):
            os.kill(os.getpid(), signal.SIGKILL)
        while spec.name == "spills":
            with open(folder / "results" / "spill", "ab") as spill:
                spill.write(bytes(1 << 16))
            time.sleep(0.01)
        if spec.name == "no room":
            os._exit(3)
        if spec.name == "greedy":
            try:
                mmap.mmap(-1, 4 << 30, mmap.MAP_PRIVATE)
            except OSError:
                return report("FAILED", error="out of memory", shortage="SHORTAGE_MEMORY")
        give_up = time.monotonic() + 60
        while spec.name in ("gated", "stubborn") and not (folder / "gate").exists() and time.monotonic() < give_up:
            time.sleep(0.01)
        curve.write(text[cut:])
    if spec.name == "fails":
        report("FAILED", error="it went unstable", warnings=["too fast"])
    else:
        report("SUCCEEDED")


if __name__ == "__main__":
    if sys.argv[1].startswith("--") and sys.argv[1] not in ("--check", "--draw"):
        os.execv(os.environ["REAL_WORKER"], sys.argv)
    job_folder = Path(sys.argv[2 if sys.argv[1].startswith("--") else 1])
    job_spec = WorkOrder.FromString((job_folder / "order.pb").read_bytes()).spec
    if sys.argv[1] == "--draw":
        sys.stdout.buffer.write(Drawing(parts=[{"name": job_spec.name}]).SerializeToString())
    elif sys.argv[1] == "--check":
        check(job_spec)
    else:
        run(job_spec, job_folder)
