"""The sandstone preset beside its paper's values."""

import json

import meshio
import numpy as np
from benchmark import facet_curves
from fields import slice_strains
from lab import Result, rock_job
from pictures import draw_cracks
from seeds import SEEDS, USUAL_TOLERANCE, agrees, figures, near, runs, spread
from study import Study, study

BULK = 27155 / 3
LARGE = (4.8, 9.6)
# The paper's Fig. 8 shows each confinement at a volumetric strain and a mean stress.
FIGURE_8 = {0: (-0.02, 7), 10: (-0.02, 31), 40: (0.03, 67), 80: (0.043, 103)}


def triaxial(pressure: float, strain: float, diameter: float = 2.4, height: float = 2.4) -> str:
    return rock_job(f'kind = "triaxial", pressure = {pressure}, displacement = {strain * height}', diameter, height)


@study
def sandstone_grains(s: Study) -> None:
    rows = [("paper", "3,400 and 39,600", 220, 145, 305, "")]
    for (diameter, height), published in (((2.4, 2.4), 3400), (LARGE, 39600)):
        (s.ldpm.folder / "core.toml").write_text(triaxial(0, 0.01, diameter, height))
        meshes, within = [], []
        for seed in SEEDS if published < 10000 else SEEDS[:2]:
            s.ldpm("mesh", "core.toml", "--set", f"seed={seed}", "--out", "mesh")
            meshes.append(json.loads((s.ldpm.folder / "mesh/summary.json").read_text()))
            cells = meshio.read(s.ldpm.folder / "mesh/particles.vtu").point_data
            sizes = 1000 * np.cbrt(6 / np.pi * cells["cell_volume"][cells["diameter"] > 0])
            within.append(np.mean((sizes >= 145) & (sizes <= 305)))
        grains = [mesh["nodes"] for mesh in meshes]
        mean, least, most = ([1000 * mesh[f"cell_diameter_{word}_mm"] for mesh in meshes] for word in ("mean", "min", "max"))
        rows.append((f"{diameter} × {height} mm", spread(grains, 0), *(spread(values, 0) for values in (mean, least, most)), f"{np.mean(within):.1%}"))
        s.claim(agrees(grains, published) and agrees(mean, 220), f"{published} grains of 220 µm")
        s.claim(published > 10000 or (agrees(least, 145) and agrees(most, 305)), "the paper's core has cells from 145 to 305 µm")
    s.table(("core", "grains", "mean cell (µm)", "smallest (µm)", "largest (µm)", "cells within the paper's range"), rows)


@study
def sandstone_facets(s: Study) -> None:
    curves = facet_curves(s, "rock")
    labels = {"a": ("−εN (%)", "−σN (MPa)"), "b": ("−σN (MPa)", "σT (MPa)"), "c": ("σN (MPa)", "σT (MPa)")}
    panels = dict(zip(labels, s.panels(3, height=2.6)))
    for (panel, name), (x, y) in curves.items():
        panels[panel].plot(100 * x if panel == "a" else x, y, label=name)
        panels[panel].set(title=f"({panel})", xlabel=labels[panel][0], ylabel=labels[panel][1])
    pressure, shear = curves["b", "strength"]
    s.claim(bool(np.allclose(shear, 3.75 + 0.05 * 70 * (1 - np.exp(-pressure / 70)) + 0.05 * pressure, rtol=0.01)), "friction follows its formula")
    s.claim(bool(np.allclose(curves["c", "strength"].max(axis=1), (2.5, 3.75), rtol=0.01)), "the parabola passes through σt and σs")
    s.claim(near([np.interp(148 / 27155 + 0.001, *curves["a", "rDV = 0"])], 148, 0.01), "pores collapse at σc0, once the fissures have closed")
    s.figure("The three panels of the paper's Fig. 2")


@study
def sandstone_strength(s: Study) -> None:
    left, middle, right = s.panels(3)
    pressed = runs(s, rock_job('kind = "hydrostatic", pressure = 280'))
    curves = [result.curve for result in pressed]

    def slopes(low: float, high: float) -> list[float]:
        return [(high - low) / np.ptp(np.interp((low, high), c["stress_MPa"], c["strain"])) for c in curves]

    bulk = figures(pressed, "bulk_modulus_MPa")
    crushed = runs(s, rock_job('kind = "compression", ends = "sliding", displacement = 0.02'))
    pulled = runs(s, rock_job('kind = "tension", displacement = 0.3, until = { load_fallen_to = 0.02 }'))
    rows = []
    for label, published, values, digits in (
        ("bulk modulus of the toe, 1 to 6 MPa; β1·EN/3 (MPa)", 0.34 * BULK, slopes(1, 6), 0),
        ("bulk modulus; EN/3 (MPa)", BULK, bulk, 0),
        ("unconfined strength (MPa)", 25, figures(crushed, "peak_stress_MPa"), 1),
        ("tensile strength (MPa)", 3, figures(pulled, "peak_stress_MPa"), 2),
        ("fracture energy (J/m²)", 33, figures(pulled, "fracture_energy_J_per_m2"), 1),
    ):
        rows.append((label, f"{published:,.0f}", spread(values, digits), f"{np.mean(values) / published - 1:+.0%}"))
        s.claim(agrees(values, published), f"{label} is {published:.0f}")
    collapsing, rehardened = slopes(150, 170), slopes(240, 275)
    rows.append(("slope from 150 to 170 MPa, and from 240 to 275 (MPa)", "falls, then rises", f"{spread(collapsing, 0)}; {spread(rehardened, 0)}", ""))
    s.claim(max(collapsing) < min(rehardened) and max(rehardened) < min(bulk), "pores collapse, and then the rock hardens again")
    s.table(("", "paper", "ldpm", "difference"), rows)
    left.plot(100 * curves[0]["strain"], curves[0]["stress_MPa"])
    left.set(title="Hydrostatic", xlabel="Volumetric strain (%)", ylabel="Pressure (MPa)")
    middle.plot(100 * crushed[0].curve["strain"], crushed[0].curve["stress_MPa"])
    middle.set(title="Unconfined", xlabel="Strain (%)", ylabel="Stress (MPa)")
    right.plot(1000 * pulled[0].curve["displacement_mm"], pulled[0].curve["stress_MPa"])
    right.set(title="Tension", xlabel="Displacement (µm)", ylabel="Stress (MPa)")
    s.figure("The sandstone under pressure, in compression and in tension")


def nearest_row(curve: np.ndarray, volumetric: float) -> np.void:
    """The first that reaches this volumetric strain, or else the one that comes nearest."""
    reach = np.minimum(curve["eps_v"] / volumetric, 1)
    return curve[np.argmax(reach)]


def dilatancy_of(ratio: np.ndarray, slope: float, shape: float, critical: float) -> np.ndarray:
    """Eq. 15, at a ratio of q to p."""
    return slope * (critical - ratio) * (shape * critical / ratio + 1)


ASSOCIATED, FITTED = (1.01, 0.11, 1.06), (0.4, 0.45, 1.6)


def yield_pressure(ratios: np.ndarray) -> np.ndarray:
    """p on the surface of Fig. 6, over its greatest: the surface to which the associated flow is normal."""
    grid = np.linspace(1e-4, 3, 6000)
    return np.exp(-np.interp(ratios, grid, np.cumsum(1 / (dilatancy_of(grid, *ASSOCIATED) + grid)) * (grid[1] - grid[0])))


@study
def sandstone_triaxial(s: Study) -> None:
    stress, volume, cap, flow = s.panels(2, 2)
    rows, means = [], []
    for pressure in (10, 40, 60, 80, 100):
        results = runs(s, triaxial(pressure, 0.2 if pressure == 40 else 0.06))
        curve = results[0].curve
        stress.plot(100 * curve["eps_a"], curve["q_MPa"], label=f"{pressure} MPa")
        volume.plot(100 * curve["eps_v"], curve["p_MPa"])
        values = [figures(results, key) for key in ("yield_p_MPa", "yield_q_MPa", "dilatancy_ratio", "final_load_ratio")]
        means.append(np.mean(values, axis=1))
        beside = ""
        if pressure in FIGURE_8:
            strain, published = FIGURE_8[pressure][0], 3 * (FIGURE_8[pressure][1] - pressure)
            ours, axial, volumetric = ([nearest_row(r.curve, strain)[column] for r in results] for column in ("q_MPa", "eps_a", "eps_v"))
            beside = f"{spread(ours)} ({published}) at εv = {np.mean(volumetric):.1%} ({strain:.1%}), εa = {np.mean(axial):.0%}"
            s.claim(near(ours, published, 0.15), f"q is within 15% of Fig. 8 at {pressure} MPa")
        rows.append((pressure, spread(figures(results, "peak_stress_MPa")), *(spread(v, digits) for v, digits in zip(values[:2] + values[3:], (1, 1, 2))), beside))
    s.table(("confinement", "greatest q", "p at yield", "q at yield", "final q / greatest q", "q in the state of Fig. 8 (paper)"), rows)

    p, q, dilatancy, ending = np.transpose(means)
    size = np.exp(np.mean(np.log(p / yield_pressure(q / p))))
    misfit = np.sqrt(np.mean((p / yield_pressure(q / p) / size - 1) ** 2))
    s.lines += [f"The yield points lie within {misfit:.0%} (RMS) of the surface of Fig. 6, once it is scaled to close at p = {size:.0f} MPa.", ""]
    flows = (("ldpm", dilatancy), ("the paper's fit", dilatancy_of(q / p, *FITTED)), ("associated flow", dilatancy_of(q / p, *ASSOCIATED)))
    s.table(("dilatancy ratio at q/p =", *(f"{ratio:.2f}" for ratio in q / p)), ((label, *(f"{d:.2f}" for d in values)) for label, values in flows))
    s.claim(ending[0] < 1 and dilatancy[0] < 0 < dilatancy[-1], "softening and dilation at 10 MPa, and compaction at 100")
    s.claim(0 < np.argmax(q) < len(q) - 1, "the yield points form a cap")
    s.claim(bool(np.all(np.diff(dilatancy) * np.diff(q / p) < 0)), "dilatancy falls as q/p rises")
    s.claim(misfit <= USUAL_TOLERANCE, "the yield points lie on the paper's surface")
    stress.set(xlabel="Axial strain (%)", ylabel="q (MPa)")
    volume.set(xlabel="Volumetric strain (%)", ylabel="p (MPa)")
    ratios = np.linspace(0.01, 2.2)
    cap.plot(size * yield_pressure(ratios), size * yield_pressure(ratios) * ratios, color="C1", label="the shape of Fig. 6")
    cap.plot(p, q, "o", label="ldpm")
    cap.set(title="Yield points", xlabel="p (MPa)", ylabel="q (MPa)", xlim=(0, None), ylim=(0, None))
    for rule, label, line in ((FITTED, "the paper's fit (Eq. 15)", "-"), (ASSOCIATED, "associated", "--")):
        flow.plot(ratios[4:], dilatancy_of(ratios[4:], *rule), line, color="C1", label=label)
    flow.plot(q / p, dilatancy, "o", label="ldpm")
    flow.set(xlabel="q/p at yield", ylabel="Dilatancy ratio")
    s.figure("Triaxial curves, the yield cap and the dilatancy ratio")


def to_figure_8(s: Study, pressure: int) -> Result:
    strain = FIGURE_8[pressure][0]
    until = {"test.until.gauge": "eps_v", f"test.until.{'below' if strain < 0 else 'above'}": strain}
    return s.run(triaxial(pressure, 0.1, *LARGE), {**until, "output.min_opening": 0.002, "output.min_compaction": 0.03})


@study
def sandstone_large_core(s: Study) -> None:
    large = {pressure: to_figure_8(s, pressure) for pressure in FIGURE_8}
    size, slices = s.panels(2)
    rows = []
    for colour, pressure in enumerate((0, 10)):
        strain = large[pressure].curve["strain"][-1]
        small = runs(s, triaxial(pressure, strain))
        peaks, endings = figures(small, "peak_stress_MPa"), figures(small, "final_load_ratio")
        peak, ending = (large[pressure].summary[key] for key in ("peak_stress_MPa", "final_load_ratio"))
        rows.append((pressure, f"{spread(peaks)}; {peak:.1f}", f"{spread(endings, 3)}; {ending:.3f} at {strain:.1%}"))
        s.claim(peak < np.mean(peaks) and ending < np.mean(endings), f"the larger core is weaker and softens more at {pressure} MPa")
        for result, line, words in ((small[0], "--", "small"), (large[pressure], "-", "large")):
            size.plot(100 * result.curve["strain"], result.curve["q_MPa"], line, color=f"C{colour}", label=f"{pressure} MPa, {words}")
    s.table(("confinement", "greatest q: small core; large core", "final q / greatest q: small core; large core"), rows)
    size.set(xlabel="Axial strain (%)", ylabel="q (MPa)")

    rows = []
    for pressure, result in large.items():
        heights, strains = slice_strains(result, 32)
        bands = np.count_nonzero(np.diff((strains > 1.25).astype(int), prepend=0) > 0)
        last = result.curve[-1]
        rows.append((pressure, f"{last['eps_a']:.1%}", f"{last['p_MPa']:.1f} ({FIGURE_8[pressure][1]})", f"{strains.min():.2f} to {strains.max():.2f}", bands))
        s.claim(bands == (1 if pressure < 40 else 0), f"at {pressure} MPa, the strain gathers only if the rock is brittle")
        s.claim(pressure == 0 or near([last["q_MPa"]], 3 * (FIGURE_8[pressure][1] - pressure), 0.15), f"q is within 15% of Fig. 8 at {pressure} MPa")
        if pressure >= 40:
            slices.plot(strains, heights, label=f"{pressure} MPa")
    s.table(("confinement", "axial strain", "p (paper)", "strain of a slice / mean strain", "zones with more than 1.25 times the mean strain"), rows)
    slices.set(xlabel="Axial strain over its mean", ylabel="z (mm)")
    s.figure("Two sizes of core, and the strain in slices of the larger")
    for axes, (pressure, result) in zip(s.panels(4, height=4.4), large.items()):
        field, threshold = ("total_opening", 0.3) if pressure < 40 else ("compactive_strain", 0.5)
        draw_cracks(result.folder, "end", axes, threshold=threshold, title=f"{pressure} MPa", field=field)
    s.figure("Failure patterns at four confinements", "-patterns")
