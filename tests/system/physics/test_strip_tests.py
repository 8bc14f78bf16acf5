"""Bending and splitting tests, on our own shapes and on surfaces from files."""

import meshio
import numpy as np
import pytest
from lab import run
from pytest import approx


def job(specimen, test, more=""):
    return f'preset = "concrete-benchmark"\nspecimen = {{ {specimen} }}\ntest = {{ {test} }}\n{more}'


def write_prism(path, outline, thickness, axes, turn=np.eye(3)):
    """A convex outline, drawn in the first two of `axes` and extruded along the third."""
    count = len(outline)
    points = np.zeros((2 * count, 3))
    points[:, axes] = [(*corner, level) for level in (0, thickness) for corner in outline]
    faces = [face for k in range(1, count - 1) for face in ((0, k + 1, k), (count, count + k, count + k + 1))]
    for k in range(count):
        after = (k + 1) % count
        faces += [(k, after, count + after), (k, count + after, count + k)]
    meshio.write_points_cells(path, points @ turn, [("triangle", np.array(faces))])


def arc(radius, angles):
    return [(radius * np.cos(angle), radius * np.sin(angle)) for angle in angles]


def test_four_point_bending_follows_beam_theory(ldpm):
    bend = 'kind = "four-point-bending", span = 360, displacement = 0.05, gauges = [{ name = "twin", kind = "load", of = "twin" }]'
    result = run(ldpm, job('shape = "box", size = [400, 30, 40]', bend, "solver.elastic = true"))
    last = result.curve[-1]
    assert last["displacement_mm"] == approx(0.05) and last["twin_N"] == approx(last["load_N"] / 2)
    assert last["stress_MPa"] == approx(last["load_N"] * 360 / (30 * 40**2))
    # Shear and the strips' bedding add a few percent to the travel, and the coarse lattice is a little stiff in bending.
    assert last["stress_MPa"] / last["strain"] == approx(result.summary["young_modulus_MPa"], rel=0.08)


def test_four_point_bending_gives_the_modulus_of_rupture(ldpm):
    bend = 'kind = "four-point-bending", span = 150, inner_span = 60, displacement = 0.1'
    summary = run(ldpm, job('shape = "box", size = [175, 30, 50]', bend)).summary
    assert summary["flexural_strength_MPa"] == approx(1.5 * summary["peak_load_N"] * 90 / (30 * 50**2), rel=1e-3)
    assert summary["warnings"] == []


def test_a_half_disc_bends_alike_as_a_shape_and_as_a_file(ldpm):
    write_prism(ldpm.folder / "half.stl", arc(50, np.linspace(0, np.pi, 33)), 30, [0, 2, 1])
    own = run(ldpm, job('shape = "half-disc", diameter = 100, thickness = 30', 'kind = "semi-circular-bend", displacement = 0.06'), name="own")
    filed = run(ldpm, job('shape = "stl", file = "half.stl"', 'kind = "three-point-bending", displacement = 0.06'))
    assert own.summary["volume_mm3"] == approx(np.pi * 50**2 / 2 * 30, rel=1e-3)
    assert own.summary["span_mm"] == approx(80, rel=0.01)
    assert filed.summary["peak_load_N"] == approx(own.summary["peak_load_N"], rel=0.15)  # two random packings


@pytest.mark.parametrize("axes", [[0, 1, 2], [0, 2, 1], [1, 2, 0]])
def test_a_disc_splits_alike_on_any_axis(ldpm, axes):
    write_prism(ldpm.folder / "disc.stl", arc(40, np.linspace(0, 2 * np.pi, 48, endpoint=False)), 30, axes)
    split = 'kind = "splitting", displacement = 0.12'
    own = run(ldpm, job('shape = "cylinder", diameter = 80, height = 30', split), name="own").summary
    filed = run(ldpm, job('shape = "stl", file = "disc.stl"', split)).summary
    assert filed["splitting_strength_MPa"] == approx(2 * filed["peak_load_N"] / (np.pi * 80 * 30), rel=0.01)
    assert filed["splitting_strength_MPa"] == approx(own["splitting_strength_MPa"], rel=0.15)  # two random packings


def test_a_slanted_disc_is_refused(ldpm):
    slant = np.array([[1, 0, 0], [0, 0.8, 0.6], [0, -0.6, 0.8]])
    write_prism(ldpm.folder / "disc.stl", arc(40, np.linspace(0, 2 * np.pi, 48, endpoint=False)), 30, [0, 1, 2], slant)
    (ldpm.folder / "job.toml").write_text(job('shape = "stl", file = "disc.stl"', 'kind = "splitting", displacement = 0.1'))
    assert "round wall about x, y or z" in ldpm("check", "job.toml", expect=2).stderr


def test_a_chamfer_is_no_neck(ldpm):
    corners = [(3, 0), (57, 0), (60, 3), (60, 77), (57, 80), (3, 80), (0, 77), (0, 3)]
    write_prism(ldpm.folder / "block.stl", corners, 40, [0, 2, 1])
    result = run(ldpm, job('shape = "stl", file = "block.stl"', 'kind = "compression", displacement = 0.01'))
    assert result.summary["peak_load_N"] / result.summary["peak_stress_MPa"] == approx(60 * 40, rel=0.01)
