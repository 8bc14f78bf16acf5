"""Checks a job without running it."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, fields, replace
from typing import Any

from ldpm._connection import connect
from ldpm._errors import InputError, Notice, bad_file, warn
from ldpm._job_file import JobFile, Source
from ldpm._settings import Server
from ldpm._submission import upload
from ldpm.v1 import report_pb2
from ldpm.v1.job_files_pb2 import ReadJobFileRequest


@dataclass(frozen=True)
class Estimate:
    """What a job is expected to need."""

    particles: int
    nodes: int
    facets: int
    steps: int
    memory_bytes: int
    cpu_seconds: float
    """On one core."""
    result_bytes: int
    """Of its result files. 0 from a server of release 0.2.0."""
    notices: tuple[Notice, ...] = field(default=(), compare=False, repr=False)
    """The warnings that `check` found, with their codes."""
    suggestions: tuple[str, ...] = field(default=(), compare=False, repr=False)
    """Keys that `check` found would shorten a long run."""


def estimate_of(message: report_pb2.Estimate, notices: Iterable[report_pb2.Notice] = ()) -> Estimate:
    needs = {need.name: getattr(message, need.name) for need in fields(Estimate) if need.compare}
    return Estimate(**needs, notices=tuple(Notice(notice.code, notice.key, notice.text) for notice in notices))


def check(job: Source, overrides: Mapping[str, Any] | None = None, *, server: Server | str | None = None) -> Estimate:
    """Checks a job as `run` would, with the same errors and the warnings that need no run, and estimates its needs."""
    with connect(server) as connection:
        file = JobFile(connection, job, overrides, ReadJobFileRequest())
        if file.header.HasField("fit"):
            raise bad_file(file.path or "the dict", "is a fit, and not a job; check one of its jobs")
        verdict: report_pb2.Validation = upload(connection, connection.jobs.ValidateJob, file.header, file)
    if verdict.problems:
        raise InputError([file.locate(problem) for problem in verdict.problems])
    warn(verdict.warnings)
    return replace(estimate_of(verdict.estimate, verdict.notices), suggestions=tuple(verdict.suggestions))
