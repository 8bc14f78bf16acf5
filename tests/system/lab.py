"""Runs jobs through the CLI and reads their results as a user's script would."""

import json
from dataclasses import dataclass
from pathlib import Path

import numpy as np


@dataclass
class Result:
    folder: Path
    curve: np.ndarray  # with a field for each column
    summary: dict

    @staticmethod
    def read(folder):
        curve = np.genfromtxt(folder / "curve.csv", delimiter=",", names=True)
        return Result(folder, curve, json.loads((folder / "summary.json").read_text()))


def run(ldpm, job, *flags, name="out", **options):
    """`job` is a path or the text of a job file."""
    if isinstance(job, str):
        (ldpm.folder / f"{name}.toml").write_text(job)
        job = f"{name}.toml"
    ldpm("run", job, "--out", name, *flags, **options)
    return Result.read(ldpm.folder / name)


def imported_job(mesh, kind, displacement):
    return f"""\
preset = "concrete-benchmark"
specimen = {{ shape = "imported", mesh = '{mesh}' }}
test = {{ kind = "{kind}", ends = "fixed", displacement = {displacement} }}
"""


@dataclass
class Comparison:
    """Our load beside the published codes', at their displacements."""

    published: np.ndarray
    ours: np.ndarray

    @staticmethod
    def of(result, published_csv):
        published = np.genfromtxt(published_csv, delimiter=",", names=True)
        ours = np.interp(published["displacement_mm"], result.curve["displacement_mm"], result.curve["load_N"])
        return Comparison(published, ours)

    def rms(self, up_to=np.inf):
        errors = (self.ours - self.published["median_N"])[self.published["displacement_mm"] <= up_to]
        return np.sqrt(np.mean(errors**2)) / self.published["median_N"].max()

    def outside_band(self, beyond):
        excess = np.maximum(self.ours - self.published["max_N"], self.published["min_N"] - self.ours)
        return max(0, excess[self.published["displacement_mm"] > beyond].max()) / self.published["median_N"].max()
