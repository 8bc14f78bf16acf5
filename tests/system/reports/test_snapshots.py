"""Snapshots and `ldpm mesh`, read by meshio and checked against closed forms."""

import csv
import json
import tomllib
from xml.etree import ElementTree

import meshio
import numpy as np
import pytest
from lab import imported_job, run
from pytest import approx

SIDE = 40  # of the tiny cube, mm
TENSION = ("--set", "test.kind=tension", "--set", "test.ends=fixed")


def grid(result, name):
    return meshio.read(result.folder / "snapshots" / f"{name}.vtu")


def index(result):
    with (result.folder / "snapshots" / "index.csv").open() as file:
        return {row.pop("name"): {key: float(value) for key, value in row.items()} for row in csv.DictReader(file)}


def tet_volumes(mesh):
    corners = mesh.points[mesh.cells_dict["tetra"]].astype(float)
    return np.linalg.det(corners[:, 1:] - corners[:, :1]) / 6


def area_vectors(mesh):
    corners = mesh.points[mesh.cells_dict["triangle"]].astype(float)
    return np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]) / 2


def test_the_index_lists_files_that_open(ldpm, tiny_job):
    result = run(ldpm, tiny_job, "--set", "output.snapshot_count=3", "--set", "output.cells=true")
    rows = index(result)
    assert rows.keys() == {"0001", "0002", "0003", "peak", "end"}
    assert rows["peak"]["load_N"] == approx(result.summary["peak_load_N"])
    entries = [entry.attrib for entry in ElementTree.parse(result.folder / "snapshots.pvd").iter("DataSet")]
    times = [float(entry["timestep"]) for entry in entries if entry["part"] == "0"]
    assert times == approx(sorted({row["time_s"] for row in rows.values()})) and len(entries) == 3 * len(times)
    for entry in entries:
        assert np.isfinite(meshio.read(result.folder / entry["file"]).point_data["displacement"]).all()

    # Each cell moves rigidly with its node.
    cells, particles = grid(result, "end-cells"), grid(result, "end-particles")
    node, corner = cells.cell_data["node"][0], cells.cells_dict["tetra"][:, 1]
    turn = np.cross(particles.point_data["rotation"][node], cells.points[corner] - particles.points[node])
    assert np.allclose(cells.point_data["displacement"][corner], particles.point_data["displacement"][node] + turn, atol=1e-5)


def test_the_particles_carry_the_load_at_the_peak(ldpm, tiny_job):
    result = run(ldpm, tiny_job, "--set", "test.ends=sliding", "--set", "test.displacement=0.2")
    assert index(result)["peak"]["time_s"] < index(result)["end"]["time_s"]
    particles = grid(result, "peak-particles")
    stress, volume = particles.point_data["stress"], particles.point_data["cell_volume"]
    expected = result.summary["peak_load_N"] / SIDE**2
    assert np.average(stress, axis=0, weights=volume) == approx([0, 0, -expected, 0, 0, 0], abs=0.01 * expected)
    # Equilibrium holds for every layer too, which the mean alone does not show.
    for layer in (particles.points[:, 2] < SIDE / 2, particles.points[:, 2] >= SIDE / 2):
        assert np.average(stress[layer, 2], weights=volume[layer]) == approx(-expected, rel=0.03)
    top = particles.points[:, 2] == SIDE
    travel = -particles.point_data["displacement"][top, 2]
    assert travel == approx(result.summary["displacement_at_peak_mm"], rel=0.02)


def test_a_tension_crack_opens_by_the_travel(ldpm, tiny_job):
    cracks = grid(run(ldpm, tiny_job, *TENSION, "--set", "test.displacement=0.4"), "end-cracks")
    opening, normal = cracks.cell_data["crack_opening"][0], cracks.cell_data["normal_opening"][0]
    assert np.sum(opening * np.abs(area_vectors(cracks)[:, 2])) / SIDE**2 == approx(0.4, rel=0.15)
    assert np.median(opening[opening > 0.2]) == approx(0.4, rel=0.03)
    assert (normal <= opening * 1.0001).all()


def test_compaction_is_the_strain_that_the_stress_does_not_explain(ldpm, tiny_job):
    flags = ("test.kind=uniaxial-strain", "test.displacement=1.2", "output.min_opening=0")
    result = run(ldpm, tiny_job, *(word for flag in flags for word in ("--set", flag)))
    cracks, particles = grid(result, "end-cracks"), grid(result, "end-particles")
    assert len(cracks.cells_dict["triangle"]) == result.summary["facets"]
    # Over all directions the mean normal strain is a third of the axial one, and the mean normal stress the pressure.
    stress = np.average(particles.point_data["stress"], axis=0, weights=particles.point_data["cell_volume"])
    modulus = tomllib.loads((result.folder / "job.toml").read_text())["material"]["normal_modulus"]
    areas = np.linalg.norm(area_vectors(cracks), axis=1)
    expected = 1.2 / SIDE / 3 + stress[:3].mean() / modulus
    assert np.average(cracks.cell_data["compaction"][0], weights=areas) == approx(expected, rel=0.15)


def test_an_intact_specimen_has_no_cracks(ldpm, tiny_job):
    cracks = grid(run(ldpm, tiny_job, "--set", "test.displacement=0.002"), "end-cracks")
    assert cracks.cell_data["crack_opening"][0] == approx([0], abs=1e-6)


def test_intervals_of_travel(ldpm, tiny_job):
    rows = index(run(ldpm, tiny_job, "--set", "output.displacement_interval=0.04"))
    assert [row["displacement_mm"] for name, row in rows.items() if name.isdigit()] == approx([0.04, 0.08, 0.12], abs=0.003)
    both = ("--set", "output.time_interval=1", "--set", "output.snapshot_count=2")
    assert "give only one" in ldpm("check", "out.toml", *both, expect=2).stderr


def test_snapshots_are_the_same_on_any_number_of_threads(ldpm, tiny_job):
    one, two = (run(ldpm, tiny_job, "--threads", n, name=f"threads{n}").folder / "snapshots" for n in (1, 2))
    assert len(list(one.iterdir())) == 7
    assert all(file.read_bytes() == (two / file.name).read_bytes() for file in one.iterdir())


def test_an_unstable_run_keeps_its_end(ldpm, tiny_job):
    result = run(ldpm, tiny_job, "--set", "solver.step_factor=2", expect=1)
    assert len(grid(result, "end-particles").points) == result.summary["nodes"]


def test_a_reused_folder_keeps_no_stale_snapshot(ldpm, tiny_job):
    folder = run(ldpm, tiny_job, "--set", "output.snapshot_count=2").folder
    (folder / "snapshots" / "mine.vtu").write_text("the user's own")
    assert "out/snapshots.pvd" in ldpm("run", "out.toml", "--out", "out").stdout
    assert not list(folder.glob("snapshots/0*"))
    run(ldpm, tiny_job, "--set", "output.snapshots=false")
    assert [file.name for file in folder.glob("snapshots/*")] == ["mine.vtu"]
    assert not (folder / "snapshots.pvd").exists()


@pytest.fixture
def meshed(ldpm, tiny_job):
    (ldpm.folder / "specimen.toml").write_text(tiny_job.split("[test]")[0])
    assert "mesh/sieve.svg" in ldpm("mesh", "specimen.toml", "--out", "mesh").stdout
    return ldpm.folder / "mesh"


def test_only_a_mesh_needs_no_test(ldpm, meshed):
    assert not (meshed / "curve.csv").exists()
    assert "test is missing" in ldpm("check", "specimen.toml", expect=2).stderr


def test_tets_and_cells_fill_the_specimen(meshed):
    summary = json.loads((meshed / "summary.json").read_text())
    particles, tets, cells = (meshio.read(meshed / f"{name}.vtu") for name in ("particles", "tets", "cells"))
    assert np.count_nonzero(particles.point_data["diameter"]) == summary["particles"]
    assert (tet_volumes(tets).sum(), tet_volumes(cells).sum(), summary["volume_mm3"]) == approx([SIDE**3] * 3, rel=1e-4)
    volumes = np.bincount(cells.cell_data["node"][0], tet_volumes(cells))
    assert volumes == approx(particles.point_data["cell_volume"], rel=1e-4)


def test_the_sieve_curve_follows_fuller(ldpm, meshed):
    # Some 700 particles, so that chance moves the curve by about 0.01.
    ldpm("mesh", "specimen.toml", "--out", "mesh", "--set", "specimen.size=[100,100,100]", "--set", "output.snapshots=false")
    sieve = np.genfromtxt(meshed / "sieve.csv", delimiter=",", names=True)
    exponent = tomllib.loads((meshed / "job.toml").read_text())["mix"]["fuller_exponent"]
    assert sieve["target_passing"] == approx((sieve["size_mm"] / sieve["size_mm"][-1]) ** exponent, abs=1e-5)
    assert sieve["sampled_passing"] == approx(sieve["target_passing"], abs=0.025)
    assert len(ElementTree.parse(meshed / "sieve.svg").findall(".//{*}polyline")) == 2


def test_a_mesh_imports_again_to_the_same_curve(ldpm, meshed, tiny_job):
    generated = run(ldpm, tiny_job, *TENSION, "--set", "test.displacement=0.02", name="generated")
    imported = run(ldpm, imported_job(meshed, "tension", 0.02), name="imported")
    assert (generated.folder / "curve.csv").read_bytes() == (imported.folder / "curve.csv").read_bytes()
    ldpm("mesh", "imported.toml", "--out", "again")
    assert (ldpm.folder / "again/cells.vtu").read_bytes() == (meshed / "cells.vtu").read_bytes()


def test_the_compact_form_holds_the_facets_of_the_vtk_file(ldpm, tiny_job):
    folder = run(ldpm, tiny_job).folder / "snapshots"
    data = (folder / "end.view").read_bytes()
    start = 12 + int.from_bytes(data[8:12], "little")
    header = json.loads(data[12:start])

    def array(name):
        entry = header["arrays"][name]
        values = np.frombuffer(data, entry["type"], entry["length"], start + entry["offset"])
        return entry.get("low", 0) + entry.get("step", 1) * values

    cracks = meshio.read(folder / "end-cracks.vtu")
    openings = cracks.cell_data["crack_opening"][0]
    assert data[:8] == b"LDPMVIEW" and header["damaged_facets"] == len(openings)
    assert np.sort(array("crack_opening")) == approx(np.sort(openings), abs=1e-4 * openings.max())
    widest = cracks.points[cracks.cells_dict["triangle"][np.argmax(openings)]]
    assert array("facet_corners").reshape(-1, 3, 3)[np.argmax(array("crack_opening"))] == approx(widest, abs=1e-3)
    skin = array("node_position").reshape(-1, 3)[array("skin").reshape(-1, 3)]
    assert np.linalg.det(skin).sum() / 6 == approx(40**3, rel=1e-3)
