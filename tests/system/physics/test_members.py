"""Loads, layouts of bars, sheets, the tests of members, and their cracks."""

import json
import math
import xml.etree.ElementTree as xml

import numpy as np
import pytest
from lab import refusal, run, snapshot
from pytest import approx

CONCRETE = 'preset = "C30/37"\nsolver.accuracy = "draft"\n'
ELASTIC = CONCRETE + "solver.elastic = true\n"
BEAM = 'specimen = { shape = "box", size = [400, 60, 80] }\n'
ROLLERS = "supports = [" + ", ".join(f'{{ name = "{name}", on = {{ face = "bottom", x = {x} }}, roller = "y" }}' for name, x in (("a", 20), ("b", 300))) + "]\n"
REACTIONS = 'gauges = [{ name = "a", kind = "load", of = "a" }, { name = "b", kind = "load", of = "b" }]\n'
TOUCH = 'test = { kind = "hydrostatic", pressure = 1 }\n'
STEEL = "diameter = 8, yield_stress = 500"


def test_rollers_carry_the_weight_by_statics(ldpm):
    last = run(ldpm, ELASTIC + BEAM + '[test]\nkind = "custom"\ngravity = true\n' + ROLLERS + REACTIONS).curve[-1]
    weight = 2400e-9 * 9.81 * 400 * 60 * 80
    assert last["load_N"] == approx(weight, rel=1e-6)
    assert [last["a_N"], last["b_N"]] == approx([weight * 100 / 280, weight * 180 / 280], rel=0.005)


def test_rollers_carry_a_line_load_by_statics_after_the_weight(ldpm):
    curve = run(ldpm, ELASTIC + BEAM + '[test]\nkind = "custom"\ngravity = true\n' + ROLLERS + REACTIONS + """
forces = [{ name = "wall", line = [[20, 30, 80], [160, 30, 80]], direction = [0, 0, -1] }]
stages = [{ actions = [{ on = "wall", load = 1000 }] }]""").curve
    weighed = curve[curve["stage"] == 1][-1]
    assert weighed["displacement_mm"] == weighed["load_N"] == 0
    assert [curve[-1][name] - weighed[name] for name in ("a_N", "b_N")] == approx([750, 250], rel=0.005)


def test_clamps_hold_a_beam_as_stiffly_upward_as_downward(ldpm):
    loads = run(ldpm, ELASTIC + BEAM + 'test = { kind = "four-point-bending", displacement = 0.05, history = [1, -1] }').curve["load_N"]
    assert -loads.min() == approx(loads.max(), rel=0.03)


def legs_of(ldpm, specimen, bars):
    grid = snapshot(run(ldpm, ELASTIC + f"specimen = {{ {specimen} }}\nbars = [{{ {bars}, {STEEL} }}]\n" + TOUCH), "bars")
    ends = grid.points[grid.cells[0].data]
    return grid.points.min(axis=0), grid.points.max(axis=0), np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1).sum()


TEE = 'shape = "extrusion", length = 200, outline = [[30, 0], [110, 0], [110, 70], [140, 70], [140, 110], [0, 110], [0, 70], [30, 70]]'
COLUMN = 'shape = "cylinder", diameter = 100, height = 148'


@pytest.mark.parametrize("specimen, bars, low, high, length", [
    (TEE, 'layout = "layer", count = 3, cover = 10', [10, 44, 14], [190, 96, 14], 540),
    (TEE, 'layout = "layer", face = "top", pitch = 50, cover = 10, within = [50, 0, 0, 150, 140, 110]', [50, 20, 96], [150, 120, 96], 300),
    (TEE, 'layout = "layer", count = 1, cover = 10, hooks = "both"', [10, 70, 14], [190, 70, 94], 340),
    (TEE, 'layout = "stirrups", pitch = 80, cover = 10', [20, 44, 14], [180, 96, 96], 3 * 2 * (52 + 82)),
    ('shape = "box", size = [128, 100, 60]', 'layout = "mesh", pitch = 50, cover = 10', [10, 10, 14], [118, 90, 22], 2 * 108 + 3 * 80),
    (COLUMN, 'layout = "layer", face = "sides", count = 4, cover = 10', [-36, -36, 10], [36, 36, 138], 4 * 128),
    (COLUMN, 'layout = "helix", pitch = 40, cover = 10', [-36, -36, 14], [36, 36, 134], 3 * math.hypot(72 * math.pi, 40))])
def test_a_layout_keeps_its_cover(ldpm, specimen, bars, low, high, length):
    found = legs_of(ldpm, specimen, bars)
    assert found[0] == approx(low, abs=1e-3) and found[1] == approx(high, abs=1e-3) and found[2] == approx(length, rel=0.005)


def test_a_layout_through_a_hole_is_warned_of(ldpm):
    (ldpm.folder / "job.toml").write_text(ELASTIC + BEAM.replace("] }", "], holes = [{ box = [180, 0, 30, 220, 60, 50] }] }")
                                          + f'bars = [{{ layout = "stirrups", pitch = 150, cover = 8, {STEEL} }}]\n' + TOUCH)
    assert [notice["code"] for notice in json.loads(ldpm("check", "job.toml", "--json").stdout)["notices"]] == ["bar-in-hole"]


def test_a_bar_of_frp_breaks_at_its_strength_without_yielding(ldpm):
    summary = run(ldpm, CONCRETE + """specimen = { shape = "box", size = [40, 40, 60] }
bars = [{ points = [[20, 20, -20], [20, 20, 80]], diameter = 6, strength = 900, young_modulus = 45000, bond = "none" }]
test = { kind = "tension-stiffening", displacement = 2.2 }""").summary
    assert summary["peak_stress_MPa"] == approx(900, rel=0.02) and summary["displacement_at_peak_mm"] == approx(2, rel=0.02)
    assert (summary["broken_bars"], summary["yielded_bar_length_mm"]) == (1, 0)


def test_a_thin_cover_splits_as_the_model_code_says(ldpm):
    def strength(bond):
        return run(ldpm, CONCRETE + f"""specimen = {{ shape = "box", size = [48, 48, 160] }}
bars = [{{ points = [[24, 24, 0], [24, 24, 200]], diameter = 16, yield_stress = 900, debonded = [0, 120], bond = {{ {bond} }} }}]
test = {{ kind = "pull-out", displacement = 1.8, until.load_fallen_to = 0.9 }}""").summary["bond_strength_MPa"]

    assert strength("") == approx(7.9, rel=0.2) and strength("splitting = false") == approx(2.5 * math.sqrt(38), rel=0.02)


def test_a_stud_pulls_out_the_cone_of_the_design_formula(ldpm):
    summary = run(ldpm, CONCRETE + """specimen = { shape = "box", size = [240, 240, 100], symmetry = ["x", "y"] }
bars = [{ points = [[120, 120, 50], [120, 120, 110]], diameter = 12, yield_stress = 900, bond = "none", heads = "first", head_diameter = 25 }]
test = { kind = "anchor", displacement = 1.5, until.load_fallen_to = 0.92 }""").summary
    assert (summary["embedment_mm"], summary["span_mm"]) == approx((50, 200))
    assert summary["anchor_strength_N"] == approx(16.8 * math.sqrt(38) * 50**1.5, rel=0.15)


@pytest.mark.parametrize("bond", ["glued", "none"])
def test_a_steel_jacket_confines_as_elasticity_says(ldpm, bond):
    last = run(ldpm, ELASTIC + f"""specimen = {{ shape = "cylinder", diameter = 150, height = 60 }}
sheets = [{{ face = "sides", thickness = 6, yield_stress = 355, bond = "{bond}" }}]
test = {{ kind = "compression", ends = "sliding", displacement = 0.02, gauges = [{{ name = "hoop", kind = "bar-strain", at = [73, 0, 30] }}] }}""").curve[-1]
    restraint = 200e3 * 6 / 75 / 33_550 * (1 - 0.176 - 2 * 0.176**2)
    assert last["lateral_strain"] == approx(0.176 * last["strain"] / (1 + restraint), rel=0.1) and last["hoop"] > 0


def test_a_glued_sheet_stiffens_a_beam_as_a_layer_of_its_area(ldpm):
    def load(sheets):
        return run(ldpm, ELASTIC + BEAM + sheets + """
test = { kind = "four-point-bending", load = 2000, gauges = [{ name = "soffit", kind = "strain", from = [150, 30, 0], to = [250, 30, 0] }] }""").curve["soffit"][-1]

    added = 165e3 / 33_550 * 1.2 * 60
    centroid = 60 * 80 * 40 / (60 * 80 + added)
    inertia = 60 * 80**3 / 12 + 60 * 80 * (40 - centroid) ** 2 + added * centroid**2
    assert load('sheets = [{ face = "bottom", thickness = 1.2, young_modulus = 165e3, strength = 2800 }]') / load("") == approx(
        centroid / inertia / (40 / (60 * 80**3 / 12)), rel=0.05)


def test_a_slab_on_a_ring_sags_as_a_plate_does(ldpm):
    summary = run(ldpm, ELASTIC + """specimen = { shape = "cylinder", diameter = 410, height = 40, symmetry = ["x", "y"] }
test = { kind = "punching", column_diameter = 30, span = 400, load = 1000 }""").summary
    rigidity = 33_550 * 40**3 / (12 * (1 - 0.176**2))
    assert summary["displacement_at_peak_mm"] == approx(1000 * 200**2 * 3.176 / (16 * math.pi * rigidity * 1.176), rel=0.12)
    assert summary["peak_stress_MPa"] == approx(1000 / (math.pi * (30 + 4 * 40) * 40))


def test_the_cracks_of_a_tie_add_up_to_its_elongation(ldpm):
    result = run(ldpm, 'name = "<tie> & co"\n' + CONCRETE.replace("draft", "fine") + """specimen = { shape = "box", size = [50, 50, 400] }
bars = [{ points = [[25, 25, 0], [25, 25, 400]], diameter = 10, yield_stress = 500 }]
[test]
kind = "tension-stiffening"
displacement = 1.2
until = { gauge = "crack", above = 0.2 }
gauges = [{ name = "crack", kind = "crack-width" }, { name = "face", kind = "extension", from = [0, 25, 5], to = [0, 25, 395] }]
""")
    cracks = np.genfromtxt(result.folder / "cracks.csv", delimiter=",", names=True)
    across = cracks[cracks["angle_deg"] > 60]
    assert result.curve["crack_mm"][-1] == approx(0.2, rel=0.02) and result.summary["crack_width_max_mm"] == approx(0.2, rel=0.1)
    assert across["surface_width_mm"].sum() == approx(result.curve["face_mm"][-1], rel=0.25)
    assert result.summary["crack_spacing_mean_mm"] == approx(np.diff(across["z_mm"]).mean(), rel=0.15)
    assert np.all(across["width_at_bars_mm"] < across["surface_width_mm"]) and across["length_mm"] == approx(50, rel=0.2)
    texts = [text.text for text in xml.parse(result.folder / "cracks.svg").iterfind(".//{*}text")]
    assert "<tie> & co" in texts and str(len(across)) in texts


def test_wedge_splitting_opens_one_crack_below_its_notch(ldpm):
    result = run(ldpm, CONCRETE + """specimen = { shape = "box", size = [100, 50, 100], notches = [{ face = "top", depth = 15, width = 30 }, { face = "top", depth = 45 }] }
test = { kind = "wedge-splitting", displacement = 0.4 }""")
    cracks = np.atleast_1d(np.genfromtxt(result.folder / "cracks.csv", delimiter=",", names=True))
    assert len(cracks) == 1 and cracks["x_mm"] == approx(50, abs=15) and cracks["z_mm"] < 55
    assert result.summary["flexural_strength_MPa"] == approx(result.summary["peak_load_N"] / (50 * 55) * (1 + 6 * 67.5 / 55), rel=0.01)
    assert result.summary["peak_reached"] and result.curve["cmod_mm"][-1] == approx(0.4 * 100 / 95, rel=0.05)


@pytest.mark.parametrize("more, words", [
    (f'bars = [{{ layout = "layer", count = 9, cover = 10, {STEEL} }}]\n' + TOUCH, "bars[0].count leaves no room"),
    (f'bars = [{{ layout = "stirrups", pitch = 50, cover = 30, {STEEL} }}]\n' + TOUCH, "finds no room"),
    (f'bars = [{{ layout = "stirrups", cover = 10, {STEEL} }}]\n' + TOUCH, "bars[0].pitch"),
    (f'bars = [{{ layout = "helix", pitch = 30, cover = 10, {STEEL} }}]\n' + TOUCH, "needs a cylinder"),
    ('bars = [{ layout = "layer", count = 2, cover = 10, diameter = 8, strength = 900 }]\n' + TOUCH, "bars[0].young_modulus"),
    ('sheets = [{ face = "bottom", thickness = 1, yield_stress = 355, bond = "none" }]\n' + TOUCH, "nothing else would hold"),
    ('test = { kind = "hydrostatic", pressure = 1, gravity = true }', "test.gravity moves the specimen as a rigid body"),
    ('test = { kind = "compression", ends = "clamp", displacement = 1 }', "only in the test of a beam"),
    ('test = { kind = "four-point-bending", shear_span = 180, displacement = 1 }', "test.shear_span must lie between"),
    ('test = { kind = "punching", displacement = 1 }', "test.column_size"),
    ('test = { kind = "wedge-splitting", displacement = 1 }', "needs a notch"),
    ('test = { kind = "anchor", displacement = 1 }', "needs a bar"),
    ('[test]\nkind = "custom"\n' + ROLLERS + 'forces = [{ name = "f", line = [[0, 30, 99], [400, 30, 120]], direction = [0, 0, -1] }]\n'
     'stages = [{ actions = [{ on = "f", load = 1 }] }]', "leaves the specimen")])
def test_a_member_that_cannot_be_built_is_refused(ldpm, more, words):
    assert words in refusal(ldpm, CONCRETE + BEAM + more)
