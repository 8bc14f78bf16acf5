"""The general loading description against closed forms. Most runs are elastic, on small specimens."""

import numpy as np
import pytest
from lab import run
from pytest import approx

ELASTIC = "solver = { elastic = true }"
BOX = 'shape = "box", size = [50, 50, 80]'


def job(test, specimen=BOX, more=""):
    return f'preset = "concrete-benchmark"\nspecimen = {{ {specimen} }}\n{more}\n[test]\n{test}'


def balanced(result):
    assert result.summary["energy_error"] < 0.01
    return result.curve[-1]


def bulk_modulus(result):
    return result.summary["young_modulus_MPa"] / (3 - 6 * result.summary["poisson_ratio"])


def test_a_custom_test_gives_the_curve_of_the_recipe(ldpm):
    recipe = run(ldpm, job('kind = "compression"\nends = "fixed"\ndisplacement = 0.1'), name="recipe")
    custom = run(ldpm, job("""kind = "custom"
        supports = [{ name = "base", on = { z = 0 } }]
        platens = [{ name = "lid", on = { face = "top" } }]
        stages = [{ actions = [{ on = "lid", displacement = 0.1 }] }]
        gauges = [{ name = "base", kind = "load", of = "base", dof = "uz" }]"""))
    for column in ("displacement_mm", "load_N", "strain", "stress_MPa"):
        assert custom.curve[column] == approx(recipe.curve[column], rel=1e-4, abs=1e-9)
    assert custom.curve["base_N"][-1] == approx(custom.curve["load_N"][-1], rel=0.02)


def test_pressure_gives_the_bulk_modulus(ldpm):
    result = run(ldpm, job('kind = "hydrostatic"\npressure = 50', 'shape = "cylinder", diameter = 60, height = 60'))
    last = balanced(result)
    assert last["stress_MPa"] == approx(50, rel=1e-4)
    # E0/3 is for a uniform strain; as with E, the nodes relax to a few percent below it.
    assert 0.94 < last["stress_MPa"] / last["strain"] / (60273 / 3) < 1
    assert result.summary["bulk_modulus_MPa"] == approx(last["stress_MPa"] / last["strain"], rel=0.01)


@pytest.mark.parametrize("specimen", [BOX, 'shape = "cylinder", diameter = 60, height = 60'])
def test_high_pressure_works_only_on_the_volume(ldpm, specimen):
    result = run(ldpm, job('kind = "hydrostatic"\npressure = 1000', specimen))
    work = np.trapz(result.curve["stress_MPa"], result.curve["strain"]) * result.summary["volume_mm3"]
    assert balanced(result)["external_work_Nmm"] == approx(work, rel=0.03)
    assert result.summary["warnings"] == []


def test_a_triaxial_test_is_measured_from_the_end_of_confinement(ldpm):
    result = run(ldpm, job('kind = "triaxial"\npressure = 30\ndisplacement = 0.08', more=ELASTIC))
    last, summary = balanced(result), result.summary
    assert (last["displacement_mm"], last["pressure_MPa"]) == approx((0.08, 30))
    assert last["stress_MPa"] / last["strain"] == approx(summary["young_modulus_MPa"], rel=0.02)
    assert -last["volumetric_strain"] == approx((30 + last["stress_MPa"] / 3) / bulk_modulus(result), rel=0.02)


@pytest.mark.parametrize("ratio", [1, 0.4, -0.3])
def test_a_lever_keeps_the_ratio_of_biaxial_stresses(ldpm, ratio):
    gauge = 'gauges = [{ name = "wall", kind = "load", of = "left" }]'
    result = run(ldpm, job(f'kind = "biaxial"\nstress_ratio = {ratio}\ndisplacement = 0.05\n{gauge}', more=ELASTIC))
    last, modulus, poisson = balanced(result), result.summary["young_modulus_MPa"], result.summary["poisson_ratio"]
    assert last["wall_N"] / (50 * 80) == approx(ratio * last["stress_MPa"], rel=0.03)
    assert last["strain"] == approx(last["stress_MPa"] * (1 - poisson * ratio) / modulus, rel=0.03)


def test_a_beam_deflects_as_timoshenko_says(ldpm):
    beam = 'shape = "box", size = [260, 40, 40]'
    result = run(ldpm, job('kind = "three-point-bending"\nspan = 240\ndisplacement = 0.1', beam, ELASTIC))
    last, modulus = balanced(result), result.summary["young_modulus_MPa"]
    compliance = 240**3 / (4 * modulus * 40**4) + 0.3 * 240 * 2 * (1 + result.summary["poisson_ratio"]) / (modulus * 40**2)
    assert last["displacement_mm"] / last["load_N"] == approx(compliance, rel=0.12)
    assert last["stress_MPa"] == approx(1.5 * last["load_N"] * 240 / 40**3)


def test_a_split_cylinder_widens_as_hondros_says(ldpm):
    gauge = 'gauges = [{ name = "width", kind = "extension", from = [0, -50, 20], to = [0, 50, 20] }]'
    disc = 'shape = "cylinder", diameter = 100, height = 40'
    result = run(ldpm, job(f'kind = "splitting"\ndisplacement = 0.02\n{gauge}', disc, ELASTIC))
    last, summary = balanced(result), result.summary
    expected = last["load_N"] / (summary["young_modulus_MPa"] * 40) * (4 / np.pi - 1 + summary["poisson_ratio"])
    assert last["width_mm"] == approx(expected, rel=0.15)
    assert last["stress_MPa"] == approx(2 * last["load_N"] / (np.pi * 100 * 40), rel=0.01)


def test_a_hinged_platen_carries_no_moment_and_so_tilts_under_an_eccentric_load(ldpm):
    result = run(ldpm, job("""kind = "custom"
        supports = [{ on = { face = "bottom" } }]
        platens = [{ name = "lid", on = { face = "top" }, hinged = true, free = ["ux"], center = [35, 25, 80] }]
        stages = [{ actions = [{ on = "lid", displacement = 0.05 }] }]
        gauges = [{ name = "tilt", kind = "motion", of = "lid", dof = "ry" }]""", more=ELASTIC))
    last = balanced(result)
    assert last["tilt_rad"] == approx(last["load_N"] * 10 * 80 / (result.summary["young_modulus_MPa"] * 50**4 / 12), rel=0.15)


def test_a_sliding_platen_drags_with_the_friction_law(ldpm):
    result = run(ldpm, job("""kind = "custom"
        supports = [{ on = { face = "bottom" } }]
        platens = [{ name = "lid", on = { face = "top" }, contact = "friction" }]
        stages = [{ actions = [{ on = "lid", load = 50000 }] }, { actions = [{ on = "lid", dof = "ux", displacement = 2 }] }]
        """, 'shape = "box", size = [60, 60, 40]', "solver = { elastic = true, steps = 4000 }"))
    balanced(result)
    curve = result.curve[result.curve["displacement_mm"] > 0.3]
    expected = 50000 * (0.015 + (0.13 - 0.015) * 1.3 / (1.3 + curve["displacement_mm"]))
    assert np.mean(curve["load_N"] / expected) == approx(1, rel=0.03)


def test_a_cyclic_history_turns_exactly_at_its_points(ldpm):
    curve = run(ldpm, job('kind = "tension"\ndisplacement = 0.02\nhistory = [1, -0.25]\ncycles = 2')).curve
    travel = curve["displacement_mm"]
    turns = travel[1:-1][np.diff(travel)[:-1] * np.diff(travel)[1:] < 0]
    assert [*turns, travel[-1]] == approx([0.02, -0.005, 0.02, -0.005])
    assert curve["dissipated_normal_Nmm"] + curve["dissipated_shear_Nmm"] == approx(curve["dissipated_energy_Nmm"], abs=1e-5)


def test_stages_switch_control_and_stop_on_a_condition(ldpm):
    result = run(ldpm, job("""kind = "tension"
        stages = [
          { actions = [{ on = "top", displacement = 1 }], until = { gauge = "stress", above = 2 } },
          { actions = [{ on = "top", load = 1000 }] },
          { actions = [{ on = "top", displacement = 1 }], until = { load_fallen_to = 0.2 } }]"""))
    balanced(result)
    first, second = (result.curve[result.curve["stage"] == stage][-1] for stage in (1, 2))
    assert first["stress_MPa"] == approx(2, rel=0.03)
    assert second["load_N"] == approx(1000, rel=1e-3)
    assert 0.19 < result.summary["final_load_ratio"] <= 0.2


def test_a_load_beyond_the_strength_stops_with_a_warning(ldpm):
    strength = run(ldpm, job('kind = "tension"\ndisplacement = 0.03'), name="controlled").summary["peak_load_N"]
    summary = run(ldpm, job(f'kind = "tension"\nload = {3 * strength}')).summary
    assert "gave way" in summary["warnings"][0]
    assert strength < summary["peak_load_N"] < 1.15 * strength


def test_a_bar_rings_at_its_wave_speed_and_damping_takes_the_energy(ldpm):
    solver = 'solver = { mode = "dynamic", elastic = true, damping = 2000, sample_interval = "2 us" }'
    result = run(ldpm, job("""kind = "compression"
        ends = "sliding"
        load = 1000
        history = [1]
        times = [0]
        duration = 0.002""", 'shape = "box", size = [40, 40, 200]', solver))
    curve, modulus = result.curve, result.summary["young_modulus_MPa"]
    balanced(result)
    assert curve["time_s"] == approx(2e-6 * np.arange(1001))
    swing = curve["displacement_mm"] / (1000 * 200 / (modulus * 1600)) - 1
    rises = curve["time_s"][1:][(swing[:-1] < 0) & (swing[1:] >= 0)]
    assert np.median(np.diff(rises)) == approx(4 * 200 / np.sqrt(modulus / 2338e-12), rel=0.03)
    assert curve["friction_and_damping_Nmm"][-1] == approx(curve["elastic_energy_Nmm"][-1], rel=0.35)


PUSH = 'forces = [{ name = "f", on = { face = "top" }, direction = [0, 0, 1] }]\n'
PULL = 'kind = "tension"\ndisplacement = 1\n'


@pytest.mark.parametrize("test, message", [
    ('kind = "triaxial"\ndisplacement = 1', "test.pressure is missing"),
    (PULL + "span = 3", 'test.span does not apply to test.kind = "tension"'),
    (PULL + "supports = [{ on = { z = 300 } }]", "test.supports[0].on selects no node; the specimen spans"),
    (PULL + "history = [1, 0]\ntimes = [2, 1]", "test.times must rise"),
    (PULL + 'gauges = [{ name = "=1+1", kind = "strain" }]', "test.gauges[0].name must start with a letter"),
    (PULL + 'gauges = [{ name = "g", kind = "extension", from = [0, 0, 0], to = [0, 0, 200] }]', "to is outside"),
    (PULL + 'until = { gauge = "cmod", above = 1 }', "test.until.gauge must be"),
    ('kind = "tension"\nstages = [{ actions = [{ on = "tip", load = 1 }] }]', "the test has only: bottom, top"),
    (f'kind = "custom"\n{PUSH}stages = [{{ actions = [{{ on = "f", displacement = 1 }}] }}]', "to move nodes, use a platen"),
])
def test_a_bad_loading_is_refused_with_its_key(ldpm, test, message):
    (ldpm.folder / "job.toml").write_text(job(test))
    assert message in ldpm("check", "job.toml", expect=2).stderr


def test_a_load_that_nothing_resists_is_refused_with_the_reason(ldpm):
    (ldpm.folder / "job.toml").write_text(job(f'kind = "custom"\n{PUSH}stages = [{{ actions = [{{ on = "f", load = 9 }}] }}]'))
    assert "rigid body" in ldpm("check", "job.toml", expect=2).stderr
