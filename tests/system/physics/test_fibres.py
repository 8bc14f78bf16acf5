"""Fibres in a lattice, against closed forms."""

import json
import tomllib

import numpy as np
import pytest
from lab import centres, refusal, run, snapshot
from pytest import approx

PRESETS = ("concrete-benchmark", "csl-ballatore")
CUBE = 'specimen = { shape = "box", size = [80, 80, 80] }\ntest = { kind = "tension", displacement = 0.001 }'
PRISM = """specimen = { shape = "box", size = [60, 50, 70], notches = [{ face = "left", depth = 10 }, { face = "right", depth = 10 }] }
test = { kind = "tension", displacement = 1 }
solver.accuracy = "draft"
"""
BEAM = """specimen = { shape = "box", size = [200, 40, 60], notches = [{ face = "bottom", depth = 15 }] }
elastic.lattice_box = [60, 0, 0, 140, 40, 60]
test = { kind = "en-14651", span = 180 }
solver.accuracy = "draft"
"""
STEEL = {"volume_fraction": 0.01, "length": 20, "diameter": 0.4, "bond_stress": 4}


def job(rest, preset=PRESETS[0], **keys):
    fibres = "\n".join(f"{key} = {json.dumps(value)}" for key, value in {**STEEL, **keys}.items() if value is not None)
    return f'preset = "{preset}"\n{rest}\n[[fibres]]\n{fibres}\n'


def directions(result):
    fibres = snapshot(result, "fibres")
    lines = np.diff(fibres.points[fibres.cells[0].data], axis=1)[:, 0]
    return fibres, lines / np.linalg.norm(lines, axis=1, keepdims=True)


@pytest.mark.parametrize("preset", PRESETS)
@pytest.mark.parametrize("diameter, length", [(0.4, 20), (0.03, 8)], ids=["one by one", "bundled"])
def test_a_unit_of_area_is_crossed_by_as_many_as_stereology_says(ldpm, preset, diameter, length):
    summary = run(ldpm, job(CUBE, preset, diameter=diameter, length=length, sawn=True)).summary
    assert summary["fibre_crossings_per_mm2"] == approx(0.01 / (2 * np.pi * diameter**2 / 4), rel=0.03)


def test_fibres_keep_their_dose_and_turn_along_cast_walls(ldpm):
    fibres, along = directions(run(ldpm, job(CUBE, volume_fraction=None, dosage="78.5 kg/m3")))
    assert len(along) * 20 * np.pi * 0.2**2 == approx(0.01 * 80**3, rel=0.04)
    assert fibres.points.min() > -1e-3 and fibres.points.max() < 80.001
    depth = np.minimum(centres(fibres)[:, 0], 80 - centres(fibres)[:, 0])
    assert np.abs(along[depth < 4, 0]).mean() < 0.2 and np.abs(along[depth > 10, 0]).mean() == approx(0.5, abs=0.05)


def test_a_notch_cuts_the_fibres_through_it(ldpm):
    notched = CUBE.replace("80] }", '80], notches = [{ face = "left", depth = 40, width = 2 }] }')
    fibres = snapshot(run(ldpm, job(notched, orientation="preferred", direction=[0, 0, 1])), "fibres")
    ends = fibres.points[fibres.cells[0].data]
    spans_it = (ends[:, 0, 2] - 40) * (ends[:, 1, 2] - 40) < 0
    assert spans_it.sum() > 100 and ends[spans_it, 0, 0].min() > 39.9


def test_orientations_and_regions(ldpm):
    _, along = directions(run(ldpm, job(CUBE, orientation="planar", direction=[0, 1, 0])))
    assert np.abs(along[:, 1]).max() < 1e-4 and np.abs(along[:, 0]).mean() == approx(2 / np.pi, abs=0.03)
    cap = CUBE + '\nregions = [{ name = "cap", box = [0, 0, 50, 80, 80, 80] }]'
    fibres, along = directions(run(ldpm, job(cap, orientation="preferred", direction=[2, 0, 0], spread=10, region="cap")))
    assert np.degrees(np.sqrt(np.mean(np.arccos(np.abs(along[:, 0]).clip(0, 1)) ** 2))) == approx(10, rel=0.1)
    assert centres(fibres)[:, 2].min() > 49.9


@pytest.mark.parametrize("preset", PRESETS)
def test_the_residual_load_grows_with_the_dose(ldpm, preset):
    results = [run(ldpm, job(PRISM, preset, volume_fraction=dose, snubbing=0), name=f"dose{i}") for i, dose in enumerate((0, 0.005, 0.01))]
    plain, half, whole = (result.curve["stress_MPa"][-1] for result in results)
    assert plain + 0.2 < half and whole - plain == approx(2 * (half - plain), rel=0.3)
    assert max(result.summary["energy_error"] for result in results) < 0.01
    # Friction over half of a fibre's length is the most that it can take.
    assert 0.8 < snapshot(results[2], "fibres").cell_data["stress"][0].max() / (2 * 4 * 20 / 0.4) < 1.02


def test_bundles_carry_what_their_fibres_would(ldpm):
    # At one volume fraction, τ0/d sets the stress of sliding fibres.
    stresses = []
    for diameter in (0.15, 0.05):
        text = job(PRISM, diameter=diameter, bond_stress=10 * diameter, young_modulus=2e6, spalling=1e9, sawn=True)
        stresses.append(np.mean([run(ldpm, text, "--set", f"seed={seed}").curve["stress_MPa"][-1] for seed in (1, 2)]))
    assert stresses[1] == approx(stresses[0], rel=0.1)


def test_no_fibres_are_plain_concrete_and_fibers_are_fibres(ldpm):
    plain = run(ldpm, f'preset = "{PRESETS[0]}"\n{PRISM}', name="plain")
    assert np.array_equal(run(ldpm, job(PRISM, volume_fraction=0).replace("fibres", "Fibers")).curve, plain.curve)


def test_a_compressive_strength_with_fibres_is_queried_but_not_in_its_own_fit(ldpm):
    crushed = """specimen = { shape = "box", size = [40, 40, 80] }
test = { kind = "compression", ends = "sliding", displacement = 1, until = { load_fallen_to = 0.9 } }"""
    assert run(ldpm, job(crushed, volume_fraction=0), name="plain").summary["warnings"] == []
    for dose in ({"volume_fraction": 0.005}, {"volume_fraction": None, "dosage": 40}):
        summary = run(ldpm, job(crushed, **dose)).summary
        assert "fibres confine" in summary["warnings"][0]

    (ldpm.folder / "prism.toml").write_text(job(crushed, **dose))
    measured = f'{{ compressive_strength = {0.9 * summary["compressive_strength_MPa"]} }}'
    (ldpm.folder / "fit.toml").write_text(f'parameters = ["shear_strength_ratio"]\ntests = [{{ job = "prism.toml", measured = {measured} }}]')
    assert "fibres confine" not in ldpm("fit", "fit.toml", "--out", "fitted").stderr


def test_threads_change_no_byte(ldpm):
    one, two = (run(ldpm, job(PRISM), "--threads", threads, name=f"t{threads}").folder for threads in (1, 2))
    assert all((one / file).read_bytes() == (two / file).read_bytes() for file in ("curve.csv", "snapshots/end-fibres.vtu"))


def test_en_14651_reads_the_curve_as_the_standard_says_and_a_fit_finds_the_bond_from_that(ldpm):
    results = [run(ldpm, job(BEAM), "--set", f"seed={seed}", name=f"beam{seed}") for seed in range(1, 7)]
    curve, summary = results[0].curve, results[0].summary
    stress = 3 * curve["load_N"] * 180 / (2 * 40 * 45**2)
    assert [summary[f"fR{j}_MPa"] for j in (1, 2, 3, 4)] == approx(np.interp([0.5, 1.5, 2.5, 3.5], curve["cmod_mm"], stress), rel=1e-3)
    assert summary["limit_of_proportionality_MPa"] == approx(stress[curve["cmod_mm"] <= 0.05].max(), rel=0.01)

    (ldpm.folder / "beam.toml").write_text(job(BEAM, bond_stress=2))
    figures = ", ".join(f"fR{j} = {np.mean([result.summary[f'fR{j}_MPa'] for result in results])}" for j in (1, 3))
    (ldpm.folder / "fit.toml").write_text(f'seeds = 6\ntests = [{{ job = "beam.toml", measured = {{ {figures} }} }}]')
    ldpm("fit", "fit.toml", "--out", "fitted")
    found = json.loads((ldpm.folder / "fitted/fit.json").read_text())["parameters"]["bond_stress"]
    assert found["value"] == approx(4, rel=0.2)
    assert tomllib.loads((ldpm.folder / "fitted/material.toml").read_text())["fibres"][0]["bond_stress"] == found["value"]


@pytest.mark.parametrize("keys, words", [
    ({"volume_fraction": 1}, "volume_fraction must be at least 0 and at most 0.15"),
    ({"volume_fraction": None}, "volume_fraction is missing"),
    ({"dosage": 40}, "dosage takes the place of"),
    ({"volume_fraction": None, "dosage": 5, "young_modulus": 4000}, "density is missing"),
    ({"length": 200}, "hardly a fibre fits"),
    ({"diameter": 8}, "over a fifth of the length"),
    ({"orientation": "planar"}, "direction is missing"),
    ({"region": "cap"}, 'region names "cap"'),
    ({"preset": "voronoi-concrete"}, 'does not apply to material.law = "voronoi-damage"'),
])
def test_faults_are_found_at_submission(ldpm, keys, words):
    assert words in refusal(ldpm, job(CUBE, **keys))


def test_en_14651_needs_its_notch(ldpm):
    assert "needs a beam with a notch" in refusal(ldpm, job('specimen = { shape = "box", size = [200, 40, 60] }\ntest = { kind = "en-14651", span = 180 }'))
