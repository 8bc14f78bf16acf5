"""The confinement-shear lattice beside Cusatis, Bažant and Cedolin 2006."""

import tomllib

import numpy as np
from fields import crack_spread, particles
from harness import ROOT
from lab import Result
from pictures import draw_cells, draw_cracks
from seeds import SEEDS, agrees, figures, runs, spread
from study import Study, study


def strut_job(specimen: str, test: str) -> str:
    return f'preset = "csl-ballatore"\nspecimen = {{ {specimen} }}\ntest = {{ {test} }}\n'


@study
def strut_properties(s: Study) -> None:
    cube = strut_job('shape = "box", size = [100, 100, 100]', 'kind = "compression", displacement = 0.4')
    crushed = {ends: runs(s, cube, {"test.ends": ends}) for ends in ("fixed", "friction", "sliding")}
    prism = strut_job('shape = "box", size = [100, 100, 200]', 'kind = "tension", displacement = 0.03')
    pulled, gripped = runs(s, prism, {"test.grip_length": 0}), runs(s, prism)
    ring = 'shape = "cylinder", diameter = 100, height = 200, notches = [{ face = "around", depth = 20 }]'
    notched = runs(s, strut_job(ring, 'kind = "tension", displacement = 1, until = { load_fallen_to = 0.01 }'))
    rows = []
    for label, values, published, digits in (
        ("E of the prism (GPa)", figures(pulled, "young_modulus_MPa", 1e-3), 35.81, 2),
        ("ft (MPa), glued on its end faces", figures(pulled, "peak_stress_MPa"), 2.10, 2),
        ("GF (N/m)", figures(notched, "fracture_energy_J_per_m2"), 91.5, 1),
    ):
        rows.append((label, published, spread(values, digits), f"{np.mean(values) / published - 1:+.0%}"))
        s.claim(agrees(values, published), f"{label} is {published}")
    rows.append(("ft (MPa), gripped so that the prism breaks away from its ends", "", spread(figures(gripped, "peak_stress_MPa"), 2), ""))
    strengths = [np.mean(figures(crushed[ends], "peak_stress_MPa")) for ends in ("sliding", "friction", "fixed")]
    rows.append(("fc (MPa): sliding ends, friction, fixed ends", 48.23, ", ".join(f"{value:.1f}" for value in strengths), ""))
    s.claim(strengths[0] < 48.23 < strengths[-1], "fc lies in the range that platens give")
    fuller = s.run(cube, {"mix.sizes": [10, 6.35, 4.75], "mix.fuller_exponent": 0.5, "solver.elastic": "true", "solver.steps": 10})
    fractions = tomllib.loads((fuller.folder / "job.toml").read_text())["mix"]["mass_fractions"]
    rows.append(("shares of 10, 6.35 and 4.75 mm by §2's rule (%)", "16, 10, 5", ", ".join(f"{100 * share:.0f}" for share in fractions), ""))
    s.table(("", "paper", "ldpm", "difference"), rows)


RIGID_FRAMES = (ROOT / "examples/tension-shear.toml").read_text()
# Each half lies in a U of steel, 30 mm thick, that is held only along its base.
STEEL_FRAMES = """preset = "csl-ballatore"
specimen = { shape = "box", size = [260, 50, 260], notches = [{ face = "left", depth = 55, width = 5 }, { face = "right", depth = 55, width = 5 }] }
elastic = { lattice_box = [30, 0, 30, 230, 50, 230], young_modulus = 200000, poisson_ratio = 0.3 }
[test]
kind = "custom"
supports = [{ on = { face = "bottom" } }]
platens = [{ name = "top", on = { face = "top" }, direction = [0, 0, 1] }]
"""


def path_4c(s: Study, frames: str, seed: int) -> tuple[float, Result]:
    """As in the test: sheared to the peak, and then pulled while that load is held. Returns that load too."""
    def run(*stages: str) -> Result:
        job = frames.split("path =")[0] + ('path = "4c"\n' if frames == RIGID_FRAMES else 'gauges = [{ name = "shear_load", kind = "load", of = "top", dof = "ux" }]\n')
        return s.run(job + f"stages = [{', '.join(f'{{ actions = [{stage}] }}' for stage in stages)}]\n", {"seed": seed})

    shear = '{{ on = "top", dof = "ux", displacement = {} }}, {{ on = "top", load = 0 }}'
    curve = run(shear.format(0.3)).curve
    peak = np.argmax(curve["shear_load_N"])
    load = curve["shear_load_N"][peak]
    travel = curve["shear_displacement_mm" if frames == RIGID_FRAMES else "displacement_mm"][peak]
    return load, run(shear.format(travel), f'{{ on = "top", displacement = 0.15 }}, {{ on = "top", dof = "ux", load = {load} }}')


@study
def tension_shear(s: Study) -> None:
    paths = {path: runs(s, RIGID_FRAMES, {"test.path": f'"{path}"', "test.displacement": 0.3 if path == "shear" else 0.12, "output.snapshots": "true"})
             for path in ("tension", "shear", "4a", "4b", "4c", "6a", "6b", "6c")}
    peaks = {path: figures(results, "peak_load_N", 1e-3) for path, results in paths.items()}
    kept = {path: list(100 * np.divide(peaks[path], peaks["tension"])) for path in ("4a", "4b")}
    rows = []
    for label, published, values in (("peak in tension (kN)", 17.4, peaks["tension"]), ("peak in shear (kN)", 32.8, peaks["shear"]),
                                     ("peak on path 4a / peak in tension (%)", 91, kept["4a"]), ("peak on path 4b / peak in tension (%)", 78, kept["4b"])):
        rows.append((label, published, spread(values)))
        s.claim(agrees(values, published), f"{label} is {published}")
    s.claim(max(kept["4b"]) < min(kept["4a"]) and max(kept["4a"]) < 100, "shear lowers the tensile peak")
    last = {path: [result.curve["load_N"][-1] / 1000 for result in paths[path]] for path in ("6a", "6b", "6c")}
    rows.append(("last tensile force on 6a, 6b and 6c (kN)", "negative on 6a", "; ".join(map(spread, last.values()))))
    s.claim(max(last["6a"]) < 0, "dilatancy turns the force negative on 6a")

    held = {"4c with the test's 27.38 kN": paths["4c"]}
    for label, frames in (("rigid", RIGID_FRAMES), ("steel", STEEL_FRAMES)):
        loads, results = zip(*(path_4c(s, frames, seed) for seed in SEEDS))
        held[f"4c at its own peak of {np.mean(loads) / 1000:.1f} kN, {label} frames"] = list(results)
        curves = [result.curve for result in results]
        s.claim(all(c["load_N"].max() < 0.1 * 17400 and c["load_N"][-1] < 0 and c["stage"][-1] == 2 for c in curves),
                f"in {label} frames, 4c loses its strength and turns negative")
    for label, results in held.items():
        pulls = [result.curve["load_N"][result.curve["stage"] == 2] / 1000 for result in results]
        rows.append((f"{label}: greatest and last tensile force (kN)", "none; negative", f"{spread(map(np.max, pulls))}; {spread(pull[-1] for pull in pulls)}"))
    swings = [np.mean([crack_spread(result, 2, 100) for result in paths[path]]) for path in ("tension", "4a", "4b", "4c")]
    rows.append(("RMS distance of the cracks from the notches' plane (mm): tension, 4a, 4b, 4c", "rising", ", ".join(f"{swing:.0f}" for swing in swings)))
    s.claim(bool(np.all(np.diff(swings) > 0)), "cracks curve more with more shear")
    s.table(("", "paper", "ldpm"), rows)

    fixed, pulled, sheared = s.panels(3)
    for path, results in {**paths, "4c at its peak": list(held.values())[1]}.items():
        curve = results[0].curve
        if path != "shear":
            (pulled if "6" in path else fixed).plot(curve["opening_mm"], curve["load_N"] / 1000, label=path)
        if path == "shear" or "6" in path:
            sheared.plot(curve["shear_displacement_mm"], curve["shear_load_N"] / 1000, label=path)
    for axes in (fixed, pulled):
        axes.set(xlabel="Opening (mm)", ylabel="Tensile force (kN)")
    sheared.set(xlabel="Shear displacement (mm)", ylabel="Shear force (kN)")
    s.figure("Nooru-Mohamed's load paths")
    for axes, path in zip(s.panels(4, height=2.8), ("4a", "4b", "4c", "6a")):
        draw_cracks(paths[path][0].folder, "end", axes, depths=(0.5, 0.25, 0.75), threshold=0.3, title=f"path {path}", field="dissipation")
    s.figure("Dissipation on four paths", "-cracks")


def shear_beam(depth: float, ratio: float, rubs: bool) -> str:
    notches = ", ".join(f'{{ face = "{face}", depth = {depth / 5}, width = 4 }}' for face in ("bottom", "top"))
    job = f"""preset = "csl-ballatore"
              specimen = {{ shape = "box", size = [{4.4 * depth}, 100, {depth}], notches = [{notches}] }}
              elastic.lattice_box = [{depth}, 0, 0, {3.4 * depth}, 100, {depth}]
              [test]
              """
    if not rubs:
        return job + f'kind = "four-point-shear"\nspan = {4 * depth}\ninner_span = {ratio * depth}\ndisplacement = 0.5\nuntil.load_fallen_to = 0.3\n'

    def strip(name: str, offset: float, face: str, more: str = "") -> str:
        x, half = (2.2 + offset) * depth, max(depth / 10, 9) * (2 if abs(offset) > 1 else 1)
        box = [max(x - half, 2.2 * depth) if offset > 0 else x - half, 0, 0, min(x + half, 2.2 * depth) if offset < 0 else x + half, 100, depth]
        return (f'{{ name = "{name}", on = {{ face = "{face}", box = {box} }}, center = [{x}, 50, {depth if face == "top" else 0}], free = ["ry"], '
                f'contact = "friction", friction = {{ initial = 0.4, residual = 0.4 }}{more} }}')

    strips = (strip("top", ratio / 2, "top"), strip("outer", -2, "top", f', lever_with = "top", load_ratio = {ratio / 4}'),
              strip("left", -ratio / 2, "bottom"), strip("right", 2, "bottom"))
    return job + f"""kind = "custom"
        platens = [{", ".join(strips)}]
        gauges = [{{ name = "displacement", kind = "jack-travel", of = "top", factor = {1 / (1 + ratio / 4)} }},
                  {{ name = "load", kind = "load", of = "top", factor = {1 + ratio / 4} }}, {{ name = "inner_displacement", kind = "motion", of = "top" }}]
        stages = [{{ actions = [{{ on = "top", displacement = 0.5 }}], until = {{ load_fallen_to = 0.3 }} }}]\n"""


def after_the_peak(result: Result) -> tuple[float, float, float]:
    """Of what is dissipated then, the shares of the quieter half and of shear; and how far δ1 falls back, over its greatest."""
    peak, end = particles(result, "peak"), particles(result)
    energies = end.point_data["dissipated_energy"] - peak.point_data["dissipated_energy"]
    left = energies[end.points[:, 0] < (end.points[:, 0].min() + end.points[:, 0].max()) / 2].sum() / energies.sum()
    curve = result.curve[np.argmax(result.curve["load_N"]) :]
    inner = curve["inner_displacement_mm"]
    return (min(left, 1 - left), np.ptp(curve["dissipated_shear_Nmm"][[0, -1]]) / np.ptp(curve["dissipated_energy_Nmm"][[0, -1]]),
            np.max(np.maximum.accumulate(inner) - inner) / inner.max())


@study
def four_point_shear(s: Study) -> None:
    cases = {(100, 0.2): "a band between the notches", (50, 0.4): "one crack", (100, 0.4): "two cracks", (200, 0.4): "one crack"}
    beams = {(*case, rubs): runs(s, shear_beam(*case, rubs), {"output.snapshots": "true"}) for case in cases for rubs in (False, True)}
    measures = {key: 100 * np.array([after_the_peak(result) for result in results]).T for key, results in beams.items()}
    s.table(("c/D", "D (mm)", "paper", "supports", "peak load (kN)", "share of the less damaged half (%)", "share of shear (%)", "reversal of δ1 on each seed (% of its greatest value)"), (
        (ratio, depth, "" if rubs else cases[depth, ratio], "μ = 0.4" if rubs else "rollers", spread(figures(results, "peak_load_N", 1e-3)),
         *(spread(values, 0) for values in measures[depth, ratio, rubs][:2]), ", ".join(f"{value:.0f}" for value in measures[depth, ratio, rubs][2]))
        for (depth, ratio, rubs), results in beams.items()))
    nominal = [np.mean(figures(beams[depth, 0.4, False], "shear_strength_MPa")) for depth in (50, 100, 200)]
    s.claim(bool(np.all(np.diff(nominal) < 0)), "the strength falls with size")
    s.claim(np.mean(measures[100, 0.2, False][1]) > 50, "at c/D = 0.2, shear dissipates most after the peak")
    s.claim(np.max(measures[200, 0.4, False][2]) > 10, "δ1 of the large beam reverses, as in the one simulation that the paper plots")

    panels = s.panels(4, 3, height=1.7)
    for column, (depth, ratio) in enumerate(cases):
        for row, (rubs, snapshot, words) in enumerate(((False, "peak", "at the peak"), (False, "end", "after it"), (True, "end", "with friction"))):
            draw_cells(beams[depth, ratio, rubs][0].folder, snapshot, panels[4 * row + column], "damage", f"c/D = {ratio}, D = {depth}, {words}")
    s.figure("Damage in four-point shear")
    for axes, (depth, ratio) in zip(s.panels(3), ((100, 0.2), (100, 0.4), (200, 0.4))):
        curve = beams[depth, ratio, False][0].curve
        for colour, part in enumerate(("normal", "shear")):
            axes.plot(curve["displacement_mm"], curve[f"internal_{part}_Nmm"], color=f"C{colour}", label=f"internal, {part}")
            axes.plot(curve["displacement_mm"], curve[f"dissipated_{part}_Nmm"], "--", color=f"C{colour}", label=f"dissipated, {part}")
        axes.set(title=f"c/D = {ratio}, D = {depth}", xlabel="Displacement (mm)", ylabel="Energy (N mm)")
    s.figure("The split of energy in four-point shear", "-energy")
