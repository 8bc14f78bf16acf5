"""Predicts a real specimen, and says how far to trust that."""

import json
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from ldpm._curves import Curve, labelled_axes
from ldpm._documents import File
from ldpm._errors import Notice, RunError, warn
from ldpm._job_file import Source
from ldpm._result_files import Folder, check_writable
from ldpm._settings import Server
from ldpm._studies import StudyResult, run_study, study_request
from ldpm._submission import new_header
from ldpm.v1 import prediction_pb2


@dataclass(frozen=True)
class Doubt:
    """One source of it."""

    name: str
    """It is "seeds", "model", or a key of the job."""
    share: float
    """Of the variance."""
    test: str
    """That would narrow it; empty if none would."""


@dataclass(frozen=True)
class PredictedFigure:
    mean: float
    deviation: float
    low: float
    """With `high`, the 95% interval."""
    high: float
    characteristic: float
    """5% of specimens are expected to fall below it."""
    computed: float
    """The mean of the runs, before the model's error is applied."""
    has_model_error: bool
    sources: list[Doubt] = field(repr=False)
    """The greatest first."""


@dataclass(eq=False)
class Prediction:
    figures: dict[str, PredictedFigure]
    """By their keys in a summary, such as "peak_load_N"."""
    advice: str
    """Which test would narrow the first figure most."""
    validated: bool
    """Whether the job lies within the tests that the model's error comes from."""
    tested_kind: str
    notices: list[Notice]
    assumptions: list[str] = field(repr=False)
    band: Curve = field(repr=False)
    """displacement_mm, mean_N, low_N and high_N."""
    study: StudyResult = field(repr=False)
    """The runs."""

    @property
    def warnings(self) -> list[str]:
        return [notice.text for notice in self.notices]

    def plot(self, axes: Any = None) -> Any:
        """Draws the mean curve in its 95% interval, and returns Matplotlib's axes."""
        axes = labelled_axes(axes, "displacement_mm", "load_N")
        (line,) = axes.plot(self.band["displacement_mm"], self.band["mean_N"], label=self.study.name)
        axes.fill_between(self.band["displacement_mm"], self.band["low_N"], self.band["high_N"], color=line.get_color(), alpha=0.2, linewidth=0)
        return axes

    def report(self, file: File) -> Path:
        """Writes the report, as one HTML file."""
        return self.study.report(file)

    def save(self, folder: Folder) -> Path:
        """Writes prediction.json, report.html and the files of the runs. Returns the folder."""
        target = self.study.save(folder)
        runs = sum(result.state == "SUCCEEDED" for result in self.study.results)
        content = {"format_version": 1, "name": self.study.name, "runs": runs, "figures": {key: asdict(figure) for key, figure in self.figures.items()},
                   "advice": self.advice, "tested_kind": self.tested_kind, "validated": self.validated, "warnings": self.warnings,
                   "notices": [asdict(notice) for notice in self.notices], "assumptions": self.assumptions,
                   "band": {name: values.tolist() for name, values in self.band.items()}}
        (target / "prediction.json").write_text(json.dumps(content, indent=2, ensure_ascii=False) + "\n", encoding="utf-8")
        if runs:
            self.report(target / "report.html")
        return target


def _prediction(given: prediction_pb2.Prediction, study: StudyResult) -> Prediction:
    figures = {
        each.key: PredictedFigure(each.mean, each.deviation, each.low, each.high, each.characteristic, each.computed, each.has_model_error,
                                  [Doubt(source.name, source.share, source.test) for source in each.sources])
        for each in given.figures
    }
    band = Curve(displacement_mm=np.array(given.band.displacement_mm), mean_N=np.array(given.band.mean), low_N=np.array(given.band.low), high_N=np.array(given.band.high))
    notices = [Notice(notice.code, notice.key, notice.text) for notice in given.notices]
    return Prediction(figures, given.advice, given.is_validated, given.tested_kind, notices, list(given.assumptions), band, study)


def predict(
    job: Source,
    overrides: Mapping[str, Any] | None = None,
    *,
    runs: int | None = None,
    sweep: Mapping[str, str] | None = None,
    name: str = "",
    out: Folder | None = None,
    threads: int = 0,
    priority: int = 0,
    time_limit: float | None = None,
    progress: bool = True,
    server: Server | str | None = None,
) -> Prediction:
    """Joins the scatter between specimens, the doubt in the material and the model's measured error, in 20 `runs` if that is left out.

    `sweep` adds the doubt in other keys: {"bars[0].yield_stress": "normal(550, 30)"}. The other arguments are those of `run`.
    It raises RunError unless every run succeeds.
    """
    header = new_header(threads, priority, time_limit)
    request, grid = study_request(name, None, sweep, None, runs)
    request.study.is_prediction = True
    check_writable(out)
    study, report, _ = run_study(job, overrides, request, header, {}, out, progress, server)
    prediction = _prediction(report.prediction, study)
    if out is not None:
        prediction.save(out)
    warn(prediction.warnings)
    if failed := [result for result in study.results if result.state != "SUCCEEDED"]:
        raise RunError(f"{len(failed)} of the runs did not succeed; job {failed[0].id}: {failed[0].error or 'it was cancelled'}", prediction)
    return prediction
