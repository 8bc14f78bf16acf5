"""Fibres and bars."""

import numpy as np
from harness import ROOT
from lab import Result, centres, cracks_along, snapshot
from laboratory import has_data, table_of
from matplotlib import pyplot
from seeds import figures, runs, seconds, spread
from study import Study, study


def example(name: str) -> str:
    return (ROOT / f"examples/{name}.toml").read_text()


def draw_cracks(axes: pyplot.Axes, result: Result, along: int, up: int, least: float) -> None:
    cracks = snapshot(result, "cracks")
    opening = cracks.cell_data["crack_opening"][0].ravel()
    shown = np.argsort(opening)[np.sort(opening) > least]
    places = centres(cracks)[shown]
    axes.scatter(places[:, along], places[:, up], c=np.log(opening[shown]), s=0.5, lw=0, cmap="inferno_r", vmin=np.log(least) - 1, rasterized=True)
    low, high = snapshot(result).points.min(axis=0), snapshot(result).points.max(axis=0)
    axes.set(aspect=1, xlim=(low[along], high[along]), ylim=(low[up], high[up]), xticks=[], yticks=[])
    axes.spines[:].set_visible(True)


@study
def fibre_beams(s: Study) -> None:
    (axes,) = s.panels(1)
    keys = ["limit_of_proportionality_MPa", *(f"fR{j}_MPa" for j in (1, 2, 3, 4))]
    rows, residuals = [], []
    for colour, dose in enumerate((0, 0.5, 1)):
        results = runs(s, example("fibre-beam"), {"fibres.0.dosage": 78.5 * dose})
        for result in results:
            axes.plot(result.curve["cmod_mm"], result.curve["load_N"] / 1000, color=f"C{colour}", lw=1, label=f"{dose}%" if result is results[0] else None)
        rows.append([f"{dose}%", *(spread(figures(results, key), 2) for key in keys), f"{seconds(results):.0f}"])
        residuals.append([np.mean(figures(results, key)) for key in keys[1:]])
    axes.set(xlabel="CMOD (mm)", ylabel="Load (kN)")
    s.claim(bool(np.all(np.diff(residuals, axis=0) > 0)), "every residual strength rises with the dose")
    s.table(["steel", "limit of proportionality (MPa)", "fR1", "fR2", "fR3", "fR4", "seconds"], rows)
    s.figure("Beams with steel fibres")


@study
def strain_hardening(s: Study) -> None:
    result = s.run(example("strain-hardening"))
    plain = s.run(example("strain-hardening"), {"fibres.0.volume_fraction": 0}).summary["tensile_strength_MPa"]
    curve, picture = s.panels(2)
    curve.plot(100 * result.curve["strain"], result.curve["stress_MPa"])
    curve.set(xlabel="Strain (%)", ylabel="Stress (MPa)")
    draw_cracks(picture, result, 0, 2, 0.02)
    count = len(cracks_along(result, 2, 0.01, 3))
    peak, strain = result.summary["tensile_strength_MPa"], result.summary["strain_at_peak"]
    s.claim(peak > plain and strain > 0.005 and count >= 5, "it hardens past 0.5%, with five cracks or more")
    s.table(["strength without fibres (MPa)", "with fibres (MPa)", "strain at the peak", "separate cracks in 80 mm", "fibre crossings", "seconds"],
            [[f"{plain:.2f}", f"{peak:.2f}", f"{strain:.2%}", count, f"{result.summary['fibre_crossings']:,}", f"{seconds([result]):.0f}"]])
    s.figure("A strain-hardening mortar")


@study
def bond(s: Study) -> None:
    pull, tie = s.run(example("pull-out")), s.run(example("tension-stiffening"))
    left, right, picture = s.panels(3)
    slip, strength = pull.curve["slip_mm"], 2.5 * 38**0.5
    law = strength * np.minimum(np.abs(slip) ** 0.4, np.interp(slip, [2, 7.2], [1, 0.4]))
    error = np.abs(pull.curve["stress_MPa"] - law)[slip > 0.1].max() / strength
    left.plot(slip, law, "C1", lw=3, label="the law")
    left.plot(slip, pull.curve["stress_MPa"], "C0", lw=1, label="ldpm")
    left.set(xlabel="Slip (mm)", ylabel="Bond stress (MPa)")

    strain, load, area = tie.curve["strain"], tie.curve["load_N"], np.pi * 36
    bare, whole = area * np.minimum(200e3 * strain, 500), (200e3 * area + tie.summary["young_modulus_MPa"] * 4900) * strain
    for values, label in ((load, "ldpm"), (bare, "bare bar"), (whole, "uncracked")):
        right.plot(1000 * strain, values / 1000, label=label)
    right.set(xlabel="Mean strain (‰)", ylabel="Load (kN)", ylim=(0, 65))
    draw_cracks(picture, tie, 0, 2, 0.03)
    places = cracks_along(tie, 2, 0.03, 40)
    s.claim(error < 0.03, "the pull-out returns its law within 3% of τmax")
    s.claim(bool(np.all((load >= 0.995 * bare) & (load <= whole))) and len(places) >= 3, "the tie lies between its bounds, with spaced cracks")
    s.table(["pull-out: largest difference from the law / τmax", "tie: number of cracks", "tie: spacing of the cracks (mm)"], [[f"{error:.1%}", len(places), spread(np.diff(places), 0)]])
    s.figure("A pull-out, a tie, and the tie's cracks")


@study
def reinforced_beam(s: Study) -> None:
    result = s.run(example("reinforced-beam"), {"test.displacement": 10})
    force = 2 * np.pi * 16 * 500
    capacity = 2 * force * (125 - force / (2 * 0.85 * 38 * 80)) / 300
    curve, picture = s.panels(2)
    curve.plot(result.curve["displacement_mm"], result.curve["load_N"] / 1000, label="ldpm")
    curve.axhline(capacity / 1000, color="C1", label="by hand")
    curve.set(xlabel="Displacement (mm)", ylabel="Load (kN)")
    draw_cracks(picture, result, 0, 2, 0.05)
    last, peak = result.curve["load_N"][-1], result.summary["peak_load_N"]
    s.claim(abs(last / capacity - 1) < 0.1, "the plateau is within 10% of the hand calculation")
    s.table(["capacity by hand (kN)", "load at 10 mm (kN)", "peak load (kN)", "steps", "seconds"],
            [[f"{capacity / 1000:.1f}", *(f"{load / 1000:.1f} ({load / capacity - 1:+.1%})" for load in (last, peak)), f"{result.summary['steps']:,}", f"{seconds([result]):.0f}"]])
    s.figure("An under-reinforced beam")


OA1 = """
datasheet.compressive_strength = 22.6
mix.max_size = 20
specimen = { shape = "box", size = [4100, 305, 552], symmetry = ["x", "y"] }
bars = [{ points = [[0, 76.25, 64], [4100, 76.25, 64]], count = 2, spacing = [0, 152.5, 0], diameter = 29.85, yield_stress = 440 },
        { points = [[0, 76.25, 128], [4100, 76.25, 128]], count = 2, spacing = [0, 152.5, 0], diameter = 25.23, yield_stress = 440 }, %s]
test = { kind = "three-point-bending", span = 3660, displacement = %s, until.load_fallen_to = 0.8 }
output.min_opening = 0.05
"""
STIRRUPS = """{ points = [[25, 30, 35], [25, 275, 35], [25, 275, 517], [25, 30, 517]], closed = true, diameter = 8.5, yield_stress = 440, count = 28, spacing = [150, 0, 0] }"""


@study
def beam_oa1(s: Study) -> None:
    if not has_data(s, "beam-oa1"):
        return
    curve, *pictures = s.panels(1, 3, 2.0)
    measured = table_of("beam-oa1/OA1.csv")
    curve.plot(measured[:, 0], measured[:, 1], "C1o-", ms=3, label="measured")
    rows, results = [], []
    for picture, (title, stirrups, travel) in zip(pictures, (("no stirrups", "", 14), ("with stirrups", STIRRUPS, 20))):
        result = s.run(OA1 % (stirrups, travel))
        results.append(result.summary)
        curve.plot(result.curve["displacement_mm"], result.curve["load_N"] / 1000, lw=1, color="C2" if stirrups else "C0", label=title)
        draw_cracks(picture, result, 0, 2, 0.15)
        bars = snapshot(result, "bars")
        is_main = bars.cell_data["diameter"][0].ravel() > 20
        rows.append([title, f"{result.summary['peak_load_N'] / 1000:.0f}", f"{result.summary['displacement_at_peak_mm']:.1f}",
                     f"{np.abs(bars.cell_data['plastic_strain'][0].ravel()[is_main]).max():.2%}", f"{result.summary['facets']:,}",
                     f"{result.summary['steps']:,}", f"{seconds([result]):.0f}"])
    curve.set(xlabel="Displacement (mm)", ylabel="Load (kN)")
    s.within(results[0]["peak_load_N"] / 1000 / 332 - 1, 0.15, "the peak without stirrups", stated=-0.3)
    s.claim(results[1]["peak_load_N"] > results[0]["peak_load_N"] and results[1]["yielded_bar_length_mm"] > 0, "with stirrups it carries more, and its bars yield")
    s.table(["beam", "peak (kN), measured 332", "displacement at the peak (mm), measured 9.2", "plastic strain of the main bars", "facets", "steps", "seconds"], rows)
    s.figure("The beam OA1, and its cracks without and with stirrups")
