"""Outlines, holes and selections by cylinder, against closed forms."""

import math

import numpy as np
import pytest
from lab import refusal, run
from pytest import approx

ELASTIC = 'preset = "concrete-benchmark"\nmaterial = { young_modulus = 30000, poisson_ratio = 0.18 }\nsolver.elastic = true\noutput.snapshots = false\n'
PUSH = 'test = { kind = "compression", ends = "sliding", displacement = 0.01 }\n'
TEE = [[20, 0], [50, 0], [50, 45], [70, 45], [70, 65], [0, 65], [0, 45], [20, 45]]
TEE_AREA = 30 * 45 + 70 * 20
BLOCK = 'shape = "box", size = [80, 60, 60]'


def test_a_tee_has_its_volume_and_axial_stiffness(ldpm):
    summary = run(ldpm, ELASTIC + f'specimen = {{ shape = "extrusion", axis = "z", length = 100, outline = {TEE} }}\n' + PUSH).summary
    assert summary["volume_mm3"] == approx(100 * TEE_AREA, rel=1e-6)
    assert summary["peak_load_N"] == approx(30_000 * TEE_AREA * 0.01 / 100, rel=0.02)


@pytest.mark.parametrize("shear_span", [200, 120])
def test_a_tee_bends_as_beam_theory_says(ldpm, shear_span):
    centroid = (30 * 45 * 22.5 + 70 * 20 * 55) / TEE_AREA
    inertia = 30 * 45**3 / 12 + 30 * 45 * (centroid - 22.5) ** 2 + 70 * 20**3 / 12 + 70 * 20 * (55 - centroid) ** 2
    result = run(ldpm, ELASTIC + f"""specimen = {{ shape = "extrusion", length = 440, outline = {TEE} }}
[test]
kind = "three-point-bending"
span = 400
shear_span = {shear_span}
displacement = 0.05
gauges = [{{ name = "soffit", kind = "strain", from = [260, 35, 0], to = [380, 35, 0] }}]
""")
    load = result.summary["peak_load_N"]
    assert result.summary["shear_force_N"] == approx(load * (400 - shear_span) / 400)
    assert result.summary["bending_moment_Nmm"] == approx(load * shear_span * (400 - shear_span) / 400)
    assert result.curve["soffit"][-1] == approx(load * shear_span / 400 * 100 * centroid / (30_000 * inertia), rel=0.08)


@pytest.mark.parametrize("specimen, volume", [
    (BLOCK + ", holes = [{ cylinder = { from = [40, 0, 30], to = [40, 60, 30], diameter = 24 } }]", 288_000 - math.pi * 144 * 60),
    (BLOCK + ", holes = [{ box = [60, 0, 40, 80, 60, 60] }, { box = [-9, 20, 20, 15, 40, 40] }]", 288_000 - 24_000 - 6000),
    (BLOCK + ', notches = [{ face = "top", depth = 10, width = 20 }, { face = "top", depth = 30, width = 4 }]', 288_000 - 12_000 - 4800),
    (BLOCK + ', notches = [{ face = "top", depth = 20, width = 20, position = 75 }]', 288_000 - 15 * 20 * 60),
    ('shape = "cylinder", diameter = 80, height = 50, holes = [{ cylinder = { from = [0, 0, 0], to = [0, 0, 50], diameter = 30 } }]',
     math.pi * (1600 - 225) * 50)])
def test_cuts_take_their_volume(ldpm, specimen, volume):
    assert run(ldpm, ELASTIC + f"specimen = {{ {specimen} }}\n" + PUSH).summary["volume_mm3"] == approx(volume, rel=1e-3)


@pytest.mark.parametrize("seed", range(4))
def test_any_star_shaped_outline_has_its_area_in_either_order(ldpm, seed):
    random = np.random.default_rng(seed)
    angles = (np.arange(7) + random.uniform(-0.3, 0.3, 7)) * 2 * np.pi / 7 * (-1) ** seed
    x, y = random.uniform(25, 40, 7) * np.array([np.cos(angles), np.sin(angles)])
    job = f'specimen = {{ shape = "extrusion", axis = "z", length = 40, outline = {np.column_stack([x, y]).tolist()} }}\n'
    area = abs(x @ np.roll(y, 1) - y @ np.roll(x, 1)) / 2
    assert run(ldpm, ELASTIC + job + PUSH).summary["volume_mm3"] == approx(40 * area, rel=1e-3)


def test_a_pressure_acts_on_just_its_ring(ldpm):
    result = run(ldpm, ELASTIC + f"""specimen = {{ {BLOCK} }}
[test]
kind = "custom"
supports = [{{ name = "base", on = {{ face = "bottom" }} }}]
pressures = [{{ name = "ring", on = {{ face = "top", cylinder = {{ from = [40, 30, 0], to = [40, 30, 60], diameter = 50, inner_diameter = 44 }} }} }}]
stages = [{{ actions = [{{ on = "ring", pressure = 2 }}] }}]
gauges = [{{ name = "base", kind = "load", of = "base", dof = "uz" }}]
""")
    assert result.curve["base_N"][-1] == approx(2 * math.pi * (625 - 484), rel=0.005)


def test_a_pressed_bore_widens_as_a_thick_tube_does(ldpm):
    result = run(ldpm, ELASTIC + """specimen = { shape = "cylinder", diameter = 120, height = 90, holes = [{ cylinder = { from = [0, 0, 0], to = [0, 0, 90], diameter = 50 } }] }
[test]
kind = "custom"
supports = [{ on = { face = "bottom" }, contact = "bearing", friction = { initial = 0, residual = 0 } }]
pressures = [{ name = "bore", on = { face = "sides", cylinder = { from = [0, 0, 0], to = [0, 0, 90], diameter = 50 } } }]
stages = [{ actions = [{ on = "bore", pressure = 1 }] }]
""")
    assert result.curve["load_N"][-1] == approx(math.pi * 50 * 90, rel=0.02)
    assert result.curve["displacement_mm"][-1] == approx(25 / 30_000 * ((3600 + 625) / (3600 - 625) + 0.18), rel=0.08)


@pytest.mark.parametrize("specimen, words", [
    ('shape = "extrusion", length = 60, outline = [[0, 0], [60, 60], [60, 0], [0, 60]]', "specimen.outline crosses or touches itself"),
    ('shape = "extrusion", length = 60, outline = [[0, 0], [60, 0], [0, 0]]', "three different corners"),
    ('shape = "extrusion", length = 60, outline = [[0, 0], [30, 0], [60, 0]]', "specimen.outline"),
    ('shape = "extrusion", outline = [[0, 0], [60, 0], [0, 60]]', "specimen.length"),
    (BLOCK + ", holes = [{ box = [90, 0, 0, 99, 9, 9] }]", "specimen.holes[0] cuts nothing"),
    (BLOCK + ", holes = [{ box = [30, 0, 0, 50, 60, 60] }]", "cuts the specimen in two"),
    (BLOCK + ", holes = [{ box = [0, 0, 0, 80, 60, 60] }]", "leaves nothing"),
    (BLOCK + ", holes = [{ box = [9, 9, 9, 9, 20, 20] }]", "has no volume"),
    (BLOCK + ', notches = [{ face = "top", depth = 35 }, { face = "bottom", depth = 35 }]', "specimen.notches[1] cuts the specimen in two")])
def test_an_impossible_shape_is_refused(ldpm, specimen, words):
    assert words in refusal(ldpm, ELASTIC + f"specimen = {{ {specimen} }}\n" + PUSH)
