"""Creep, drying and heat against closed forms. The claims are 2%, and 1% for half the step."""

import code_in_time as code
import numpy as np
import pytest
from lab import refusal, run, snapshot
from pytest import approx

MODULUS, STRENGTH, AREA, HEIGHT = 30000, 38, 2500, 100
PRISM = f"""
datasheet = {{ compressive_strength = {STRENGTH}, young_modulus = {MODULUS} }}
specimen = {{ shape = "box", size = [50, 50, {HEIGHT}] }}
"""
HELD = '[{ actions = [{ on = "top", load = 20000 }] }, { duration = "300 d" }'


def prism(ageing, stages, more=""):
    return PRISM + more + f'[ageing]\nshrinkage_factor = 0\n{ageing}\n[test]\nkind = "compression"\nends = "sliding"\nstages = {stages}\n'


def stage(result, number):
    return result.curve[result.curve["stage"] == number]


def days_in(result, number):
    return stage(result, number)["age_d"] - stage(result, number - 1)["age_d"][-1]


@pytest.mark.parametrize("age", [3, 14, 365])
def test_creep_and_recovery_follow_the_compliance(ldpm, age):
    result = run(ldpm, prism(f"age = {age}", HELD + ', { actions = [{ on = "top", load = 0 }] }, { duration = "3 y" }]').replace("20000", "10000"))
    unit = 10000 / AREA / MODULUS
    assert stage(result, 1)["strain"][-1] == approx(unit * code.compliance(STRENGTH, age, 0), rel=0.02)
    assert stage(result, 2)["strain"] == approx(unit * code.compliance(STRENGTH, age, days_in(result, 2)), rel=0.02)
    later = days_in(result, 4)
    left = code.compliance(STRENGTH, age, 300 + later) - code.compliance(STRENGTH, age + 300, later)
    assert stage(result, 2)["strain"][-1] - stage(result, 4)["strain"] == approx(unit * (code.compliance(STRENGTH, age, 300) - left), rel=0.02)
    assert result.summary["energy_error"] < 0.01


def test_relaxation_solves_the_integral_equation(ldpm):
    result = run(ldpm, prism("age = 14", '[{ actions = [{ on = "top", displacement = 0.03 }] }, { duration = "50 y" }]'))
    assert stage(result, 2)["stress_MPa"] == approx(MODULUS * 0.0003 * code.relaxation(STRENGTH, 14, days_in(result, 2)), rel=0.02)


def test_creep_takes_the_work_of_the_load_and_opens_no_crack(ldpm):
    fibres = 'fibres = [{ volume_fraction = 0.01, length = 35, diameter = 0.55, ends = "hooked" }]\noutput = { min_opening = 0.0002 }\n'
    result = run(ldpm, prism("age = 28", HELD.replace("20000", "10000") + "]", fibres))
    first, last = stage(result, 1)[-1], result.curve[-1]
    assert last["friction_and_damping_Nmm"] == approx(10000 * (last["displacement_mm"] - first["displacement_mm"]), rel=0.02)
    assert abs(last["dissipated_energy_Nmm"]) < 0.01 * last["elastic_energy_Nmm"]
    assert snapshot(result, "cracks").cell_data["crack_opening"][0].max() < 0.0002
    assert not snapshot(result, "fibres").cell_data["stress"][0].any()


def test_stiffening_adds_no_stress_and_heals_no_crack(ldpm):
    held = run(ldpm, prism("age = 2\ncreep_factor = 0", '[{ actions = [{ on = "top", displacement = 0.02 }] }, { duration = "1 y" }]'))
    assert stage(held, 2)["load_N"] == approx(stage(held, 1)["load_N"][-1], rel=0.002)
    pull = '{ actions = [{ on = "top", displacement = 0.04 }] }'
    cracked = run(ldpm, prism("age = 2\ncreep_factor = 0", f'[{pull}, {{ duration = "1 y" }}, {pull}]').replace('"compression"\nends = "sliding"', '"tension"'))
    left = stage(cracked, 1)["load_N"][-1]
    assert left < 0.5 * cracked.summary["peak_load_N"] and stage(cracked, 3)["load_N"].max() < 1.05 * left


def test_elastic_parts_creep_as_the_lattice_does(ldpm):
    result = run(ldpm, prism("age = 7", HELD + "]", "elastic = { lattice_box = [0, 0, 30, 50, 50, 70] }\n"))
    expected = code.compliance(STRENGTH, 7, days_in(result, 2)) / code.compliance(STRENGTH, 7, 0)
    assert stage(result, 2)["strain"] / stage(result, 1)["strain"][-1] == approx(expected, rel=0.02)
    assert np.median(snapshot(result, "elastic").cell_data["stress"][0][:, 2]) == approx(-20000 / AREA, rel=0.05)


def test_a_tendon_relaxes_as_the_code_says(ldpm):
    tendon = 'bars = [{ points = [[25, 25, 0], [25, 25, 1500]], diameter = 2, yield_stress = 1637, prestress = 1302, bond = "none", anchored = true }]\n'
    job = PRISM.replace("100]", "1500]") + tendon + """ageing = { age = 1000, creep_factor = 0, shrinkage_factor = 0 }
        test = { kind = "custom", stages = [{ duration = "1000 h" }], gauges = [{ name = "pull", kind = "bar-force", at = [25, 25, 750] }] }"""
    result = run(ldpm, job)
    first = stage(result, 1)["pull_N"][-1]
    use = first / np.pi / 1860
    assert 1 - result.curve["pull_N"][-1] / first == approx(0.66e-5 * 2.5 * np.exp(9.1 * use), rel=0.05)


@pytest.mark.parametrize("symmetry", ["", ', symmetry = ["z"]'])
def test_a_slab_dries_as_fouriers_series_says(ldpm, symmetry):
    result = run(ldpm, f"""preset = "C30/37"
        specimen = {{ shape = "box", size = [40, 40, 200]{symmetry} }}
        ageing = {{ diffusivity = 10, dry_diffusivity_ratio = 1, shrinkage_factor = 0 }}
        [test]
        kind = "custom"
        stages = [{{ duration = "1000 d" }}]
        exposures = [{{ on = {{ face = "top" }}, humidity = 0.5 }}, {{ on = {{ face = "bottom" }}, humidity = 0.5 }}]
        gauges = [{{ name = "mean", kind = "humidity" }}]""")
    rows = result.curve[result.curve["age_d"] > 28 + 100]
    roots = (2 * np.arange(200)[:, None] + 1) * np.pi / 2
    lost = 1 - np.sum(2 / roots**2 * np.exp(-(roots**2) * 10 * (rows["age_d"] - 28) / 100**2), axis=0)
    assert 2 * (1 - rows["mean"]) == approx(lost, rel=0.02)
    assert result.summary["water_error"] < 1e-4


def test_a_surface_dries_no_sooner_than_a_half_space(ldpm):
    curve = run(ldpm, PRISM + """ageing = { diffusivity = 10, dry_diffusivity_ratio = 1, shrinkage_factor = 0 }
        [test]
        kind = "custom"
        stages = [{ duration = "10 d" }]
        exposures = [{ on = { face = "top" }, humidity = 0.5 }]
        gauges = [{ name = "mean", kind = "humidity" }]""").curve[1:]
    # The dry layer is thinner than a cell, so the claim is only 15%.
    assert 2 * (1 - curve["mean"]) * HEIGHT == approx(2 * np.sqrt(10 * (curve["age_d"] - 28) / np.pi), rel=0.15)


HYDRATING = PRISM + """mix = { cement = 350, water_cement_ratio = 0.5 }
    ageing = { age = 0, hydration_heat = 500, shrinkage_factor = 0 }
    [test]
    kind = "custom"
    stages = [{ duration = "28 d" }]
    gauges = [{ name = "core", kind = "temperature", at = [25, 25, 50] }]
    """


def test_an_insulated_block_warms_by_its_heat_of_hydration_and_swells_freely(ldpm):
    result = run(ldpm, HYDRATING)
    whole = 350 * 500e3 * 1.031 * 0.5 / 0.694 / (2400 * 870)
    maturities = np.geomspace(1e-3, 1000, 100000)
    rises = whole * np.exp(-((26 / 24 / maturities) ** 0.75))
    days = np.cumsum(np.gradient(maturities) / np.exp(4000 / 293 - 4000 / (293 + rises)))
    assert result.curve["core_C"] - 20 == approx(np.interp(result.curve["age_d"], days, rises), abs=0.02 * whole)
    assert -result.curve["strain"][-1] == approx(1e-5 * (result.curve["core_C"][-1] - 20), rel=0.02)
    assert result.summary["heat_error"] < 1e-4 and result.summary["warnings"] == []


def test_the_weather_comes_from_a_table_as_people_save_it(ldpm):
    job = HYDRATING.replace("age = 0, hydration_heat = 500", "age = 28") + 'exposures = [{ on = { face = "all" }, file = "air.csv" }]'
    (ldpm.folder / "air.csv").write_bytes("Time [h];Temperature [°F]\r\n0;68,0\r\n\r\n336;104,0\r\n".encode("cp1252"))
    curve = run(ldpm, job).curve
    assert curve["core_C"] == approx(np.interp(curve["age_d"], [28, 42], [20, 40]), abs=0.2)
    (ldpm.folder / "air.csv").write_text("time (d),humidity\n0,50\n1,60\n")
    assert "air.csv:2" in refusal(ldpm, job)


def test_half_the_step_changes_little(ldpm):
    job = PRISM + 'test = { kind = "creep", load = 20000, duration = "1 y" }'
    usual, fine = (run(ldpm, job, "--set", f"ageing.steps_per_decade={steps}", name=f"at{steps}") for steps in (10, 20))
    assert usual.curve["strain"][-1] == approx(fine.curve["strain"][-1], rel=0.01)


def test_a_measured_compliance_is_matched(ldpm):
    days = [0.1, 1, 10, 100]
    values = [1e6 / MODULUS * (1.2 * code.compliance(STRENGTH, 7, 0) + 1.5 * code.creep(STRENGTH, 7, day)) for day in days]
    result = run(ldpm, prism(f"age = 7\ncompliance = {{ age = 7, days = {days}, values = {[float(value) for value in values]} }}", HELD + "]"))
    assert np.interp(days, days_in(result, 2), stage(result, 2)["strain"]) * AREA / 20000 * 1e6 == approx(values, rel=0.02)


def test_a_high_sustained_stress_is_not_passed_in_silence(ldpm):
    result = run(ldpm, prism("age = 28", HELD.replace("20000", "70000") + "]"))
    assert "sustained-stress" in [notice["code"] for notice in result.summary["notices"]]


@pytest.mark.parametrize(("share", "is_warned"), [(0.3, False), (0.85, True)])
def test_a_plain_beam_that_is_held_near_its_strength_is_not_passed_in_silence(ldpm, share, is_warned):
    beam = PRISM.replace(f"[50, 50, {HEIGHT}]", "[280, 70, 70]") + '[test]\nkind = "three-point-bending"\n'
    load = share * run(ldpm, beam + "displacement = 0.1", name="short").summary["peak_load_N"]
    result = run(ldpm, beam + f'stages = [{{ actions = [{{ on = "top", load = {load} }}] }}, {{ duration = "1 y" }}]\n[ageing]')
    assert ("sustained-stress" in [notice["code"] for notice in result.summary["notices"]]) == is_warned


@pytest.mark.parametrize(("job", "words"), [
    (PRISM + 'test = { kind = "compression", load = 1, exposures = [{ on = { face = "all" }, humidity = 0.5 }] }', "add an [ageing] table"),
    (prism("", HELD + "]", 'solver = { mode = "dynamic" }\n'), "solver.mode"),
    (prism("", HELD + "]") + 'exposures = [{ on = { face = "all" }, humidity = 50 }]', "humidity"),
    (prism("age = 0", HELD + "]") + "gravity = true", "has not set"),
    (PRISM + 'test = { kind = "ring", duration = "1 d" }', "test.kind"),
])
def test_what_cannot_be_run_is_refused(ldpm, job, words):
    (ldpm.folder / "bad.toml").write_text(job)
    answer = ldpm("run", "bad.toml", "--out", "bad", expect=None)
    assert answer.returncode != 0 and words in answer.stderr
