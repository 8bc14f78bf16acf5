"""A concrete from its datasheet, with no fit. The long table is in tests/validation/datasheet.py."""

import json
import tomllib

import numpy as np
import pytest
from lab import refusal, run
from pytest import approx

CYLINDER = """specimen = { shape = "cylinder", diameter = 150, height = 300 }
test = { kind = "compression", displacement = 2, until.load_fallen_to = 0.95 }
"""
CUBE = CYLINDER.replace('"cylinder", diameter = 150, height = 300', '"box", size = [150, 150, 150]')
PRISM = """specimen = { shape = "box", size = [100, 100, 150] }
test = { kind = "tension", displacement = 0.05, until.load_fallen_to = 0.95 }
"""
SMALL = 'specimen = { shape = "box", size = [60, 60, 60] }\ntest = { kind = "compression", displacement = 0.001 }\n'
FIBRES = "fibres = [{ dosage = 40, length = 30, diameter = 0.5, %s }]\n"


def mean_of(ldpm, job, *keys):
    summaries = [run(ldpm, f'seed = {seed}\nsolver.accuracy = "draft"\n{job}', name=f"run{seed}").summary for seed in (1, 2, 3)]
    assert [summary["warnings"] for summary in summaries] == [[]] * 3
    return [np.mean([summary[key] for summary in summaries]) for key in keys]


def resolved(ldpm, job):
    return tomllib.loads((run(ldpm, job + SMALL).folder / "job.toml").read_text())


def codes(ldpm, job):
    (ldpm.folder / "job.toml").write_text(job)
    return [notice["code"] for notice in json.loads(ldpm("check", "job.toml", "--json").stdout).get("notices", [])]


@pytest.mark.parametrize("strength, aggregate", [(18, 25), (90, 16)])
def test_a_cylinder_has_the_strength_and_the_codes_modulus(ldpm, strength, aggregate):
    found, modulus = mean_of(ldpm, f"datasheet.compressive_strength = {strength}\nmix.max_size = {aggregate}\n{CYLINDER}",
                             "compressive_strength_MPa", "young_modulus_MPa")
    assert found == approx(strength, rel=0.04) and modulus == approx(21_500 * (strength / 10) ** (1 / 3), rel=0.02)


def test_given_figures_are_met_in_their_own_tests(ldpm):
    sheet = 'datasheet = { cube_strength = 50, tensile_strength = 3.8, young_modulus = "28 GPa" }\n'
    assert mean_of(ldpm, sheet + CUBE, "compressive_strength_MPa") == approx([50], rel=0.04)
    strength, modulus = mean_of(ldpm, sheet + PRISM, "tensile_strength_MPa", "young_modulus_MPa")
    assert strength == approx(3.8, rel=0.06) and modulus == approx(28_000, rel=0.02)


def test_a_class_is_a_datasheet_for_any_mix(ldpm):
    of_class = resolved(ldpm, 'preset = "C30/37"\nmix = { min_size = 6, max_size = 12 }\n')
    assert of_class["material"] == resolved(ldpm, "datasheet.compressive_strength = 38\nmix.max_size = 12\n")["material"]
    assert of_class["material"] != resolved(ldpm, 'preset = "C30/37"\n')["material"]


def test_the_job_in_the_results_gives_the_same_curve_and_warns_only_if_edited(ldpm):
    first = run(ldpm, 'preset = "C30/37"\nsolver.accuracy = "draft"\n' + PRISM, name="first")
    again = run(ldpm, first.folder / "job.toml")
    assert (again.folder / "curve.csv").read_bytes() == (first.folder / "curve.csv").read_bytes()
    assert again.summary["warnings"] == []
    edited = (first.folder / "job.toml").read_text().replace("compressive_strength = 38", "compressive_strength = 41")
    assert codes(ldpm, edited) == ["datasheet-overridden"]


def test_the_old_classes_keep_the_papers_law(ldpm):
    assert "cohesion_length" not in resolved(ldpm, 'preset = "C30/37-v1"\n')["material"]


@pytest.mark.parametrize("head, code", [
    ('preset = "C30/37"\nmaterial.tensile_strength = 2', "datasheet-overridden"),
    ("datasheet.compressive_strength = 160", "datasheet-range"),
    ("datasheet = { compressive_strength = 60, fracture_energy = 0.01 }", "datasheet-range")])
def test_a_datasheet_that_will_not_hold_says_so(ldpm, head, code):
    assert codes(ldpm, f"{head}\n{CYLINDER}") == [code]


@pytest.mark.parametrize("strength", [15, 38, 100])
@pytest.mark.parametrize("mix", ["max_size = 8", "max_size = 16, min_size = 4", "max_size = 20"])
def test_usual_concretes_lie_within_the_table(ldpm, strength, mix):
    assert codes(ldpm, f"datasheet.compressive_strength = {strength}\nmix = {{ {mix} }}\n{PRISM}") == []


@pytest.mark.parametrize("head, words", [
    ("datasheet.young_modulus = 30000", "datasheet.compressive_strength"),
    ("datasheet = { compressive_strength = 30, cube_strength = 37 }", "cube_strength"),
    ("datasheet = { compressive_strength = 3, tensile_strength = 30 }", "over half of the compressive strength"),
    ('preset = "bleurswiller-sandstone"\ndatasheet.compressive_strength = 30', "datasheet"),
    ('preset = "C30/37"\n' + FIBRES % "strength = 1000", 'ends = "hooked"'),
    ('preset = "C30/37"\n' + FIBRES % 'ends = "hooked", young_modulus = 40000, density = 1300', "only of steel fibres")])
def test_a_datasheet_that_says_too_little_or_too_much_is_refused(ldpm, head, words):
    assert words in refusal(ldpm, f"{head}\n{SMALL}")


DISC = 'specimen = { shape = "cylinder", diameter = 150, height = 75 }\ntest = { kind = "splitting", displacement = 0.5, %s }'
PLATE = 'specimen = { shape = "box", size = [100, 50, 100] }\ntest = { kind = "biaxial", displacement = 1, %s }'
BEAM = 'specimen = { shape = "box", size = [600, 50, 250] }\ntest = { kind = "three-point-bending", displacement = 1, %s }'
BLOCK = 'specimen = { shape = "box", size = [100, 100, 100] }\ntest = { kind = "compression", displacement = 1, %s }'


@pytest.mark.parametrize("sheet, job, says", [
    ("compressive_strength = 70", DISC, "too low"), ("compressive_strength = 38", DISC, None),
    ("compressive_strength = 70, splitting_strength = 5", DISC, None),
    ("compressive_strength = 70", PLATE, "too high"), ("compressive_strength = 30", PLATE, None),
    ("compressive_strength = 30", BEAM, "too high"),
    ("compressive_strength = 30", BEAM.replace("250]", '250], notches = [{ face = "bottom", depth = 80 }]'), None),
    ("compressive_strength = 20", BLOCK, "too low"), ("cube_strength = 25", BLOCK, None)])
def test_a_run_says_where_a_datasheet_is_known_to_err(ldpm, sheet, job, says):
    text = f'datasheet = {{ {sheet} }}\nmix.max_size = 20\nsolver.accuracy = "draft"\n' + job % "until.load_fallen_to = 0.9"
    errors = [notice["text"] for notice in run(ldpm, text).summary["notices"] if notice["code"] == "datasheet-error"]
    assert [says in error for error in errors] == ([True] if says else [])


def test_hooks_and_stronger_concrete_give_fibres_more_bond(ldpm):
    def bond(preset, keys):
        return resolved(ldpm, f'preset = "{preset}"\n' + FIBRES % keys)["fibres"][0]["bond_stress"]

    assert bond("C30/37", 'ends = "straight"') < bond("C30/37", 'ends = "hooked"') < bond("C60/75", 'ends = "hooked"')
    assert bond("C30/37", 'ends = "hooked", bond_stress = 2.5') == 2.5
