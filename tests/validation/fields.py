"""Figures that are read from a run's snapshots."""

import meshio
import numpy as np
from lab import Result


def particles(result: Result, snapshot: str = "end") -> meshio.Mesh:
    return meshio.read(result.folder / f"snapshots/{snapshot}-particles.vtu")


def open_facets(result: Result) -> tuple[np.ndarray, np.ndarray]:
    """Their centres at the end, and weights that favour the widest."""
    cracks = meshio.read(result.folder / "snapshots/end-cracks.vtu")
    return cracks.points[cracks.cells_dict["triangle"]].mean(axis=1), cracks.cell_data["crack_opening"][0] ** 2


def crack_spread(result: Result, axis: int, plane: float) -> float:
    """The RMS distance of the cracks from a plane, in mm."""
    centres, weights = open_facets(result)
    return float(np.sqrt(np.average((centres[:, axis] - plane) ** 2, weights=weights)))


def slice_strains(result: Result, slices: int) -> tuple[np.ndarray, np.ndarray]:
    """The heights of level slices, and the shortening of each over that of the whole specimen."""
    nodes = particles(result)
    heights, shifts = nodes.points[:, 2], nodes.point_data["displacement"][:, 2]
    layers = np.rint(slices * (heights - heights.min()) / np.ptp(heights))
    levels, means = (np.array([values[layers == k].mean() for k in range(slices + 1)]) for values in (heights, shifts))
    return (levels[1:] + levels[:-1]) / 2, np.diff(means) / np.diff(levels) / ((means[-1] - means[0]) / np.ptp(levels))
