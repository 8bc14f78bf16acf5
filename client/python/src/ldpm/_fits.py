"""Finds the material that matches a lab's tests."""

import json
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from ldpm._connection import Connection, HungUp, connect
from ldpm._curves import Array, labelled_axes
from ldpm._documents import File, Report
from ldpm._errors import Error, RunError, warn
from ldpm._job_file import JobFile, Source
from ldpm._jobs import failure_of, has_ended, state_of
from ldpm._messages import to_dict
from ldpm._progress import Progress
from ldpm._result_files import Folder, ResultFiles, check_writable
from ldpm._settings import Server
from ldpm._submission import new_header, submitted
from ldpm.v1.fit_pb2 import Fit
from ldpm.v1.fit_service_pb2 import FitRequest
from ldpm.v1.job_files_pb2 import ReadJobFileRequest


@dataclass(eq=False)
class _Comparison:
    name: str
    x: str
    y: str
    measured: list[tuple[Array, Array]]
    simulated: list[tuple[Array, Array]]


@dataclass(eq=False)
class FitResult:
    """What a fit gave."""

    id: int
    name: str
    state: str
    """SUCCEEDED, FAILED or CANCELLED."""
    matches: bool
    """Whether the model agrees with every measurement."""
    parameters: dict[str, float]
    deviations: dict[str, float]
    """One standard deviation of each parameter."""
    warnings: list[str]
    material: dict[str, Any] = field(repr=False)
    """material.toml: the keys that give a job this material. Empty unless the fit succeeded."""
    summary: dict[str, Any] = field(repr=False)
    """fit.json."""
    _comparisons: list[_Comparison] = field(repr=False)
    _files: ResultFiles = field(repr=False)
    _report: Report = field(repr=False)
    _server: Server | None = field(repr=False)
    given: dict[str, Any] = field(default_factory=dict, repr=False)
    """The fit as it was submitted, with each test's job as a dict. Empty from a server of release 0.2.0."""

    def plot(self, test: int | None = None, axes: Any = None) -> Any:
        """Draws one test's measured and simulated curves, and returns Matplotlib's axes.

        `test` counts from 0. Left out, it is the first that has a measured curve.
        """
        if not self._comparisons:
            raise Error("this fit needed no runs, so it has no curves")
        if test is None:
            test = next((index for index, each in enumerate(self._comparisons) if each.measured), 0)
        shown = self._comparisons[test]
        axes = labelled_axes(axes, shown.x, shown.y)
        for label, colour, curves in (("measured", "black", shown.measured), ("ldpm", "C0", shown.simulated)):
            for index, points in enumerate(curves):
                axes.plot(*points, color=colour, linewidth=1, label=None if index else label)
        axes.set_title(shown.name)
        axes.legend()
        return axes

    def report(self, file: File) -> Path:
        """Writes the report, as one HTML file."""
        return self._report.save(file)

    def save(self, folder: Folder) -> Path:
        """Writes fit.json, fit.svg and, if the fit succeeded, material.toml. Returns the folder."""
        target = self._files.save(folder)
        if "material.toml" not in self._files.names and (target / "material.toml").exists():
            warn([f"{target / 'material.toml'} is left from an earlier fit"])
        return target


def _comparison(test: Fit.Test) -> _Comparison:
    measured = [(np.array(curve.x), np.array(curve.y)) for curve in test.band or test.measured]
    return _Comparison(test.name, test.x, test.y, measured, [(np.array(curve.x), np.array(curve.y)) for curve in test.simulated])


def _fetch(connection: Connection, ended: Fit) -> FitResult:
    files = ResultFiles(None)
    for name, text in connection.ask(connection.fits.GetFitFiles, FitRequest(id=ended.id)).files.items():
        files.append(name, text.encode())
    return FitResult(
        ended.id,
        ended.name,
        state_of(ended),
        ended.matches,
        {parameter.name: parameter.value for parameter in ended.parameters},
        {parameter.name: parameter.deviation if parameter.HasField("deviation") else np.nan for parameter in ended.parameters},
        list(ended.warnings),
        tomllib.loads(files.text("material.toml")),
        json.loads(files.text("fit.json")),
        [_comparison(test) for test in ended.tests],
        files,
        Report(connection, fit_id=ended.id),
        connection.lasting_server,
        to_dict(connection.ask(connection.fits.GetFit, FitRequest(id=ended.id)).given),
    )


def _follow(connection: Connection, started: Fit, progress: Progress) -> Fit:
    def watch() -> Fit:
        latest = started
        for latest in connection.stream(connection.fits.WatchFit, FitRequest(id=started.id)):
            # The number of runs is only an estimate.
            fraction = 1 if latest.state == Fit.SUCCEEDED else min(0.99, latest.runs / max(1, latest.estimated_runs))
            progress.show(state_of(latest).lower() if has_ended(latest) else latest.phase or "starting", fraction, f"{latest.runs} runs")
        if not has_ended(latest):
            raise HungUp
        return latest

    return connection.repeat(watch)


def fit(
    fit: Source,
    overrides: Mapping[str, Any] | None = None,
    *,
    out: Folder | None = None,
    threads: int = 0,
    priority: int = 0,
    time_limit: float | None = None,
    progress: bool = True,
    server: Server | str | None = None,
) -> FitResult:
    """Runs a fit file, or a dict with the same keys, in which a test's `job` is a path or a dict.

    The other arguments are those of `run`; `threads`, `priority` and `time_limit` apply to each run.
    """
    header = new_header(threads, priority, time_limit)
    check_writable(out)
    with connect(server) as connection:
        file = JobFile(connection, fit, overrides, ReadJobFileRequest(as_fit=True))

        def abandon(started: Fit) -> None:
            stopped = connection.ask(connection.fits.CancelFit, FitRequest(id=started.id))
            if out is not None:
                _fetch(connection, stopped).save(out)

        with submitted(connection, connection.fits.SubmitFit, header, file, abandon) as started:
            warn(started.warnings)
            with Progress(started.name or f"fit f{started.id}", progress) as shown:
                ended = _follow(connection, started, shown)
        result = _fetch(connection, ended)
    if out is not None:
        result.save(out)
    warn([warning for warning in result.warnings if warning not in started.warnings])
    result.warnings = list(dict.fromkeys([*file.warnings, *started.warnings, *result.warnings]))
    if result.state != "SUCCEEDED":
        raise RunError(failure_of(f"fit f{result.id}", result.state, ended.error), result)
    return result
