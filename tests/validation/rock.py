"""The sandstone preset beside its paper's values."""

import json

import numpy as np
from lab import rock_job
from pictures import draw_cracks
from seeds import SEEDS, figures, near, runs, spread
from study import Study, study

BULK = 27155 / 3


def triaxial(pressure: float, strain: float, diameter: float = 2.4, height: float = 2.4) -> str:
    return rock_job(f'kind = "triaxial", pressure = {pressure}, displacement = {strain * height}', diameter, height)


@study
def sandstone_grains(s: Study) -> None:
    rows = []
    for diameter, height, published in ((2.4, 2.4, 3400), (4.8, 9.6, 39600)):
        (s.ldpm.folder / "core.toml").write_text(triaxial(0, 0.01, diameter, height))
        meshes = []
        for seed in SEEDS:
            s.ldpm("mesh", "core.toml", "--set", f"seed={seed}", "--set", "output.snapshots=false", "--out", "mesh")
            meshes.append(json.loads((s.ldpm.folder / "mesh/summary.json").read_text()))
        grains = [mesh["nodes"] for mesh in meshes]
        rows.append((f"grains in {diameter} × {height} mm", f"{published:,}", spread(grains, 0)))
        s.claim(near(grains, published, 0.1), f"{published} grains")
    for word, published in (("mean", 220), ("min", 145), ("max", 305)):
        sizes = [1000 * mesh[f"cell_diameter_{word}_mm"] for mesh in meshes]
        rows.append((f"{word} diameter of its interior cells (µm)", published, spread(sizes, 0)))
        s.claim(word != "mean" or near(sizes, published, 0.1), "cells near 220 µm")
    s.table(("", "paper", "ldpm"), rows)


@study
def sandstone_strength(s: Study) -> None:
    left, middle, right = s.panels(3)
    pressed = runs(s, rock_job('kind = "hydrostatic", pressure = 280'))
    curves = [result.curve for result in pressed]

    def slopes(low: float, high: float) -> list[float]:
        return [(high - low) / np.ptp(np.interp((low, high), c["stress_MPa"], c["strain"])) for c in curves]

    def collapse(curve: np.ndarray, bulk: float) -> float:
        slack = curve["strain"] - curve["stress_MPa"] / bulk
        slack -= np.interp(70, curve["stress_MPa"], slack)
        return curve["stress_MPa"][np.argmax((slack > 0.0005) & (curve["stress_MPa"] > 70))]

    bulk = figures(pressed, "bulk_modulus_MPa")
    onsets = [collapse(*pair) for pair in zip(curves, bulk)]
    crushed = runs(s, rock_job('kind = "compression", ends = "sliding", displacement = 0.02'))
    bonded = runs(s, rock_job('kind = "compression", displacement = 0.02'))
    pull = rock_job('kind = "tension", displacement = 0.3, until = { load_fallen_to = 0.02 }')
    pulled, tougher = runs(s, pull), runs(s, pull, {"material.fracture_energy": 0.03})
    s.table(("", "paper", "ldpm"), (
        ("bulk modulus of the toe, 1 to 6 MPa (MPa)", f"β1·EN/3 = {0.34 * BULK:,.0f}", spread(slopes(1, 6), 0)),
        ("bulk modulus (MPa)", f"EN/3 = {BULK:,.0f}", spread(bulk, 0)),
        ("collapse, at 0.05% beyond the linear part (MPa)", "σc0 = 148", spread(onsets)),
        ("slope from 150 to 170 MPa, and from 240 to 275 (MPa)", "", f"{spread(slopes(150, 170), 0)}; {spread(slopes(240, 275), 0)}"),
        ("unconfined strength (MPa)", 25, spread(figures(crushed, "peak_stress_MPa"))),
        ("the same with fixed ends", "", spread(figures(bonded, "peak_stress_MPa"))),
        ("tensile strength, fixed ends (MPa)", 3, spread(figures(pulled, "peak_stress_MPa"), 2)),
        ("fracture energy with ℓt = 100 mm (J/m²)", 33, spread(figures(pulled, "fracture_energy_J_per_m2"))),
        ("the same with Gt = 30 J/m²", 33, spread(figures(tougher, "fracture_energy_J_per_m2"))),
    ))
    s.claim(near(bulk, BULK, 0.05) and 120 < np.mean(onsets) < 148, "K is EN/3, and collapse a little below σc0")
    s.claim(near(figures(crushed, "peak_stress_MPa"), 25, 0.2), "the unconfined strength is 25 MPa")
    s.claim(near(figures(pulled, "peak_stress_MPa"), 3, 0.2), "the tensile strength is 3 MPa")
    left.plot(100 * curves[0]["strain"], curves[0]["stress_MPa"])
    left.set(title="Hydrostatic", xlabel="Volumetric strain (%)", ylabel="Pressure (MPa)")
    for label, result in (("sliding ends", crushed[0]), ("fixed ends", bonded[0])):
        middle.plot(100 * result.curve["strain"], result.curve["stress_MPa"], label=label)
    middle.set(title="Unconfined", xlabel="Strain (%)", ylabel="Stress (MPa)")
    for label, result in (("ℓt = 100 mm", pulled[0]), ("Gt = 30 J/m²", tougher[0])):
        right.plot(1000 * result.curve["displacement_mm"], result.curve["stress_MPa"], label=label)
    right.set(title="Tension", xlabel="Displacement (µm)", ylabel="Stress (MPa)")
    s.figure("The sandstone under pressure, in compression and in tension")


def stress_at(curve: np.ndarray, volumetric: float) -> float:
    """q where the volumetric strain last passes this value; NaN if it does not."""
    passes = np.flatnonzero(np.diff(np.sign(curve["eps_v"] - volumetric)))
    return curve["q_MPa"][passes[-1]] if len(passes) else np.nan


@study
def sandstone_triaxial(s: Study) -> None:
    stress, volume, cap, flow = s.panels(2, 2)
    published = {10: (-0.02, 3 * (31 - 10)), 40: (0.03, 3 * (67 - 40)), 80: (0.043, 3 * (103 - 80))}
    keys = ("yield_p_MPa", "yield_q_MPa", "yield_stress_ratio", "dilatancy_ratio", "final_load_ratio")
    rows, means = [], []
    for pressure in (10, 40, 60, 80, 100):
        results = runs(s, triaxial(pressure, 0.04))
        curve = results[0].curve
        stress.plot(100 * curve["eps_a"], curve["q_MPa"], label=f"{pressure} MPa")
        volume.plot(100 * curve["eps_v"], curve["p_MPa"])
        means.append([np.mean(figures(results, key)) for key in keys])
        beside = ""
        if pressure in published:
            ours = [stress_at(result.curve, published[pressure][0]) for result in results]
            beside = f"{spread(ours)} ({published[pressure][1]})"
            if np.isnan(ours).any():
                beside = f"only {curve['eps_v'][-1]:.1%} of {published[pressure][0]:.1%} reached ({published[pressure][1]})"
        cells = [spread(figures(results, key), 1 if "MPa" in key else 2) for key in ("peak_stress_MPa", *keys) if key != "yield_stress_ratio"]
        rows.append((pressure, *cells, beside))
    p, q, ratio, dilatancy, ending = np.transpose(means)
    s.table(("confinement", "greatest q", "yield p", "yield q", "dilatancy ratio", "last q over greatest", "q at Fig. 8 (paper)"), rows)
    s.claim(ending[0] < 0.99 and dilatancy[0] < 0, "softening and dilation at 10 MPa")
    s.claim(ending[-1] > 0.99 and dilatancy[-1] > 0, "compaction and no softening at 100 MPa")
    s.claim(0 < np.argmax(q) < len(q) - 1, "the yield points form a cap")
    stress.set(xlabel="Axial strain (%)", ylabel="q (MPa)")
    volume.set(xlabel="Volumetric strain (%)", ylabel="p (MPa)")
    cap.plot(p, q, "o-")
    cap.set(title="Yield points", xlabel="p (MPa)", ylabel="q (MPa)", xlim=(0, 150), ylim=(0, None))
    eta = np.linspace(0.3, 2.2)
    flow.plot(eta, 0.4 * (1.6 - eta) * (0.45 * 1.6 / eta + 1), color="C1", label="the paper's fit (Eq. 15)")
    flow.plot(ratio, dilatancy, "o", label="ldpm")
    flow.set(xlabel="q/p at yield", ylabel="Dilatancy ratio")
    s.figure("Triaxial curves, the yield cap and the dilatancy ratio")


@study
def sandstone_size(s: Study) -> None:
    (axes,) = s.panels(1)
    small = runs(s, triaxial(10, 0.025))
    large = runs(s, triaxial(10, 0.025, 4.8, 9.6))
    endings = [figures(results, "final_load_ratio") for results in (small, large)]
    s.table(("core (mm)", "greatest q (MPa)", "q at 2.5% over greatest"), (
        ("2.4 × 2.4", spread(figures(small, "peak_stress_MPa")), spread(endings[0], 3)),
        ("4.8 × 9.6", spread(figures(large, "peak_stress_MPa")), spread(endings[1], 3)),
    ))
    s.claim(max(endings[1]) < min(endings[0]), "the larger core softens more")
    for label, result in (("2.4 × 2.4 mm", small[0]), ("4.8 × 9.6 mm", large[0])):
        axes.plot(100 * result.curve["strain"], result.curve["q_MPa"], label=label)
    axes.set(xlabel="Axial strain (%)", ylabel="q (MPa)")
    s.figure("Two sizes of core at 10 MPa")


@study
def sandstone_patterns(s: Study) -> None:
    cases = ((0, 0.012, "sliding"), (10, 0.03, "fixed"), (40, 0.04, "sliding"), (80, 0.025, "sliding"))
    for axes, (pressure, strain, ends) in zip(s.panels(4, height=4), cases):
        result = s.run(triaxial(pressure, strain, 2.4, 4.8), {"test.ends": ends})
        field, threshold = ("total_opening", 0.45) if pressure < 40 else ("compactive_strain", 0.85)
        draw_cracks(result.folder, "end", axes, depths=(0.5, 0.44, 0.56), threshold=threshold,
                    title=f"{pressure} MPa, {ends} ends", field=field)
    s.figure("Failure patterns at four confinements")
