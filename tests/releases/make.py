#!/usr/bin/python3
"""Makes VERSION/state.tar.xz from VERSION/jobs, with the programs of that release: make.py BIN_FOLDER

The archive holds:
  data/         a data folder, as a killed server and worker left it
  record.json   the tokens, what the server said of its users, jobs, studies and fits, and each job's file
  results/ID/   what the release delivered for each job, study and fit, once it had finished them in a copy of that folder

That of 0.1.0 has no fit, no unfinished study, and a plain cube as its running job. Those before 0.3.0 have no saved concrete, and share nothing.
"""

import json
import os
import shutil
import signal
import subprocess
import sys
import tarfile
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

HERE = Path(__file__).resolve().parent
sys.path.insert(0, str(HERE.parent / "system"))

from harness import Cli, Server, wait_until

FLAGS = ("--cores", 1, "--checkpoint-seconds", 0.02)
FINISHED_JOBS = ("1", "2", "3", "4")
CRACKED_AT_MM = 0.02


def client(server: Server, scratch: Path, token: str) -> Cli:
    return Cli(server.program.parent, scratch, LDPM_SERVER=server.address, LDPM_TOKEN=token)


def ask(user: Cli, question: str) -> Any:
    return json.loads(user(*question.split(), "--json").stdout)


def submit(user: Cli, *arguments: object) -> str:
    return str(user("submit", *arguments).stdout.strip())


def freeze_once_cracked(server: Server, job: str) -> int:
    """Stops the job's worker at a checkpoint in which its fibres and its bar carry load, and returns its process id."""
    folder = server.job_folder(job)
    curve, checkpoint = folder / "results/curve.csv", folder / "checkpoint"
    wait_until(checkpoint.exists)
    worker: int = server.worker_pid(job)

    def advance_until(condition: Callable[[], bool]) -> None:
        """The whole job takes under a second, so it runs in short bursts and is looked at while it stands."""
        while True:
            os.kill(worker, signal.SIGCONT)
            time.sleep(0.005)
            os.kill(worker, signal.SIGSTOP)
            wait_until(lambda: "State:\tT" in Path(f"/proc/{worker}/status").read_text())
            if condition():
                return

    advance_until(lambda: any(float(row.split(",")[1]) > CRACKED_AT_MM for row in curve.read_text().split("\n")[1:-1]))
    cracked = curve.stat().st_mtime_ns
    advance_until(lambda: checkpoint.exists() and checkpoint.stat().st_mtime_ns > cracked)
    return worker


def fill(server: Server, jobs: Path, scratch: Path) -> dict[str, Any]:
    """Gives the server its users and their work, kills it and its worker, and returns the record."""
    admin = client(server, scratch, server.token)
    tokens = {name: admin("user", "add", name).stdout.strip() for name in ("ann", "bob", "disabled")}
    admin("user", "disable", "disabled")
    ann, bob = (client(server, scratch, tokens[name]) for name in ("ann", "bob"))
    tokens["revoked"] = ann("token", "create", "--label", "old laptop").stdout.strip()
    ann("token", "revoke", 5)

    submit(ann, jobs / "cube.toml", "--request-id", "first")
    submit(bob, jobs / "graded.toml")
    submit(ann, jobs / "graded.toml", "--seeds", "1-2", "--name", "Scatter")
    admin("wait", ",".join(FINISHED_JOBS))
    admin("wait", submit(ann, jobs / "fit.toml"))
    ann("material", "save", "batch-3", "f1")
    ann("share", "s1", "bob")

    # The job's priority puts it between two of this fit's runs.
    submit(ann, jobs / "fit.toml", "--set", "seeds=4")
    running = submit(ann, jobs / "reinforced.toml", "--priority", 5)
    worker = freeze_once_cracked(server, running)
    try:
        graded = submit(bob, jobs / "graded.toml", "--priority", 2)
        submit(bob, jobs / "graded.toml", "--sweep", "test.ends=sliding,friction", "--name", "Platens")
        voronoi, cancelled, deleted = (submit(ann, jobs / "voronoi.toml") for _ in range(3))
        ann("cancel", f"{cancelled},{deleted}")
        ann("delete", deleted)

        questions = ("user list", "token list --user ann", f"status 1-4,{cancelled}", "status s1", "report s1", "status f1", "list --fit f1", "material list")
        answers = {question: ask(admin, question) for question in questions}
        unfinished = ask(admin, f"status {running}-{voronoi}")
        assert [job["state"] for job in unfinished] == ["RUNNING", *4 * ["QUEUED"]]
        assert {run["state"] for run in ask(admin, "list --fit f2")} == {"SUCCEEDED", "QUEUED"}, "the fit is not midway; run this again"
        server.stop(signal.SIGKILL)
    finally:
        os.kill(worker, signal.SIGKILL)
    for spare in server.job_folder(running).glob("checkpoint.*"):
        spare.unlink()  # Each would add a third to the archive.
    return {
        "tokens": tokens,
        "answers": answers,
        "unfinished": unfinished,
        "unfinished_studies": ["s2"],
        "finished_fits": ["f1"],
        "unfinished_fits": ["f2"],
        "deleted_job": int(deleted),
        "job_files": {"1": "cube", graded: "graded", running: "reinforced", voronoi: "voronoi"},
    }


def finish_a_copy(binaries: Path, state: Path, record: dict[str, Any], scratch: Path) -> None:
    server = Server(binaries, scratch / "copy", *FLAGS)
    shutil.copytree(state / "data", server.data)
    jobs = (*FINISHED_JOBS, *(str(job["id"]) for job in record["unfinished"]))
    try:
        admin = client(server.start(), scratch, server.token)
        for selector in (*jobs, *record["unfinished_studies"], *record["finished_fits"], *record["unfinished_fits"]):
            admin("wait", selector)
            admin("get", selector, "--out", state / "results" / selector)
    finally:
        server.stop()


def anonymous(member: tarfile.TarInfo) -> tarfile.TarInfo:
    member.uid = member.gid = 0
    member.uname = member.gname = ""
    return member


def main(binaries: Path) -> None:
    release = HERE / subprocess.check_output([binaries / "ldpm", "--version"], text=True).split()[-1]
    target = release / "state.tar.xz"
    if target.exists():
        sys.exit(f"{target} exists, and a release's archive is never remade; are these the programs of the new release?")
    if not (release / "jobs").is_dir():
        sys.exit(f"there is no {release / 'jobs'}; copy that of the last release, and add what is new")
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        state = scratch / "state"
        server = Server(binaries, state, *FLAGS).start()
        try:
            record = fill(server, release / "jobs", scratch)
        finally:
            server.stop()
        (state / "record.json").write_text(json.dumps(record, indent=1))
        finish_a_copy(binaries, state, record, scratch)
        with tarfile.open(target, "w:xz") as archive:
            for part in ("data", "record.json", "results"):
                archive.add(state / part, part, filter=anonymous)


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve())
