"""Runs a job on several seeds, and words the scatter."""

from collections.abc import Iterable

import numpy as np
from lab import Result
from study import Study

SEEDS = (1, 2, 3)
# Of a paper's own simulations. Their meshes and platens are not known, and either moves a strength by as much.
USUAL_TOLERANCE = 0.1


def spread(values: Iterable[float], digits: int = 1) -> str:
    values = list(values)
    return f"{np.mean(values):,.{digits}f} ± {np.std(values, ddof=1):.{digits}f}"


def runs(s: Study, job: str, settings: dict[str, object] | None = None, seeds: Iterable[int] = SEEDS, drawn: bool = False) -> list[Result]:
    """With `drawn`, the first run keeps its snapshots."""
    return [s.run(job, {"seed": seed, "output.snapshots": str(drawn and seed == 1).lower(), **(settings or {})}) for seed in seeds]


def figures(results: list[Result], key: str, factor: float = 1) -> list[float]:
    return [factor * result.summary[key] for result in results]


def near(values: list[float], published: float, share: float) -> bool:
    return bool(abs(np.mean(values) / published - 1) <= share)


def agrees(values: list[float], published: float) -> bool:
    """Within the usual tolerance, and two standard errors of our mean."""
    return near(values, published, USUAL_TOLERANCE + 2 * np.std(values, ddof=1) / np.sqrt(len(values)) / abs(published))


def seconds(results: list[Result]) -> float:
    return float(np.mean(figures(results, "mesh_seconds")) + np.mean(figures(results, "solve_seconds")))
