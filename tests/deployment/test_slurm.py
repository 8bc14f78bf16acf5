import contextlib
import json
import os
import re
import signal
import socket
import subprocess
import tempfile
from pathlib import Path

import pytest
from harness import Cli, Server, wait_until

JOB = """
preset = "concrete-benchmark"
specimen = { shape = "box", size = [70, 70, 100] }
test = { kind = "compression", displacement = 0.6 }
solver.steps = 30000
"""
CONFIGURATION = """
ClusterName=test
SlurmctldHost={host}(127.0.0.1)
SlurmctldPort={ports[0]}
SlurmUser=root
AuthInfo=socket={folder}/munge.socket
StateSaveLocation={folder}/state
SlurmdSpoolDir={folder}/spool-%n
SlurmctldPidFile={folder}/slurmctld.pid
SlurmdPidFile={folder}/slurmd-%n.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmdParameters=config_overrides
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
SchedulerParameters=batch_sched_delay=0
SlurmdTimeout=10
MinJobAge=2
NodeName=n1 NodeHostname={host} NodeAddr=127.0.0.1 Port={ports[1]} CPUs=1 RealMemory=2000
NodeName=n2 NodeHostname={host} NodeAddr=127.0.0.1 Port={ports[2]} CPUs=1 RealMemory=2000
PartitionName=all Nodes=ALL Default=YES MaxTime=60
"""


def slurm(*command):
    return subprocess.run(command, capture_output=True, text=True).stdout.strip()


class Cluster:
    def __init__(self, folder):
        self.folder = folder
        self.daemons = {}

    def start(self, name, *command):
        with (self.folder / f"{name}.log").open("w") as log:
            self.daemons[name] = subprocess.Popen(command, stdout=log, stderr=log)

    def kill_node(self, node):
        """As a power cut would: its daemon, its job's shepherd and the job."""
        doomed = [self.daemons[node].pid]
        marks = {f"SLURMD_NODENAME={node}".encode(), f"SLURM_CONF={self.folder}/slurm.conf".encode()}
        for process in Path("/proc").glob("[0-9]*"):
            with contextlib.suppress(OSError):
                if marks <= set((process / "environ").read_bytes().split(b"\0")):
                    doomed += [int(re.search(r"PPid:\t(\d+)", (process / "status").read_text())[1]), int(process.name)]
        assert len(doomed) == 3
        for pid in doomed:
            os.kill(pid, signal.SIGKILL)


@pytest.fixture
def cluster(free_port, monkeypatch):
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "slurm.conf").write_text(CONFIGURATION.format(folder=folder, host=socket.gethostname().split(".")[0], ports=[free_port() for _ in range(3)]))
        monkeypatch.setenv("SLURM_CONF", str(folder / "slurm.conf"))
        (folder / "munge.key").write_bytes(os.urandom(64))
        cluster = Cluster(folder)
        try:
            cluster.start("munge", "munged", "--foreground", "--force", *(f"--{kind}={folder}/munge.{kind.removesuffix('-file')}" for kind in ("socket", "key-file", "pid-file", "seed-file")))
            wait_until((folder / "munge.socket").exists)
            cluster.start("controller", "slurmctld", "-D")
            for node in ("n1", "n2"):
                cluster.start(node, "slurmd", "-D", "-N", node)
            wait_until(lambda: slurm("sinfo", "-h", "-o", "%D %t") == "2 idle")
            yield cluster
        finally:
            slurm("scancel", "--me")
            for daemon in reversed(cluster.daemons.values()):
                daemon.terminate()
                daemon.wait()


@pytest.fixture
def connect(cluster, binaries, tmp_path):
    servers = []

    def start(*flags):
        (tmp_path / "job.toml").write_text(JOB)
        server = Server(binaries, tmp_path / "server", "--runner", "slurm", "--max-job-cores", 1, *flags).start()
        servers.append(server)
        return server, Cli(binaries, tmp_path, LDPM_SERVER=server.address, LDPM_TOKEN=server.token)

    yield start
    for server in servers:
        server.stop()


def status_of(ldpm, job):
    return json.loads(ldpm("status", job, "--json").stdout)


def wait_for_progress(ldpm, job, fraction):
    wait_until(lambda: status_of(ldpm, job).get("progress", {}).get("fraction", 0) > fraction)


def test_a_study_survives_preemption_a_restart_and_a_lost_node(cluster, connect, binaries, tmp_path):
    server, ldpm = connect("--checkpoint-seconds", 0.5)
    study = ldpm("submit", "job.toml", "--seeds", "1-3").stdout.strip()
    with ldpm.start("watch", 1, "--csv", stdout=(tmp_path / "live.csv").open("w")) as watcher:
        wait_for_progress(ldpm, 1, 0.1)
        server.restart(signal.SIGKILL)
        server.restart()
        assert len(slurm("squeue", "-h").splitlines()) == 3
        jobs = dict(line.split() for line in slurm("squeue", "-h", "-t", "R", "-o", "%N %i").splitlines())
        slurm("scancel", jobs["n2"])  # What preemption does.
        cluster.kill_node("n1")
        ldpm("wait", study, timeout=600)
        assert watcher.wait() == 0
    assert sorted(status_of(ldpm, job)["starts"] for job in (1, 2, 3)) == [1, 2, 2]
    assert slurm("sinfo", "-h", "-n", "n1", "-o", "%t").startswith("down")
    for job in (1, 2, 3):
        assert ("resuming" in ldpm("logs", job).stdout) == (job < 3)
        ldpm("get", job, "--out", f"remote{job}")
        Cli(binaries, tmp_path)("run", "job.toml", "--set", f"seed={job}", "--out", f"local{job}")
        assert (tmp_path / f"remote{job}/curve.csv").read_bytes() == (tmp_path / f"local{job}/curve.csv").read_bytes()
    assert len((tmp_path / "live.csv").read_text().splitlines()) == len((tmp_path / "local1/curve.csv").read_text().splitlines())


def test_running_and_pending_jobs_can_be_cancelled(connect, tmp_path):
    _, ldpm = connect()
    ldpm("submit", "job.toml", "--seeds", "1-3", "--set", "solver.steps=3000000")
    wait_until(lambda: len(slurm("squeue", "-h").splitlines()) == 3)
    wait_for_progress(ldpm, 1, 0)
    ldpm("cancel", "1-3")
    assert {status_of(ldpm, job)["state"] for job in (1, 2, 3)} == {"CANCELLED"}
    assert slurm("squeue", "-h") == ""
    ldpm("get", 1, "--out", "partial", expect=None)
    assert (tmp_path / "partial/summary.json").exists()


def test_slurms_refusal_reaches_the_user(connect):
    _, ldpm = connect("--slurm-option=--partition=nowhere", "--max-tries", 1)
    assert "invalid partition" in ldpm("run", "job.toml", "--out", "out", expect=1).stderr.lower()
