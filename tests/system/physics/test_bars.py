"""Reinforcing bars, against closed forms."""

import json

import numpy as np
import pytest
from lab import centres, cracks_along, refusal, run, snapshot
from pytest import approx

PRESETS = ("concrete-benchmark", "csl-ballatore")
AREA = np.pi * 10**2 / 4
PRISM = 'specimen = { shape = "box", size = [50, 50, 200] }\n'
STRETCH = 'test = { kind = "tension", ends = "sliding", displacement = 0.01, gauges = [{ name = "steel", kind = "bar-force" }] }\nsolver.elastic = true\n'
BAR = {"points": [[25, 25, 0], [25, 25, 200]], "diameter": 10, "yield_stress": 500}


def job(rest, preset=PRESETS[0], **keys):
    bar = "\n".join(f"{key.replace('__', '.')} = {json.dumps(value)}" for key, value in {**BAR, **keys}.items())
    return f'preset = "{preset}"\n{rest}\n[[bars]]\n{bar}\n'


@pytest.mark.parametrize("preset", PRESETS)
@pytest.mark.parametrize("part", ["", "elastic.lattice_box = [0, 0, 70, 50, 50, 130]\n"])
def test_an_uncracked_section_adds_the_stiffness_of_its_bar(ldpm, preset, part):
    plain = run(ldpm, f'preset = "{preset}"\n{PRISM}{part}test = {{ kind = "tension", ends = "sliding", displacement = 0.01 }}\nsolver.elastic = true', name="plain")
    result = run(ldpm, job(PRISM + part + STRETCH, preset, bond="perfect"))
    force = 200e3 * AREA * 0.01 / 200
    assert result.curve["steel_N"][-1] == approx(force, rel=0.01)
    assert result.curve["load_N"][-1] == approx(plain.curve["load_N"][-1] + force, rel=0.02)


@pytest.mark.parametrize("hardening", [2000, 0.01])
def test_a_bare_bar_yields_hardens_and_breaks(ldpm, hardening):
    result = run(ldpm, job(PRISM + 'test = { kind = "tension-stiffening", displacement = 6 }', bond="none", hardening=hardening, rupture_strain=0.025))
    strain, stress = result.curve["displacement_mm"] / 200, result.curve["stress_MPa"]
    whole = strain < 0.024
    assert stress[whole] == approx(np.minimum(200e3 * strain, 500 + 2000 * (strain - 0.0025))[whole], abs=2)
    assert abs(stress[-1]) < 5 and result.summary["broken_bars"] == 1


def test_a_bar_that_stands_out_bends_as_a_cantilever(ldpm):
    test = """[test]
      kind = "custom"
      supports = [{ on.face = "bottom" }, { on = { bar = "bar1", z = 200 } }]
      forces = [{ name = "push", on = { bar = "bar1", near = [25, 25, 400] }, direction = [1, 0, 0] }]
      stages = [{ actions = [{ on = "push", load = 10 }] }]"""
    result = run(ldpm, job(PRISM + test, points=[[25, 25, 100], [25, 25, 400]]))
    assert result.curve["displacement_mm"][-1] == approx(10 * 200**3 / (3 * 200e3 * np.pi * 10**4 / 64), rel=0.01)


@pytest.mark.parametrize("preset", PRESETS)
@pytest.mark.parametrize("condition, strength, slips", [("good", 2.5 * 30**0.5, (1, 2, 6)), ("other", 1.25 * 30**0.5, (1.8, 3.6, 7.2))])
def test_a_pull_out_returns_the_bond_law(ldpm, preset, condition, strength, slips):
    cube = 'specimen = { shape = "box", size = [100, 100, 100] }\ntest = { kind = "pull-out", displacement = 9 }'
    result = run(ldpm, job(cube, preset, points=[[50, 50, 0], [50, 50, 140]], debonded=[20, 90], bond__condition=condition, bond__concrete_strength=30))
    slip = result.curve["slip_mm"]
    law = strength * np.minimum(np.abs(slip / slips[0]) ** 0.4, np.interp(slip, slips[1:], [1, 0.4]))
    assert result.curve["load_N"][slip > 0.1] / (np.pi * 10 * 30) == approx(law[slip > 0.1], abs=0.03 * strength)
    assert slip[-1] > 8 and result.summary["bond_strength_MPa"] == approx(strength, rel=0.02) and result.summary["energy_error"] < 0.01


@pytest.mark.parametrize("preset", PRESETS)
def test_a_tie_cracks_at_intervals_and_lies_between_its_bounds(ldpm, preset):
    tie = 'specimen = { shape = "box", size = [50, 50, 500] }\ntest = { kind = "tension-stiffening", displacement = 1.1 }'
    result = run(ldpm, job(tie, preset, points=[[25, 25, 0], [25, 25, 500]]))
    strain, load = result.curve["strain"][5:], result.curve["load_N"][5:]
    assert np.all(load > 200e3 * AREA * strain) and np.all(load < (200e3 * AREA + result.summary["young_modulus_MPa"] * 2500) * strain)
    places = cracks_along(result, 2, 0.03, 30)
    assert len(places) >= 3 and np.diff(places).max() < 200


def test_prestress_loses_what_the_concrete_shortens(ldpm):
    test = 'test = { kind = "compression", ends = "sliding", load = 1, gauges = [{ name = "steel", kind = "bar-force", at = [25, 25, 100] }] }\nsolver.elastic = true'
    result = run(ldpm, job(PRISM + test, points=[[25, 25, 1], [25, 25, 199]], bond="perfect", prestress=400))
    ratio = 200e3 * AREA / (result.summary["young_modulus_MPa"] * 2500)
    assert result.curve["steel_N"][-1] == approx(400 * AREA / (1 + ratio), rel=0.03)
    assert abs(result.curve["displacement_mm"][-1]) < 1e-3 and result.summary["energy_error"] < 0.01


def test_a_bar_restrains_shrinkage(ldpm):
    test = """solver.elastic = true
      test = { kind = "custom", stages = [{ actions = [{ on = "specimen", strain = -0.0005 }] }], gauges = [{ name = "steel", kind = "bar-strain", at = [25, 25, 100] }] }"""
    result = run(ldpm, job(PRISM + test, bond="perfect"))
    assert result.curve["steel"][-1] == approx(-0.0005 / (1 + 200e3 * AREA / (result.summary["young_modulus_MPa"] * 2500)), rel=0.05)


def test_stirrups_are_closed_and_repeated_and_the_resolved_job_runs_again(ldpm):
    hoops = {"points": [[10, 10, 20], [40, 10, 20], [40, 40, 20], [10, 40, 20]], "closed": True, "diameter": 4, "count": 5, "spacing": [0, 0, 40]}
    result = run(ldpm, job(PRISM + 'test = { kind = "compression", displacement = 0.8 }\nsolver.accuracy = "draft"', **hoops), "--threads", 2)
    bars = snapshot(result, "bars")
    assert np.linalg.norm(np.diff(bars.points[bars.cells[0].data], axis=1), axis=2).sum() == approx(5 * 120)
    assert set(np.round(centres(bars)[:, 2])) == {20, 60, 100, 140, 180} and bars.cell_data["stress"][0].mean() > 50
    again = run(ldpm, result.folder / "job.toml", "--threads", 1, name="again")
    assert (again.folder / "curve.csv").read_bytes() == (result.folder / "curve.csv").read_bytes()


def test_a_bar_has_its_mass_in_a_dynamic_run(ldpm):
    push = """solver = { mode = "dynamic", elastic = true }
      [test]
      kind = "custom"
      pressures = [{ name = "p", on.face = "top" }]
      stages = [{ duration = 0.003, actions = [{ on = "p", pressure = 0.01 }] }]"""
    mass = 1e-12 * 200 * (2338 * 2500 + 7850 * AREA)
    assert run(ldpm, job(PRISM + push)).curve["displacement_mm"][-1] == approx(25 / mass * 0.003**2 / 6, rel=0.01)


@pytest.mark.parametrize("keys, words", [
    ({"points": [[80, 25, 0], [80, 25, 200]]}, "bars[0].points gives a bar that misses the specimen"),
    ({"count": 3, "spacing": [20, 0, 0]}, "bar 3 of the row misses the specimen"),
    ({"points": [[25, 25, 0], [25, 200]]}, "must have 3 numbers in each pair of brackets"),
    ({"points": [25, 25, 0, 25, 200]}, "must have a multiple of 3 entries"),
    ({"points": [[25, 25, 0]]}, "needs two points"),
    ({"points": [[0.025, 0.025, 0], [0.025, 0.025, 0.2]]}, "they are in mm"),
    ({"points": [[25, 25, 0], [25, 25, 1e7]]}, "beam elements, the limit"),
    ({"count": 2}, "spacing is missing"),
    ({"bond": "poor"}, "bars[0].bond must be"),
    ({"bond__peak_slip": 3, "bond__plateau_slip": 2}, "plateau_slip must be at least peak_slip"),
    ({"prestress": 600}, "prestress must be below yield_stress"),
    ({"debonded": [150, 150]}, "debonded is longer than the bar"),
    ({"preset": "voronoi-concrete"}, 'does not apply to material.law = "voronoi-damage"'),
])
def test_faults_are_found_at_submission(ldpm, keys, words):
    assert words in refusal(ldpm, job(PRISM + STRETCH, **keys))


def test_a_bar_in_a_corner_that_a_cylinder_lacks_is_refused(ldpm):
    cylinder = 'specimen = { shape = "cylinder", diameter = 60, height = 100 }\n'
    assert "misses the specimen" in refusal(ldpm, job(cylinder + STRETCH, points=[[27, 27, 0], [27, 27, 100]]))


@pytest.mark.parametrize("kind, words", [("pull-out", "must reach a face"), ("tension-stiffening", "must reach both ends")])
def test_a_buried_bar_cannot_be_pulled(ldpm, kind, words):
    assert words in refusal(ldpm, job(PRISM + f'test = {{ kind = "{kind}", displacement = 1 }}', points=[[25, 25, 20], [25, 25, 180]]))
