"""Regions, imposed strains and random fields."""

import meshio
import numpy as np
from seeds import figures, spread
from study import Study, study

BLOCK = """
preset = "concrete-benchmark"
specimen = { shape = "box", size = [120, 60, 120] }
test = { kind = "tension", ends = "sliding", displacement = 0.01 }
solver.elastic = true
output.snapshots = false
"""
RING = """
preset = "concrete-benchmark"
specimen = { shape = "cylinder", diameter = 240, height = 40 }
regions = [{ cylinder = { from = [0, 0, 0], to = [0, 0, 40], diameter = 160 }, material = { normal_modulus = 6e6, tensile_strength = 1e3 } }]
output.min_opening = 0.0001
test = { kind = "custom", stages = [{ actions = [{ on = "rest", strain = -0.0004 }] }] }
"""


@study
def layers(s: Study) -> None:
    rows = []
    for alpha in (1, 0.25):
        plain = s.run(BLOCK, {"material.alpha": alpha}).summary["peak_load_N"]
        row = [alpha]
        for normal, share in (([0, 0, 1], 2 / 3), ([1, 0, 0], 3 / 4)):
            region = {"regions.0.layers.thickness": 60, "regions.0.layers.normal": normal, "regions.0.material.normal_modulus": 60273 / 2}
            error = s.run(BLOCK, {"material.alpha": alpha, **region}).summary["peak_load_N"] / (share * plain) - 1
            s.claim(abs(error) < 0.02, "layers are within 2% of the closed forms")
            row.append(f"{error:+.1%}")
        rows.append(row)
    s.table(("α", "in series", "in parallel"), rows)


@study
def restrained_ring(s: Study) -> None:
    elastic = s.run(RING, {"solver.elastic": "true"})
    particles = meshio.read(elastic.folder / "snapshots/end-particles.vtu")
    x, y, _ = particles.points.T
    radius = np.hypot(x, y)
    stress, volumes = particles.point_data["stress"], particles.point_data["cell_volume"].ravel()
    hoop = (stress[:, 0] * y**2 + stress[:, 1] * x**2 - 2 * stress[:, 3] * x * y) / radius**2
    plain = s.run(BLOCK).summary
    modulus, ratio = plain["young_modulus_MPa"], plain["poisson_ratio"]
    # Lamé's ring in plane stress, on a rigid core.
    pressure = modulus * 0.0004 / ((120**2 + 80**2) / (120**2 - 80**2) + ratio)
    outer = radius > 100
    theory = np.average(pressure * 80**2 / (120**2 - 80**2) * (1 + 120**2 / radius[outer] ** 2), weights=volumes[outer])
    ours = np.average(hoop[outer], weights=volumes[outer])

    cracked = s.run(RING)
    cracks = meshio.read(cracked.folder / "snapshots/end-cracks.vtu")
    opening = cracks.cell_data["crack_opening"][0].ravel()
    centres = cracks.points[cracks.cells[0].data].mean(axis=1)
    (axes,) = s.panels(1, height=4.0)
    order = np.argsort(opening)
    dots = axes.scatter(*centres[order, :2].T, c=1000 * opening[order], s=3, cmap="inferno_r")
    axes.figure.colorbar(dots, label="Crack opening (µm)")
    axes.set(aspect=1, xlabel="x (mm)", ylabel="y (mm)")
    s.table(("mean hoop stress in the outer half, uncracked", "Lamé", "ldpm"), [("MPa", f"{theory:.2f}", f"{ours:.2f}")])
    s.claim(abs(ours / theory - 1) < 0.1, "the ring's hoop stress is Lamé's within 10%")
    s.figure("Radial cracks spread from the inner face of a ring")


@study
def statistical_size_effect(s: Study) -> None:
    rows = []
    for notched in (False, True):
        ratios = []
        for depth in (50, 100, 200):
            notch = f', notches = [{{ face = "bottom", depth = {depth / 3}, width = 3 }}]' if notched else ""
            job = f"""
                preset = "csl-ballatore"
                specimen = {{ shape = "box", size = [{4.4 * depth}, 30, {depth}]{notch} }}
                test = {{ kind = "four-point-bending", ends = "sliding", span = {4 * depth}, inner_span = {2 * depth}, displacement = {depth / 250}, until.load_fallen_to = 0.9 }}
                solver.accuracy = "draft"
                output.snapshots = false"""
            seeds = range(1, 13)
            plain = figures([s.run(job, {"seed": seed}) for seed in seeds[:4]], "flexural_strength_MPa")
            field = {"random_field.variation": 0.25, "random_field.correlation_length": 40}
            varied = figures([s.run(job, {"seed": seed, **field}) for seed in seeds], "flexural_strength_MPa")
            ratios.append(np.mean(varied) / np.mean(plain))
            error = np.std(varied, ddof=1) / np.sqrt(len(varied)) / np.mean(plain)
            rows.append(("notched" if notched else "unnotched", depth, spread(plain, 2), spread(varied, 2), f"{ratios[-1] - 1:+.1%} ± {error:.1%}"))
        if notched:
            s.claim(abs(np.mean(ratios) - 1) < 0.05, "notched beams keep their mean strength within 5%")
        else:
            s.claim(max(ratios) < 1 and ratios[2] < ratios[0], "unnotched beams lose strength, the largest more than the smallest")
    s.table(("beam", "depth (mm)", "uniform (MPa)", "with the field (MPa)", "change, ± its standard error"), rows)
