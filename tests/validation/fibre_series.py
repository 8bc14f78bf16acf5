"""The residual strengths of EN 14651 with no fit, on the series of Tiberti et al. (2018)."""

import csv
from collections.abc import Sequence

import numpy as np
from laboratory import MEASURED, has_data
from numpy.typing import NDArray
from seeds import SEEDS
from study import Study, study

RESIDUALS = ("fR1_MPa", "fR2_MPa", "fR3_MPa", "fR4_MPa")
DRAW = 1  # the seed that parts the series
STATED_MEANS = {"fR1_MPa": -0.12}
STATED_SCATTERS = {"fR2_MPa": 0.228, "fR3_MPa": 0.272, "fR4_MPa": 0.306}


def halves() -> tuple[list[dict[str, str]], list[dict[str, str]]]:
    """The half that the rule for the bond was calibrated on, and the half that judges it."""
    with (MEASURED / "fibres/en14651_series.csv").open() as file:
        series = list(csv.DictReader(file))
    order = np.random.RandomState(DRAW).permutation(len(series))
    return [series[i] for i in sorted(order[:len(series) // 2])], [series[i] for i in sorted(order[len(series) // 2:])]


def beam_of(series: dict[str, str], specimen: int) -> str:
    return f"""seed = {100 * specimen + int(series["series"].lstrip("S"))}
datasheet.cube_strength = {series["fcube_MPa"]}
specimen = {{ shape = "box", size = [550, 150, 150], notches = [{{ face = "bottom", depth = 25 }}] }}
elastic.lattice_box = [175, 0, 0, 375, 150, 150]
test.kind = "en-14651"
solver.accuracy = "draft"

[[fibres]]
ends = "hooked"
volume_fraction = {float(series["Vf_percent"]) / 100}
length = {series["Lf_mm"]}
diameter = {series["df_mm"]}
strength = {series["fibre_strength_MPa"]}
"""


def residuals(s: Study, half: list[dict[str, str]], specimens: Sequence[int] = SEEDS) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """Measured and computed, with a row for each series."""
    results = s.run_all([beam_of(series, specimen) for series in half for specimen in specimens])
    return (np.array([[float(series[key]) for key in RESIDUALS] for series in half]),
            np.array([[result.summary[key] for key in RESIDUALS] for result in results]).reshape(len(half), len(specimens), -1).mean(axis=1))


@study
def fibre_series(s: Study) -> None:
    if not has_data(s, "fibres"):
        return
    measured, computed = residuals(s, halves()[1])
    ratios = measured / computed
    means, scatters = ratios.mean(axis=0), ratios.std(axis=0, ddof=1) / ratios.mean(axis=0)
    for key, mean, scatter in zip(RESIDUALS, means, scatters):
        s.within(mean - 1, 0.1, f"the mean of {key[:3]}", STATED_MEANS.get(key))
        s.within(scatter, 0.2, f"the scatter of {key[:3]}", STATED_SCATTERS.get(key))
    s.table([f"measured over ldpm, {len(ratios)} series", "target", *(key[:3] for key in RESIDUALS)],
            [["mean", "0.90 to 1.10", *(f"{mean:.2f}" for mean in means)],
             ["coefficient of variation", "at most 20%", *(f"{scatter:.1%}" for scatter in scatters)]])
    for axes, column in zip(s.panels(2), (0, 2)):
        axes.plot(computed[:, column], measured[:, column], "o", ms=4)
        axes.axline((0, 0), slope=1, color="0.5", lw=0.8)
        axes.set(title=RESIDUALS[column][:3], xlabel="ldpm (MPa)", ylabel="measured (MPa)", xlim=(0, 15), ylim=(0, 15))
    s.figure("Measured and computed residual strengths")
