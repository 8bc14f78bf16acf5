"""Diagonal cracks, and the short form of the campaign of real members."""

import csv
import os
import re
import sys
from pathlib import Path

import numpy as np
import pytest
from harness import ROOT
from lab import run
from pytest import approx

sys.path.insert(0, str(ROOT / "tests/validation"))

from campaign import samples, studies

BEAM = (ROOT / "examples/shear-beam.toml").read_text(encoding="utf-8")
UNSTOPPED = BEAM.replace('{ gauge = "web_opening", above = 0.5 }', "{ load_fallen_to = 0.7 }")
STIRRUPS = 'bars.1={ layout = "stirrups", pitch = 90, diameter = 5, cover = 18, yield_stress = 500 }'
# The quickest of the first halves.
SHORT_FORM = {"slender beams": ("row 25", "row 26", "row 118", "row 331", "row 391"),
              "deep beams": ("Clark C0-1", "Clark D2-1", "Mathey VI-11", "Salamy et al. B-10-1")}


def codes(result):
    return {notice["code"] for notice in result.summary["notices"]}


def test_the_web_of_an_elastic_beam_stays_shut_however_far_it_bends(ldpm):
    curve = run(ldpm, BEAM, "--set", "solver.elastic=true").curve
    assert curve["displacement_mm"][-1] == approx(8) and curve["web_opening_mm"].max() < 0.01 * 8


def test_a_slender_beam_has_failed_once_its_web_has_opened(ldpm):
    result = run(ldpm, BEAM)
    assert result.summary["peak_reached"] and not codes(result) and result.summary["tested_over_computed"] > 1
    assert result.summary["diagonal_crack_shear_N"] == approx(result.summary["peak_load_N"] / 2)
    cracks = np.genfromtxt(result.folder / "cracks.csv", delimiter=",", names=True)
    assert cracks["angle_deg"][np.nanargmax(cracks["surface_width_mm"])] < 60


def test_the_terminal_shows_what_tests_carried(ldpm):
    printed = ldpm("run", ROOT / "examples/shear-beam.toml", "--out", "out").stdout
    assert re.search(r"Tests over ldpm +1\.\d\d\n +Scatter of those +\d\d%", printed)


def test_an_arch_is_warned_of_only_in_a_slender_beam_without_stirrups(ldpm):
    shorter = ("--set", "test.shear_span=450", "--set", "test.span=1050")
    bare = run(ldpm, UNSTOPPED, *shorter)
    assert bare.summary["shear_force_N"] > 1.1 * bare.summary["diagonal_crack_shear_N"] and "arch-action" in codes(bare)
    assert "arch-action" not in codes(run(ldpm, UNSTOPPED, *shorter, "--set", STIRRUPS))
    assert "arch-action" not in codes(run(ldpm, UNSTOPPED, "--set", "test.shear_span=300", "--set", "test.span=750"))


def test_a_deep_section_that_relies_on_fibres_is_warned_of(ldpm):
    job = """datasheet.compressive_strength = 30
mix.resolution = 24
specimen = { shape = "box", size = [3200, 170, 600], symmetry = ["x", "y"] }
bars = [{ layout = "layer", count = 2, diameter = 32, cover = 40, yield_stress = 500 }]
fibres = [{ dosage = 10, length = 50, diameter = 0.8, ends = "hooked" }]
test = { kind = "three-point-bending", displacement = 20, until.load_fallen_to = 0.8 }
solver.accuracy = "draft"
"""
    assert "datasheet-error" in codes(run(ldpm, job))


def test_plates_of_two_widths_keep_the_statics_and_a_narrow_support_sinks_further(ldpm):
    reaction = 'test.gauges=[{ name = "left", kind = "load", of = "left" }]'
    flags = ("--set", "solver.elastic=true", "--set", reaction, "--set", "test.shear_span=200", "--set", "test.span=600")
    wide, narrow = (run(ldpm, BEAM, *flags, "--set", f"test.support_width={width}").curve[-1] for width in (150, 20))
    assert [abs(row["left_N"]) / row["load_N"] for row in (wide, narrow)] == approx([0.5, 0.5], rel=0.01)
    assert narrow["load_N"] < 0.95 * wide["load_N"]


@pytest.fixture
def members(reference):
    folder = Path(os.environ.get("LDPM_MEASURED_DATA", reference.parent / "measured")) / "members"
    if not folder.is_dir():
        pytest.skip(f"no measured data in {folder}; set LDPM_MEASURED_DATA")
    return folder


@pytest.mark.parametrize("kind", samples.SAMPLE_SIZES)
def test_no_series_lies_in_both_halves(members, kind):
    halves = samples.draw(kind, members)
    assert halves.unseen and {specimen.series for specimen in halves.first}.isdisjoint(specimen.series for specimen in halves.unseen)


@pytest.mark.parametrize("kind", SHORT_FORM)
def test_real_members_come_out_as_the_manual_says(ldpm_remote, members, kind):
    """Another instruction set acts as another seed, which moves one beam by up to a tenth, and the mean by half of that."""
    specimens = [specimen for specimen in samples.draw(kind, members).first if specimen.name in SHORT_FORM[kind]]
    study = studies.submit(ldpm_remote, kind, specimens)
    ratios = {outcome.specimen.name: outcome.ratio for outcome in studies.outcomes_of(ldpm_remote, study, specimens)}
    with (ROOT / "docs/validation/real-members.csv").open(encoding="utf-8") as runs:
        published = {row["name"]: float(row["measured_over_ldpm"]) for row in csv.DictReader(runs) if row["name"] in SHORT_FORM[kind]}
    assert np.mean([ratios[name] / published[name] for name in SHORT_FORM[kind]]) == approx(1, abs=0.08)
    assert studies.submit(ldpm_remote, kind, specimens) == study
