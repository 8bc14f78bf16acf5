"""The Slurm runner against mock commands. tests/deployment/test_slurm.py tries the same on a real Slurm."""

import json
import os
import signal
import subprocess
from pathlib import Path

import pytest
from harness import Cli, Server, wait_until

DRAINED = "Required partition not available (inactive or drain)"


class MockSlurm:
    def __init__(self, folder):
        self.folder = folder

    def calls(self, command):
        """The arguments of each call, and then the names of Slurm's variables that it saw."""
        file = self.folder / f"{command}.calls"
        return [json.loads(line) for line in file.read_text().split("\n")[:-1]] if file.exists() else []

    def write(self, name, text):
        (self.folder / "draft").write_text(text)
        (self.folder / "draft").replace(self.folder / name)

    def submission(self, number=1):
        wait_until(lambda: len(self.calls("sbatch")) >= number)
        return self.calls("sbatch")[number - 1]

    def flag(self, name):
        return next(word.partition("=")[2] for word in self.submission() if word.startswith(f"--{name}="))

    def set_state(self, state, time="0:00"):
        self.write("squeue.output", f"CLUSTER: far\n{state} {self.flag('job-name')} {time} None\n")

    def run_script(self, *command):
        """Runs the first job's script as a node would, with the worker unless `command` is given."""
        words = self.submission()
        script = next(index for index, word in enumerate(words) if word.endswith("batch.sh"))
        words = ["sh", words[script], *(command or words[script + 1 :])]
        return subprocess.run(words, cwd=self.flag("chdir"), env={"PATH": os.defpath}, check=True, capture_output=True, text=True).stdout


@pytest.fixture
def slurm(tmp_path, monkeypatch):
    folder = tmp_path / "slurm"
    folder.mkdir()
    for command in ("sbatch", "squeue", "scancel", "sinfo"):
        (folder / command).symlink_to(Path(__file__).with_name("mock_slurm.py"))
    monkeypatch.setenv("PATH", f"{folder}:{os.environ['PATH']}")
    monkeypatch.setenv("MOCK_SLURM", str(folder))
    return MockSlurm(folder)


@pytest.fixture
def serve(slurm, start_server, connect):
    return lambda *options: connect(start_server("--runner", "slurm", *(f"--slurm-option={option}" for option in options)))


def wait_for_reason(api, job, words):
    wait_until(lambda: words in api.get(job).wait_reason)


def test_a_refused_job_waits_says_why_and_runs_later(slurm, serve, binaries, tmp_path):
    slurm.write("sbatch.error", DRAINED)
    api = serve()
    study = api.submit_study([api.spec()], seeds=[1, 2])
    for job in (1, 2):
        wait_for_reason(api, job, DRAINED)
    ldpm = Cli(binaries, tmp_path, LDPM_SERVER=api.server.address, LDPM_TOKEN=api.server.token)
    assert DRAINED in ldpm("status", 1).stdout
    assert f"jobs 1, 2 wait: Slurm does not take the job for now: {DRAINED}" in ldpm("list").stderr
    for watched in (1, f"s{study.id}"):
        with ldpm.start("watch", watched) as watcher:
            try:
                assert any(DRAINED in line for line in watcher.stderr)
            finally:
                watcher.terminate()
    assert api.cancel(2).state == api.Job.CANCELLED

    slurm.write("sbatch.error", "")
    wait_for_reason(api, 1, "pending in Slurm's queue: Priority")
    slurm.run_script()
    slurm.set_state("COMPLETED")
    job = api.wait(1)
    assert (job.state, job.starts, job.wait_reason) == (api.Job.SUCCEEDED, 1, "")


def test_a_final_refusal_fails_a_job_at_once_unless_it_has_a_checkpoint(slurm, serve):
    from ldpm.v1.folder_pb2 import WorkerStatus

    api = serve()
    api.submit()
    slurm.submission()
    folder = api.server.job_folder(1)
    (folder / "checkpoint").touch()
    (folder / "status.pb").write_bytes(WorkerStatus(outcome="OUTCOME_INTERRUPTED", checkpoint_step=7).SerializeToString())
    slurm.write("sbatch.error", "Invalid partition name specified")
    slurm.set_state("PREEMPTED")
    job = api.wait(api.submit().id)
    assert (job.state, job.starts) == (api.Job.FAILED, 1)
    assert "Invalid partition" in job.error and "--slurm-option" in job.error
    wait_for_reason(api, 1, "Invalid partition")
    assert (folder / "checkpoint").exists()


def test_an_outcome_that_shows_late_is_waited_for(slurm, serve):
    api = serve()
    api.submit()
    slurm.set_state("COMPLETED")
    wait_for_reason(api, 1, "files have not reached the server")
    slurm.run_script()
    job = api.wait(1)
    assert (job.state, job.starts) == (api.Job.SUCCEEDED, 1)


def test_every_command_gets_the_clusters_and_no_stray_variable(slurm, serve, monkeypatch):
    strays = {"SQUEUE_PARTITION", "SCANCEL_STATE", "SBATCH_ARRAY_INX", "SBATCH_WAIT", "SBATCH_MEM_PER_CPU"}
    for name in strays | {"SBATCH_ACCOUNT"}:
        monkeypatch.setenv(name, "1")
    slurm.write("sinfo.output", "CLUSTER: far\nlong infinite\nshort* 5:00\n")
    api = serve("-M far")
    api.submit()
    assert (slurm.flag("time"), slurm.flag("time-min")) == ("5", "5")
    assert "SBATCH_ACCOUNT" in slurm.submission()
    assert slurm.run_script("printenv", "OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS") == "1\n1\n"
    (api.server.job_folder(1) / "started").unlink()

    slurm.write("scancel.error", "Socket timed out")
    cancel = api.stub.CancelJob.future(api.pb.CancelJobRequest(id=1), metadata=api.metadata, timeout=60)
    wait_until(lambda: "Socket timed out" in api.server.log.read_text())
    slurm.write("scancel.error", "")
    assert cancel.result().state == api.Job.CANCELLED
    for command in ("sbatch", "squeue", "scancel", "sinfo"):
        for words in map(set, slurm.calls(command)):
            assert "--clusters=far" in words and not words & {"--me", *strays}


def test_only_the_time_that_slurm_has_run_a_job_counts(slurm, serve):
    api = serve()
    api.submit(time_limit_seconds=1)
    wait_for_reason(api, 1, "pending")
    polls = len(slurm.calls("squeue"))
    wait_until(lambda: len(slurm.calls("squeue")) > polls)  # It has now been pending for longer than its limit.
    api.server.stop(signal.SIGKILL)
    slurm.set_state("RUNNING", "0:00")
    api.server.start()
    polls = len(slurm.calls("squeue"))
    wait_until(lambda: len(slurm.calls("squeue")) > polls + 1)
    assert not slurm.calls("scancel")
    slurm.set_state("RUNNING", "0:01")
    api.reconnect()
    assert api.wait(1).failure == api.Job.TIME_LIMIT


def test_a_memory_kill_names_slurms_limit(slurm, serve):
    api = serve()
    api.submit()
    slurm.set_state("OUT_OF_MEMORY")
    job = api.wait(1)
    assert job.failure == api.Job.OUT_OF_MEMORY
    assert f"{slurm.flag('mem')[:-1]} MiB" in job.error and "--slurm-option=--mem=" in job.error
    assert "--memory-mib" not in job.error


def test_an_option_that_cannot_work_stops_the_server(slurm, binaries, tmp_path):
    command = Server(binaries, tmp_path, "--runner", "slurm", "--slurm-option=--array=1-4").command
    result = subprocess.run(command, capture_output=True, text=True, timeout=60)
    assert result.returncode == 1 and "--slurm-option=--array=1-4" in result.stderr
