"""The benchmarks of docs/performance.md. Exits with 1 if a ratio that the page claims no longer holds."""

import json
import math
import os
import sys
import time
from pathlib import Path

sys.path[:0] = [str(Path(__file__).parents[1] / folder) for folder in ("system", "validation")]

from harness import ROOT  # noqa: E402
from lab import Comparison, imported_job, notched_bending_job, vibration_job  # noqa: E402
from study import REFERENCE, Study, run_studies  # noqa: E402

MESHES = REFERENCE / "meshes"


def kernels(s: Study) -> None:
    os.environ["LDPM_REFERENCE_DATA"] = str(REFERENCE)
    s.lines += [*s.tool("kernel_bench").splitlines(), ""]


def reference_cases(s: Study) -> None:
    rows = []
    for label, job, curve, up_to in (
        ("dog-bone", imported_job(MESHES / "dogbone", "tension", 0.1), "dogbone-tension", math.inf),
        ("fixed-end prism", imported_job(MESHES / "prism", "compression", 2), "prism-compression-fixed", 1),
        ("notched beam", notched_bending_job(MESHES / "notched"), "notched-bending", math.inf),
        ("vibration", vibration_job(MESHES / "prism"), None, 0),
    ):
        start = time.monotonic()
        result = s.run(job, threads=2)
        seconds = time.monotonic() - start
        error = f"{Comparison.of(result, REFERENCE / f'curves/{curve}.csv').rms(up_to):.2%}" if curve else ""
        rows.append((label, f"{result.summary['facets']:,}", f"{result.summary['steps']:,}", f"{seconds:.1f}", error))
        if "prism" in label:
            s.claim((s.run(job, threads=1).folder / "curve.csv").read_bytes() == (result.folder / "curve.csv").read_bytes(), "threads change no byte")
    s.table(("case", "facets", "steps", "seconds", "RMS error"), rows)


def estimate_of(s: Study, job: str | Path) -> dict[str, float]:
    if isinstance(job, str):
        (s.ldpm.folder / "checked.toml").write_text(job)
        job = "checked.toml"
    estimate = json.loads(s.ldpm("check", job, "--json").stdout)["estimate"]
    return {key: float(value) for key, value in estimate.items()}


def scaling(s: Study) -> None:
    rows, costs = [], []
    for particles in (10**3, 10**4, 10**5, 10**6):
        side = round((particles * 1385) ** (1 / 3))
        job = f"""preset = "concrete-benchmark"
                  specimen = {{ shape = "box", size = [{side}, {side}, {side}] }}
                  test = {{ kind = "compression", displacement = {0.002 * side} }}
                  solver.steps = 400"""
        summary = s.run(job, threads=2).summary
        facets = summary["facets"]
        step = (summary["solve_seconds"] - summary["setup_seconds"]) / summary["steps"]
        costs.append((summary["mesh_seconds"] / facets, step / facets, summary["peak_memory_bytes"] / facets))
        rows.append((f"{summary['particles']:,}", f"{facets:,}", f"{summary['mesh_seconds']:.2f} ({1e6 * costs[-1][0]:.2f})", f"{summary['setup_seconds']:.2f}",
                     f"{1e3 * step:.3g} ({1e9 * costs[-1][1]:.1f})", f"{summary['peak_memory_bytes'] / 1e6:,.0f} ({costs[-1][2]:.0f})",
                     f"{estimate_of(s, job)['memory_bytes'] / summary['peak_memory_bytes']:.2f}"))
    s.claim(all(last <= 2 * first for first, last in zip(costs[0], costs[-1])), "no cost grows faster than n log n")
    s.claim(costs[-1][2] <= 150, "a large run takes at most 150 bytes a facet")
    s.table(("particles", "facets", "meshing, s (µs a facet)", "set-up, s", "step, ms (ns a facet)", "peak memory, MB (bytes a facet)", "estimated over measured memory"), rows)


def estimates(s: Study) -> None:
    rows = []
    for name in ("cube-compression", "dogbone-tension", "hydrostatic", "splitting", "three-point-bending", "sandstone-triaxial",
                 "tension-shear", "coupled-beam", "adaptive-beam"):
        job = ROOT / f"examples/{name}.toml"
        estimate, summary = estimate_of(s, job), s.run(job, threads=1).summary
        seconds, memory = summary["mesh_seconds"] + summary["solve_seconds"], summary["peak_memory_bytes"]
        rows.append((name, f"{estimate['cpu_seconds']:.1f} / {seconds:.1f}", f"{estimate['memory_bytes'] / 1e6:.0f} / {memory / 1e6:.0f}"))
        s.claim(0.5 <= estimate["cpu_seconds"] / seconds <= 2, f"the time of {name} is foreseen within a factor of two")
        s.claim(abs(estimate["memory_bytes"] / memory - 1) <= 0.2, f"the memory of {name} is foreseen within 20%")
    s.table(("example", "seconds on one core, estimated / measured", "MB, estimated / measured"), rows)


if __name__ == "__main__":
    parts = {part.__name__: part for part in (kernels, reference_cases, scaling, estimates)}
    sys.exit(run_studies(parts, sys.argv[1:], ROOT / "docs/performance.md"))
