"""The static Voronoi model beside Eliáš's paper on adaptive refinement."""

import numpy as np
from harness import ROOT
from lab import Result
from pictures import draw_cracks
from seeds import USUAL_TOLERANCE, agrees, figures, runs, seconds, spread
from study import Study, study


def prism_job(height: float, test: str) -> str:
    return f'preset = "voronoi-concrete"\nspecimen = {{ shape = "box", size = [100, 100, {height}] }}\ntest = {{ {test} }}\n'


@study
def voronoi_elasticity(s: Study) -> None:
    job = prism_job(100, 'kind = "compression", displacement = 0.001')
    results = {distance: runs(s, job, {"voronoi.min_distance": distance, "solver.elastic": "true", "solver.steps": 10}, range(1, 21))
               for distance in (7, 10, 14, 20)}
    rows = []
    for distance, cubes in results.items():
        changes = [np.mean(figures(cubes, key)) / np.mean(figures(results[7], key)) - 1 for key in ("young_modulus_MPa", "poisson_ratio")]
        rows.append((distance, f"{np.mean(figures(cubes, 'nodes')):,.0f}", spread(figures(cubes, "young_modulus_MPa", 1e-3), 2), f"{changes[0]:+.1%}",
                     spread(figures(cubes, "poisson_ratio"), 4), f"{changes[1]:+.1%}"))
        # The paper's 3% is taken to hold over a doubling. Beyond it, the drift grows as the layer at the surface does.
        allowed = 0.03 * max(1, distance / 7 - 1)
        s.claim(bool(np.all(np.abs(changes) <= allowed)), f"E and ν stay within {allowed:.1%} at {distance} mm")
    s.table(("ℓmin (mm)", "cells", "E (GPa)", "difference from the finest", "ν", "difference from the finest"), rows)


@study
def voronoi_strength(s: Study) -> None:
    job = prism_job(400, 'kind = "tension", displacement = 0.12, until = { load_fallen_to = 0.2 }')
    (axes,) = s.panels(1)
    rows, strengths = [], []
    for colour, distance in enumerate((30, 20, 14, 10)):
        bars = runs(s, job, {"voronoi.min_distance": distance})
        strengths.append(figures(bars, "peak_stress_MPa", 1 / 2.66))
        softer = []
        for bar in bars:
            rising = bar.curve[: np.argmax(bar.curve["load_N"]) + 1]
            softer.append(1 - 0.7 * 2.66 / np.interp(0.7 * 2.66, rising["stress_MPa"], rising["strain"]) / (rising["stress_MPa"][1] / rising["strain"][1]))
            axes.plot(bar.curve["displacement_mm"], bar.curve["stress_MPa"] / 2.66, color=f"C{colour}", lw=0.8, label=f"{distance} mm" if bar is bars[0] else None)
        rows.append((distance, spread(strengths[-1], 3), f"{np.mean(softer):.1%}", spread(figures(bars, "fracture_energy_J_per_m2"), 0)))
        s.claim(np.mean(softer) <= 0.02, f"the {distance} mm lattice looks elastic up to 0.7·σt")  # 2% is a line's width in a plot
    s.table(("ℓmin (mm)", "strength / σt", "loss of secant modulus at 0.7·σt", "energy dissipated by the end (J/m²)"), rows)
    s.claim(bool(np.all(np.diff(np.mean(strengths, axis=1)) > 0)), "a finer lattice is stronger")
    axes.set(xlabel="Elongation (mm)", ylabel="Stress over σt")
    s.figure("Whole curves of bars with four sizes of cell")


def cells_freedom(result: Result) -> np.ndarray:
    """The degrees of freedom of the cells alone: at the start, the peak and the end."""
    counts = result.curve["degrees_of_freedom"]
    return counts[[0, np.argmax(result.curve["load_N"]), -1]] - counts[-1] + 6 * result.summary["nodes"]


@study
def adaptive_beams(s: Study) -> None:
    notched = (ROOT / "examples/adaptive-beam.toml").read_text()
    # With no notch, the stretch of the soffit's middle half is what keeps growing.
    plain = notched.replace('notches = [{ face = "bottom", depth = 50 }]', "")
    plain += 'gauges = [{ name = "cmod", kind = "extension", from = [240, 50, 0], to = [640, 50, 0] }]\n'
    middle = {"elastic.lattice_box": [190, 0, 0, 690, 100, 200]}  # It then has the paper's 50,000 degrees of freedom.
    panels = s.panels(3, 2, height=2.6)
    rows = []
    for row, (label, job, published) in enumerate((("notched", notched, (9, 17, 20)), ("unnotched", plain, (9, 28, 30)))):
        fine, adaptive = (runs(s, job, {**middle, "voronoi.adaptive": wish, "output.min_opening": 1e-5}, drawn=True) for wish in ("false", "true"))
        peaks = [figures(results, "peak_load_N", 1e-3) for results in (fine, adaptive)]
        whole = np.mean(figures(fine, "nodes", 6))
        shares = np.mean([cells_freedom(result) for result in adaptive], axis=0) / whole
        rows.append((label, spread(peaks[0], 2), spread(peaks[1], 2), f"{whole:,.0f}", ", ".join(f"{share:.0%}" for share in shares),
                     ", ".join(f"{count / 50:.0%}" for count in published), f"{seconds(fine):.0f} / {seconds(adaptive):.0f}"))
        s.claim(agrees(peaks[1], np.mean(peaks[0])), f"the {label} beam keeps its peak")
        is_like_paper = bool(np.all(np.abs(shares - np.divide(published, 50)) <= USUAL_TOLERANCE))
        s.claim(shares[-1] < 1 and is_like_paper == (label == "notched"), f"the {label} beam saves cells, and as many as the paper's only if notched")
        axes = panels[3 * row]
        for colour, (name, results) in enumerate((("fine", fine), ("adaptive", adaptive))):
            for result in results:
                axes.plot(result.curve["displacement_mm"], result.curve["load_N"] / 1000, color=f"C{colour}", lw=0.7, label=name if result is results[0] else None)
            draw_cracks(results[0].folder, "peak", panels[3 * row + 1 + colour], depths=(0.5, 0.25, 0.75), threshold=0.05, title=f"{label}, {name}", field="damage")
        axes.set(xlabel="Deflection (mm)", ylabel="Load (kN)")
    s.table(("beam", "fine peak (kN)", "adaptive peak (kN)", "fine degrees of freedom", "adaptive share at the start, peak and end", "the paper's share", "seconds, fine / adaptive"), rows)
    s.figure("Fine and adaptive beams, and their damage at the peak")
