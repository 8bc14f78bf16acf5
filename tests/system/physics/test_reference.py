"""The published seven-code benchmark, through `ldpm run` with default solver settings."""

import numpy as np
from lab import VIBRATION_PEAKS, Comparison, imported_job, notched_bending_job, run, spectral_peak, vibration_job
from pytest import approx


def test_dogbone_in_tension(ldpm, reference):
    result = run(ldpm, imported_job(reference / "meshes/dogbone", "tension", 0.1))
    assert result.summary["peak_load_N"] == approx(11706, rel=0.01)
    assert result.summary["peak_stress_MPa"] == approx(result.summary["peak_load_N"] / 3000, rel=1e-3)
    assert Comparison.of(result, reference / "curves/dogbone-tension.csv").rms() <= 0.01
    assert result.summary["warnings"] == []


def test_prism_in_compression_imported_and_generated(ldpm, reference):
    result = run(ldpm, imported_job(reference / "meshes/prism", "compression", 2))
    comparison = Comparison.of(result, reference / "curves/prism-compression-fixed.csv")
    assert result.summary["peak_load_N"] == approx(604.2e3, rel=0.01)
    assert comparison.rms(up_to=1) <= 0.01
    assert comparison.outside_band(beyond=1) <= 0.03
    assert (result.summary["particles"], result.summary["nodes"], result.summary["facets"]) == (1466, 2533, 151644)
    assert result.summary["warnings"] == []

    job = """
        preset = "concrete-benchmark"
        specimen = { shape = "box", size = [100, 100, 200] }
        test = { kind = "compression", ends = "fixed", displacement = 0.9 }"""
    generated = run(ldpm, job, name="generated")
    assert generated.summary["peak_load_N"] == approx(result.summary["peak_load_N"], rel=0.06)


def test_prism_between_sliding_platens(ldpm, reference):
    result = run(ldpm, imported_job(reference / "meshes/prism", "compression", 0.6, "sliding"))
    assert 480e3 <= result.summary["peak_load_N"] <= 484e3


def test_notched_beam_between_elastic_halves(ldpm, reference):
    result = run(ldpm, notched_bending_job(reference / "meshes/notched"), timeout=600)
    # The codes ran it dynamically, and their peak is the crest of a ripple.
    assert result.summary["peak_load_N"] == approx(3750, rel=0.025)
    assert Comparison.of(result, reference / "curves/notched-bending.csv").rms() <= 0.01
    assert result.summary["warnings"] == []


def test_free_vibration(ldpm, reference):
    result = run(ldpm, vibration_job(reference / "meshes/prism"))
    curve = result.curve
    for frequency, column in VIBRATION_PEAKS:
        assert spectral_peak(curve["time_s"], curve[column], frequency) == approx(frequency, rel=0.01)
    abaqus = np.loadtxt(reference / "curves/vibration-abaqus.csv", delimiter=",", skiprows=1)
    first_swings = slice(0, 600)
    assert curve["ux_mm"][first_swings] == approx(abaqus[first_swings, 1], abs=0.01 * abaqus[:, 1].max())
    assert result.summary["energy_error"] < 0.01
