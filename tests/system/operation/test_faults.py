"""Kills servers and workers at seeded random moments while jobs are submitted and run."""

import contextlib
import os
import random
import signal
import threading
import time
from pathlib import Path

import grpc
from harness import wait_until

KILLS = 60


def workers_of(server):
    """They may have outlived the server process that started them, so they are found by its data folder."""
    pids = []
    for process in Path("/proc").glob("[0-9]*"):
        with contextlib.suppress(OSError):
            words = (process / "cmdline").read_bytes().split(b"\0")
            if words[0].endswith(b"ldpm-worker") and any(word.startswith(bytes(server.data) + b"/") for word in words):
                pids.append(int(process.name))
    return pids


def spec_for(api, number):
    spec = api.spec(f"job {number}", steps=4000)
    spec.seed = number % 3 + 1
    return spec


class Submitter(threading.Thread):
    """Keeps a few jobs waiting, and retries each under its request_id until it is acknowledged."""

    def __init__(self, api):
        super().__init__(daemon=True)
        self.api, self.ids, self.retries, self.done = api, [], 0, threading.Event()

    def submit(self):
        number = len(self.ids)
        upload = self.api.pb.JobUpload(header={"spec": spec_for(self.api, number), "request_id": f"request {number}"})
        for _ in range(5000):
            try:
                return self.ids.append(self.api.call("SubmitJob", iter([upload])).id)
            except grpc.RpcError:
                self.retries += 1
                time.sleep(0.02)
                self.api.reconnect()

    def run(self):
        while not self.done.wait(0.02):
            with contextlib.suppress(grpc.RpcError):
                if len(self.api.list(states=["QUEUED"]).jobs) >= 2:
                    continue
            self.submit()


def test_no_job_is_lost_doubled_or_changed(start_server, connect):
    calm = connect(start_server())
    expected = [calm.download(calm.wait(calm.submit(spec_for(calm, n)).id).id, ["curve.csv"]) for n in range(3)]

    server = start_server("--checkpoint-seconds", 0.03, "--max-tries", 1000, "--cores", 2)
    submitter = Submitter(connect(server))
    submitter.start()
    dice = random.Random(1)
    for _ in range(KILLS):
        wait_until(lambda: workers_of(server))
        time.sleep(dice.uniform(0, 0.4))
        victim, choice = dice.choice(["worker", "server", "both"]), dice.random()
        if victim != "worker":
            server.stop(signal.SIGKILL)
        workers = workers_of(server)
        for pid in {"server": [], "both": workers, "worker": workers[int(choice * len(workers)) :][:1]}[victim]:
            with contextlib.suppress(ProcessLookupError):
                os.kill(pid, signal.SIGKILL)
        if victim != "worker":
            server.start()
    submitter.done.set()
    submitter.join()

    api = connect(server)
    jobs = [api.wait(job_id) for job_id in submitter.ids]
    assert [(job.name, job.state) for job in jobs] == [(f"job {n}", api.Job.SUCCEEDED) for n in range(len(jobs))]
    assert sorted(job.id for job in api.list(page_size=1000).jobs) == submitter.ids
    for number, job in enumerate(jobs):
        assert api.download(job.id, ["curve.csv"]) == expected[number % 3]
    resumes = sum((server.job_folder(job.id) / "worker.log").read_text().count("resuming") for job in jobs)
    print(f"{len(jobs)} jobs, {submitter.retries} retried submissions, {resumes} resumes")
    assert resumes > 0 and submitter.retries > 0


def test_a_server_starts_while_a_killed_ones_check_still_writes(server):
    upload = server.data / "staging/upload-orphan"
    done = threading.Event()

    def write_and_rename():
        while not done.is_set():
            with contextlib.suppress(OSError):
                upload.mkdir(exist_ok=True)
                (upload / "mesh.part").touch()
                (upload / "mesh.part").rename(upload / "mesh")

    check = threading.Thread(target=write_and_rename)
    check.start()
    try:
        for _ in range(30):
            server.restart(signal.SIGKILL)
    finally:
        done.set()
        check.join()
    server.restart()
    assert not upload.exists()
