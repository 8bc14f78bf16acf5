"""Platens and supports that only push, against statics and closed forms."""

import tomllib

import numpy as np
import pytest
from lab import refusal, run
from pytest import approx

ELASTIC = 'preset = "concrete-benchmark"\nmaterial = { young_modulus = 30000, poisson_ratio = 0.18 }\nsolver.elastic = true\n'
CUBE = 'specimen = { shape = "box", size = [50, 50, 50] }\n'


@pytest.mark.parametrize("more", ["", 'duration = 0.004\n[solver]\nmode = "dynamic"\ndamping = 20000'], ids=["slow", "dynamic"])
def test_a_platen_that_draws_back_lets_go(ldpm, more):
    test = '[test]\nkind = "compression"\nends = "bearing"\ndisplacement = 0.005\nhistory = [1, -1]\n'
    result = run(ldpm, f'preset = "concrete-benchmark"\n{CUBE}{test}{more}')
    loads = result.curve["load_N"]
    assert loads.max() == approx(40_000 * 0.005 * 50, rel=0.15)
    assert np.abs(loads[result.curve["displacement_mm"] < -0.001]).max() < 0.01 * loads.max()
    assert result.summary["energy_error"] < 0.01


@pytest.mark.parametrize("friction", [0.3, 0.7])
def test_a_block_slides_at_its_friction_coefficient(ldpm, friction):
    result = run(ldpm, (ELASTIC + """specimen = { shape = "box", size = [80, 60, 30] }
[test]
kind = "custom"
supports = [{ on = { face = "bottom" }, contact = "bearing", friction = { initial = MU, residual = MU } }]
platens = [{ name = "push", on = { face = "left" }, contact = "bearing", friction = { initial = 0, residual = 0 } }]
pressures = [{ name = "weight", on = { face = "top" } }]
stages = [{ actions = [{ on = "weight", pressure = 2 }] }, { actions = [{ on = "push", displacement = 0.05 }] }]
""").replace("MU", str(friction)))
    assert result.curve["load_N"][-10:].mean() == approx(friction * 2 * 80 * 60, rel=0.01)
    assert result.summary["energy_error"] < 0.01


def test_strips_narrower_than_the_particles_obey_statics_and_the_far_one_lifts_off(ldpm):
    def strip(name, face, x):
        return (f'{{ name = "{name}", on = {{ face = "{face}", box = [{x - 0.5}, 0, 0, {x + 0.5}, 40, 40] }}, '
                f'contact = "bearing", free = {["ry"] if name == "top" else ["ry", "ux"]} }}')

    places = {"near": 10, "middle": 150, "far": 290}
    result = run(ldpm, ELASTIC + f"""specimen = {{ shape = "box", size = [300, 40, 40] }}
[test]
kind = "custom"
platens = [{strip("top", "top", 52)}, {", ".join(strip(name, "bottom", x) for name, x in places.items())}]
gauges = [{", ".join(f'{{ name = "{name}", kind = "load", of = "{name}" }}' for name in places)}]
stages = [{{ actions = [{{ on = "top", displacement = 0.05 }}] }}]
""")
    late = result.curve[len(result.curve) // 2:]  # The reactions of resting platens ring.
    assert [late[f"{name}_N"].sum() / late["load_N"].sum() for name in places] == approx([0.7, 0.3, 0], abs=0.005)


@pytest.mark.parametrize("width", [2, 15])
def test_a_pressed_disc_widens_as_elasticity_says(ldpm, width):
    result = run(ldpm, ELASTIC + f"""specimen = {{ shape = "cylinder", diameter = 150, height = 40 }}
[test]
kind = "splitting"
strip_width = {width}
displacement = 0.05
gauges = [{{ name = "across", kind = "extension", from = [0, -74, 20], to = [0, 74, 20] }}]
""")
    last = result.curve[-1]
    assert last["across_mm"] == approx(last["load_N"] / (30_000 * 40) * (4 / np.pi - 1 + 0.18), rel=0.08)


def test_a_pad_is_elastic_and_then_crushes(ldpm):
    pad = "pad = { thickness = 4, young_modulus = 200, crushing_stress = 5 }, friction = { initial = 0, residual = 0 }"
    curve = run(ldpm, ELASTIC + CUBE + f'test = {{ kind = "compression", displacement = 3, {pad} }}').curve
    for stress in (3, 7, 10):
        crushed = max(0, 0.6 * 4 * (1 - 5 / stress))
        travel = stress * 50 / 30_000 + 2 * (stress * 4 / 200 + crushed)
        assert np.interp(travel, curve["displacement_mm"], curve["stress_MPa"]) == approx(stress, rel=0.02)


@pytest.mark.parametrize("keys, ends", [("", "bearing"), (', ends = "fixed"', "fixed"), (", history = [1, -1]", "fixed")])
def test_platens_bear_unless_the_job_names_its_ends_or_pulls(ldpm, keys, ends):
    result = run(ldpm, ELASTIC + CUBE + f'test = {{ kind = "compression", displacement = 0.01{keys} }}')
    assert tomllib.loads((result.folder / "job.toml").read_text())["test"]["ends"] == ends


@pytest.mark.parametrize("preset, test, words", [
    ("concrete-benchmark", 'kind = "tension", ends = "bearing"', "in a test that pulls"),
    ("voronoi-concrete", 'kind = "compression", ends = "bearing"', "in the Voronoi model"),
    ("concrete-benchmark", 'kind = "compression", ends = "fixed", pad = { thickness = 3 }', "test.pad"),
    ("concrete-benchmark", 'kind = "tension", friction = { initial = 0.2 }', "test.friction"),
    ("concrete-benchmark", 'kind = "compression", platens = [{ name = "p", on = { near = [9, 9, 9] }, direction = [1, 0, 0], contact = "bearing" }]',
     "test.platens[0].on")])
def test_a_bearing_that_cannot_work_is_refused(ldpm, preset, test, words):
    assert words in refusal(ldpm, f'preset = "{preset}"\n{CUBE}test = {{ {test}, displacement = 0.01 }}')
