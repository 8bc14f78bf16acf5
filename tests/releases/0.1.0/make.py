#!/usr/bin/python3
"""Made state.tar.xz with the programs of release 0.1.0 (commit 2470cd8): make.py BIN_FOLDER

The archive holds:
  data/         a data folder, as a killed server and worker left it
  record.json   the tokens, what the server said of its users, jobs and study, and each job's file
  results/ID/   what the release delivered for each job, once it had finished them in a copy of that folder
"""

import json
import os
import shutil
import signal
import sys
import tarfile
import tempfile
from pathlib import Path
from typing import Any

HERE = Path(__file__).resolve().parent
sys.path.insert(0, str(HERE.parents[1] / "system"))

from harness import Cli, Server, wait_until

FLAGS = ("--cores", 1, "--checkpoint-seconds", 0.05)
RUNNING_JOB = 5
JOB_FILES = {1: "cube", 2: "graded", RUNNING_JOB: "slow", 6: "graded", 7: "voronoi"}
QUESTIONS = ("user list", "token list --user ann", "status 1-4,8", "status s1", "report s1")


def client(server: Server, scratch: Path, token: str) -> Cli:
    return Cli(server.program.parent, scratch, LDPM_SERVER=server.address, LDPM_TOKEN=token)


def fill(server: Server, scratch: Path) -> dict[str, Any]:
    """Gives the server its users and jobs, kills it and its worker, and returns the record."""
    admin = client(server, scratch, server.token)
    tokens = {name: admin("user", "add", name).stdout.strip() for name in ("ann", "bob", "disabled")}
    admin("user", "disable", "disabled")
    ann, bob = (client(server, scratch, tokens[name]) for name in ("ann", "bob"))
    tokens["revoked"] = ann("token", "create", "--label", "old laptop").stdout.strip()
    ann("token", "revoke", 5)

    ann("submit", HERE / "jobs/cube.toml", "--request-id", "first")
    bob("submit", HERE / "jobs/graded.toml")
    ann("submit", HERE / "jobs/graded.toml", "--seeds", "1-2", "--name", "Scatter")
    admin("wait", "1-4")

    ann("submit", HERE / "jobs/slow.toml")
    folder = server.job_folder(RUNNING_JOB)
    wait_until((folder / "checkpoint.previous").exists)
    worker = server.worker_pid(RUNNING_JOB)
    os.kill(worker, signal.SIGSTOP)
    bob("submit", HERE / "jobs/graded.toml", "--priority", 2)
    for _ in range(3):
        ann("submit", HERE / "jobs/voronoi.toml")
    ann("cancel", "8-9")
    ann("delete", 9)

    answers = {question: json.loads(admin(*question.split(), "--json").stdout) for question in QUESTIONS}
    unfinished = json.loads(admin("status", "5-7", "--json").stdout)
    assert [job["state"] for job in unfinished] == ["RUNNING", "QUEUED", "QUEUED"]
    server.stop(signal.SIGKILL)
    os.kill(worker, signal.SIGKILL)
    assert (folder / "checkpoint").exists(), "the worker was stopped between two renames; run this again"
    (folder / "checkpoint.previous").unlink()  # It would add a third to the archive.
    return {"tokens": tokens, "answers": answers, "unfinished": unfinished, "job_files": JOB_FILES}


def finish_a_copy(binaries: Path, state: Path, scratch: Path) -> None:
    server = Server(binaries, scratch / "copy", *FLAGS)
    shutil.copytree(state / "data", server.data)
    try:
        admin = client(server.start(), scratch, server.token)
        admin("wait", "1-7")
        for job in range(1, 8):
            admin("get", job, "--out", state / "results" / str(job))
    finally:
        server.stop()


def anonymous(member: tarfile.TarInfo) -> tarfile.TarInfo:
    member.uid = member.gid = 0
    member.uname = member.gname = ""
    return member


def main(binaries: Path) -> None:
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        state = scratch / "state"
        server = Server(binaries, state, *FLAGS).start()
        try:
            record = fill(server, scratch)
        finally:
            server.stop()
        (state / "record.json").write_text(json.dumps(record, indent=1))
        finish_a_copy(binaries, state, scratch)
        with tarfile.open(HERE / "state.tar.xz", "w:xz") as archive:
            for part in ("data", "record.json", "results"):
                archive.add(state / part, part, filter=anonymous)


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve())
