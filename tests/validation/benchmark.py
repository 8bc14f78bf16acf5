"""Agreement with the published codes, and with the theory paper."""

import csv
import re

import numpy as np
from harness import ROOT
from lab import VIBRATION_PEAKS, Comparison, imported_job, spectral_peak, vibration_job
from seeds import USUAL_TOLERANCE
from study import REFERENCE, Study, study


@study
def published_codes(s: Study) -> None:
    rows = []
    cases = (("dogbone-tension", "dogbone", "tension", 0.1, 11706), ("prism-compression-fixed", "prism", "compression", 2, 604200))
    for axes, (case, mesh, kind, travel, peak) in zip(s.panels(2), cases):
        result = s.run(imported_job(REFERENCE / "meshes" / mesh, kind, travel))
        comparison = Comparison.of(result, REFERENCE / f"curves/{case}.csv")
        codes, ours = comparison.published, result.summary["peak_load_N"]
        axes.fill_between(codes["displacement_mm"], codes["min_N"] / 1e3, codes["max_N"] / 1e3, color="C1", lw=3, alpha=0.5, label="seven codes")
        axes.plot(result.curve["displacement_mm"], result.curve["load_N"] / 1e3, lw=1, label="ldpm")
        axes.set(title=case, xlabel="Displacement (mm)", ylabel="Load (kN)")
        rms = f"{comparison.rms(up_to=1):.2%}"
        if travel > 1:
            rms += f" up to 1 mm; then at most {comparison.outside_band(beyond=1):.2%} outside the codes' band"
        rows.append((case, f"{peak / 1e3:.4g}", f"{ours / 1e3:.4g}", rms))
        s.claim(abs(ours / peak - 1) <= 0.01 and comparison.rms(up_to=1) <= 0.01, f"{case} is within 1%")
    sliding = s.run(imported_job(REFERENCE / "meshes/prism", "compression", 0.6, "sliding")).summary["peak_load_N"] / 1e3
    rows.append(("the prism with sliding ends", "480 to 484", f"{sliding:.4g}", ""))
    s.claim(480 <= sliding <= 484, "the sliding prism peaks within the codes' range")
    prism = 'preset = "concrete-benchmark"\nspecimen = { shape = "box", size = [100, 100, 200] }\n'
    prism += 'test = { kind = "compression", ends = "fixed", displacement = 0.8 }'
    peaks = [s.run(prism, {"seed": seed}).summary["peak_load_N"] / 1e3 for seed in (1, 2, 3)]
    rows.append(("the prism as ldpm packs it, seeds 1 to 3", "", ", ".join(f"{peak:.4g}" for peak in peaks), ""))
    s.claim(all(abs(peak / 604.2 - 1) <= 0.06 for peak in peaks), "a generated prism peaks within 6%")
    errors = [float(error) for error in re.findall(r"RMS error (\S+)%", s.tool("laws_test", "--gtest_filter=*SingleTet*"))]
    rows.append(("one tetrahedron, seven cyclic paths", "", "", f"{min(errors):.3f} to {max(errors):.3f}% of the largest stress"))
    s.table(("case", "peak of the codes (kN)", "peak of ldpm (kN)", "RMS"), rows)
    s.figure("ldpm inside the band of the seven codes")


@study
def vibration(s: Study) -> None:
    curve = s.run(vibration_job(REFERENCE / "meshes/prism")).curve
    peaks = [(column, published, spectral_peak(curve["time_s"], curve[column], published)) for published, column in VIBRATION_PEAKS]
    s.claim(all(abs(ours / published - 1) <= 0.01 for _, published, ours in peaks), "the frequencies are within 1%")
    s.table(("motion", "the codes (Hz)", "ldpm (Hz)"), ((column[:2], published, f"{ours:.0f}") for column, published, ours in peaks))
    abaqus = np.loadtxt(REFERENCE / "curves/vibration-abaqus.csv", delimiter=",", skiprows=1)
    (axes,) = s.panels(1)
    axes.plot(1e3 * abaqus[:, 0], 1e3 * abaqus[:, 1], color="C1", lw=3, alpha=0.5, label="Abaqus")
    axes.plot(1e3 * curve["time_s"], 1e3 * curve["ux_mm"], lw=1, label="ldpm")
    axes.set(xlim=(6, 16), xlabel="Time (ms)", ylabel="ux of node 2288 (µm)")
    s.figure("The prism's free vibration")


@study
def elastic_constants(s: Study) -> None:
    rows = []
    for alpha in (0.1, 0.25, 0.5, 0.75, 1, 1.25, 1.5):
        settings = {"material.alpha": alpha, "material.normal_modulus": 1e4, "solver.elastic": "true", "solver.steps": 10}
        summary = s.run(ROOT / "examples/cube-compression.toml", settings).summary
        values = (summary["young_modulus_MPa"] / 1e4, (2 + 3 * alpha) / (4 + alpha), summary["poisson_ratio"], (1 - alpha) / (4 + alpha))
        rows.append((alpha, *(f"{value:.3f}" for value in values)))
        s.claim(1 - USUAL_TOLERANCE <= values[0] / values[1] <= 1, f"E lies just below its bound at α = {alpha}")
        s.claim(abs(values[2] - values[3]) <= 0.01, f"ν follows Eq. 16 at α = {alpha} to the two decimals that labs report")
    s.table(("α", "E/E0", "Eq. 15", "ν", "Eq. 16"), rows)


@study
def sieve_curve(s: Study) -> None:
    s.ldpm("mesh", ROOT / "examples/cube-compression.toml", "--set", "output.snapshots=false", "--out", "mesh")
    sieves = np.genfromtxt(s.ldpm.folder / "mesh/sieve.csv", delimiter=",", names=True)
    error = np.abs(sieves["sampled_passing"] - np.sqrt(sieves["size_mm"] / 8)).max()
    s.claim(error <= 0.01, "the particles follow Fuller's curve to the whole percent that a sieve analysis reports")
    s.lines += [f"The particles of the same cube follow Fuller's curve within {100 * error:.1f} percentage points.", ""]


def facet_curves(s: Study, *arguments: str) -> dict[tuple[str, str], np.ndarray]:
    """x and y, for each panel and name."""
    curves: dict[tuple[str, str], list[tuple[float, float]]] = {}
    for panel, name, x, y in csv.reader(s.tool("facet_curves", *arguments).splitlines()):
        curves.setdefault((panel, name), []).append((float(x), float(y)))
    return {key: np.transpose(points) for key, points in curves.items()}


@study
def facet_law(s: Study) -> None:
    curves = facet_curves(s)
    strain, stress = curves["b", "ω = π/2"]
    softening = 2 * 30000 / (100 / 10 - 1)
    s.claim(bool(np.allclose(stress, np.minimum(30000 * strain, 3 * np.exp(-softening * (strain - 1e-4) / 3)), atol=0.003)), "tension follows Eq. 20")
    s.claim(bool(np.allclose(curves["a", "virgin"].max(axis=1), (3, 4.5), rtol=0.01)), "the parabola passes through σt and σs")
    pressure, shear = curves["e", "strength"]
    s.claim(bool(np.allclose(shear, 4.5 + 0.3 * 50 * (1 - np.exp(-pressure / 50)) + 0.1 * pressure, rtol=0.01)), "friction follows Eq. 26")
    labels = {"a": ("σN (MPa)", "σT (MPa)"), "b": ("Strain (‰)", "Stress (MPa)"), "c": ("ε (‰)", "σ (MPa)"),
              "d": ("−εN (‰)", "−σN (MPa)"), "e": ("−σN (MPa)", "σT (MPa)"), "f": ("εT (‰)", "σT (MPa)")}
    panels = dict(zip(labels, s.panels(3, 2, height=2.6)))
    for (panel, name), (x, y) in curves.items():
        panels[panel].plot(x if panel in "ae" else 1e3 * x, y, label=name)
        panels[panel].set(title=f"({panel})", xlabel=labels[panel][0], ylabel=labels[panel][1])
    s.figure("The six panels of the paper's Fig. 4")
