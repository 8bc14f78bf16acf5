"""The quasi-static solver at its own pace, against runs with ten times the steps."""

import tomllib

import numpy as np
from lab import Result, curve_distance
from pace_jobs import HELD_OUT, MEMBER, MEMBERS, TUNING
from seeds import SEEDS
from study import Study, study


def ten_times_slower(result: Result) -> dict[str, object]:
    settings = {"solver.steps": 10 * result.summary["steps"]}
    if "until" in tomllib.loads((result.folder / "job.toml").read_text())["test"]:
        settings["test.displacement"] = result.curve["displacement_mm"][-1]  # The steps are spread over all of it.
    return settings


@study
def pace_accuracy(s: Study) -> None:
    rows = []
    for name, job in (TUNING | HELD_OUT).items():
        quick = s.run(job)
        slow = s.run(job, ten_times_slower(quick))
        summary = quick.summary
        doubt = summary.get("pace_dependent_from_mm")
        peak_error = summary["peak_load_N"] / slow.summary["peak_load_N"] - 1
        rms = curve_distance(quick, slow)
        rows.append((f"{name} †" if name in HELD_OUT else name, f"{summary['steps']:,}", f"{peak_error:+.2%}", f"{rms:.2%}",
                     "" if doubt is None else f"{doubt:.3g} (peak at {summary['displacement_at_peak_mm']:.3g})"))
        print(*rows[-1], flush=True)
        s.within(peak_error, 0.005, f"the peak of {name}", stated={"four-point-shear": 0.0054}.get(name))
        s.claim(rms <= 0.01, f"{name} is within 1% RMS")
        s.claim(doubt is None or doubt >= summary["displacement_at_peak_mm"], f"{name} is sound up to its peak")
        s.claim(not name.startswith("beam,") or (summary["steps"] <= 3000 and rms <= 0.005), f"{name} is within 0.5% RMS in 3,000 steps")
    s.table(("job", "steps", "difference in the peak", "RMS", "pace-dependent from (mm)"), rows)


def peaks_of(results: list[Result]) -> np.ndarray:
    return np.array([result.summary["peak_load_N"] for result in results]) / 1000


@study
def member_pace(s: Study) -> None:
    seeded = s.run_all([f"seed = {seed}\n{job}" for job in MEMBERS.values() for seed in SEEDS])
    quick = [seeded[start:start + len(SEEDS)] for start in range(0, len(seeded), len(SEEDS))]
    rows = []
    for (name, job), results in zip(MEMBERS.items(), quick):
        slow = s.run(f"seed = {SEEDS[0]}\n{job}", {**ten_times_slower(results[0]), "output.snapshots": "false"})
        peaks = peaks_of(results)
        error, scatter = peaks[0] / peaks_of([slow])[0] - 1, np.ptp(peaks) / peaks.mean()
        s.within(error, max(0.03, scatter), f"the peak of the {name}")
        codes = {notice["code"] for result in results for notice in result.summary["notices"]}
        s.claim(codes <= {"arch-action"}, f"the {name} has no warning, but of an arch")
        rows.append((name, f"{results[0].summary['steps']:,}", f"{peaks[0]:.1f}", f"{error:+.1%}", f"{scatter:.1%}"))
    s.table(("member", "steps", "peak (kN)", "against ten times the steps", "range of three seeds"), rows)


def shear_beam(depth: float, resolution: float) -> str:
    """It has no stirrups, 1.5% of steel, and a shear span of 3.5 effective depths."""
    effective, width = 0.9 * depth, 0.3 * depth
    diameter = np.sqrt(0.015 * width * effective * 2 / np.pi)
    points = [[x, width / 4, depth - effective] for x in (0, 7 * effective + depth)]
    return MEMBER + f"""mix.resolution = {resolution}
specimen = {{ shape = "box", size = [{7 * effective + depth}, {width}, {depth}], symmetry = ["x", "y"] }}
bars = [{{ points = {points}, count = 2, spacing = [0, {width / 2}, 0], diameter = {diameter}, yield_stress = 600 }}]
test = {{ kind = "three-point-bending", span = {7 * effective}, displacement = {depth / 30}, until = {{ gauge = "web_opening", above = 0.5 }} }}
"""


@study
def resolution(s: Study) -> None:
    rows = []
    for depth, sizes in ((300, (8, 10, 12)), (500, (8, 13, 20)), (750, (8, 16, 27))):
        results = s.run_all([f"seed = {seed}\n{shear_beam(depth, size)}" for size in sizes for seed in SEEDS])
        groups = [results[start:start + len(SEEDS)] for start in range(0, len(results), len(SEEDS))]
        for size, group in zip(sizes, groups):
            peaks = peaks_of(group)
            seconds = np.mean([result.summary["mesh_seconds"] + result.summary["solve_seconds"] for result in group])
            rows.append((depth, size, f"{depth / size:.0f}", f"{peaks.mean():.1f} ± {peaks.std(ddof=1):.1f}",
                         f"{peaks.mean() / peaks_of(groups[0]).mean() - 1:+.0%}", f"{seconds:.0f}"))
    s.table(("depth (mm)", "resolution (mm)", "depth over resolution", "peak (kN), three seeds", "against the real aggregate", "seconds"), rows)
