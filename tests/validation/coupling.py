"""Lattices joined to elastic finite elements."""

import numpy as np
from harness import ROOT
from lab import Comparison, Result, notched_bending_job
from seeds import figures, runs, seconds, spread
from study import REFERENCE, Study, study


@study
def notched_bending(s: Study) -> None:
    (axes,) = s.panels(1)
    rows = []
    for label, settings in (("condensed", {}), ("not condensed", {"elastic.condense": "never"}), ("condensed, sliding on the plates", {"test.ends": "sliding"})):
        result = s.run(notched_bending_job(REFERENCE / "meshes/notched"), settings)
        comparison = Comparison.of(result, REFERENCE / "curves/notched-bending.csv")
        peak = result.summary["peak_load_N"]
        rows.append((label, f"{peak:,.0f}", f"{comparison.rms():.2%}", f"{result.summary['steps']:,}", f"{seconds([result]):.0f}"))
        s.claim("sliding" in label or (abs(peak / 3750 - 1) <= 0.025 and comparison.rms() <= 0.01), f"the {label} beam is within 1% RMS, and 2.5% at the peak")
        axes.plot(result.curve["displacement_mm"], result.curve["load_N"], lw=1, label=label)
    band = comparison.published
    axes.fill_between(band["displacement_mm"], band["min_N"], band["max_N"], color="0.85", label="published codes")
    axes.set(xlabel="Displacement (mm)", ylabel="Load (N)")
    s.table(("elastic halves", "peak (N), published 3,750", "RMS", "steps", "seconds"), rows)
    s.figure("The notched beam beside the published codes")


@study
def coupled_beam(s: Study) -> None:
    job = (ROOT / "examples/coupled-beam.toml").read_text()
    settings = {"test.until.load_fallen_to": 0.5}
    whole = runs(s, job, {"elastic.lattice_box": [0, 0, 0, 600, 75, 150], **settings})
    coupled = runs(s, job, settings)

    def row(label: str, results: list[Result]) -> tuple[str, ...]:
        stiffness = [np.interp(0.01, r.curve["displacement_mm"], r.curve["load_N"]) / 10 for r in results]
        return label, spread(figures(results, "peak_load_N"), 0), spread(stiffness), f"{np.mean(figures(results, 'facets')):,.0f}", f"{seconds(results):.1f}"

    s.table(("", "peak (N)", "stiffness (kN/mm)", "facets", "seconds"), (row("all lattice", whole), row("coupled", coupled)))
    peaks = [figures(results, "peak_load_N") for results in (whole, coupled)]
    s.claim(abs(np.mean(peaks[0]) - np.mean(peaks[1])) <= np.hypot(*np.std(peaks, axis=1, ddof=1)), "coupling keeps the peak within the scatter")
