import json
import signal
import subprocess
import tempfile
import time
from pathlib import Path

import pytest
from harness import Cli, Server, wait_until
from slurm_cluster import Cluster, slurm

JOB = """
preset = "concrete-benchmark"
specimen = { shape = "box", size = [70, 70, 100] }
test = { kind = "compression", displacement = 0.6 }
solver.steps = 30000
"""
SHORT = ("--set", "specimen.size=[40,40,40]", "--set", "test.displacement=0.15", "--set", "solver.steps=3000")
ENDLESS = ("--set", "solver.steps=3000000")


@pytest.fixture
def cluster(request, free_port, monkeypatch):
    """A test may give it the arguments of Cluster.boot as its parameter."""
    with tempfile.TemporaryDirectory() as name:
        monkeypatch.setenv("SLURM_CONF", f"{name}/slurm.conf")
        cluster = Cluster(Path(name), [free_port() for _ in range(5)])
        try:
            cluster.boot(**getattr(request, "param", {}))
            yield cluster
        finally:
            cluster.shut_down()


def with_cluster(**arguments):
    return pytest.mark.parametrize("cluster", [arguments], indirect=True, ids=[""])


@pytest.fixture
def caching_folder(cluster, tmp_path):
    """Has the server, but not the nodes, see its folder through a file system that remembers missing names."""
    folder = tmp_path / "server"
    folder.mkdir()
    subprocess.run(["bindfs", "-o", "nonempty,negative_timeout=30", folder, folder], check=True)
    yield
    subprocess.run(["umount", "--lazy", folder], check=True)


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
        for job in (1, 2):  # Slurm may start the second some seconds after the first.
            wait_until((server.job_folder(job) / "checkpoint").exists)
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
    ldpm("submit", "job.toml", "--seeds", "1-3", *ENDLESS)
    wait_until(lambda: len(slurm("squeue", "-h").splitlines()) == 3)
    wait_for_progress(ldpm, 1, 0)
    ldpm("cancel", "1-3")
    assert {status_of(ldpm, job)["state"] for job in (1, 2, 3)} == {"CANCELLED"}
    assert slurm("squeue", "-h") == ""
    ldpm("get", 1, "--out", "partial", expect=None)
    assert (tmp_path / "partial/summary.json").exists()


def wait_for_reason(ldpm, job, words):
    wait_until(lambda: words in status_of(ldpm, job).get("wait_reason", ""))


def set_partition(state):
    slurm("scontrol", "update", "PartitionName=all", f"State={state}")


def time_limits():
    return wait_until(lambda: slurm("squeue", "-h", "-t", "R", "-o", "%l"))


def test_a_final_refusal_reaches_the_user(connect):
    _, ldpm = connect("--slurm-option=--partition=nowhere")
    assert "invalid partition" in ldpm("run", "job.toml", "--out", "out", expect=1).stderr.lower()
    assert status_of(ldpm, 1)["starts"] == 1


def test_a_drained_partition_loses_nothing(connect):
    server, ldpm = connect("--checkpoint-seconds", 0.5)
    ldpm("submit", "job.toml", *ENDLESS)
    wait_until((server.job_folder(1) / "checkpoint").exists)
    set_partition("DRAIN")
    slurm("scancel", "--user=root")
    study = ldpm("submit", "job.toml", "--seeds", "1-3", *SHORT).stdout.strip()
    for job in (1, 2, 3, 4):
        wait_for_reason(ldpm, job, "inactive or drain")
    server.restart()
    wait_for_reason(ldpm, 1, "inactive or drain")
    assert (server.job_folder(1) / "checkpoint").exists()
    set_partition("UP")
    ldpm("wait", study)
    wait_until(lambda: "resuming" in ldpm("logs", 1).stdout)
    ldpm("cancel", 1)


def test_a_file_system_that_remembers_missing_files(caching_folder, connect, binaries, tmp_path):
    server, ldpm = connect()
    live = ldpm("watch", ldpm("submit", "job.toml", *SHORT).stdout.strip(), "--csv").stdout
    # This one ends while no server runs, after the last one has looked for its files.
    set_partition("DOWN")
    ldpm("submit", "job.toml", *SHORT)
    wait_for_reason(ldpm, 2, "pending")
    server.stop()
    set_partition("UP")
    wait_until(lambda: slurm("squeue", "-h") == "")
    server.start()
    ldpm("wait", 2)

    Cli(binaries, tmp_path)("run", "job.toml", *SHORT, "--out", "local")
    curve = (tmp_path / "local/curve.csv").read_text()
    assert len(live.splitlines()) == len(curve.splitlines())
    for job in (1, 2):
        assert status_of(ldpm, job)["starts"] == 1
        ldpm("get", job, "--out", f"remote{job}")
        assert (tmp_path / f"remote{job}/curve.csv").read_text() == curve


@pytest.mark.parametrize(
    "options, limit",
    [
        (["--mem-per-cpu=300M", "--time=5"], "5:00"),
        (["-p short"], "5:00"),
        (["--time-min=45", "--export=NONE"], "45:00"),
    ],
)
def test_our_flags_give_way_to_the_admins_and_the_partitions(connect, options, limit):
    server, ldpm = connect(*(f"--slurm-option={option}" for option in options))
    ldpm("submit", "job.toml", "--set", "specimen.size=[40,40,40]", *ENDLESS)
    assert time_limits() == limit
    wait_for_progress(ldpm, 1, 0)
    [pid] = slurm("pgrep", "-f", f"ldpm-worker {server.job_folder(1)} ").split()
    assert {"OPENBLAS_NUM_THREADS=1", "OMP_NUM_THREADS=1"} <= set(Path(f"/proc/{pid}/environ").read_text().split("\0"))
    ldpm("cancel", 1)


def test_slurms_variables_neither_hide_nor_multiply_a_job(connect, monkeypatch):
    variables = {"SQUEUE_PARTITION": "short", "SQUEUE_NAMES": "other", "SCANCEL_STATE": "PENDING", "SCANCEL_PARTITION": "short"}
    with monkeypatch.context() as patch:
        for name, value in {**variables, "SBATCH_ARRAY_INX": "1-3", "SBATCH_WAIT": "1", "SBATCH_MEM_PER_CPU": "100"}.items():
            patch.setenv(name, value)
        _, ldpm = connect()
    ldpm("submit", "job.toml", *ENDLESS)
    wait_for_progress(ldpm, 1, 0)
    assert slurm("squeue", "-h", "-t", "all", "-o", "%i") == "1"
    ldpm("cancel", 1)
    assert slurm("squeue", "-h") == "" and status_of(ldpm, 1)["starts"] == 1


@pytest.mark.parametrize("is_preempted", [False, True])
def test_time_spent_pending_does_not_count_after_a_restart(connect, is_preempted):
    server, ldpm = connect()
    set_partition("DOWN")
    ldpm("submit", "job.toml", "--time-limit", "15s", *ENDLESS)
    wait_for_reason(ldpm, 1, "pending")
    server.stop()
    time.sleep(16)
    set_partition("UP")
    wait_until((server.job_folder(1) / "results/curve.csv").exists)
    if is_preempted:
        slurm("scancel", "--user=root")
        wait_until(lambda: slurm("squeue", "-h", "-t", "all") == "")
    server.start()
    wait_until(lambda: slurm("squeue", "-h", "-t", "R", "-o", "%M") >= "0:08")
    assert "time limit" in ldpm("wait", 1, expect=1).stderr


@with_cluster(accounting=True)
def test_a_named_cluster_with_an_accounts_time_limit(connect):
    slurm("sacctmgr", "-i", "modify", "qos", "normal", "set", "MaxWall=4", "Flags=DenyOnLimit")
    wait_until(lambda: "MaxWallPJ=4" in slurm("scontrol", "show", "assoc_mgr", "flags=qos"))
    server, ldpm = connect("--slurm-option=--clusters=test")
    ldpm("submit", "job.toml", *ENDLESS)
    assert time_limits() in ("2:00", "3:00", "4:00")
    server.restart()
    wait_for_progress(ldpm, 1, 0)
    ldpm("cancel", 1)
    assert slurm("squeue", "-h") == "" and status_of(ldpm, 1)["starts"] == 1


@with_cluster(settings="JobAcctGatherType=jobacct_gather/linux\nJobAcctGatherFrequency=1\nJobAcctGatherParams=OverMemoryKill\n")
def test_a_memory_kill_names_slurms_limit(connect):
    _, ldpm = connect("--slurm-option=--mem=5M")
    assert "--slurm-option=--mem=5M" in ldpm("run", "job.toml", *ENDLESS, "--out", "out", expect=1).stderr
    job = status_of(ldpm, 1)
    assert (job["failure"], job["starts"]) == ("OUT_OF_MEMORY", 1)
