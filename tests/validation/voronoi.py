"""The static Voronoi model beside Eliáš's paper on adaptive refinement."""

import numpy as np
from harness import ROOT
from pictures import draw_cracks
from seeds import figures, runs, seconds, spread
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
        s.claim(distance == 20 or bool(np.all(np.abs(changes) <= 0.03)), f"E and ν stay within 3% at {distance} mm")
    s.table(("ℓmin (mm)", "cells", "E (GPa)", "against the finest", "ν", "against the finest"), rows)


@study
def voronoi_strength(s: Study) -> None:
    job = prism_job(400, 'kind = "tension", displacement = 0.06, until = { load_fallen_to = 0.97 }')
    strengths = {distance: figures(runs(s, job, {"voronoi.min_distance": distance}), "peak_stress_MPa", 1 / 2.66) for distance in (30, 20, 14, 10)}
    s.table(("ℓmin (mm)", "strength over σt"), ((distance, spread(values, 3)) for distance, values in strengths.items()))
    s.claim(bool(np.all(np.diff([np.mean(values) for values in strengths.values()]) > 0)), "a finer lattice is stronger")


@study
def adaptive_beams(s: Study) -> None:
    notched = (ROOT / "examples/adaptive-beam.toml").read_text()
    # With no notch, the stretch of the soffit's middle half is what keeps growing.
    plain = notched.replace('notches = [{ face = "bottom", depth = 50 }]', "")
    plain += 'gauges = [{ name = "cmod", kind = "extension", from = [240, 50, 0], to = [640, 50, 0] }]\n'
    panels = s.panels(3, 2, height=2.6)
    rows = []
    for row, (label, job, most) in enumerate((("notched", notched, 0.45), ("unnotched", plain, 0.65))):
        fine, adaptive = (runs(s, job, {"voronoi.adaptive": wish}, range(1, 11), drawn=True) for wish in ("false", "true"))
        peaks = [figures(results, "peak_load_N", 1e-3) for results in (fine, adaptive)]
        whole = np.mean(figures(fine, "degrees_of_freedom"))
        first, last = (np.mean([result.curve["degrees_of_freedom"][i] for result in adaptive]) / whole for i in (0, -1))
        difference = np.mean(peaks[1]) / np.mean(peaks[0]) - 1
        rows.append((label, spread(peaks[0], 2), spread(peaks[1], 2), f"{difference:+.1%}", f"{whole:,.0f}", f"{first:.0%} to {last:.0%}",
                     f"{seconds(fine):.0f} / {seconds(adaptive):.0f} = {seconds(fine) / seconds(adaptive):.1f}"))
        s.claim(abs(difference) <= 0.05 and first <= 0.2 and last < most, f"the {label} beam keeps its peak with few cells")
        axes = panels[3 * row]
        for colour, (name, results) in enumerate((("fine", fine), ("adaptive", adaptive))):
            for result in results:
                axes.plot(result.curve["displacement_mm"], result.curve["load_N"] / 1000, color=f"C{colour}", lw=0.7, label=name if result is results[0] else None)
            draw_cracks(results[0].folder, "end", panels[3 * row + 1 + colour], title=f"{label}, {name}")
        axes.set(xlabel="Deflection (mm)", ylabel="Load (kN)")
    s.table(("beam", "fine peak (kN)", "adaptive peak (kN)", "difference", "fine degrees of freedom", "adaptive, start to end", "seconds, fine / adaptive"), rows)
    s.figure("Fine and adaptive beams")
