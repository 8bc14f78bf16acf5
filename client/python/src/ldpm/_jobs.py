"""Runs one job."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ldpm._connection import Connection, HungUp, connect
from ldpm._curves import Curve, labelled_axes, read_curve
from ldpm._documents import File, picture_request, write_from_files
from ldpm._errors import Notice, RunError, bad_file, warn
from ldpm._estimates import Estimate, estimate_of
from ldpm._faces import FaceField, face_field
from ldpm._job_file import JobFile, Source
from ldpm._messages import to_dict
from ldpm._progress import Progress
from ldpm._result_files import Folder, ResultFiles, check_writable
from ldpm._settings import Server
from ldpm._snapshots import Arrays, read_part, read_skin
from ldpm._submission import new_header, submitted
from ldpm.v1.document_pb2 import DocumentRequest
from ldpm.v1.job_files_pb2 import ReadJobFileRequest
from ldpm.v1.service_pb2 import CancelJobRequest, DownloadResultsRequest, Job, WatchJobRequest


@dataclass(eq=False)
class Result:
    """What a job gave."""

    id: int
    name: str
    state: str
    """SUCCEEDED, FAILED or CANCELLED."""
    error: str
    """Why it failed."""
    warnings: list[str]
    summary: dict[str, Any] = field(repr=False)
    """summary.json: the figures that a lab would report."""
    curve: Curve = field(repr=False)
    """curve.csv: a NumPy array for each column, such as "load_N"."""
    _files: ResultFiles = field(repr=False)
    failure: str = ""
    """The kind of failure, such as TIME_LIMIT or DISK_LIMIT."""
    estimate: Estimate | None = field(default=None, repr=False)
    given: dict[str, Any] = field(default_factory=dict, repr=False)
    """The job as it was submitted, with its overrides and without defaults. Empty from a server of release 0.2.0."""
    concrete: str = ""
    """The saved concrete that it used, as OWNER/NAME@VERSION."""
    _server: Server | None = field(default=None, repr=False)

    @property
    def notices(self) -> list[Notice]:
        """The summary's warnings, with their codes. Empty for a job of release 0.2.0."""
        return [Notice(notice["code"], notice["key"], notice["text"]) for notice in self.summary.get("notices", [])]

    def plot(self, x: str = "displacement_mm", y: str = "load_N", axes: Any = None, **style: Any) -> Any:
        """Draws two columns, and returns Matplotlib's axes. `style` goes to their `plot`."""
        points = self.curve[x], self.curve[y]
        axes = labelled_axes(axes, x, y)
        axes.plot(*points, **{"label": self.name, **style})
        return axes

    def particles(self, snapshot: str = "end") -> Arrays:
        """Each node's `position`, `diameter`, `displacement`, `stress` and more. A snapshot is "peak", "end" or such as "0003"."""
        return read_part(self._files, snapshot, "particles", "position", 1)

    def cracks(self, snapshot: str = "end") -> Arrays:
        """Each damaged facet's three `corners`, its `crack_opening` and more."""
        return read_part(self._files, snapshot, "cracks", "corners", 3)

    def bars(self, snapshot: str = "end") -> Arrays:
        """The two `ends` of each piece of bar, its `stress`, its `slip` and more."""
        return read_part(self._files, snapshot, "bars", "ends", 2)

    def face(self, face: str = "front", snapshot: str = "end", spacing: float | None = None) -> FaceField:
        """The displacements and strains that a camera on that side would find, on a grid of `spacing` mm."""
        return face_field(*read_skin(self._files, snapshot), face, spacing)

    def draw_cracks(self, file: File, snapshot: str = "end", face: str | None = None) -> Path:
        """Writes a picture whose name ends in .png or .svg."""
        return write_from_files(file, picture_request(file, snapshot, face), self._files, self._server)

    def report(self, file: File) -> Path:
        """Writes the report, as one HTML file."""
        failure = "it was cancelled" if self.state == "CANCELLED" else self.error
        return write_from_files(file, DocumentRequest(failure=failure), self._files, self._server)

    def save(self, folder: Folder) -> Path:
        """Writes the files that `ldpm run --out` does, and returns the folder."""
        return self._files.save(folder)


def fetch_result(connection: Connection, job: Job, source: Path | None = None) -> Result:
    def download() -> ResultFiles:
        files = ResultFiles(source)
        for chunk in connection.stream(connection.jobs.DownloadResults, DownloadResultsRequest(id=job.id), resumes=False):
            files.append(chunk.name, chunk.data)
        return files

    files = connection.repeat(download)
    summary = json.loads(files.text("summary.json") or "{}")
    warnings = list(dict.fromkeys([*job.warnings, *summary.get("warnings", [])]))
    curve = read_curve(files.text("curve.csv"))
    failure = Job.Failure.Name(job.failure) if job.failure in Job.Failure.values()[1:] else ""
    return Result(job.id, job.name, state_of(job), job.error, warnings, summary, curve, files, failure, estimate_of(job.estimate), to_dict(job.given),
                  job.concrete, connection.lasting_server)


def state_of(subject: Any) -> str:
    """Of a job or a fit."""
    return str(subject.State.Name(subject.state))


def has_ended(subject: Any) -> bool:
    return state_of(subject) in ("SUCCEEDED", "FAILED", "CANCELLED")


def failure_of(title: str, state: str, error: str) -> str:
    return f"{title} was cancelled" if state == "CANCELLED" else f"{title} failed: {error}"


def _show(job: Job, progress: Progress) -> None:
    if has_ended(job):
        progress.show(state_of(job).lower(), 1 if job.state == Job.SUCCEEDED else job.progress.fraction)
    elif job.wait_reason:
        progress.show(f"waiting ({job.wait_reason})", job.progress.fraction)
    else:
        left = f"{job.progress.seconds_left:.0f} s left" if job.progress.HasField("seconds_left") else ""
        progress.show(job.progress.phase or state_of(job).lower(), job.progress.fraction, left)


def _follow(connection: Connection, job: Job, progress: Progress) -> Job:
    request = WatchJobRequest(id=job.id)

    def watch() -> Job:
        latest = job
        for event in connection.stream(connection.jobs.WatchJob, request):
            request.first_row += len(event.rows)
            if event.HasField("job"):
                latest = event.job
                _show(latest, progress)
        if not has_ended(latest):
            raise HungUp
        return latest

    return connection.repeat(watch)


def run(
    job: Source,
    overrides: Mapping[str, Any] | None = None,
    *,
    out: Folder | None = None,
    threads: int = 0,
    priority: int = 0,
    time_limit: float | None = None,
    progress: bool = True,
    server: Server | str | None = None,
) -> Result:
    """Runs a job file, or a dict with the same keys, and waits for its result.

    `overrides` are as `--set`: {"material.young_modulus": "32 GPa"}. The files are saved in `out`, also if the job fails
    or is interrupted. `time_limit` is in seconds. With no server given or configured, a private one is started.

    Raises InputError, RunError or ServerError, and warns with RunWarning. Ctrl-C cancels the job.
    """
    header = new_header(threads, priority, time_limit)
    check_writable(out)
    with connect(server) as connection:
        file = JobFile(connection, job, overrides, ReadJobFileRequest())
        if file.header.HasField("fit"):
            raise bad_file(file.path or "the dict", "is a fit, and not a job; give it to ldpm.fit")

        def abandon(queued: Job) -> None:
            stopped = connection.ask(connection.jobs.CancelJob, CancelJobRequest(id=queued.id))
            if out is not None:
                fetch_result(connection, stopped, file.path).save(out)

        with submitted(connection, connection.jobs.SubmitJob, header, file, abandon) as queued:
            warn(queued.warnings)
            with Progress(queued.name or f"job {queued.id}", progress) as shown:
                ended = _follow(connection, queued, shown)
        result = fetch_result(connection, ended, file.path)
        result.given = to_dict(queued.given)
    if out is not None:
        result.save(out)
    warn([warning for warning in result.warnings if warning not in queued.warnings])
    result.warnings = list(dict.fromkeys([*file.warnings, *queued.warnings, *result.warnings]))
    if result.state != "SUCCEEDED":
        raise RunError(failure_of(f"job {result.id}", result.state, result.error), result)
    return result
