"""The result files, read by readers that we did not write."""

from xml.etree import ElementTree

import numpy as np
import pytest
from harness import ROOT
from lab import imported_job, run
from pytest import approx


def test_the_curve_is_the_same_on_any_number_of_threads(ldpm, tiny_job):
    larger = ("--set", "specimen.size=[60,60,100]", "--set", "test.displacement=0.6", "--set", "solver.steps=1000")
    one, two = (run(ldpm, tiny_job, *larger, "--threads", n, name=f"threads{n}") for n in (1, 2))
    assert (one.folder / "curve.csv").read_bytes() == (two.folder / "curve.csv").read_bytes()


def test_the_resolved_job_runs_again_to_the_same_curve(ldpm, reference):
    first = run(ldpm, imported_job(reference / "meshes/cube", "tension", 0.02), "--set", "material.young_modulus=31 GPa")
    again = run(ldpm, first.folder / "job.toml", name="again")
    for name in ("curve.csv", "job.toml"):
        assert (first.folder / name).read_bytes() == (again.folder / name).read_bytes()


def test_the_files_agree_with_each_other(ldpm, tiny_job):
    title = '<script>&"fc" µ'
    result = run(ldpm, tiny_job, "--set", f"name='{title}'", "--set", "test.ends=sliding")
    curve, summary = result.curve, result.summary
    assert curve.dtype.names[:5] == ("time_s", "displacement_mm", "load_N", "strain", "stress_MPa")
    assert curve["stress_MPa"] == approx(curve["load_N"] / 1600)
    assert curve["strain"] == approx(curve["displacement_mm"] / 40)
    assert summary["peak_load_N"] == approx(curve["load_N"].max())
    assert np.trapz(curve["load_N"], curve["displacement_mm"]) == approx(curve["external_work_Nmm"][-1], rel=0.005)
    early = np.interp(2e-4, curve["strain"], curve["stress_MPa"]) / 2e-4
    assert summary["young_modulus_MPa"] == approx(early, rel=0.03)
    assert title in [text.text for text in ElementTree.parse(result.folder / "curve.svg").iterfind(".//{*}text")]


def test_an_unstable_run_fails_and_keeps_its_curve(ldpm, tiny_job):
    result = run(ldpm, tiny_job, "--set", "test.ends=fixed", "--set", "solver.step_factor=1.1", expect=1)
    assert len(result.curve) > 1 and np.isfinite(result.curve["load_N"]).all()
    assert "unstable" in ldpm("run", "out.toml", "--out", "again", "--set", "solver.step_factor=1.5", expect=1).stderr


@pytest.mark.parametrize("example", sorted((ROOT / "examples").glob("*.toml")), ids=lambda path: path.stem)
def test_every_example_is_valid(ldpm, example):
    assert "facets" in ldpm("check", example).stdout.lower()
