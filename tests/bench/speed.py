"""The benchmarks of docs/performance.md. Exits with 1 if a ratio that the page claims no longer holds."""

import json
import os
import statistics
import sys
import tempfile
import time
from pathlib import Path

sys.path[:0] = [str(Path(__file__).parents[1] / folder) for folder in ("system", "validation")]

from harness import ROOT, Server
from lab import imported_job, notched_bending_job, vibration_job
from pace_jobs import box
from pace_jobs import job as job_text
from study import REFERENCE, Study, run_studies
from web_client import MULTIPART, Web, example_files, multipart

PAGE = ROOT / "docs/performance.md"
MESHES = REFERENCE / "meshes"


def kernels(s: Study) -> None:
    os.environ["LDPM_REFERENCE_DATA"] = str(REFERENCE)
    s.lines += [*s.tool("kernel_bench").splitlines(), ""]


def reference_cases(s: Study) -> None:
    rows = []
    for label, job in (
        ("dog-bone", imported_job(MESHES / "dogbone", "tension", 0.1)),
        ("fixed-end prism", imported_job(MESHES / "prism", "compression", 2)),
        ("notched beam", notched_bending_job(MESHES / "notched")),
        ("vibration", vibration_job(MESHES / "prism")),
    ):
        start = time.monotonic()
        result = s.run(job, threads=2)
        seconds = time.monotonic() - start
        rows.append((label, f"{result.summary['facets']:,}", f"{result.summary['steps']:,}", f"{seconds:.1f}"))
        if "prism" in label:
            s.claim((s.run(job, threads=1).folder / "curve.csv").read_bytes() == (result.folder / "curve.csv").read_bytes(), "threads change no byte")
    s.table(("case", "facets", "steps", "seconds"), rows)


def additions(s: Study) -> None:
    """Each takes the same steps as the plain job. The best of three runs in turn counts."""
    steel = {"fibres.0.volume_fraction": 0.01, "fibres.0.length": 30, "fibres.0.diameter": 0.5, "fibres.0.bond_stress": 4}
    bars = {"bars.0.points": [0, 25, 20, 400, 25, 20], "bars.0.diameter": 10, "bars.0.yield_stress": 500, "bars.0.count": 2, "bars.0.spacing": [0, 50, 0]}
    cases = {"plain": ({}, 1), "a region": ({"regions.0.box": [0, 0, 60, 400, 100, 100], "regions.0.material.alpha": 0.3}, 1.2),
             "a random field": ({"random_field.variation": 0.2, "random_field.correlation_length": 40}, 1.2),
             "1% of steel fibres": (steel, 1.5), "two bars": (bars, 1.5)}
    jobs = {"beam": job_text(box(400, 100, 100), 'kind = "three-point-bending", displacement = 1'),
            "prism": job_text(box(400, 100, 100), 'kind = "compression", ends = "sliding", displacement = 0.4')}
    rows = [[label] for label in cases]
    for name, job in jobs.items():
        common = {"solver.steps": 800, "output.snapshots": "false"}
        rounds = [[s.run(job, {**common, **keys}, threads=2).summary for keys, _ in cases.values()] for _ in range(3)]
        costs = [(min(run["mesh_seconds"] + run["solve_seconds"] for run in runs), runs[0]["peak_memory_bytes"]) for runs in zip(*rounds)]
        for row, (seconds, memory), (_, most) in zip(rows, costs, cases.values()):
            row += [f"{seconds / costs[0][0]:.2f}", f"{memory / costs[0][1]:.2f}"]
            s.within(max(seconds / costs[0][0] - 1, 0), most - 1, f"the time of the {name} with {row[0]}",
                     stated={("beam", "a random field"): 0.3, ("beam", "two bars"): 1.0}.get((name, row[0])))
    s.table(("with", "beam: time", "memory", "crushed prism: time", "memory"), rows[1:])


def estimate_of(s: Study, job: str | Path) -> dict[str, float]:
    if isinstance(job, str):
        (s.ldpm.folder / "checked.toml").write_text(job)
        job = "checked.toml"
    estimate = json.loads(s.ldpm("check", job, "--json").stdout)["estimate"]
    return {key: float(value) for key, value in estimate.items()}


def past_the_peak(shape: str, particles: int, accuracy: str = "normal") -> str:
    volume = 1385 * particles
    if shape == "prism":
        side = round((volume / 2) ** (1 / 3))
        specimen, test = box(side, side, 2 * side), f'kind = "compression", ends = "sliding", displacement = {0.01 * side}'
    else:
        depth = round((volume / 1.5) ** (1 / 3))
        specimen, test = box(3 * depth, depth / 2, depth, round(0.3 * depth)), f'kind = "three-point-bending", displacement = {0.004 * depth}'
    return job_text(specimen, test + ", until = { load_fallen_to = 0.96 }", more=f'solver.accuracy = "{accuracy}"')


SIZE_HEADINGS = ("specimen", "particles", "facets", "steps", "meshing, s", "set-up, s", "steps, s (ns a facet and step)", "serial share",
                 "peak memory, MB (bytes a facet)", "estimated over measured memory")


def size_row(s: Study, label: str, job: str) -> tuple[dict[str, float], tuple[str, ...]]:
    summary = s.run(job, threads=2).summary
    facets, memory = summary["facets"], summary["peak_memory_bytes"]
    seconds = summary["solve_seconds"] - summary["setup_seconds"]
    s.claim(summary["final_load_ratio"] <= 0.96, f"the {label} passed its peak")
    return summary, (label, *(f"{summary[key]:,}" for key in ("particles", "facets", "steps")), f"{summary['mesh_seconds']:.1f}",
                     f"{summary['setup_seconds']:.1f}", f"{seconds:,.1f} ({1e9 * seconds / summary['steps'] / facets:.1f})",
                     f"{summary['serial_seconds'] / (summary['mesh_seconds'] + summary['solve_seconds']):.0%}",
                     f"{memory / 1e6:,.0f} ({memory / facets:.0f})", f"{estimate_of(s, job)['memory_bytes'] / memory:.2f}")


def scaling(s: Study) -> None:
    rows = []
    for shape in ("prism", "beam"):
        runs = [size_row(s, shape, past_the_peak(shape, particles)) for particles in (10**3, 10**4, 10**5)]
        steps = [summary["steps"] for summary, _ in runs]
        s.claim(max(steps) <= 3 * min(steps), f"the steps of a {shape} grow at most threefold")
        rows += [row for _, row in runs]
    s.table(SIZE_HEADINGS, rows)


def million(s: Study) -> None:
    summary, row = size_row(s, "beam", past_the_peak("beam", 10**6, "draft"))
    s.claim(summary["peak_memory_bytes"] <= 50 * summary["facets"], "a large beam takes at most 50 bytes a facet")
    s.table(SIZE_HEADINGS, [row])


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


def drawings(s: Study) -> None:
    """Each is asked for over HTTP, as the form does."""
    examples = {file.stem: file.read_text() for file in ROOT.glob("examples/*.toml")}
    large = job_text(box(1500, 300, 300, 100), 'kind = "three-point-bending", displacement = 1')
    with tempfile.TemporaryDirectory() as folder:
        server = Server(s.ldpm.program.parent, Path(folder), "--http", "127.0.0.1:0").start()

        def seconds(route: str, job: str) -> float:
            files = example_files(job)
            start = time.perf_counter()
            answer = Web(server, server.token)("POST", f"/api/{route}", multipart(job, *files), MULTIPART)
            s.claim("problems" not in answer, "every job is sound")
            return time.perf_counter() - start

        try:
            draws, checks = ([seconds(route, job) for job in examples.values()] for route in ("draw", "validate"))
            large_draw = seconds("draw", large)
        finally:
            server.stop()
    s.claim(sum(draws) < sum(checks), "a drawing is quicker than a check")
    s.claim(large_draw <= max(draws), "a large specimen is drawn as quickly as the examples")
    s.table(("seconds", "median example", "slowest example", "a beam of 1500 × 300 × 300 mm"), [
        ("drawing", f"{statistics.median(draws):.2f}", f"{max(draws):.2f}", f"{large_draw:.2f}"),
        ("check", f"{statistics.median(checks):.2f}", f"{max(checks):.2f}", "")])


PARTS = {part.__name__: part for part in (kernels, reference_cases, additions, scaling, million, estimates, drawings)}

if __name__ == "__main__":
    sys.exit(run_studies(PARTS, sys.argv[1:], [PAGE]))
