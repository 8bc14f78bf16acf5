"""Draws the cracks of a snapshot: pictures.py RESULTS PICTURE.png [SNAPSHOT [VIEW]]"""

import sys
from collections.abc import Sequence
from pathlib import Path

import meshio
import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import LinearSegmentedColormap, Normalize
from matplotlib.figure import Figure
from matplotlib.patches import Circle

# The axes that point right, up and along the line of sight.
VIEWS = {"front": (0, 2, 1), "side": (1, 2, 0), "top": (0, 1, 2)}
COLOURS = LinearSegmentedColormap.from_list("cracks", ["#fde7b0", "#f59e3b", "#c2260c", "#2b0505"])


def cut(triangles: np.ndarray, axis: int, level: float) -> tuple[np.ndarray, np.ndarray]:
    """Returns the indices of the triangles that a plane crosses, and the segment that it cuts from each."""
    above = triangles[:, :, axis] > level
    crossed = above != np.roll(above, -1, axis=1)
    start, end = triangles[crossed], np.roll(triangles, -1, axis=1)[crossed]
    share = (level - start[:, axis]) / (end - start)[:, axis]
    return np.flatnonzero(crossed.any(axis=1)), (start + share[:, None] * (end - start)).reshape(-1, 2, 3)


def draw_cracks(
    result_folder: Path | str,
    snapshot: str,
    axes_or_png: Axes | Path | str,
    view: str = "front",
    *,
    depths: Sequence[float] = (0.5,),
    threshold: float = 0.15,
    title: str = "",
    field: str = "crack_opening",
) -> None:
    """Draws the cracks on a saw cut, as seen from the front, side or top. Wider cracks are thicker and darker.

    `snapshot` is "peak", "end" or a number such as "0003". `depths` places one cut, or several that are overlaid, in
    shares of the specimen's extent along the line of sight. Cracks below `threshold` times the widest are left out.
    """
    axes = axes_or_png if isinstance(axes_or_png, Axes) else Figure(figsize=(6, 6), layout="constrained").subplots()
    folder = Path(result_folder) / "snapshots"
    particles = meshio.read(folder / f"{snapshot}-particles.vtu")
    cracks = meshio.read(folder / f"{snapshot}-cracks.vtu")
    right, up, away = VIEWS[view]
    low, high = particles.points.min(axis=0), particles.points.max(axis=0)
    levels = low[away] + np.array(depths) * (high - low)[away]

    cuts = [cut(cracks.points[cracks.cells_dict["triangle"]], away, level) for level in levels]
    indices, segments = (np.concatenate(parts) for parts in zip(*cuts))
    opening = cracks.cell_data[field][0][indices]
    # A few loose chips open far more than any crack.
    widest = np.percentile(opening, 97) if opening.any() else 1
    shown = np.flatnonzero(opening > threshold * widest)
    shown = shown[np.argsort(opening[shown])]

    squared_radii = (particles.point_data["diameter"] / 2) ** 2 - (particles.points[:, away] - levels[0]) ** 2
    for node in np.flatnonzero(squared_radii > 0):
        axes.add_patch(Circle(particles.points[node, [right, up]], np.sqrt(squared_radii[node]), color="#e4e4e4", lw=0))
    facets = LineCollection(
        segments[shown][:, :, [right, up]],
        array=opening[shown],
        cmap=COLOURS,
        norm=Normalize(0, widest),
        linewidths=0.3 + 3 * np.minimum(opening[shown] / widest, 1),
        capstyle="round",
    )
    axes.add_collection(facets)
    axes.set(xlim=(low[right], high[right]), ylim=(low[up], high[up]), aspect="equal", title=title)
    axes.set(xlabel=f"{'xyz'[right]} (mm)", ylabel=f"{'xyz'[up]} (mm)")
    is_wide = (high - low)[right] > 1.5 * (high - low)[up]
    place = "bottom" if is_wide else "right"
    axes.figure.colorbar(facets, ax=axes, label=field.replace("_", " ") + (" (mm)" if "opening" in field else " (J/m²)" if field == "dissipation" else ""), location=place, shrink=0.6, extend="max")
    if axes is not axes_or_png:
        axes.figure.savefig(axes_or_png, dpi=130, bbox_inches="tight")


def draw_cells(result_folder: Path, snapshot: str, axes: Axes, field: str, title: str) -> None:
    """Draws every node from the front, darker where `field`, from 0 to 1, is greater."""
    nodes = meshio.read(result_folder / f"snapshots/{snapshot}-particles.vtu")
    order = np.argsort(nodes.point_data[field])
    axes.scatter(*nodes.points[order][:, [0, 2]].T, c=nodes.point_data[field][order], cmap="Greys", vmin=0, vmax=1, s=12, linewidths=0)
    axes.set(aspect="equal", title=title)
    axes.grid(False)


if __name__ == "__main__":
    if not 3 <= len(sys.argv) <= 5:
        sys.exit(__doc__)
    draw_cracks(sys.argv[1], sys.argv[3] if sys.argv[3:] else "end", sys.argv[2], *sys.argv[4:])
