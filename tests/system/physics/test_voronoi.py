"""The static Voronoi model. docs/validation/ has the paper's studies."""

import json

import meshio
import numpy as np
import pytest
from harness import ROOT
from lab import Result, run
from pytest import approx

CUBE = """
preset = "voronoi-concrete"
specimen = { shape = "box", size = [60, 60, 60] }
test = { kind = "tension", ends = "sliding", displacement = 0.002 }
"""
BEAM = """
preset = "voronoi-concrete"
specimen = { shape = "box", size = [300, 40, 80], notches = [{ face = "bottom", depth = 25 }] }
test = { kind = "three-point-bending", control = "cmod", displacement = 0.06 }
"""
ADAPTIVE = "voronoi = { adaptive = true, fine_radius = 35, coarse_radius = 60 }"


def test_equal_springs_pass_the_patch_test(ldpm):
    result = run(ldpm, CUBE, "--set", "material.alpha=1", "--set", "solver.elastic=true")
    assert (result.summary["young_modulus_MPa"], result.summary["poisson_ratio"]) == approx((48000, 0), rel=1e-5, abs=1e-5)
    # The springs at the platens get their areas from nodes, and so only roughly those of the cells' faces.
    assert result.summary["peak_stress_MPa"] == approx(48000 * 0.002 / 60, rel=0.03)


def test_a_pressure_meets_the_bulk_modulus_of_the_contacts(ldpm):
    job = CUBE.replace('"tension", ends = "sliding", displacement = 0.002', '"hydrostatic", pressure = 5')
    particles = meshio.read(run(ldpm, job).folder / "snapshots/end-particles.vtu")
    inside = np.all(np.abs(particles.points - 30) < 15, axis=1)
    assert particles.point_data["stress"][inside, :3].mean() == approx(-5, rel=0.03)


def test_refinement_keeps_the_mean_strength(ldpm):
    def mean_peak(job):  # On so small a beam, seeds scatter by about 8%.
        flags = ("--set", "test.displacement=0.025", "--set", "output.snapshots=false")
        return np.mean([run(ldpm, job, "--set", f"seed={seed}", *flags).summary["peak_load_N"] for seed in range(1, 7)])

    assert mean_peak(BEAM + ADAPTIVE) == approx(mean_peak(BEAM), rel=0.1)


def test_the_notch_controls_a_beam_and_the_curve_records_refinements(ldpm):
    fine, adaptive = run(ldpm, BEAM, name="fine"), run(ldpm, BEAM + ADAPTIVE)
    for result in (fine, adaptive):
        assert result.curve["cmod_mm"] == approx(0.06 * result.curve["time_s"], abs=1e-8)
        assert result.summary["final_load_ratio"] < 0.8 and result.summary["warnings"] == []
        assert result.summary["energy_error"] < 0.005
    freedom = adaptive.curve["degrees_of_freedom"] / fine.summary["degrees_of_freedom"]
    assert freedom[0] < 0.25 < freedom[-1] < 0.7
    assert np.array_equal(np.diff(freedom) != 0, np.diff(adaptive.curve["refinements"]) > 0)
    cracks = meshio.read(adaptive.folder / "snapshots/end-cracks.vtu")
    assert np.median(cracks.points[:, 0]) == approx(150, abs=15) and cracks.cell_data["damage"][0].max() > 0.9


def test_threads_change_no_byte(ldpm):
    one, two = (run(ldpm, BEAM + ADAPTIVE, "--threads", n, name=f"out{n}") for n in (1, 2))
    assert (one.folder / "curve.csv").read_bytes() == (two.folder / "curve.csv").read_bytes()


def test_a_gauge_follows_snap_back(ldpm):
    job = """
        preset = "voronoi-concrete"
        specimen = { shape = "box", size = [40, 30, 1600], notches = [{ face = "left", depth = 6 }, { face = "right", depth = 6 }] }
        elastic.lattice_box = [0, 0, 760, 40, 30, 840]
        [test]
        kind = "tension"
        control = "across"
        displacement = 0.04
        gauges = [{ name = "across", kind = "extension", from = [20, 15, 750], to = [20, 15, 850] }]"""
    curve = run(ldpm, job).curve
    assert np.all(np.diff(curve["across_mm"]) > 0)
    assert np.max(np.maximum.accumulate(curve["displacement_mm"]) - curve["displacement_mm"]) > 0.1 * curve["displacement_mm"].max()


def test_a_load_that_cannot_be_carried_is_reported(ldpm, tmp_path):
    (tmp_path / "job.toml").write_text(CUBE.replace("displacement = 0.002", "load = 20000"))
    assert "did not converge" in ldpm("run", "job.toml", "--out", "out", expect=1).stderr
    assert 1.5 < Result.read(tmp_path / "out").summary["peak_stress_MPa"] < 3.5


def test_an_stl_shape_is_filled_and_passes_the_patch_test(ldpm, tmp_path):
    job = f"""preset = "voronoi-concrete"
              specimen = {{ shape = "stl", file = '{ROOT}/examples/hollow-block.stl' }}
              material.alpha = 1
              solver.elastic = true
              test = {{ kind = "tension", ends = "sliding", displacement = 0.002 }}"""
    result = run(ldpm, job)
    summary = result.summary
    volumes = meshio.read(result.folder / "snapshots/end-particles.vtu").point_data["cell_volume"]
    assert volumes.sum() == approx(summary["volume_mm3"], rel=0.01)
    assert summary["young_modulus_MPa"] == approx(48000, rel=0.02)
    assert summary["peak_stress_MPa"] / summary["strain_at_peak"] == approx(48000, rel=0.03)


def test_a_sliding_platen_drags_with_the_friction_law(ldpm):
    result = run(ldpm, """preset = "voronoi-concrete"
        specimen = { shape = "box", size = [60, 60, 40] }
        solver = { elastic = true, steps = 80 }
        [test]
        kind = "custom"
        supports = [{ on = { face = "bottom" } }]
        platens = [{ name = "lid", on = { face = "top" }, contact = "friction" }]
        stages = [{ actions = [{ on = "lid", load = 50000 }] }, { actions = [{ on = "lid", dof = "ux", displacement = 2 }] }]""")
    curve = result.curve[result.curve["displacement_mm"] > 0.3]
    assert curve["load_N"] == approx(50000 * (0.015 + (0.13 - 0.015) * 1.3 / (1.3 + curve["displacement_mm"])), rel=0.03)
    assert result.summary["energy_error"] < 0.01


def test_friction_gives_a_strength_between_those_of_sliding_and_fixed_ends(ldpm):
    job = CUBE.replace('"tension"', '"compression"').replace("0.002", "0.07")
    loads = [run(ldpm, job, "--set", f"test.ends={ends}", "--set", "voronoi.min_distance=14").summary["peak_load_N"] for ends in ("sliding", "friction", "fixed")]
    assert loads[0] < loads[1] < loads[2]


def test_cells_can_be_had_without_solving(ldpm, tmp_path):
    (tmp_path / "job.toml").write_text(CUBE)
    ldpm("mesh", "job.toml", "--out", "mesh")
    cells = meshio.read(tmp_path / "mesh/cells.vtu")
    corners = cells.points[cells.cells_dict["tetra"]].astype(float)
    assert np.linalg.det(corners[:, 1:] - corners[:, :1]).sum() / 6 == approx(60**3, rel=1e-4)
    assert json.loads((tmp_path / "mesh/summary.json").read_text())["volume_mm3"] == approx(60**3)


@pytest.mark.parametrize("settings, words", [
    (["mix.min_size=4"], 'mix.min_size does not apply to material.law = "voronoi-damage"'),
    (["solver.mode=dynamic"], 'solver.mode does not apply to material.law = "voronoi-damage"'),
    (["test.control=cmod"], "must name for control a gauge"),
    (["voronoi.min_distance=40"], "must be at most 30 mm"),
    (["voronoi.adaptive=true", "voronoi.fine_radius=20"], "must be at least 30 mm"),
])
def test_what_the_model_cannot_do_is_refused(ldpm, tmp_path, settings, words):
    (tmp_path / "job.toml").write_text(CUBE)
    assert words in ldpm("check", "job.toml", *(word for setting in settings for word in ("--set", setting)), expect=2).stderr
