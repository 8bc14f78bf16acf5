"""Figures that are not what their names promise come with a warning, and sound ones with none."""

import json
import re
import tomllib

import pytest
from harness import ROOT
from lab import rock_job, run
from pytest import approx

CUBE = 'shape = "box", size = [50, 50, 50]'
PRISM = 'shape = "box", size = [40, 40, 100]'
C496 = ROOT / "examples/astm-c496.toml"
TIED_C496 = """seed = 3
preset = "C30/37-v1"
specimen = { shape = "cylinder", diameter = 150, height = 300 }
test = { kind = "splitting", ends = "fixed", strip_width = 25, displacement = 0.25, until.load_fallen_to = 0.97 }
"""


def job(specimen, test, more=""):
    return f'preset = "concrete-benchmark"\nspecimen = {{ {specimen} }}\ntest = {{ {test} }}\n{more}'


@pytest.mark.parametrize("specimen, test, code, key, words", [
    (CUBE, 'kind = "compression", ends = "sliding", displacement = 0.05', "no-peak", "test.displacement", "raise test.displacement"),
    (CUBE, 'kind = "compression", ends = "fixed", displacement = 0.5', "no-peak", "test.displacement", 'test.ends = "bearing"'),
    (PRISM, 'kind = "compression", displacement = 0.05, history = [1, 0]', "no-peak", "test.displacement", "no peak"),
    (PRISM, 'kind = "compression", load = 20000', "no-peak", "test.load", "raise test.load"),
    ('shape = "box", size = [160, 30, 40]', 'kind = "three-point-bending", displacement = 0.005', "no-peak", "test.displacement", "no peak"),
])
def test_a_strength_that_is_none_has_a_warning(ldpm, specimen, test, code, key, words):
    (ldpm.folder / "job.toml").write_text(job(specimen, test))
    shown = ldpm("run", "job.toml", "--out", "shown").stderr
    summary = json.loads((ldpm.folder / "shown/summary.json").read_text())
    (warning,) = summary["warnings"]
    assert summary["notices"] == [{"code": code, "key": key, "text": warning}]
    assert words in warning and shown.count(warning) == 1


@pytest.mark.parametrize("specimen, test", [
    (CUBE, 'kind = "compression", ends = "sliding", displacement = 0.2'),
    (PRISM, 'kind = "compression", displacement = 0.6'),
    (PRISM, 'kind = "tension", displacement = 0.05'),
    (PRISM, 'kind = "triaxial", pressure = 10, displacement = 2'),
    (CUBE, 'kind = "hydrostatic", pressure = 100'),
    (CUBE, 'kind = "uniaxial-strain", displacement = 0.3'),
])
def test_a_sound_run_is_quiet(ldpm, specimen, test):
    assert run(ldpm, job(specimen, test)).summary["warnings"] == []


def test_wide_strips_are_not_credited_in_silence_with_what_the_halves_carry(ldpm):
    def split(test):
        disc = 'specimen = { shape = "cylinder", diameter = 150, height = 150 }'
        return run(ldpm, f'preset = "C30/37"\n{disc}\ntest = {{ kind = "splitting", {test} }}').summary

    narrow = split("strip_width = 15, displacement = 0.3, until = { load_fallen_to = 0.97 }")
    wide = split("strip_width = 27, displacement = 0.3")
    assert narrow["warnings"] == [] and wide["splitting_strength_MPa"] > 1.25 * narrow["splitting_strength_MPa"]
    assert "halves" in wide["warnings"][0]


def test_a_split_that_only_pauses_the_load_is_found_and_its_remedy_works(ldpm):
    crushed = run(ldpm, TIED_C496, name="crushed").summary
    stress, travel = re.search(r"split at (\S+) MPa.*test.displacement = (\S+)", crushed["warnings"][0]).groups()
    stopped = run(ldpm, TIED_C496, "--set", f"test.displacement={travel}").summary
    assert stopped["warnings"] == [] and stopped["splitting_strength_MPa"] == approx(float(stress), rel=0.05)


@pytest.mark.parametrize("seed", [7, 8, 9])
def test_the_standards_cylinder_splits_on_other_seeds(ldpm, seed):
    assert run(ldpm, C496, "--set", f"seed={seed}").summary["warnings"] == []


def test_grips_keep_the_crack_off_the_platens(ldpm):
    pull = rock_job('kind = "tension", displacement = 0.1, until = { load_fallen_to = 0.05 }', diameter=1.3, height=1.5)
    glued = run(ldpm, pull, "--set", "test.grip_length=0", name="glued").summary
    gripped = run(ldpm, pull)
    assert "flat layer" in glued["warnings"][0] and gripped.summary["warnings"] == []
    assert gripped.summary["fracture_energy_J_per_m2"] > 1.1 * glued["fracture_energy_J_per_m2"]


def test_strain_is_over_the_length_between_the_grips(ldpm):
    result = run(ldpm, job(PRISM, 'kind = "tension", displacement = 0.001'))
    # Rigid ends restrain the contraction, which stiffens a specimen by less than 1/(1 − 2ν²/(1 − ν)).
    assert 0.99 < result.curve["stress_MPa"][-1] / result.curve["strain"][-1] / result.summary["young_modulus_MPa"] < 1.08


@pytest.mark.parametrize("specimen, more", [
    (PRISM, ""),
    ('shape = "cylinder", diameter = 50, height = 100', "material.poisson_ratio = 0.22\nseed = 5"),
    (CUBE, "material.alpha = 0.1\nmix = { min_size = 4, max_size = 8 }"),
])
def test_the_specimen_has_the_modulus_that_was_asked_for(ldpm, specimen, more):
    squeeze = 'kind = "compression", ends = "sliding", displacement = 0.005'
    result = run(ldpm, job(specimen, squeeze, f'material.young_modulus = "30 GPa"\n{more}'))
    assert result.curve["stress_MPa"][-1] / result.curve["strain"][-1] == approx(30000, rel=0.01)
    assert "normal_modulus" in tomllib.loads((result.folder / "job.toml").read_text())["material"]


def test_a_custom_test_has_a_peak_stress_only_where_it_is_defined(ldpm):
    def summary_of(support, action, gauges=""):
        test = f"""kind = "custom", supports = [{{ on = {support} }}], platens = [{{ name = "p", on = {{ face = "top" }} }}], \
            stages = [{{ actions = [{{ on = "p", {action} }}] }}], gauges = [{gauges}]"""
        return run(ldpm, job(PRISM, test, "solver.elastic = true")).summary

    base = '{ face = "bottom" }'
    bar = summary_of(base, "displacement = 0.01")
    assert bar["peak_stress_MPa"] == approx(bar["peak_load_N"] / 1600)
    assert "peak_stress_MPa" not in summary_of(base, 'dof = "ux", displacement = 0.01')
    assert "peak_stress_MPa" not in summary_of('{ face = "left", box = [0, 0, 0, 40, 40, 30] }', "displacement = 0.01")
    twisted = summary_of(base, 'dof = "rz", displacement = 0.001')
    assert "peak_stress_MPa" not in twisted and twisted["peak_moment_Nmm"] == twisted["peak_load_N"]
    own = summary_of(base, 'dof = "ux", displacement = 0.01', '{ name = "stress", kind = "load", of = "p", dof = "ux", factor = 0.5 }')
    assert own["peak_stress_MPa"] == approx(own["peak_load_N"] / 2)


@pytest.mark.parametrize("setting", ["material.young_modulus=32", "material.normal_modulus=4.6e6", "material.tensile_strength=450",
                                     "material.density=150", "material.fracture_energy=5", "test.plate.young_modulus=210"])
def test_a_value_that_no_material_has_is_queried(ldpm, setting):
    plate = ", plate.thickness = 10" if "plate" in setting else ""
    (ldpm.folder / "job.toml").write_text(job(PRISM, f'kind = "compression", displacement = 0.1{plate}'))
    assert "warning" not in ldpm("check", "job.toml").stderr
    assert setting.split("=")[0] in ldpm("check", "job.toml", "--set", setting).stderr
