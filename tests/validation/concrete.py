"""The behaviour that the model is known for, with the benchmark's concrete."""

import tomllib

import numpy as np
from fields import crack_spread, open_facets
from harness import ROOT
from pictures import draw_cracks
from study import Study, study

EXAMPLES = ROOT / "examples"


def rises(values: list[float]) -> bool:
    return bool(np.all(np.diff(values) > 0))


def box_job(size: list[int], test: str) -> str:
    return f'preset = "concrete-benchmark"\nspecimen = {{ shape = "box", size = {size} }}\n[test]\n{test}'


@study
def confinement(s: Study) -> None:
    left, right = s.panels(2)
    pressures = (0, 10, 30, 100, 300)
    results = [s.run(EXAMPLES / "triaxial.toml", {"test.pressure": p, "test.displacement": min(4, 0.8 + p / 7)}) for p in pressures]
    for pressure, result in zip(pressures, results):
        left.plot(100 * result.curve["strain"], result.curve["stress_MPa"], label=f"{pressure} MPa")
    left.set(title="Triaxial", xlabel="Axial strain (%)", ylabel="Deviatoric stress (MPa)")
    peaks, ends = ([result.summary[key] for result in results] for key in ("peak_stress_MPa", "final_load_ratio"))
    s.table(("confinement (MPa)", *map(str, pressures)),
            (("greatest deviatoric stress (MPa)", *(f"{peak:.0f}" for peak in peaks)), ("final stress / greatest stress", *(f"{end:.2f}" for end in ends))))
    s.claim(rises(peaks) and ends[0] < 0.7 and ends[-1] > 0.99, "strength rises, and softening turns to hardening")

    curve = s.run(EXAMPLES / "hydrostatic.toml").curve
    right.plot(100 * curve["strain"], curve["stress_MPa"])
    right.set(title="Hydrostatic", xlabel="Volumetric strain (%)", ylabel="Pressure (MPa)")
    loading = curve[: np.argmax(curve["stress_MPa"])]
    ranges = ((20, 100), (200, 300), (500, 590))
    slopes = [(high - low) / np.ptp(np.interp((low, high), loading["stress_MPa"], loading["strain"])) for low, high in ranges]
    s.table(("pressure (MPa)", *(f"{low} to {high}" for low, high in ranges)), [("tangent bulk modulus (GPa)", *(f"{k / 1e3:.1f}" for k in slopes))])
    s.claim(slopes[1] < 0.5 * slopes[0] and slopes[2] > 1.3 * slopes[1], "pores collapse, and then the concrete stiffens")
    s.figure("Triaxial and hydrostatic curves")


@study
def platens(s: Study) -> None:
    left, right = s.panels(2)
    peaks = {}
    for ends in ("sliding", "friction", "fixed"):
        result = s.run(box_job([75, 75, 75], 'kind = "compression"\ndisplacement = 0.6'), {"test.ends": ends})
        left.plot(100 * result.curve["strain"], result.curve["stress_MPa"], label=ends)
        peaks[ends] = result.summary["peak_stress_MPa"]
    left.set(title="75 mm cube", xlabel="Strain (%)", ylabel="Stress (MPa)")
    s.table(("ends", *peaks), [("strength (MPa)", *(f"{peak:.1f}" for peak in peaks.values()))])
    s.claim(rises(list(peaks.values())), "fixed ends above friction above sliding")

    ratios = (0, 0.25, 0.6, 1)
    stop = {"test.displacement": 1, "test.until.load_fallen_to": 0.9}
    mix = {"mix.min_size": 6, "mix.max_size": 12, "mix.cement": 375, "mix.water_cement_ratio": 0.4}
    rows = []
    for preset in ("concrete-benchmark", "concrete-2011-b"):
        results = [s.run(EXAMPLES / "biaxial.toml", {"preset": preset, "test.stress_ratio": r, **mix, **stop}) for r in ratios]
        strengths = np.array([result.summary["peak_stress_MPa"] for result in results])
        along, across = strengths / strengths[0], strengths * ratios / strengths[0]
        right.plot([*across, *along[::-1]], [*along, *across[::-1]], "o-", label=preset)
        rows.append((f"`{preset}` (MPa)", *(f"{strength:.1f}" for strength in strengths)))
        s.claim(bool(np.all(along[1:] > 1)), f"biaxial strength is above uniaxial for {preset}")
    right.set(title="Biaxial strength", xlabel="σx / fc", ylabel="σz / fc", aspect=1)
    s.table(("strength at σx/σz", *map(str, ratios)), rows)
    s.figure("The effect of the ends, and the biaxial envelope")


@study
def hysteresis(s: Study) -> None:
    job = box_job([50, 50, 50], 'kind = "tension"\ndisplacement = 0.06\nhistory = [0.4, 0, 0.4, 0, 0.4, 1]')
    factors, loops = (0, 0.5, 1), []
    for axes, factor in zip(s.panels(3), factors):
        curve = s.run(job, {"material.unloading_factor": factor}).curve
        axes.plot(curve["displacement_mm"], curve["stress_MPa"])
        axes.set(title=f"kt = {factor}", xlabel="Displacement (mm)", ylabel="Stress (MPa)")
        work = curve["external_work_Nmm"][np.isclose(curve["displacement_mm"], 0.024, rtol=1e-8, atol=0)]
        loops.append((work[2] - work[1]) / work[0])
    s.table(("kt", *map(str, factors)), [("work of the second loop / work of the first loading", *(f"{loop:.1%}" for loop in loops))])
    s.claim(rises(loops[::-1]) and abs(loops[-1]) < 0.05 * loops[0], "the loops vanish at kt = 1")
    s.figure("Cycles in tension")


@study
def size_effect(s: Study) -> None:
    depths, strengths = (50, 100, 200), []
    for depth in depths:
        settings = {"specimen.size": [2.8 * depth, 40, depth], "specimen.notches[0].depth": 0.3 * depth,
                    "test.span": 2.5 * depth, "test.ends": "sliding", "test.until.load_fallen_to": 0.9}
        beams = [s.run(EXAMPLES / "three-point-bending.toml", {**settings, "seed": seed}) for seed in (1, 2, 3)]
        strengths.append([beam.summary["nominal_strength_MPa"] for beam in beams])
    means, deviations = np.mean(strengths, axis=1), np.std(strengths, axis=1, ddof=1)
    s.table(("depth (mm)", *map(str, depths)), [("nominal strength (MPa)", *(f"{m:.2f} ± {d:.2f}" for m, d in zip(means, deviations)))])
    s.claim(rises(list(-means)), "nominal strength falls with size")


@study
def cracks(s: Study) -> None:
    prism = box_job([75, 75, 150], 'kind = "compression"\ndisplacement = 2\nuntil = { load_fallen_to = 0.5 }')
    left, middle, right = s.panels(3, height=4)
    in_cones = {}
    for axes, ends in ((left, "sliding"), (middle, "fixed")):
        result = s.run(prism, {"test.ends": ends, "mix.min_size": 4, "mix.max_size": 8})
        draw_cracks(result.folder, "end", axes, title=f"{ends} ends")
        centres, weights = open_facets(result)
        cones = np.hypot(*(centres[:, :2] - 37.5).T) < np.abs(centres[:, 2] - 75) - 37.5
        in_cones[ends] = weights[cones].sum() / weights.sum()
    s.claim(in_cones["fixed"] < min(0.01, in_cones["sliding"]), "a cone at each fixed end stays whole")
    result = s.run(EXAMPLES / "splitting.toml", {"mix.min_size": 4, "mix.max_size": 8})
    draw_cracks(result.folder, "end", right, "top", title="splitting")
    s.figure("Cracks in prisms with sliding and fixed ends, and in a split cylinder")
    (axes,) = s.panels(1)
    beam = s.run(EXAMPLES / "three-point-bending.toml")
    draw_cracks(beam.folder, "end", axes, threshold=0.05)
    job = tomllib.loads((beam.folder / "job.toml").read_text())
    s.claim(crack_spread(beam, 0, job["specimen"]["size"][0] / 2) < job["mix"]["max_size"], "one crack keeps within an aggregate of the notch's plane")
    s.figure("One crack from a notch", "-beam")
