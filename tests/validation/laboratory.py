"""Predictions of real tests. Each material is fitted first, and then left alone."""

import os
from pathlib import Path

import numpy as np
from fits import Fitted, fit, predict
from lab import Result
from matplotlib import pyplot
from seeds import figures, near, spread
from study import REFERENCE, Study, study

MEASURED = Path(os.environ.get("LDPM_MEASURED_DATA", REFERENCE.parent / "measured")).resolve()
PEAK_HEADINGS = ["test", "measured peak", "ldpm, five seeds", "off by"]


def has_data(s: Study, folder: str) -> bool:
    if not (MEASURED / folder).is_dir():
        s.skip(f"no measured data in {MEASURED / folder}; set LDPM_MEASURED_DATA")
    return (MEASURED / folder).is_dir()


def table_of(name: str) -> np.ndarray:
    return np.loadtxt(MEASURED / name, delimiter=",", skiprows=1)


def draw(axes: pyplot.Axes, title: str, measured: np.ndarray, results: list[Result], x: str, y: str, factor: float = 1) -> None:
    """`measured` has x and y, and perhaps the band's edges."""
    if measured.shape[1] == 4:
        axes.fill_between(measured[:, 0], measured[:, 2], measured[:, 3], color="C1", alpha=0.3, lw=0, label="measured band")
    axes.plot(measured[:, 0], measured[:, 1], color="C1", lw=2, label="measured")
    for result in results:
        axes.plot(result.curve[x], factor * result.curve[y], color="C0", lw=0.8, label="ldpm" if result is results[0] else None)
    axes.set(title=title, xlim=(0, None), ylim=(0, None))


def peak_row(name: str, measured: float, peaks: list[float], unit: str) -> list[str]:
    return [name, f"{measured:.2f} {unit}", spread(peaks, 2), f"{np.mean(peaks) / measured - 1:+.1%}"]


def gregoire_beam(depth: int, notch: int, opening: float) -> str:
    middle = 1.75 * depth
    notches = f', notches = [{{ face = "bottom", depth = {notch}, width = 2 }}]' if notch else ""
    gauges = "" if notch else f'gauges = [{{ name = "cmod", kind = "extension", from = [{middle - 25}, 25, 0], to = [{middle + 25}, 25, 0] }}]'
    return f"""preset = "concrete-2011-a"
specimen = {{ shape = "box", size = [{3.5 * depth}, 50, {depth}]{notches} }}
[test]
kind = "three-point-bending"
span = {2.5 * depth}
{f'control = "cmod"' if notch else ""}
displacement = {opening}
{gauges}
"""


GREGOIRE_BEAMS = [("half notch, 50 mm (fitted)", "half_notched_D50", gregoire_beam(50, 25, 0.2), 0.979),
                  ("no notch, 50 mm (predicted)", "unnotched_D50", gregoire_beam(50, 0, 0.2), 4.649),
                  ("fifth notch, 100 mm (predicted)", "fifth_notched_D100", gregoire_beam(100, 20, 0.3), 4.496)]


def fit_gregoire(s: Study) -> Fitted:
    return fit(s, f"""preset = "concrete-2011-a"
mix = {{ min_size = 5, max_size = 10, cement = 286, water_cement_ratio = 0.626 }}
datasheet = {{ young_modulus = "37 GPa", poisson_ratio = 0.21 }}
tests = [{{ job = "beam.toml", curve = '{MEASURED}/gregoire/half_notched_D50.csv', range = [0, 0.08] }}]
""", jobs={"beam.toml": GREGOIRE_BEAMS[0][2]})


@study
def gregoire(s: Study) -> None:
    if not has_data(s, "gregoire"):
        return
    fitted = fit_gregoire(s)
    rows = []
    for axes, (title, file, job, peak) in zip(s.panels(3), GREGOIRE_BEAMS):
        results = predict(s, job, fitted)
        draw(axes, title, table_of(f"gregoire/{file}.csv"), results, "cmod_mm", "load_N", 1e-3)
        axes.set(xlabel="opening (mm)", ylabel="load (kN)")
        rows.append(peak_row(title, peak, figures(results, "peak_load_N", 1e-3), "kN"))
        s.within(np.mean(figures(results, "peak_load_N", 1e-3)) / peak - 1, 0.075, f"the peak with {title}", stated={"fifth_notched_D100": -0.091}.get(file))
    s.lines += [fitted.words(), ""]
    s.table(PEAK_HEADINGS, rows)
    s.figure("Three beams of one concrete, from a fit to the first")


@study
def garcia_alvarez(s: Study) -> None:
    if not has_data(s, "garcia-alvarez"):
        return
    fitted = fit(s, """mix = { min_size = 6, max_size = 12, cement = 330, water_cement_ratio = 0.55 }
datasheet = { young_modulus = "33.8 GPa", tensile_strength = 3.5, fracture_energy = "125 N/m" }
""")
    results = predict(s, """specimen = { shape = "box", size = [250, 50, 80], notches = [{ face = "bottom", depth = 20, width = 2, position = 75 }] }
[test]
kind = "three-point-bending"
span = 200
displacement = 0.25
gauges = [{ name = "cmod", kind = "extension", from = [74, 25, 0], to = [76, 25, 0] }]
""", fitted)
    lower, upper = (table_of(f"garcia-alvarez/D80_eccentric_notch_{edge}.csv") * [1, 1e-3] for edge in ("lower", "upper"))
    xs = np.linspace(0, lower[-1, 0], 300)
    low, high = (np.interp(xs, *edge.T) for edge in (lower, upper))
    axes = s.panels(1)[0]
    draw(axes, "notch 50 mm off the middle (predicted)", np.c_[xs, (low + high) / 2, low, high], results, "cmod_mm", "load_N", 1e-3)
    axes.set(xlabel="opening (mm)", ylabel="load (kN)")
    s.lines += [fitted.words(), ""]
    s.table(PEAK_HEADINGS, [peak_row("the middle of 4.89 to 5.41 kN", 5.15, figures(results, "peak_load_N", 1e-3), "kN")])
    s.figure("A beam predicted from three figures")


def kupfer_plate(ratio: float) -> str:
    test = f'kind = "biaxial", stress_ratio = {ratio}' if ratio else 'kind = "compression"'
    return f'specimen = {{ shape = "box", size = [200, 50, 200] }}\ntest = {{ {test}, ends = "sliding", displacement = 0.8 }}\n'


@study
def kupfer(s: Study) -> None:
    if not has_data(s, "kupfer"):
        return
    plates = [("uniaxial (fitted)", "uniaxial", 0, 32.0), ("1:1 (not fitted)", "biaxial_1_to_1", 1, 32.0 * 1.157),
              ("1:0.52 (not fitted)", "biaxial_1_to_0.52", 0.52, 32.0 * 1.237)]
    fitted = fit(s, f"""preset = "c25/30"
mix = {{ min_size = 7.5, max_size = 15 }}
tests = [{{ job = "uniaxial.toml", curve = '{MEASURED}/kupfer/uniaxial.csv', range = [0, 0.003] }}]
""", jobs={"uniaxial.toml": kupfer_plate(0)})
    rows = []
    for (title, file, ratio, peak), axes in zip(plates, s.panels(3)):
        results = predict(s, kupfer_plate(ratio), fitted)
        draw(axes, title, table_of(f"kupfer/{file}.csv"), results, "strain", "stress_MPa")
        axes.set(xlabel="strain", ylabel="stress (MPa)", xlim=(0, 0.004), xticks=[0, 0.002, 0.004])
        rows.append(peak_row(title, peak, figures(results, "peak_stress_MPa"), "MPa"))
        s.claim(near(figures(results, "peak_stress_MPa"), peak, 0.1), f"the peak of {title} is within 10%")
    s.lines += [fitted.words(), ""]
    s.table(PEAK_HEADINGS, rows)
    s.figure("Plates in biaxial compression, from a fit to the first")


BAM_CYLINDER = """specimen = { shape = "cylinder", diameter = 98.6, height = 300 }
[test]
kind = "compression"
ends = "friction"
displacement = 1
until.load_fallen_to = 0.9
gauges = [{ name = "gauge", kind = "extension", from = [0, 0, 100], to = [0, 0, 200] }]
"""


def fit_bam(s: Study) -> Fitted:
    return fit(s, f"""preset = "c40/50"
[mix]
sieve_sizes = [0.25, 0.5, 1, 2, 4, 8, 16]
sieve_passing = [8.3, 20, 32, 42, 56, 76, 99.5]
min_size = 8
aggregate_fraction = 0.656

[[tests]]
job = "cylinder.toml"
curve = ['{MEASURED}/bam/compression_2.dat', '{MEASURED}/bam/compression_3.dat']

[[tests]]
job = "cylinder.toml"
curve = '{MEASURED}/bam/modulus_4.dat'
x = "gauge"
x_column = [6, 7, 8]
""", jobs={"cylinder.toml": BAM_CYLINDER})


@study
def bam(s: Study) -> None:
    if not has_data(s, "bam"):
        return
    fitted = fit_bam(s)
    results = predict(s, BAM_CYLINDER, fitted)
    peaks, moduli = figures(results, "peak_load_N", 1e-3), figures(results, "young_modulus_MPa", 1e-3)
    s.claim(near(peaks, 357, 0.03), "the peak is within 3% on fresh seeds")
    s.lines += [fitted.words(), ""]
    s.table(["figure", "measured", "ldpm, five seeds", "off by"], [peak_row("peak load", 357, peaks, "kN"), peak_row("E", 34, moduli, "GPa")])
