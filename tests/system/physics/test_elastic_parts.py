"""Lattices joined to finite elements, against closed forms."""

import itertools

import meshio
import numpy as np
import pytest
from lab import run
from pytest import approx

BAR = """
preset = "concrete-benchmark"
specimen = { shape = "box", size = [60, 60, 60] }
test = { kind = "tension", ends = "sliding", displacement = 0.01 }
solver.elastic = true
"""
BEAM = """
preset = "csl-ballatore"
specimen = { shape = "box", size = [330, 50, 80], notches = [{ face = "bottom", depth = 30 }] }
elastic.lattice_box = [115, 0, 0, 215, 50, 80]
[test]
kind = "three-point-bending"
displacement = 0.12
gauges = [{ name = "quarter", kind = "extension", from = [40, 25, 10], to = [100, 25, 10] }]
"""
LOOSE_TET = "*Node\n91, 0, 0, 100\n92, 9, 0, 100\n93, 0, 9, 100\n94, 0, 0, 109\n*Element, type=C3D4\n999, 91, 92, 93, 94\n"


def block_inp(side=60, cells=3):
    """A cube of tets, six to a cell."""
    points = list(itertools.product(range(cells + 1), repeat=3))
    lines = ["*Heading", "** Würfel", "*Node"]
    lines += [f"{i + 1}, {', '.join(str(side / cells * c) for c in point)}" for i, point in enumerate(points)]
    lines.append("*Element, type=C3D4")
    tets = itertools.product(itertools.product(range(cells), repeat=3), itertools.permutations(np.eye(3, dtype=int)))
    for number, (corner, steps) in enumerate(tets, 1):
        nodes = [points.index(tuple(point)) + 1 for point in np.cumsum([corner, *steps], axis=0)]
        lines.append(", ".join(map(str, [number, *nodes])))
    return "\n".join([*lines, "*Material, name=A", "*Elastic", "20000., 0.1", ""])


def stiffness(result):
    return result.summary["peak_stress_MPa"] / result.summary["displacement_at_peak_mm"]


def stresses(result):
    return meshio.read(result.folder / "snapshots/end-elastic.vtu").cell_data["stress"][0]


def test_a_coupled_bar_passes_the_patch_test(ldpm):
    job = BAR.replace("60, 60, 60", "60, 60, 240") + "elastic = { lattice_box = [0, 0, 80, 60, 60, 160], element_size = 20 }"
    result = run(ldpm, job)
    assert stiffness(result) == approx(result.summary["young_modulus_MPa"] / 240, rel=0.02)
    stress = stresses(result) / result.summary["peak_stress_MPa"]
    assert np.median(np.abs(stress - [0, 0, 1, 0, 0, 0]), axis=0) == approx(0, abs=0.03)


def test_a_tied_mesh_is_a_spring_in_series(ldpm, tmp_path):
    (tmp_path / "block.inp").write_text(block_inp())
    result = run(ldpm, BAR + 'elastic.meshes = [{ file = "block.inp", offset = [0, 0, 60] }]')
    assert 1 / stiffness(result) == approx(60 / result.summary["young_modulus_MPa"] + 60 / 20000, rel=0.01)
    assert stresses(result)[:, 2] == approx(result.summary["peak_stress_MPa"], rel=0.1)
    assert result.summary["volume_mm3"] == approx(2 * 60**3)


@pytest.mark.parametrize("ends", ["sliding", "fixed"])
def test_a_thicker_plate_adds_its_own_compliance(ldpm, ends):
    thin, thick = (run(ldpm, BAR, "--set", f"test.ends={ends}", "--set", f"test.plate={{ thickness = {t}, poisson_ratio = 0 }}", name=f"t{t}") for t in (60, 120))
    assert 1 / stiffness(thick) - 1 / stiffness(thin) == approx(2 * 60 / 200e3, rel=0.03)


def test_condensation_changes_no_result(ldpm):
    condensed, whole = (run(ldpm, BEAM, "--set", f"elastic.condense={wish}", name=wish) for wish in ("always", "never"))
    assert (condensed.summary["condensed_parts"], whole.summary["condensed_parts"]) == (2, 0)
    for column in ("load_N", "cmod_mm", "quarter_mm"):
        other = np.interp(whole.curve["displacement_mm"], condensed.curve["displacement_mm"], condensed.curve[column])
        assert np.sqrt(np.mean((other - whole.curve[column]) ** 2)) < 0.015 * whole.curve[column].max()
    assert np.abs(stresses(condensed) - stresses(whole)).max() < 0.1 * np.abs(stresses(whole)).max()
    assert condensed.summary["warnings"] == []


def test_a_pressure_acts_on_lattice_and_elements_alike(ldpm):
    job = """
        preset = "concrete-benchmark"
        specimen = { shape = "cylinder", diameter = 70, height = 160 }
        elastic.lattice_box = [-40, -40, 50, 40, 40, 110]
        test = { kind = "hydrostatic", pressure = 10 }"""
    summary = run(ldpm, job).summary
    assert summary["bulk_modulus_MPa"] == approx(summary["young_modulus_MPa"] / (3 - 6 * summary["poisson_ratio"]), rel=0.03)


def test_an_overstressed_part_is_named(ldpm):
    result = run(ldpm, BEAM, "--set", "elastic.lattice_box=[0, 0, 0, 60, 50, 80]")
    (warning,) = (warning for warning in result.summary["warnings"] if "elastic part" in warning)
    assert "past the strength of 2.2 MPa" in warning and "near [16" in warning


@pytest.mark.parametrize("encode", [
    lambda text: text.encode("utf-16"),
    lambda text: text.replace("\n", "\r\n\r\n").upper().encode("cp1252"),
    lambda text: text.lower().replace(", ", ",\t").encode("utf-8-sig"),
])
def test_an_inp_file_reads_alike_however_it_was_saved(ldpm, tmp_path, encode):
    job = BAR + 'elastic.meshes = [{ file = "block.inp", mirror = "z" }]\nsolver.steps = 50'
    curves = []
    for content in (block_inp().encode(), encode(block_inp())):
        (tmp_path / "block.inp").write_bytes(content)
        curves.append((run(ldpm, job, name=f"out{len(curves)}").folder / "curve.csv").read_bytes())
    assert curves[0] == curves[1]


@pytest.mark.parametrize("offset, old, new, words", [
    (30, "", "", "elastic.meshes[0] overlaps the specimen"),
    (57, "", "", "elastic.meshes[0] overlaps the specimen"),
    (60, "*Material", LOOSE_TET + "*Material", "elastic.meshes[0] has a separate piece at [0, 0, 160]"),
    (70, "", "", "elastic.meshes[0] does not touch the specimen"),
    (60, "C3D4", "C3D8R", "block.inp:68: has elements that are not C3D4"),
    (60, "\n1, 1, ", "\n1, 999, ", "block.inp:69: node 999 is not defined"),
    (60, "20000.", "3e10", "*Elastic needs E in MPa"),
])
def test_a_bad_mesh_is_refused(ldpm, tmp_path, offset, old, new, words):
    (tmp_path / "block.inp").write_text(block_inp().replace(old, new))
    (tmp_path / "job.toml").write_text(BAR + f'elastic.meshes = [{{ file = "block.inp", offset = [0, 0, {offset}] }}]')
    assert words in ldpm("check", "job.toml", expect=2).stderr


def test_a_mesh_in_metres_and_pascals_needs_its_unit(ldpm, tmp_path):
    job = BAR + 'elastic.meshes = [{ file = "block.inp", mirror = "z" }]\nsolver.steps = 200'
    (tmp_path / "block.inp").write_text(block_inp())
    expected = stiffness(run(ldpm, job, name="mm"))
    (tmp_path / "block.inp").write_text(block_inp(side=0.06).replace("20000.", "2.D10"))
    assert "elastic.meshes[0].unit makes the mesh 0.104 mm across" in ldpm("check", "mm.toml", expect=2).stderr
    assert stiffness(run(ldpm, job, "--set", "elastic.meshes[0].unit=m")) == approx(expected, rel=1e-4)
    # In inches it could be psi or ksi.
    (tmp_path / "block.inp").write_text(block_inp(side=60 / 25.4))
    assert "give young_modulus" in ldpm("check", "mm.toml", "--set", "elastic.meshes[0].unit=in", expect=2).stderr


def test_the_job_settles_a_doubtful_material(ldpm, tmp_path):
    (tmp_path / "block.inp").write_text(block_inp().replace("20000., 0.1", "20000., 0.1, 20\n9000., 0.1, 400"))
    job = BAR + 'elastic.meshes = [{ file = "block.inp", mirror = "z" }]\n'
    assert any("E = 20000 and ν = 0.1 were taken" in warning for warning in run(ldpm, job).summary["warnings"])
    settled = run(ldpm, job + "elastic.young_modulus = 9000\nelastic.poisson_ratio = 0.1")
    assert not any("block.inp" in warning for warning in settled.summary["warnings"])
