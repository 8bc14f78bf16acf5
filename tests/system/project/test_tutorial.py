"""Runs the files and commands of docs/tutorial.md, and holds the page to what they give."""

import csv
import json
import re

import pytest
import tutorial
from harness import Cli
from lab import Result
from pytest import approx

# The page allows "a few percent" on another processor. The fit may take another path there, and end a deviation away.
FEW_PERCENT = 0.05
ROW = re.compile(r"^ +(\S.*?)  +(\d[\d,.]*)(?: +(\d[\d.]*))?", re.MULTILINE)


@pytest.fixture(scope="module")
def reader(binaries, tmp_path_factory):
    return Cli(binaries, tmp_path_factory.mktemp("tutorial"))


@pytest.fixture(scope="module")
def outputs(reader):
    return tutorial.follow(reader)


@pytest.fixture
def folder(reader, outputs):
    return reader.folder


def rows(output):
    """The value on each labelled line, and the deviation beside it."""
    return {label: (float(value.replace(",", "")), float(deviation or 0)) for label, value, deviation in ROW.findall(output)}


def quoted(pattern):
    return float(re.search(pattern, tutorial.PAGE)[1])


def test_the_commands_print_what_the_page_shows(outputs):
    assert len(outputs) == 6
    for shown, printed in outputs:
        assert rows(shown)
        for label, (value, deviation) in rows(shown).items():
            assert rows(printed)[label][0] == approx(value, abs=max(FEW_PERCENT * value, deviation)), label


def test_the_cube_is_stronger_than_the_presets_cylinder(folder):
    assert Result.read(folder / "cube").summary["compressive_strength_MPa"] > 1.1 * quoted(r"the (\d+) MPa of the cylinders")


def test_the_fitted_cube_is_the_datasheets(folder):
    fit = json.loads((folder / "fitted/fit.json").read_text())
    assert fit["matches"]
    strengths = [figure for test in fit["tests"] for name, figure in test["figures"].items() if name.endswith("strength")]
    assert [figure["simulated"] / figure["measured"] for figure in strengths] == approx([1, 1], abs=FEW_PERCENT)
    doubts = {name: parameter["deviation"] / parameter["value"] for name, parameter in fit["parameters"].items()}
    assert max(doubts, key=doubts.get) == "characteristic_length"
    summary = Result.read(folder / "cube-fitted").summary
    assert summary["compressive_strength_MPa"] == approx(quoted(r"cube_strength = (\d+)"), rel=FEW_PERCENT)
    assert summary["young_modulus_MPa"] == approx(1000 * quoted(r'young_modulus = "(\d+) GPa"'), rel=0.01)


def test_the_beams_give_the_prediction(folder):
    (study,) = csv.DictReader((folder / "beams/results.csv").read_text().splitlines())
    prediction = json.loads((folder / "prediction/prediction.json").read_text())
    peak = prediction["figures"]["peak_load_N"]
    assert peak["mean"] == approx(1000 * quoted(r"a peak load of ([\d.]+) kN"), rel=FEW_PERCENT)
    assert 0 < float(study["peak_load_N_deviation"]) < peak["deviation"]
    assert (prediction["warnings"], prediction["validated"]) == ([], True)
    assert "Our concrete" in (folder / "prediction/report.html").read_text()
    assert float(study["fracture_energy_J_per_m2_mean"]) < 0.8 * quoted(r'fracture_energy = "(\d+) J/m2"')


def test_every_run_passes_its_peak_without_a_warning(folder):
    summaries = [json.loads(file.read_text()) for file in folder.rglob("summary.json")]
    assert len(summaries) == 25
    assert [summary["warnings"] for summary in summaries] == [[]] * 25
    assert max(summary["final_load_ratio"] for summary in summaries) <= 0.81
