"""Runs specimens as a study with a table, as a user would."""

import contextlib
import csv
import hashlib
import io
import json
import os
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from campaign import eurocode
from campaign.parts import Specimen
from campaign.recipe import Table, job_for
from harness import Cli, Server

PATIENCE = 24 * 3600  # s


@dataclass(frozen=True)
class Outcome:
    specimen: Specimen
    ratio: float | None  # measured over computed; None if the job failed
    remarks: list[str]
    seconds: float

    @property
    def code_ratio(self) -> float:
        return self.specimen.measured / eurocode.strength_of(self.specimen.member)


def toml_of(value: object) -> str:
    if isinstance(value, dict):
        return "{" + ",".join(f"{key}={toml_of(item)}" for key, item in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ",".join(map(toml_of, value)) + "]"
    return f"{value:.8g}" if isinstance(value, float) else json.dumps(value)


def job_text(keys: Table) -> str:
    return "".join(f"{key} = {toml_of(value)}\n" for key, value in keys.items())


def job_and_table(specimens: Sequence[Specimen]) -> tuple[str, str]:
    """The job has the keys that all specimens share. Each row of bars has a column, which keeps the cells short."""
    jobs = [job_for(specimen.member) for specimen in specimens]
    shared = {key: value for key, value in jobs[0].keys.items() if all(job.keys.get(key) == value for job in jobs)}
    rows = []
    for specimen, job in zip(specimens, jobs):
        own = {key: value for key, value in job.keys.items() if key not in shared}
        own |= {f"bars.{index}": bars for index, bars in enumerate(own.pop("bars", []))}
        rows.append({"name": specimen.name, f"measured.{job.figure}": f"{job.share * specimen.measured:.8g}"} | {key: toml_of(value) for key, value in own.items()})
    text = io.StringIO()
    writer = csv.DictWriter(text, list(dict.fromkeys(key for row in rows for key in row)), lineterminator="\n")
    writer.writeheader()
    writer.writerows(rows)
    return job_text(shared | {"output.snapshots": False}), text.getvalue()


@contextlib.contextmanager
def queue_for(binaries: Path, folder: Path) -> Iterator[Cli]:
    """A client of the server that LDPM_SERVER names, or else of one whose data stays in `folder`."""
    if "LDPM_SERVER" in os.environ:
        yield Cli(binaries, folder, **{name: value for name, value in os.environ.items() if name.startswith("LDPM_")})
        return
    server = Server(binaries, folder).start()
    try:
        yield Cli(binaries, folder, LDPM_SERVER=server.address, LDPM_TOKEN=server.token)
    finally:
        server.stop()


def submit(ldpm: Cli, name: str, specimens: Sequence[Specimen]) -> str:
    """Returns the study's id. The same jobs for the same worker are the same request, so they are never run twice."""
    job, table = job_and_table(specimens)
    (ldpm.folder / f"{name}.toml").write_text(job, encoding="utf-8")
    (ldpm.folder / f"{name}.csv").write_text(table, encoding="utf-8")
    request = hashlib.sha256((job + table).encode() + ldpm.program.with_name("ldpm-worker").read_bytes()).hexdigest()[:32]
    return ldpm("submit", f"{name}.toml", "--table", f"{name}.csv", "--name", name, "--threads", 1, "--request-id", request, timeout=PATIENCE).stdout.strip()


def notices_of(ldpm: Cli, job: str) -> list[str]:
    ldpm("get", job, "--out", f"results/job-{job}")
    return [notice["code"] for notice in json.loads((ldpm.folder / f"results/job-{job}/summary.json").read_text(encoding="utf-8"))["notices"]]


def outcomes_of(ldpm: Cli, study: str, specimens: Sequence[Specimen]) -> list[Outcome]:
    """A run that passed no peak counts too, with its greatest load, and is remarked on."""
    ldpm("wait", study, expect=None, timeout=PATIENCE)
    report = json.loads(ldpm("report", study, "--json").stdout)
    outcomes = []
    for specimen, point, row in zip(specimens, report["points"], report["comparison"]["rows"], strict=True):
        seconds = sum(figure["mean"] for figure in point.get("figures", []) if figure["key"] in ("mesh_seconds", "solve_seconds"))
        remarks = [code for member in point.get("members", []) for code in notices_of(ldpm, member["job_id"])] or ([row["omission"]] if "omission" in row else [])
        outcomes.append(Outcome(specimen, row["measured"] / row["computed"] if "computed" in row else None, remarks, seconds))
    return outcomes
