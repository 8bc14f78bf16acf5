"""Particles that are larger than the aggregate, and what a check suggests for a long job."""

import json
import re

import numpy as np
import pytest
from lab import refusal, run
from pytest import approx

SHEET = 'datasheet.compressive_strength = 38\nsolver.accuracy = "draft"\n'
# It is as many particles across as a standard cylinder of ordinary aggregate.
LARGE_CYLINDER = """specimen = { shape = "cylinder", diameter = 375, height = 750 }
test = { kind = "compression", displacement = 5, until.load_fallen_to = 0.95 }
"""
LARGE_PRISM = """specimen = { shape = "box", size = [250, 250, 375] }
test = { kind = "tension", displacement = 0.12, until.load_fallen_to = 0.95 }
"""
LONG_BEAM = """specimen = { shape = "box", size = [6000, 300, 900] }
bars = [{ layout = "layer", count = 4, diameter = 25, cover = 40, yield_stress = 500 }]
test = { kind = "three-point-bending", displacement = 18 }
"""


def checked(ldpm, job, *settings):
    (ldpm.folder / "job.toml").write_text(job)
    return json.loads(ldpm("check", "job.toml", "--json", *(word for setting in settings for word in ("--set", setting))).stdout)


@pytest.mark.parametrize("job, figure, expected, tolerance", [(LARGE_CYLINDER, "compressive_strength_MPa", 38, 0.06),
                                                              (LARGE_PRISM, "tensile_strength_MPa", 0.3 * 30 ** (2 / 3), 0.1)], ids=["fc", "ft"])
def test_coarse_particles_keep_the_strengths(ldpm, job, figure, expected, tolerance):
    summaries = [run(ldpm, f"seed = {seed}\nmix.resolution = 20\n{SHEET}{job}").summary for seed in (1, 2, 3)]
    assert np.mean([summary[figure] for summary in summaries]) == approx(expected, rel=tolerance)
    assert [summary["warnings"] for summary in summaries] == [[]] * 3


def test_twice_the_resolution_takes_about_a_seventh_of_the_facets(ldpm):
    fine, coarse = (int(checked(ldpm, SHEET + LONG_BEAM, f"mix.resolution={size}")["estimate"]["facets"]) for size in (10, 20))
    assert 6 < fine / coarse < 8


def test_a_resolution_needs_a_datasheet_and_is_no_finer_than_the_aggregate(ldpm):
    assert re.search("mix.resolution needs a .datasheet.", refusal(ldpm, 'preset = "concrete-benchmark"\nmix.resolution = 20\n' + LARGE_PRISM))
    assert "mix.resolution is finer than the smallest aggregate" in refusal(ldpm, SHEET + "mix.resolution = 4\n" + LARGE_PRISM)


def test_a_long_job_gets_suggestions_that_do_what_they_say(ldpm):
    verdict = checked(ldpm, SHEET + LONG_BEAM)
    symmetry, resolution = (re.match(r"(.*) would make it ([\d.]+) times", text) for text in verdict["suggestions"])
    assert symmetry[1] == 'specimen.symmetry = ["x", "y"]' and resolution[1].startswith("mix.resolution = ")
    quick = checked(ldpm, SHEET + LONG_BEAM, symmetry[1], resolution[1])
    assert verdict["estimate"]["cpu_seconds"] / quick["estimate"]["cpu_seconds"] == approx(float(symmetry[2]) * float(resolution[2]), rel=0.25)
    assert "suggestions" not in quick and "warnings" not in quick
    assert symmetry[0] in ldpm("check", "job.toml").stdout


def test_only_what_would_be_accepted_is_suggested(ldpm):
    off_centre = LONG_BEAM.replace("displacement", "shear_span = 1200, displacement")
    (suggestion,) = checked(ldpm, 'preset = "C30/37-v1"\n' + off_centre)["suggestions"]
    assert suggestion.startswith('specimen.symmetry = ["y"]')
