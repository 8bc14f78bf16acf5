"""A study's measured values beside its computed ones."""

import csv
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
import numpy.typing as npt

from ldpm._curves import labelled_axes
from ldpm.v1.study_pb2 import StudyReport


@dataclass(eq=False)
class Comparison:
    """Each list and array has an entry for each row of the table that has a measured value."""

    figure: str
    mean: float
    """Of the ratios that count; NaN if none does."""
    variation: float
    """Their coefficient of variation; NaN for fewer than two."""
    points: list[int] = field(repr=False)
    """Indices into the study's points."""
    names: list[str] = field(repr=False)
    measured: npt.NDArray[np.float64] = field(repr=False)
    computed: npt.NDArray[np.float64] = field(repr=False)
    """The mean over the seeds; NaN where no job gave the figure."""
    ratios: npt.NDArray[np.float64] = field(repr=False)
    """Measured over computed; NaN where the row does not count."""
    omissions: list[str] = field(repr=False)
    """Why a row does not count; empty if it does."""

    def plot(self, axes: Any = None) -> Any:
        """Draws the measured values against the computed ones, and returns Matplotlib's axes."""
        axes = labelled_axes(axes, self.figure, self.figure)
        counts = np.isfinite(self.ratios)
        axes.plot(self.computed[counts], self.measured[counts], "o")
        axes.axline((0, 0), slope=1, color="grey", linewidth=1)
        axes.set(xlabel=f"{axes.get_xlabel()}, computed", ylabel=f"{axes.get_ylabel()}, measured")
        return axes

    def save(self, file: Path) -> None:
        """Writes the rows as CSV."""
        with open(file, "w", encoding="utf-8", newline="") as text:
            table = csv.writer(text, lineterminator="\n")
            table.writerow(["point", "name", "figure", "measured", "computed", "measured_over_computed", "omission"])
            for point, name, omission, *numbers in zip(self.points, self.names, self.omissions, self.measured, self.computed, self.ratios):
                table.writerow([point + 1, text_cell(name), self.figure, *map(number_cell, numbers), omission])


def number_cell(number: float) -> str:
    return "" if np.isnan(number) else f"{number:.9g}"


def text_cell(text: str) -> str:
    """A spreadsheet must not take it for a formula, even where ";" parts the cells."""
    return ";".join(f"'{part}" if part.lstrip(' "').startswith(("=", "+", "-", "@")) else part for part in text.split(";"))


def comparison_of(report: StudyReport) -> Comparison | None:
    if not report.HasField("comparison"):
        return None
    given, rows = report.comparison, report.comparison.rows
    return Comparison(
        given.figure,
        given.mean if given.HasField("mean") else np.nan,
        given.variation if given.HasField("variation") else np.nan,
        [row.point for row in rows],
        [report.points[row.point].name for row in rows],
        np.array([row.measured for row in rows]),
        np.array([row.computed if row.HasField("computed") else np.nan for row in rows]),
        np.array([row.ratio if row.HasField("ratio") else np.nan for row in rows]),
        [row.omission for row in rows],
    )
