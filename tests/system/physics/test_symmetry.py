"""A half or a quarter against the whole."""

import meshio
import numpy as np
import pytest
from lab import refusal, run, snapshot
from pytest import approx

ELASTIC = 'preset = "concrete-benchmark"\nmaterial = { young_modulus = 30000, poisson_ratio = 0.18 }\nsolver.elastic = true\n'
PRISM = 'shape = "box", size = [60, 60, 80]'
BEAM = 'shape = "box", size = [300, 60, 50]'
BARS = 'bars = [{ layout = "layer", count = 3, diameter = 8, cover = 8, yield_stress = 500, bond = "perfect" }]'
ROD = "bars = [{ points = [[30, 30, -10], [30, 30, 90]], diameter = 10, yield_stress = 500, bond = 'perfect' }]"
STEEL = 'gauges = [{ name = "steel", kind = "bar-force", at = [170, 48, 12] }, { name = "right", kind = "load", of = "right" }]'
TWO_JACKS = """kind = "custom", supports = [{ on = { face = "bottom" } }], stages = [{ actions = [{ on = "a", displacement = 0.005 }, { on = "b", displacement = 0.005 }] }], \
platens = [{ name = "a", on = { face = "left", box = [0, 0, 30, 0, 60, 80] }, contact = "bearing" }, { name = "b", on = { face = "right", box = [60, 0, 30, 60, 60, 80] }, contact = "bearing" }]"""


def job(specimen, axes, test, more=""):
    return f"{ELASTIC}specimen = {{ {specimen}, symmetry = {list(axes)} }}\ntest = {{ {test} }}\n{more}\n"


@pytest.mark.parametrize("specimen, axes, test, more, columns", [
    ('shape = "cylinder", diameter = 70, height = 80', "xyz", 'kind = "compression", displacement = 0.02', "", ["volumetric_strain"]),
    (PRISM, "x", 'kind = "tension", load = 5000', "", ["displacement_mm"]),
    (PRISM, "xy", 'kind = "triaxial", pressure = 5, displacement = 0.02', "", ["eps_v"]),
    (PRISM, "xyz", 'kind = "hydrostatic", pressure = 5', "", ["strain"]),
    (PRISM, "xy", 'kind = "biaxial", stress_ratio = 0.5, displacement = 0.02', "", ["x_strain_mm"]),
    (PRISM, "xy", 'kind = "compression", ends = "friction", displacement = 0.02', "", []),
    (BEAM, "xy", f'kind = "four-point-bending", strip_width = 30, displacement = 0.05, gravity = true, {STEEL}', BARS, ["right_N"]),
    (BEAM, "x", 'kind = "three-point-bending", strip_width = 30, displacement = 0.05', "elastic.lattice_box = [60, 0, 0, 240, 60, 50]", []),
    (PRISM, "xyz", 'kind = "tension-stiffening", displacement = 0.02', ROD.replace("perfect", "none"), ["stress_MPa"]),
    (PRISM, "x", TWO_JACKS, "", [])],
    ids=["cylinder", "load", "triaxial", "hydrostatic", "biaxial", "friction", "lever", "elastic part", "bar in the planes", "two jacks"])
def test_a_part_gives_the_elastic_results_of_the_whole(ldpm, specimen, axes, test, more, columns):
    # An eighth has so few nodes that one seed scatters by more than the 3%.
    whole, part = ([run(ldpm, f"seed = {seed}\noutput.snapshots = false\n" + job(specimen, some, test, more), name=f"{seed}{some}") for seed in (1, 2, 3)]
                   for some in ("", axes))
    assert part[0].summary["volume_mm3"] == approx(whole[0].summary["volume_mm3"], rel=1e-3)
    assert part[0].summary["facets"] < 0.7 * whole[0].summary["facets"] and part[0].summary["energy_error"] < 0.001
    for column in ("load_N", "external_work_Nmm", "elastic_energy_Nmm", *columns):
        assert sum(one.curve[column][-1] for one in part) == approx(sum(one.curve[column][-1] for one in whole), rel=0.03), column


def test_a_bonded_bar_in_the_planes_is_no_softer_than_the_manual_says(ldpm):
    whole, part = (run(ldpm, job(PRISM, axes, 'kind = "tension-stiffening", displacement = 0.02', ROD), name=f"of{axes}") for axes in ("", "xyz"))
    assert 0.9 < part.summary["peak_load_N"] / whole.summary["peak_load_N"] < 1.03


def test_the_pictures_are_of_the_whole(ldpm):
    result = run(ldpm, job(BEAM, "xy", 'kind = "three-point-bending", displacement = 0.05', BARS))
    particles = snapshot(result)
    assert particles.points.max(axis=0) == approx([300, 60, 50]) and particles.point_data["cell_volume"].sum() == approx(900_000, rel=1e-3)
    ends = [particles.point_data["displacement"][particles.points[:, 0] == x].mean(axis=0) for x in (0, 300)]
    assert ends[0] * [-1, 1, 1] == approx(ends[1], abs=1e-7) and ends[0][2] > 0
    assert np.unique(meshio.read(result.folder / "snapshots/end-bars.vtu").points[:, 1].round(3)) == approx([12, 30, 48])


def test_a_crack_in_the_plane_is_warned_of(ldpm):
    notched = 'shape = "box", size = [160, 50, 50], notches = [{ face = "bottom", depth = 15 }]'
    for axes, codes in (("x", ["mirrored-crack"]), ("y", [])):
        text = job(notched, axes, 'kind = "three-point-bending", displacement = 0.2, until.load_fallen_to = 0.9').replace("solver.elastic = true\n", "")
        assert [notice["code"] for notice in run(ldpm, text, name=axes).summary["notices"]] == codes


BEND = 'kind = "three-point-bending", displacement = 0.05'
CUSTOM = 'kind = "custom", supports = [{ on = { face = "%s" } }], stages = [{ actions = [{ on = "f", load = 9 }] }], forces = [{ name = "f", %s }]'


@pytest.mark.parametrize("specimen, axis, test, more, words", [
    (BEAM + ', notches = [{ face = "bottom", depth = 9, position = 140 }]', "x", BEND, "", "the surface at"),
    (BEAM, "x", BEND + ", shear_span = 80", "", 'the platen "top"'),
    (BEAM, "z", BEND, "", "the platen"),
    (BEAM, "x", 'kind = "four-point-shear", inner_span = 60, displacement = 0.05', "", "the platen"),
    (BEAM, "y", BEND, "bars = [{ points = [[0, 20, 9], [300, 20, 9]], diameter = 6, yield_stress = 500 }]", 'the bar "bar1"'),
    (BEAM, "x", BEND, "bars = [{ points = [[9, 30, 9], [291, 30, 9]], diameter = 6, yield_stress = 500, anchored_end = 'last' }]", "the anchor or head"),
    (BEAM, "x", BEND, "regions = [{ box = [0, 0, 0, 100, 60, 50], material.tensile_strength = 2 }]", "the regions"),
    (BEAM, "x", BEND, "elastic.lattice_box = [100, 0, 0, 220, 60, 50]", "lattice_box"),
    (PRISM, "x", CUSTOM % ("bottom", 'on.face = "top", direction = [1, 0, 0]'), "", "a force"),
    (PRISM, "x", CUSTOM % ("left", 'on.face = "top", direction = [0, 0, 1]'), "", "is held in"),
    (PRISM, "z", 'kind = "compression", displacement = 0.02, gravity = true', "", "not symmetric")])
def test_what_is_not_symmetric_is_refused(ldpm, specimen, axis, test, more, words):
    said = refusal(ldpm, job(specimen, axis, test, more))
    assert f'specimen.symmetry has "{axis}"' in said and words in said


def test_regions_may_mirror_each_other(ldpm):
    soft = "regions = [" + ", ".join(f"{{ box = [{x}, 0, 0, {x + 15}, 60, 80], material.young_modulus = 15000 }}" for x in (0, 45)) + "]"
    summary = run(ldpm, job(PRISM, "x", 'kind = "compression", ends = "sliding", displacement = 0.02', soft)).summary
    assert summary["peak_load_N"] == approx(22_500 * 3600 * 0.02 / 80, rel=0.03)
