"""Runs a job for several seeds and settings."""

import csv
import io
import itertools
import numbers
import os
import time
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, cast

import numpy as np

from ldpm._comparison import Comparison, comparison_of, number_cell, text_cell
from ldpm._connection import Connection, connect
from ldpm._curves import Curve, labelled_axes
from ldpm._documents import File, Report
from ldpm._errors import Error, InputError, RunError, ServerError, bad_key, warn
from ldpm._job_file import JobFile, Source, load
from ldpm._jobs import Result, failure_of, fetch_result
from ldpm._progress import Progress
from ldpm._result_files import Folder, check_writable
from ldpm._settings import Server
from ldpm._submission import new_header, submitted, upload
from ldpm._toml import to_value
from ldpm.v1.job_files_pb2 import ReadJobFileRequest, TomlFile
from ldpm.v1.service_pb2 import GetJobRequest, Job, JobHeader, ListJobsRequest
from ldpm.v1.study_pb2 import Study, StudyReport, StudyRequest

POLL_SECONDS = 0.25
MAX_JOBS = 1000  # the server's limit

Table = str | os.PathLike[str] | Iterable[Mapping[str, Any]]


@dataclass(eq=False)
class StudyPoint:
    """One setting of a study. Its statistics count only the jobs that succeeded."""

    settings: dict[str, Any]
    """The swept keys, with their values as they were given, or the cells of a table's row as text."""
    results: dict[int, Result] = field(repr=False)
    """By seed."""
    mean: dict[str, float] = field(repr=False)
    """Of each number in the summaries."""
    deviation: dict[str, float] = field(repr=False)
    """Of the sample; NaN for a single job."""
    curve: Curve = field(repr=False)
    """The mean of displacement_mm, load_N and each other gauge, at equal loading."""
    curve_deviation: Curve = field(repr=False)
    warnings: dict[str, list[int]] = field(default_factory=dict)
    """Each warning of the jobs that count, with the ids of those that have it."""
    name: str = ""
    """Of a table's row."""

    @property
    def label(self) -> str:
        return self.name or ", ".join(f"{key} = {value}" for key, value in self.settings.items())


@dataclass(eq=False)
class StudyResult:
    """What a study gave."""

    id: int
    name: str
    points: list[StudyPoint]
    """In the order of the grid, in which the last key changes fastest, or of the table."""
    warnings: list[str]
    comparison: Comparison | None = None
    """If the table has a measured column."""
    overall: StudyPoint | None = None
    """All the jobs together, if the sweeps are distributions. Its results are by job id."""
    _report: Report | None = field(default=None, repr=False)

    @property
    def results(self) -> list[Result]:
        """Of all jobs."""
        return [result for point in self.points for result in point.results.values()]

    def plot(self, x: str = "displacement_mm", y: str = "load_N", axes: Any = None) -> Any:
        """Draws the mean curves in bands of one deviation either way, and returns Matplotlib's axes."""
        bands = [(point.label, point.curve[x], point.curve[y], point.curve_deviation[y]) for point in ([self.overall] if self.overall else self.points) if point.curve]
        axes = labelled_axes(axes, x, y)
        for label, along, mean, deviation in bands:
            (line,) = axes.plot(along, mean, label=label or self.name)
            axes.fill_between(along, mean - deviation, mean + deviation, color=line.get_color(), alpha=0.2, linewidth=0)
        axes.legend()
        return axes

    def report(self, file: File) -> Path:
        """Writes the report, as one HTML file."""
        if self._report is None:
            raise Error("this study was not run, so it has no report")
        return self._report.save(file)

    def save(self, folder: Folder) -> Path:
        """Writes each job's files into job-ID, and the means and deviations into results.csv. Returns the folder."""
        for result in self.results:
            result.save(Path(folder, f"job-{result.id}"))
        if self.comparison:
            self.comparison.save(Path(folder, "comparison.csv"))
        keys = list(dict.fromkeys(key for point in self.points for key in point.mean))
        with open(Path(folder, "results.csv"), "w", encoding="utf-8", newline="") as file:
            table = csv.writer(file, lineterminator="\n")
            table.writerow(["point", *(["name"] if self.points[0].name else []), *self.points[0].settings, "jobs", *(f"{key}_{kind}" for key in keys for kind in ("mean", "deviation"))])
            for number, point in enumerate(self.points, 1):
                jobs = sum(result.state == "SUCCEEDED" for result in point.results.values())
                figures = (statistic.get(key, np.nan) for key in keys for statistic in (point.mean, point.deviation))
                table.writerow([number, *([text_cell(point.name)] if point.name else []), *point.settings.values(), jobs, *map(number_cell, figures)])
        return Path(folder)


def _listed(values: object, key: str) -> list[Any]:
    """`values` may have no end."""
    is_list = isinstance(values, Iterable) and not isinstance(values, (str, Mapping))
    listed = list(itertools.islice(cast(Iterable[Any], values), MAX_JOBS + 1)) if is_list else []
    if len(listed) > MAX_JOBS:
        raise bad_key(key, f"would make more than {MAX_JOBS} jobs; split the study")
    if not listed:
        raise bad_key(key, f"must have a list of one or more values, not {values!r}")
    return listed


def _table_file(table: Table) -> TomlFile:
    if isinstance(table, (str, os.PathLike)):
        return load(Path(table))
    rows = _listed(table, "table")
    if not all(isinstance(row, Mapping) for row in rows):
        raise bad_key("table", "must be the path of a CSV file, or a list with a dict for each row")
    text = io.StringIO()
    writer = csv.DictWriter(text, list(dict.fromkeys(key for row in rows for key in row)), lineterminator="\n")
    writer.writeheader()
    for row in rows:
        writer.writerow({key: value if isinstance(value, str) else to_value(value, key) for key, value in row.items() if value is not None})
    # The first line says what parts the cells, which a single heading would not show.
    return TomlFile(name="table", content=f"sep=,\n{text.getvalue()}".encode(errors="replace"))


def _split_sweep(sweep: Mapping[str, Any] | None) -> tuple[dict[str, list[Any]], list[str]]:
    """The lists of values, and the distributions as the command takes them."""
    drawn = {key: text for key, text in (sweep or {}).items() if isinstance(text, str) and "(" in text}
    return {key: _listed(values, key) for key, values in (sweep or {}).items() if key not in drawn}, [f"{key}={text}" for key, text in drawn.items()]


def study_request(name: str, seeds: Iterable[int] | str | None, sweep: Mapping[str, Any] | None, table: Table | None,
                  runs: int | None) -> tuple[ReadJobFileRequest, dict[str, list[Any]]]:
    """With the sweep's lists of values."""
    grid, distributions = _split_sweep(sweep)
    if runs is not None and not (isinstance(runs, numbers.Integral) and 0 < runs <= MAX_JOBS):
        raise bad_key("runs", f"must be a whole number from 1 to {MAX_JOBS}, not {runs!r}")
    request = ReadJobFileRequest(study=ReadJobFileRequest.Study(name=name, runs=int(runs or 0), table=None if table is None else _table_file(table)))
    if seeds is not None:
        request.study.seeds = seeds if isinstance(seeds, str) else ",".join(to_value(seed, "seeds") for seed in _listed(seeds, "seeds"))
    request.study.sweeps.extend(f"{key}={','.join(to_value(value, key) for value in values)}" for key, values in grid.items())
    request.study.sweeps.extend(distributions)
    return request, grid


def _name_refused_point(connection: Connection, file: JobFile, refusal: InputError) -> None:
    """A refusal does not say which point it is about, so each is checked in turn."""
    for point in file.header.study.points:
        try:
            verdict = upload(connection, connection.jobs.ValidateJob, JobHeader(spec=point.spec), file)
        except (InputError, ServerError):
            return  # The refusal itself matters more.
        if verdict.problems:
            settings = point.name or " ".join(f"{setting.key}={setting.value}" for setting in point.settings)
            return refusal.add_note(f"Nothing was queued; the first point at fault is {settings}")


def _waiting(connection: Connection, study: Study) -> str:
    request = ListJobsRequest(study_id=study.id, states=[Job.QUEUED], page_size=1)
    reasons = [job.wait_reason for job in connection.ask(connection.jobs.ListJobs, request).jobs if job.wait_reason]
    return f"waiting ({reasons[0]})" if reasons else "running"


def _follow(connection: Connection, queued: Study, is_shown: bool) -> None:
    with Progress(queued.name or f"study s{queued.id}", is_shown) as progress:
        while True:
            now: Study = connection.ask(connection.jobs.GetStudy, StudyRequest(id=queued.id))
            ended, left = now.succeeded + now.failed + now.cancelled, now.queued + now.running
            phase = "running" if now.running else _waiting(connection, now) if left else "ended"
            progress.show(phase, ended / max(1, ended + left), f"{ended} of {ended + left} jobs")
            if not left:
                return
            time.sleep(POLL_SECONDS)


def _point(settings: dict[str, Any], results: dict[int, Result], report: StudyReport.Point) -> StudyPoint:
    has_scatter = len(report.members) > 1
    return StudyPoint(
        settings,
        results,
        {figure.key: figure.mean for figure in report.figures},
        {figure.key: figure.deviation if figure.HasField("deviation") else np.nan for figure in report.figures},
        Curve({band.column: np.array(band.mean) for band in (*report.bands, *report.gauge_bands)}),
        Curve({band.column: np.array(band.deviation) if has_scatter else np.full(len(band.mean), np.nan) for band in (*report.bands, *report.gauge_bands)}),
        {warning.text: list(warning.job_ids) for warning in report.warnings},
        report.name,
    )


def _fetch(connection: Connection, queued: Study, sweep: Mapping[str, list[Any]]) -> tuple[StudyResult, StudyReport]:
    report: StudyReport = connection.ask(connection.jobs.GetStudyReport, StudyRequest(id=queued.id))
    points = []
    grid = (dict(zip(sweep, values)) for values in itertools.product(*sweep.values()))
    rows = ({setting.key: setting.value for setting in point.settings} for point in queued.points)
    for settings, planned, reported in zip(grid if sweep else rows, queued.points, report.points, strict=True):
        jobs = {member.seed: connection.ask(connection.jobs.GetJob, GetJobRequest(id=member.job_id)) for member in planned.members}
        points.append(_point(settings, {seed: fetch_result(connection, job) for seed, job in jobs.items()}, reported))
    warnings = [f"{title}: {warning}" for title, result in _titled(points) for warning in result.warnings]
    overall = _point({}, {result.id: result for _, result in _titled(points)}, report.overall) if report.HasField("overall") else None
    return StudyResult(queued.id, queued.name, points, warnings, comparison_of(report), overall, Report(connection, study_id=queued.id)), report


def _titled(points: list[StudyPoint]) -> list[tuple[str, Result]]:
    return [
        (f"job {result.id} ({point.label}{', ' if point.label else ''}seed {seed})", result)
        for point in points
        for seed, result in point.results.items()
    ]


def run_study(job: Source, overrides: Mapping[str, Any] | None, request: ReadJobFileRequest, header: JobHeader, grid: Mapping[str, list[Any]],
              out: Folder | None, progress: bool, server: Server | str | None) -> tuple[StudyResult, StudyReport, list[str]]:
    """The last of what it returns are the warnings about the job's file."""
    with connect(server) as connection:
        file = JobFile(connection, job, overrides, request)

        def abandon(queued: Study) -> None:
            connection.ask(connection.jobs.CancelStudy, StudyRequest(id=queued.id))
            if out is not None:
                _follow(connection, queued, is_shown=False)
                _fetch(connection, queued, grid)[0].save(out)

        try:
            with submitted(connection, connection.jobs.SubmitStudy, header, file, abandon) as queued:
                _follow(connection, queued, progress)
        except InputError as refusal:
            if request.study.sweeps or request.study.HasField("table"):
                _name_refused_point(connection, file, refusal)
            raise
        return *_fetch(connection, queued, grid), file.warnings


def study(
    job: Source,
    overrides: Mapping[str, Any] | None = None,
    *,
    seeds: Iterable[int] | str | None = None,
    sweep: Mapping[str, Iterable[Any]] | None = None,
    table: Table | None = None,
    runs: int | None = None,
    name: str = "",
    out: Folder | None = None,
    threads: int = 0,
    priority: int = 0,
    time_limit: float | None = None,
    progress: bool = True,
    server: Server | str | None = None,
) -> StudyResult:
    """Runs a job with each of `seeds` at each point of the grid that `sweep` spans: {"test.pressure": [5, 20, 50]}.

    In place of its values, a key may have a distribution such as "normal(38, 4)", from which `runs` points are drawn.
    In place of a sweep, `table` gives a point for each row of a CSV file, or for each dict of a list.
    The other arguments are those of `run`. It raises RunError unless every job succeeds.
    """
    header = new_header(threads, priority, time_limit)
    request, grid = study_request(name, seeds, sweep, table, runs)
    check_writable(out)
    result, _, file_warnings = run_study(job, overrides, request, header, grid, out, progress, server)
    if out is not None:
        result.save(out)
    warn(result.warnings)
    result.warnings[:0] = file_warnings
    if failures := [failure_of(title, run.state, run.error) for title, run in _titled(result.points) if run.state != "SUCCEEDED"]:
        raise RunError("\n".join(failures), result)
    return result
