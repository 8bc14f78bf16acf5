"""The confinement-shear lattice beside Cusatis, Bažant and Cedolin 2006."""

import meshio
import numpy as np
from harness import ROOT
from lab import Result
from pictures import draw_cracks
from seeds import SEEDS, figures, near, runs, spread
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
    for label, values, published, share, digits in (
        ("E (GPa)", figures(crushed["fixed"], "young_modulus_MPa", 1e-3), 35.81, 0.07, 2),
        ("fc (MPa), with platen friction", figures(crushed["friction"], "peak_stress_MPa"), 48.23, 0.15, 1),
        ("fc, fixed ends", figures(crushed["fixed"], "peak_stress_MPa"), 48.23, None, 1),
        ("fc, sliding ends", figures(crushed["sliding"], "peak_stress_MPa"), 48.23, None, 1),
        ("ft (MPa), glued on its end faces", figures(pulled, "peak_stress_MPa"), 2.10, 0.15, 2),
        ("ft, gripped so that it breaks in the material", figures(gripped, "peak_stress_MPa"), 2.10, None, 2),
        ("GF (N/m)", figures(notched, "fracture_energy_J_per_m2"), 91.5, 0.25, 1),
    ):
        rows.append((label, published, spread(values, digits), f"{np.mean(values) / published - 1:+.0%}"))
        s.claim(share is None or near(values, published, share), f"{label} is near {published}")
    s.table(("", "paper", "ldpm", "difference"), rows)


def crack_swing(result: Result) -> float:
    """How far the cracks stray from the plane of the notches: the RMS height of the facets, weighted by opening."""
    cracks = meshio.read(result.folder / "snapshots/end-cracks.vtu")
    heights = cracks.points[cracks.cells_dict["triangle"]][:, :, 2].mean(axis=1) - 100
    return float(np.sqrt(np.average(heights**2, weights=cracks.cell_data["crack_opening"][0] ** 2)))


@study
def tension_shear(s: Study) -> None:
    job = (ROOT / "examples/tension-shear.toml").read_text()

    def along(path: str, travel: float, seeds: tuple[int, ...] = SEEDS, **keys: object) -> list[Result]:
        settings = {f"test.{key}": value for key, value in {"path": f'"{path}"', "displacement": travel, **keys}.items()}
        return runs(s, job, {**settings, "output.snapshots": "true"}, seeds)

    paths = {path: along(path, 0.6 if path == "shear" else 0.12) for path in ("tension", "shear", "4a", "4b", "4c", "6a", "6b", "6c")}
    # The path is defined by the specimen's own strength in shear, which a test under load control can only come near.
    paths["4c at 95%"] = [along("4c", 0.3, (seed,), shear_load=0.95 * peak)[0] for seed, peak in zip(SEEDS, figures(paths["shear"], "peak_load_N"))]
    peaks = {path: figures(results, "peak_load_N", 1e-3) for path, results in paths.items()}
    drops = {path: 100 * (1 - np.divide(peaks[path], peaks["tension"])) for path in ("4a", "4b")}
    least = {path: [result.curve["load_N"].min() / 1000 for result in paths[path]] for path in ("4c", "4c at 95%", "6a")}
    swings = {path: [crack_swing(result) for result in paths[path]] for path in ("tension", "4a", "4b", "4c")}
    s.table(("", "paper", "ldpm"), (
        ("peak in tension (kN)", "17.40", spread(peaks["tension"], 2)),
        ("peak in shear (kN)", "32.80", spread(peaks["shear"], 2)),
        ("fall of the tensile peak on path 4a (%)", 9, spread(drops["4a"])),
        ("the same on 4b (%)", 22, spread(drops["4b"])),
        ("least tensile force on 4c, with the test's 27.38 kN (kN)", "negative", spread(least["4c"])),
        ("the same with 95% of our own peak in shear (kN)", "negative", spread(least["4c at 95%"])),
        ("the same on 6a (kN)", "negative", spread(least["6a"])),
        ("RMS distance of the cracks from the notches' plane (mm): tension, 4a, 4b, 4c", "rising", ", ".join(f"{np.mean(v):.0f}" for v in swings.values())),
    ))
    s.claim(near(peaks["tension"], 17.4, 0.15) and near(peaks["shear"], 32.8, 0.15), "the peaks are within 15%")
    s.claim(0 < np.mean(drops["4a"]) < np.mean(drops["4b"]), "shear lowers the tensile peak")
    s.claim(np.mean(least["4c at 95%"]) < -1, "the tensile force turns negative on 4c")
    s.claim(bool(np.all(np.diff([np.mean(swings[path]) for path in ("4a", "4b", "4c")]) > 0)), "cracks curve more with more shear")
    held, pulled, sheared = s.panels(3)
    for path, results in paths.items():
        curve = results[0].curve
        if path != "shear":
            (pulled if "6" in path else held).plot(curve["opening_mm"], curve["load_N"] / 1000, label=path)
        if path == "shear" or "6" in path:
            sheared.plot(curve["shear_displacement_mm"], curve["shear_load_N"] / 1000, label=path)
    for axes in (held, pulled):
        axes.set(xlabel="Opening (mm)", ylabel="Tensile force (kN)")
    sheared.set(xlabel="Shear displacement (mm)", ylabel="Shear force (kN)")
    s.figure("Nooru-Mohamed's load paths")
    for axes, path in zip(s.panels(4, height=2.8), ("4a", "4b", "4c", "6a")):
        draw_cracks(paths[path][0].folder, "end", axes, depths=(0.5, 0.25, 0.75), threshold=0.3, title=f"path {path}")
    s.figure("Cracks on four paths", "-cracks")


@study
def four_point_shear(s: Study) -> None:
    rows = []
    panels = s.panels(4, 3, height=3)
    for column, (depth, ratio) in enumerate(((100, 0.2), (50, 0.4), (100, 0.4), (200, 0.4))):
        notches = ", ".join(f'{{ face = "{face}", depth = {depth / 5}, width = 4 }}' for face in ("bottom", "top"))
        job = strut_job(f'shape = "box", size = [{4.4 * depth}, 100, {depth}], notches = [{notches}]',
                        f'kind = "four-point-shear", span = {4 * depth}, inner_span = {ratio * depth}, displacement = 0.5')
        settings = {"elastic.lattice_box": [1.2 * depth, 0, 0, 3.2 * depth, 100, depth], "test.until.load_fallen_to": 0.3}
        results = runs(s, job, settings, drawn=True)
        hurried = s.run(job, {**settings, "test.displacement": 0.2 * depth / 100, "solver.steps": 15 * depth})
        rows.append((ratio, depth, spread(figures(results, "peak_load_N", 1e-3)), spread(figures(results, "shear_strength_MPa"), 2)))
        for row, (result, snapshot, words) in enumerate(((results[0], "peak", "at the peak"), (results[0], "end", "after it"), (hurried, "end", "loaded fast"))):
            draw_cracks(result.folder, snapshot, panels[4 * row + column], depths=(0.5, 0.25, 0.75), threshold=0.2,
                        title=f"c/D = {ratio}, D = {depth}, {words}")
    s.table(("c/D", "D (mm)", "peak load (kN)", "shear stress on the ligament (MPa)"), rows)
    s.figure("Cracks in four-point shear")
