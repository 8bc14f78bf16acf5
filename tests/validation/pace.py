"""The quasi-static solver at its own pace, against runs with ten times the steps."""

import tomllib

from lab import Result, curve_distance
from pace_jobs import HELD_OUT, TUNING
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
