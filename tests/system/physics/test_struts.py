"""The confinement-shear lattice and its two mixed-mode tests, on one seed. docs/validation/ has the full study."""

import tomllib

import meshio
import numpy as np
import pytest
from harness import ROOT
from lab import run
from pytest import approx

CUBE = """
preset = "csl-ballatore"
specimen = { shape = "box", size = [100, 100, 100] }
test = { kind = "tension", displacement = 0.03, grip_length = 0 }  # the paper names no grips
"""


def test_the_preset_has_the_papers_grading_modulus_and_tensile_strength(ldpm):
    result = run(ldpm, CUBE)
    assert result.summary["young_modulus_MPa"] == approx(35810, rel=0.07)
    assert result.summary["tensile_strength_MPa"] == approx(2.10, rel=0.15)
    diameters = meshio.read(result.folder / "snapshots/end-particles.vtu").point_data["diameter"]
    aggregate = 1e6 * (1 - 460 / 3150 - 0.46 * 0.46 - 0.03)
    for size, fraction in ((10, 0.16), (6.35, 0.1), (4.75, 0.05)):
        assert np.isclose(diameters, size).sum() * np.pi / 6 * size**3 == approx(fraction * aggregate, rel=0.02)
    again = run(ldpm, result.folder / "job.toml", name="again")
    assert np.array_equal(again.curve, result.curve)


def test_discrete_sizes_take_their_shares_from_a_fuller_curve(ldpm):
    result = run(ldpm, CUBE + "mix = { sizes = [4, 16, 9], fuller_exponent = 0.5 }", "--set", "test.displacement=0.001")
    assert tomllib.loads((result.folder / "job.toml").read_text())["mix"]["mass_fractions"] == approx([0.125, 0.125, 0.25])


def test_the_maps_of_damage_and_dissipation_add_up(ldpm):
    result = run(ldpm, CUBE, "--set", "test.displacement=0.08", "--set", "test.grip_length=15")
    curve = result.curve
    damages = []
    for snapshot, row in (("peak", np.argmax(curve["load_N"])), ("end", -1)):
        cells = meshio.read(result.folder / f"snapshots/{snapshot}-particles.vtu").point_data
        assert cells["dissipated_energy"].sum() == approx(curve["dissipated_energy_Nmm"][row], rel=0.001)
        damages.append(cells["damage"])
    assert np.all((0 <= damages[0]) & (damages[0] <= damages[1]) & (damages[1] <= 1))
    cracks = {name: data[0] for name, data in meshio.read(result.folder / "snapshots/end-cracks.vtu").cell_data.items()}
    # A strut that is pulled apart softens with exp(−σt·w/Gt), and has by then dissipated that share of Gt.
    pulled = (cracks["normal_opening"] > 0.995 * cracks["crack_opening"]) & (cracks["crack_opening"] > 0.03)
    assert np.median(cracks["damage"][pulled] / (1 - np.exp(-2.2 * cracks["crack_opening"][pulled] / 0.03))) == approx(1, rel=0.05)
    assert np.median(cracks["dissipation"][pulled] / cracks["damage"][pulled]) == approx(30, rel=0.1)
    assert curve["internal_normal_Nmm"] + curve["internal_shear_Nmm"] == approx(curve["elastic_energy_Nmm"] + curve["dissipated_energy_Nmm"], abs=1e-4)


def test_a_lever_shares_the_load_of_four_point_shear(ldpm):
    curve = run(ldpm, ROOT / "examples/four-point-shear.toml", "--set", "test.displacement=0.02").curve
    assert curve["load_N"] == approx(1.1 * curve["inner_load_N"])
    assert curve["displacement_mm"] == approx((curve["inner_displacement_mm"] + 0.1 * curve["outer_displacement_mm"]) / 1.1, abs=1e-9)
    assert curve["displacement_mm"][-1] == approx(0.02)
    assert curve["external_work_Nmm"][-1] == approx(np.trapz(curve["load_N"], curve["displacement_mm"]), rel=0.01)


def test_shear_is_held_on_path_4_and_proportional_on_path_6(ldpm):
    job = ROOT / "examples/tension-shear.toml"
    held = run(ldpm, job, "--set", "test.displacement=0.02").curve
    assert held["shear_load_N"][held["stage"] == 2] == approx(10e3)
    assert np.abs(held["load_N"][held["stage"] == 1]).max() == 0
    both = run(ldpm, job, "--set", "test.displacement=0.02", "--set", "test.path=6c", name="both").curve
    assert both["displacement_mm"] == approx(3 * both["shear_displacement_mm"], abs=1e-9)


@pytest.mark.parametrize("setting, words", [
    ("material.fracture_energy=0.0001", "would snap back"),
    ("material.shear_energy_ratio=4", "must soften more slowly in shear"),
    ("material.initial_friction=0.3", 'does not apply to material.law = "confinement-shear"'),
    ("mix.mass_fractions=[0.1, 0.2]", "mix.mass_fractions needs 3 entries"),
    ("mix.sizes=[8, 8]", "two or more different diameters"),
    ("mix.particle_gap=0.1", "does not apply"),
    ("mix.mass_fractions=[0.6, 0.5, 0.1]", "adds up to more than 1"),
])
def test_an_impossible_lattice_is_refused(ldpm, tmp_path, setting, words):
    (tmp_path / "job.toml").write_text(CUBE)
    assert words in ldpm("check", "job.toml", "--set", setting, expect=2).stderr
