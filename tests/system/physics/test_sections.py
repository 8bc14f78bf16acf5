"""Strengths and fracture energies refer to the section that the specimen really has where it breaks."""

import numpy as np
import pytest
from lab import run
from pytest import approx


def job(specimen, test, more=""):
    return (f'preset = "concrete-benchmark"\nspecimen = {{ {specimen} }}\ntest = {{ {test} }}\n'
            f'solver.accuracy = "draft"\noutput.snapshots = false\n{more}')


def notched(*notches):
    """Each is a face, a depth and a position."""
    tables = (f'{{ face = "{face}", depth = {depth}, width = 4, position = {x} }}' for face, depth, x in notches)
    return f'shape = "box", size = [200, 25, 50], notches = [{", ".join(tables)}]'


def write_prism(path, cells, side, length):
    """An STL surface along x, whose section is the squares marked # in the rows of `cells`."""
    filled = {(y, z) for z, row in enumerate(reversed(cells.split())) for y, mark in enumerate(row) if mark == "#"}
    quads = []
    for y, z in sorted(filled):
        ring = [(y, z), (y + 1, z), (y + 1, z + 1), (y, z + 1)]
        quads += [[(1, *point) for point in ring], [(0, *point) for point in reversed(ring)]]
        for a, b, beside in zip(ring, ring[1:] + ring[:1], [(y, z - 1), (y + 1, z), (y, z + 1), (y - 1, z)]):
            if beside not in filled:
                quads.append([(0, *a), (0, *b), (1, *b), (1, *a)])
    lines = ["solid prism"]
    for quad in quads:
        for corners in ((0, 1, 2), (0, 2, 3)):
            vertices = [f"vertex {length * quad[k][0]} {side * quad[k][1]} {side * quad[k][2]}" for k in corners]
            lines += ["facet normal 0 0 0", "outer loop", *vertices, "endloop", "endfacet"]
    path.write_text("\n".join([*lines, "endsolid prism\n"]))
    return side * (np.array(sorted(filled)) + 0.5)


def modulus_of(centres, side):
    """The moment over the greatest tension, by the parallel-axis rule and unsymmetric bending."""
    arms = centres - centres.mean(axis=0)
    inertia = side**2 * arms.T @ arms + len(arms) * side**4 / 12 * np.eye(2)
    slope = np.linalg.solve(inertia, [0, -1])
    return 1 / (max(arms @ slope) + side / 2 * np.abs(slope).sum())


@pytest.mark.parametrize("cells, kind, arm", [
    ("### .#. ###", "three-point-bending", 35),
    ("### .#. .#.", "four-point-bending", 140 / 6),
    ("### #.# ###", "three-point-bending", 35),
    ("### #.# #.#", "four-point-bending", 140 / 6),
    ("### #.. #..", "three-point-bending", 35),
])
def test_the_modulus_of_rupture_is_the_moment_over_the_section_modulus(ldpm, cells, kind, arm):
    centres = write_prism(ldpm.folder / "beam.stl", cells, 20, 160)
    result = run(ldpm, job('shape = "stl", file = "beam.stl"', f'kind = "{kind}", span = 140, load = 500', "solver.steps = 20"))
    for key in ("flexural_strength_MPa", "nominal_strength_MPa"):
        assert result.summary[key] == approx(500 * arm / modulus_of(centres, 20), rel=1e-4)
    energy = 1000 * result.curve["dissipated_energy_Nmm"][-1] / (400 * len(centres))
    assert result.summary["fracture_energy_J_per_m2"] == approx(energy, rel=1e-4, abs=1e-9)


@pytest.mark.parametrize("notches, kind, arm, ligament", [
    ([("bottom", 25, 100)], "three-point-bending", 45, 25),
    ([("bottom", 25, 103)], "three-point-bending", 43.5, 25),
    ([("bottom", 6, 100), ("bottom", 30, 55)], "three-point-bending", 22.5, 20),
    ([("bottom", 6, 25)], "three-point-bending", 45, 50),
    ([("bottom", 15, 80), ("top", 10, 80)], "four-point-bending", 30, 25),
    ([("bottom", 25, 145)], "four-point-bending", 22.5, 25),
])
def test_the_figures_are_those_of_the_ligament_that_broke(ldpm, notches, kind, arm, ligament):
    result = run(ldpm, job(notched(*notches), f'kind = "{kind}", span = 180, displacement = 0.4, until.load_fallen_to = 0.7'))
    summary = result.summary
    assert summary["peak_reached"] and "cmod_mm" in result.curve.dtype.names
    assert summary["flexural_strength_MPa"] == approx(6 * summary["peak_load_N"] * arm / (25 * ligament**2), rel=0.003)
    energy = 1000 * result.curve["dissipated_energy_Nmm"][-1] / (25 * ligament)
    assert summary["fracture_energy_J_per_m2"] == approx(energy, rel=1e-6)


def test_shear_is_on_a_ligament_beside_the_middle(ldpm):
    test = 'kind = "four-point-shear", span = 180, inner_span = 60, load = 100'
    summary = run(ldpm, job(notched(("bottom", 10, 105), ("top", 10, 105)), test)).summary
    assert summary["shear_strength_MPa"] == approx(100 * (180 - 60) / (180 + 60) / (25 * 30))


@pytest.mark.parametrize("position, area", [(8, 900), (30, 720)])
def test_a_notch_in_the_grips_is_no_ligament(ldpm, position, area):
    specimen = f'shape = "box", size = [30, 30, 80], notches = [{{ face = "left", depth = 6, width = 4, position = {position} }}]'
    summary = run(ldpm, job(specimen, 'kind = "tension", grip_length = 20, load = 100')).summary
    assert summary["tensile_strength_MPa"] == approx(100 / area)


def test_a_ring_has_no_splitting_strength(ldpm):
    write_prism(ldpm.folder / "ring.stl", "### #.# ###", 20, 60)
    summary = run(ldpm, job('shape = "stl", file = "ring.stl"', 'kind = "splitting", load = 100')).summary
    assert "splitting_strength_MPa" not in summary and "has a hole or a notch" in summary["warnings"][0]
