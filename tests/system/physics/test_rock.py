"""The sandstone preset against the paper's figures, on one seed. docs/validation/ has the full study."""

import json
from xml.etree import ElementTree

import meshio
import numpy as np
from harness import ROOT
from lab import rock_job, run
from pytest import approx


def test_grains_have_the_papers_number_and_size(ldpm, tmp_path):
    ldpm("mesh", ROOT / "examples/sandstone-triaxial.toml", "--out", "mesh")
    summary = json.loads((tmp_path / "mesh/summary.json").read_text())
    assert summary["nodes"] == approx(3400, rel=0.1)
    assert summary["cell_diameter_mean_mm"] == approx(0.22, rel=0.1)
    sizes = np.genfromtxt(tmp_path / "mesh/cell-sizes.csv", delimiter=",", names=True)
    assert np.interp(0.5, sizes["count_passing"], sizes["diameter_mm"]) == approx(summary["cell_diameter_mean_mm"], rel=0.05)
    assert sizes["volume_passing"][-1] == 1


def test_pressure_closes_fissures_then_collapses_pores(ldpm):
    result = run(ldpm, rock_job('kind = "hydrostatic", pressure = 280', 1.6, 1.6))

    def slope(low, high):
        return (high - low) / np.ptp(np.interp((low, high), result.curve["stress_MPa"], result.curve["strain"]))

    bulk = 27155 / 3
    assert slope(1, 6) == approx(0.34 * bulk, rel=0.1)
    assert result.summary["bulk_modulus_MPa"] == approx(bulk, rel=0.05)
    assert slope(150, 170) < 0.15 * bulk and slope(240, 275) > 2 * slope(150, 170)


def test_unconfined_and_tensile_strength(ldpm):
    crushed = run(ldpm, rock_job('kind = "compression", ends = "sliding", displacement = 0.015'), name="crushed")
    assert crushed.summary["compressive_strength_MPa"] == approx(25, rel=0.2)
    pulled = run(ldpm, rock_job('kind = "tension", displacement = 0.003'), name="pulled")
    assert pulled.summary["tensile_strength_MPa"] == approx(3, rel=0.2)


def test_a_sweep_over_confinement_plots_the_yield_cap(ldpm, tmp_path):
    (tmp_path / "job.toml").write_text(rock_job('kind = "triaxial", pressure = 1, displacement = 0.02', 1.2, 1.2))
    ldpm("run", "job.toml", "--sweep", "test.pressure=10,60,120", "--out", "cap")
    table = np.genfromtxt(tmp_path / "cap/results.csv", delimiter=",", names=True)
    low, middle, high = table["yield_q_MPa_mean"]
    assert low < middle > high
    assert np.all(np.diff(table["dilatancy_ratio_mean"]) > 0)
    for name in ("yield.svg", "dilatancy.svg"):
        assert len(ElementTree.parse(tmp_path / "cap" / name).findall(".//{*}circle")) == 3


def test_pores_collapse_with_the_volume_as_in_the_papers_figure_8(ldpm):
    job = rock_job('kind = "triaxial", pressure = 80, displacement = 0.16, until = { gauge = "eps_v", above = 0.043 }', 1.6, 1.6)
    by_volume = run(ldpm, job).curve[-1]
    assert by_volume["eps_v"] == approx(0.043, rel=0.01) and by_volume["q_MPa"] == approx(3 * (103 - 80), rel=0.15)
    assert run(ldpm, job, "--set", "material.deviatoric_coupling=1").curve["q_MPa"][-1] > by_volume["q_MPa"]


def test_a_triaxial_test_speaks_of_p_and_q(ldpm):
    result = run(ldpm, rock_job('kind = "triaxial", pressure = 100, displacement = 0.03', 1.6, 1.6))
    curve, summary = result.curve, result.summary
    assert curve["p_MPa"] == approx(curve["pressure_MPa"] + curve["q_MPa"] / 3, abs=1e-5)
    assert curve["eps_v"] == approx(-curve["volumetric_strain"])
    assert summary["yield_p_MPa"] == approx(100 + summary["yield_q_MPa"] / 3)
    assert summary["yield_q_MPa"] < summary["peak_stress_MPa"] and summary["dilatancy_ratio"] > 0
    facets = {name: data[0] for name, data in meshio.read(result.folder / "snapshots/end-cracks.vtu").cell_data.items()}
    assert np.all(facets["compactive_strain"] >= facets["compaction"] * 0.999)
    assert np.all((facets["total_opening"] > 0) != (facets["compactive_strain"] > 0))
